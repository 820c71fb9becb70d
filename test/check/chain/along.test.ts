import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Graph, graphOf } from "../../../src/graph/graph.js";
import { check, replay } from "../../../src/index.js";
import { textOf, valuesOn } from "../../naive/chain.js";
import { runs } from "../../support/arbitrary.js";
import { load, refusal, sat } from "../../support/tools.js";

const log = (text, options = {}) => load(text, { format: "log", ...options });
const logOf = (rows, ended) =>
  log(`time,p,q\n${rows.map(({ time, p, q }) => `${time},${p},${q}\n`).join("")}`, { ended });
const outcomes = (graph, formulas, options = {}) =>
  check(graph, formulas, options).results.map(({ verdict, lines }) => (lines ? lines.join("-") : verdict));
const FAN = "time,hot,fan\n0,0,0\n1,1,0\n3,1,1\n5,0,1\n7,0,1\n8,0,0\n12,0,1\n";

const bit = fc.nat(1);
const anyRows = fc.array(fc.record({ gap: fc.nat(3), p: bit, q: bit }), { minLength: 1, maxLength: 9 }).map((rows) => {
  let time = 0;
  return rows.map((row) => {
    time += row.gap;
    return { ...row, time };
  });
});
const windows = fc
  .tuple(fc.nat(4), fc.constantFrom(0, 1, 3, Infinity))
  .map(([from, width]) => ({ from, to: from + width }));

function formulas(depth, { counts = true } = {}) {
  const leaf = fc.constantFrom({ op: "p" }, { op: "q" });
  if (depth === 0) return leaf;
  const below = formulas(depth - 1, { counts });
  const node = (ops, count, bounds = fc.constant({})) =>
    fc
      .tuple(fc.constantFrom(...ops), fc.array(below, { minLength: count, maxLength: count }), bounds)
      .map(([op, operands, bound]) => ({ op, operands, ...bound }));
  const [future, past] = [fc.oneof(windows, fc.constant({})), counts ? windows : fc.constant({})];
  return fc.oneof(
    leaf,
    node(["!", "X", ...(counts ? ["previous"] : [])], 1),
    node(["&&", "||", "<->"], 2),
    node(["F", "G"], 1, future),
    node(["U"], 2, future),
    node(["once", "historically"], 1, past),
    node(["since"], 2, past),
  );
}

/** Under a past operator no part goes to an automaton, which may know more of an open run than the twin does. */
const direct = (formula) => ({ op: "since", operands: [{ op: "false" }, formula] });
const rowsWith = (values, wanted) => [...values.keys()].filter((at) => values[at] === wanted);

