import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { judged } from "../../src/campaign/outcome.js";
import { campaignCsv, statusOf } from "../../src/campaign/report/text.js";
import {
  check,
  describe as describeGraph,
  explore,
  fold,
  formatReport,
  minimize,
  replay,
  saveGraph,
  tightestBounds,
} from "../../src/index.js";
import { naiveCheck } from "../naive/checker.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../support/arbitrary.js";
import { buildCut, cuts, withFrontier } from "../support/cut.js";
import { schemaErrors } from "../support/schema.js";
import { dtg, load, refusal, scratch } from "../support/tools.js";

const suites = fc.array(formulas(anyBounds), { minLength: 6, maxLength: 6 });
const js = { engine: "js" } as const;

/** Idle at time 0, busy at 2, idle at 5, and busy at 9, where it is unexplored. */
const chain = async () =>
  withFrontier(
    await load('state a\nstate b busy\nstate c\nstate d busy\na -> b 2 "go"\nb -> c 3\nc -> d 4', { format: "dtg" }),
    ["d"],
  );

describe("a graph with a frontier", () => {
  it.each([
    ["AG !busy", "fails"],
    ["AG(busy -> AF<=3 !busy)", "unknown"],
    ["AG<=8 (busy -> AF<=3 !busy)", "holds"],
    ["AG<=9 (busy -> AF<=3 !busy)", "unknown"],
    ["AG(busy -> AF<=2 !busy)", "fails"],
    ["AF=9 busy", "holds"],
    ["EF=8 busy", "fails"],
    ["EF=10 busy", "unknown"],
    ["AF[10,12] busy", "unknown"],
    ["A(!busy U>=20 busy)", "fails"],
    ["EX EX EX busy", "holds"],
    ["EX EX EX EX true", "unknown"],
    ["EF deadlock", "unknown"],
    ["EF<9 deadlock", "fails"],
    ["AG<=9 (deadlock == false)", "unknown"],
    ['AG[1,8] !enabled("go")', "holds"],
    ['AG[1,9] !enabled("go")', "unknown"],
    ["(EF busy) <-> (AF<=2 busy)", "holds"],
    ["(EF busy) <-> (EF deadlock)", "unknown"],
  ])("%s: %s", async (formula, verdict) => {
    expect(check(await chain(), formula).results[0]).toMatchObject({ verdict, holds: verdict === "holds" });
  });

  it("gives a value only when it is certain, and otherwise its range", async () => {
    const suite = ["AG<=8 (busy -> AF<=? !busy)", "AG(busy -> AF<=? !busy)", "EF>=? busy"];
    expect(
      check(await chain(), suite).results.map(({ verdict, value, valueRange }) => [verdict, value, valueRange]),
    ).toEqual([
      ["holds", 3, undefined],
      ["unknown", undefined, [3, Infinity]],
      ["unknown", undefined, [9, Infinity]],
    ]);
    expect((await refusal(async () => check(await chain(), "busy <-> EF<=? busy"))).message).toMatch(/monotone/);
    expect((await refusal(async () => tightestBounds(await chain(), "EF<=? busy"))).code).toBe("incomplete");
  });

  it("has no deadlock and no timelock there, and counts what is known", async () => {
    const graph = await chain();
    expect(check(graph, "EX busy", { count: true, deadlock: "error" })).toMatchObject({
      model: { states: 4, transitions: 3, deadlocks: 0, frontier: 1 },
      results: [{ satisfyingCount: 2, unknownCount: 1 }],
      warnings: [],
    });
    expect(describeGraph(graph)).toMatchObject({ deadlocks: 0, timelocks: 0, frontier: 1 });
  });
});