describe("formulas on a chain", () => {
  it("have the twin's value in every row, whether the run has ended, idles or may go on", async () => {
    const cases = fc
      .constantFrom("open", "ended", "idle")
      .chain((ending) => fc.tuple(anyRows, fc.constant(ending), formulas(3, { counts: ending !== "idle" })));
    const property = fc.asyncProperty(cases, async ([rows, ending, formula]) => {
      const graph = await logOf(rows, ending !== "open");
      const values = valuesOn(rows, ending, formula);
      const asked = [direct(formula), ...(ending === "open" ? [] : [formula])].map(textOf);
      const options = { sat: true, trace: true, deadlock: ending === "idle" ? "idle" : "end" };
      for (const { satisfying, unknownCount = 0, trace } of check(graph, asked, options).results) {
        expect([[...satisfying], unknownCount]).toEqual([rowsWith(values, 1), rowsWith(values, 0.5).length]);
        if (trace) expect(replay(graph, trace, options)).toBeUndefined();
      }
    });
    await fc.assert(property, runs(150));
  });

  it("are not overturned by later rows, and fail by the last line that is named", async () => {
    const property = fc.asyncProperty(anyRows, formulas(3), fc.nat(), async (rows, formula, cut) => {
      const verdictOn = async (count, asked) =>
        check(await logOf(rows.slice(0, count), false), textOf(asked)).results[0];
      const early = await verdictOn(1 + (cut % rows.length), formula);
      if (early.verdict !== "unknown") expect(early.holds).toBe(valuesOn(rows, "ended", formula)[0] === 1);
      const { lines } = await verdictOn(rows.length, direct(formula));
      if (lines) expect((await verdictOn(lines[1] - 1, direct(formula))).verdict).toBe("fails");
    });
    await fc.assert(property, runs(100));
  });

  it("nest their bounds, and name the lines of a failure", async () => {
    const asked = ["G(hot -> F<=3 G<=2 fan)", "G(hot -> F<=3 G<=5 fan)", "G(fan -> once<=4 hot)", "G(fan -> once hot)"];
    expect(outcomes(await log(FAN, { ended: true }), asked)).toEqual(["holds", "3-7", "8-8", "holds"]);
    expect(outcomes(await log(FAN), asked)).toEqual(["unknown", "3-7", "8-8", "unknown"]);
  });

  it("find the tightest bound", async () => {
    const asked = ["G(hot -> F<=? G<=2 fan)", "G(hot -> F<=3 G<=? fan)", "G(fan -> once<=? hot)"];
    expect(check(await log(FAN, { ended: true }), asked).results.map(({ value }) => value)).toEqual([2, 4, 9]);
    expect(check(await log(FAN), asked[2]).results[0].valueRange).toEqual([9, Infinity]);
    const mixed = async () => check(await log(FAN), "G(hot -> F<=? G<=? fan)");
    expect((await refusal(mixed)).reason).toMatch(/not monotone/);
  });

  it("keep a series of bounds apart from the bounds of the past", async () => {
    const asked = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map(
      (bound) => `AG(hot -> AF<=${bound} once>=${11 - bound} fan)`,
    );
    const graph = await log(FAN, { ended: true });
    expect(outcomes(graph, asked)).toEqual(asked.flatMap((formula) => outcomes(graph, formula)));
  });

  it("have a trace up to the row that settles them", async () => {
    const [{ trace, traceNote }] = check(await log(FAN), "G(hot -> F<=3 G<=5 fan)", { trace: true }).results;
    expect([
      traceNote,
      trace.steps.flatMap(({ state, marks = [] }) => marks.map((mark) => `${state}: ${mark}`)),
    ]).toEqual([
      undefined,
      [
        "line 2: G(hot -> F<=3 G<=5 fan) is false",
        "line 3: hot is true",
        "line 3: F<=3 G<=5 fan is false",
        "line 4: G<=5 fan is false",
        "line 7: fan is false",
      ],
    ]);
  });

  it("take no longer for a wide window", async () => {
    const graph = await log("time,p\n0,0\n1,0\n1000000007,0\n2000000000,1\n", { ended: true });
    expect(sat(graph, "AF[1999999999,1999999999] p", { workLimit: 1 })).toEqual(["line 3"]);
    const [{ trace }] = check(graph, "AF[5,1000000006] p", { workLimit: 1, trace: true }).results;
    expect([trace.steps.at(-1).state, replay(graph, trace)]).toEqual(["line 4", undefined]);
  });

  it("start afresh in each of several chains", async () => {
    const text = "init e\nstate a p\nstate b q\nstate c q\nstate d p\ne -> a 0\ne -> c 0\na -> b 2\nc -> d 1\n";
    const { parts } = graphOf(await load(text, { format: "dtg" }));
    const graph = new Graph({ ...parts, origin: { ...parts.origin, severalInitial: "all" } });
    const [result] = check(graph, "G(q -> once<=2 p)", { trace: true }).results;
    expect([result.failsIn, result.trace.steps.at(-1).state]).toEqual([{ first: "c", count: 1, of: 2 }, "c"]);
    expect([...check(graph, "previous p", { sat: true }).results[0].satisfying.names()]).toEqual(["b"]);
  });

  it.each([
    ["a -> b 1\na -> c 1", "once p", /operator once needs a run without choices.*"a" has several transitions/],
    ["a -> b 1\nb -> a 1", "p since p", /operator since needs .* has a cycle/],
    ["a -> c 1\nb -> c 1", "H p", /operator historically needs .* several transitions enter the state "c"/],
    ["a -> b [1,2]", "once(p)", /operator once needs .* a choice of durations/],
    ["a -> b 1\nb -> b 1", "previous p", /operator previous needs a run that ends/],
    ["a -> b 1\nb -> b 1", "once<=3 p", /operator once with a bound needs a run that ends/],
    ["a -> b 1\na -> c 1", "F<=3 G<=2 p", /time bound cannot be checked on a path operator/],
  ])("are refused on %j: %s", async (transitions, formula, reason) => {
    const graph = await load(`init a\nstate a p\n${transitions}\n`, { format: "dtg" });
    expect((await refusal(() => check(graph, formula))).reason).toMatch(reason);
  });

  it("count the rounds of a last loop", async () => {
    const graph = await load("init a\nstate b p\na -> b 1\nb -> b 5\n", { format: "dtg" });
    expect(outcomes(graph, ["F[11,12] G<=2 p", "F[12,15] G<=2 p"])).toEqual(["holds", "fails"]);
  });
});