describe("a frontier", () => {
  it("is left by stopAt, so that a false AG does not hold", async () => {
    for (const fold of [false, true]) {
      const system = {
        initial: 0,
        successors: (count) => [{ state: count + 1, duration: 1 }],
        propositions: { small: (count) => count < 9 },
        stopAt: (count) => count === 5,
      };
      const { results } = check(await explore(system, { fold }), ["AG small", "EF stopped", "AG<5 small"]);
      expect(results.map(({ verdict }) => verdict)).toEqual(["unknown", "holds", "holds"]);
    }
  });

  it("is what an export that stopped early did not expand", async () => {
    const xml = `<transitionsystem><state id="1_0" atomicpropositions="p,"/><state id="2_0" atomicpropositions="p,"/>
      <transition source="1_0" destination="2_0" executionTime="0" shift="0"><time value="3"/></transition></transitionsystem>`;
    const { model, results } = check(await load(xml, { partial: true }), ["AG p", "AG<3 p"]);
    expect([model.frontier, ...results.map(({ verdict }) => verdict)]).toEqual([1, "unknown", "holds"]);
  });

  it("is kept by a snapshot, lost with a warning in the text formats, and gives the exit status 3", async () => {
    const [graph, path] = [await chain(), scratch()];
    for (const format of ["dtg", "json", "aut", "csv"])
      expect((await saveGraph(graph, path(`cut.${format}`))).warnings.join()).toMatch(
        /frontier, whose states look like deadlocks/,
      );
    expect((await saveGraph(graph, path("cut.dot"))).warnings).toEqual([expect.stringMatching(/frontier/)]);
    await saveGraph(graph, path("cut.dtgb"));
    const args = ["check", path("cut.dtgb"), "-f", "EF busy", "-f", "EF>=? busy", "--count"];
    const { status, stdout } = dtg([...args, "--json"]);
    expect([status, schemaErrors("check", JSON.parse(stdout))]).toEqual([3, []]);
    expect(dtg([...args, "-f", "AG busy"]).status).toBe(1);
  });

  it("shows in every report", async () => {
    const report = check(await chain(), ["EF busy", "AG(busy -> AF<=? !busy)"]);
    expect(formatReport(report, "text")).toMatch(
      /4 states \(1 unexplored\).*holds .*UNKNOWN +\? >= 3 .*1 of 2 hold, 1 unknown/s,
    );
    expect(formatReport(report, "junit")).toMatch(/failures="0" errors="0" skipped="1".*<skipped message/s);
    expect(formatReport(report, "html")).toContain('<td class="open">unknown</td>');
  });

  it("meets no expectation of a campaign but any, and old results get their verdict", async () => {
    const outcome = JSON.parse(formatReport(check(await chain(), ["EF deadlock"]), "json"));
    const run = (expectation, given = outcome) => judged({ name: "r", expect: expectation } as never, given);
    expect([true, false, "any"].map((expectation) => statusOf(run(expectation)))).toEqual(["unknown", "unknown", "ok"]);
    expect([...campaignCsv({ schema: 1, runs: [run(true)] })][1]).toMatch(/,unknown\r\n$/);
    const old = { ...outcome, results: [{ name: "f", formula: "f", holds: false }] };
    expect(run(false, old)).toMatchObject({ asExpected: true, results: [{ verdict: "fails" }] });
  });
});

describe("cutting a graph", () => {
  it("changes no certain verdict, in any state, and its traces are paths of the whole graph", async () => {
    const seen = { holds: 0, fails: 0, unknown: 0 };
    const property = fc.asyncProperty(graphs(), cuts, suites, semantics, async (model, cut, suite, options) => {
      const [whole, part] = [await build(model, js), await buildCut(model, cut, js)];
      const texts = suite.flatMap((formula) => [formulaText(formula), `!${formulaText(formula)}`]);
      const { results } = check(part, texts, { ...options, ...js, sat: true, trace: true });
      results.forEach(({ formula, verdict, satisfying, unknownCount = 0, trace }, index) => {
        const expected = naiveCheck(model, suite[index >> 1], options).map((value) => value !== (index % 2 === 1));
        expect(
          [...satisfying].filter((state) => !expected[state]),
          formula,
        ).toEqual([]);
        expect(satisfying.size + unknownCount + results[index ^ 1].satisfying.size).toBe(model.length);
        expect(["unknown", expected[0] ? "holds" : "fails"], formula).toContain(verdict);
        for (const graph of trace ? [whole, part] : []) expect(replay(graph, trace, options), formula).toBeUndefined();
        seen[verdict]++;
      });
    });
    await fc.assert(property, runs(200));
    expect(Math.min(seen.holds, seen.fails)).toBeGreaterThan(seen.unknown);
    expect(seen.unknown).toBeGreaterThan(100);
  });

  it("changes no certain value, and a range has the value in it", async () => {
    const suite = ["<=", ">=", "<", ">"].flatMap((relation) =>
      ["EF# q", "AF# q", "EG# p", "AG# p", "A(p U# q)", "E(p U# q)", "AG<=6 (r -> AF# q)", "EF(r && EG# p)"].map(
        (text) => text.replace("#", `${relation}?`),
      ),
    );
    const property = fc.asyncProperty(graphs(), cuts, semantics, async (model, cut, options) => {
      const whole = await build(model, js);
      const expected = check(whole, suite, { ...options, ...js }).results;
      const { results } = check(await buildCut(model, cut, js), suite, { ...options, ...js, trace: true });
      results.forEach(({ formula, verdict, value, valueRange, trace }, index) => {
        const right = expected[index].value;
        if (verdict !== "unknown") expect([verdict, value], formula).toEqual([expected[index].verdict, right]);
        else expect(right === null || (valueRange[0] <= right && right <= valueRange[1]), formula).toBe(true);
        if (trace) expect(replay(whole, trace, options), formula).toBeUndefined();
      });
    });
    await fc.assert(property, runs(60));
  });

  it("leaves nothing unknown whose bounds end before the frontier", async () => {
    const bounds = fc
      .nat(4)
      .chain((limit) =>
        fc.constantFrom({ relation: "<=", limit }, { relation: "=", limit }, { from: limit >> 1, to: limit }),
      );
    const timed = formulas(bounds).filter((formula) => !/X|-->/.test(formulaText(formula)));
    const property = fc.asyncProperty(graphs(), cuts, timed, async (model, cut, formula) => {
      const isCut = (state) => state > 0 && cut.includes(state);
      const far = model.map(({ labels, steps }) => ({
        labels,
        steps: steps.map(({ to, min, max }) => (isCut(to) ? { to, min: min + 9, max: max + 9 } : { to, min, max })),
      }));
      const { verdict } = check(await buildCut(far, cut.filter(isCut), js), formulaText(formula), js).results[0];
      expect(verdict).toBe(naiveCheck(far, formula)[0] ? "holds" : "fails");
    });
    await fc.assert(property, runs(100));
  });

  it("changes no certain verdict of the folded graph, and minimising changes none at all", async () => {
    const property = fc.asyncProperty(graphs(), cuts, suites, semantics, async (model, cut, suite, options) => {
      const [whole, part] = [await build(model, js), await buildCut(model, cut, js)];
      const resultsOf = (graph) => check(graph, suite.map(formulaText), { ...options, ...js, trace: true }).results;
      const verdictsOf = (graph) => resultsOf(graph).map(({ verdict }) => verdict);
      expect(verdictsOf(minimize(part))).toEqual(verdictsOf(part));
      const folded = await (async () => fold(whole))().catch(() => undefined);
      if (!folded) return;
      const expected = verdictsOf(folded);
      resultsOf(fold(part)).forEach(({ formula, verdict, trace }, index) => {
        expect(["unknown", expected[index]], formula).toContain(verdict);
        if (trace) expect(replay(folded, trace, options), formula).toBeUndefined();
      });
    });
    await fc.assert(property, runs(100));
  });
});
