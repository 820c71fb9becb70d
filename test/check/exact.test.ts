import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, formatReport, loadGraph, saveGraph } from "../../src/index.js";
import { statesOf } from "../naive/net.js";
import { runs } from "../support/arbitrary.js";
import { nets, PLACES, tinaText } from "../support/nets.js";
import { sentences } from "../support/random-sentences.js";
import { load, root, scratch } from "../support/tools.js";

const crossing = () => loadGraph(root("datasets/crossing.net"));
const exactOf = (graph, formula, options = {}) => check(graph, formula, options).results[0].exact;

const atoms = fc.tuple(fc.nat(PLACES - 1), fc.constantFrom("== 0", "> 0", "> 1")).map(([at, test]) => `p${at} ${test}`);
const bounds = fc.constantFrom("", "", "<=#0", "<=#1", "<=#2", "<#2", ">=#1", ">=#2", ">#1", "=#1", "[#1,#2]");
/** A `#` stands before each constant of time. */
function formulas(depth) {
  if (depth === 0) return fc.oneof(atoms, atoms, fc.constant("dead"));
  const part = fc.oneof(formulas(0), formulas(depth - 1));
  const shapes = fc.constantFrom(
    ...["EF", "EF", "AF", "EG", "AG", "AG"].map((operator) => (bound, f) => `${operator}${bound} (${f})`),
    ...["E", "A"].map((quantifier) => (bound, f, g) => `${quantifier}((${f}) U${bound} (${g}))`),
    ...["&&", "->", "<->"].map((operator) => (_, f, g) => `(${f}) ${operator} (${g})`),
    (bound, f, g) => `AG((${f}) -> AF${bound} (${g}))`,
    (_, f, g) => `A(G F (${f}) -> F G (${g}))`,
    (_, f, g) => `E((${f}) && X X (${g}))`,
  );
  return fc.tuple(shapes, bounds, part, part).map(([shape, ...parts]) => shape(...parts));
}
const questions = fc.oneof(
  { arbitrary: formulas(3), weight: 4 },
  fc
    .tuple(atoms, fc.constantFrom("EF<=?", "AF<=?", "EF>=?", "AF>=?"), atoms)
    .chain(([f, operator, g]) => fc.constantFrom(`${operator} ${g}`, `AG(${f} -> ${operator} ${g})`)),
  formulas(1).map((condition) => `sup{${condition}}: p0 + p1`),
);

/** Expects each exact result to stay as it is with ticks of a third. Counts those, and the results that do change. */
async function compareWithFinerTicks(question, count, cases) {
  const seen = { exact: 0, changed: 0 };
  const drawn = fc.tuple(
    nets({ resets: false, timed: true }),
    fc.constantFrom([], [], [0, 1]),
    fc.array(question, { minLength: count, maxLength: count }),
    fc.constantFrom("maximal", "divergent"),
  );
  const property = fc.asyncProperty(drawn, async ([net, opens, texts, paths]) => {
    const scaled = (by) => ({
      ...net,
      transitions: net.transitions.map((some) => ({ ...some, from: by * some.from, to: by * some.to })),
    });
    fc.pre(statesOf(scaled(3), 600) !== undefined);
    const resultsAt = async (by) => {
      const graph = await load(tinaText(scaled(by), opens), { format: "net", engine: "js" });
      const finer = texts.map((text) => text.replace(/#(\d)/g, (_, time) => by * time));
      return check(graph, finer, { paths, engine: "js" }).results;
    };
    const [whole, fine] = [await resultsAt(1), await resultsAt(3)];
    for (const [at, { formula, holds, value, exact, extremum }] of whole.entries()) {
      const expected = typeof value === "number" && !extremum ? 3 * value : value;
      const agrees = fine[at].holds === holds && fine[at].value === expected;
      if (exact) expect(agrees, formula).toBe(true);
      seen.exact += Number(exact === true);
      seen.changed += Number(!agrees);
    }
  });
  await fc.assert(property, runs(cases));
  return seen;
}

describe("exactness in dense time", () => {
  it("is claimed only for results that finer ticks leave as they are", async () => {
    const { exact, changed } = await compareWithFinerTicks(questions, 25, 80);
    expect(exact).toBeGreaterThan(500);
    expect(changed).toBeGreaterThan(0);
  });

  it("is not claimed for a chain in which a delay would be the next link", async () => {
    const net = await load("pl p (1)\npl q (1)\ntr t [5,5] p q -> r", { format: "net" });
    const { results } = check(net, ["p > 0 then q > 0 then p > 0 within 1", "p > 0 then r > 0 within 1"]);
    expect(results.map(({ verdict, exact }) => `${verdict} ${exact}`)).toEqual(["fails false", "fails true"]);
  });

  it("is not claimed for a response that only the instants between two ticks lack", async () => {
    const net = await load("pl p (1)\ntr t [1,1] p -> p", { format: "net" });
    const [result] = check(net, 'after action "t", whenever p > 0, action "t" within 0').results;
    expect(result).toMatchObject({ verdict: "holds", exact: false });
  });

  it("is claimed only for such results of sentences too", async () => {
    const { exact } = await compareWithFinerTicks(sentences({ conditions: atoms, actions: ["t0", "t1", "t*"] }), 8, 20);
    expect(exact).toBeGreaterThan(50);
  });

  it.each([
    ["AG(on1 > 0 -> closed > 0)", true],
    ["EF(on1 > 0 && open > 0)", true],
    ["AG(coming > 0 -> AF<=? closed > 0)", true],
    ["coming > 0 -->[<=3] closed > 0", true],
    ["A(G F on1 > 0 -> G F closed > 0)", true],
    ["sup{closed > 0}: trains", true],
    ["AG EF open > 0", false],
    ["AG(coming > 0 -> AF<4 closed > 0)", false],
    ["EX true", false],
    ["A(G(near1 > 0 -> X(near1 + on1 > 0)))", false],
    ['AG !(enabled("enter1") && open > 0)', false],
  ])("of %s is %s with closed intervals", async (formula, exact) => {
    expect(exactOf(await crossing(), formula)).toBe(exact);
  });

  it("needs a witness where an interval is open", async () => {
    const graph = await load("pl p (1)\ntr t ]0,2] p -> q", { format: "net" });
    const formulas = ["EF q > 0", "AG q == 0", "AG q <= 1", "EF<=? q > 0"];
    expect(formulas.map((formula) => exactOf(graph, formula))).toEqual([true, true, false, false]);
  });

  it("is kept by a snapshot, lost by folding, and no question without clocks", async () => {
    const path = scratch()("crossing.dtgb");
    await saveGraph(await crossing(), path);
    const graph = await loadGraph(path);
    expect(exactOf(graph, 'AG !(fireable("enter1") && dead)')).toBe(true);
    expect(exactOf(graph, "AG !dead", { fold: true })).toBe(false);
    expect(exactOf(await load("pl p (1)\ntr t p -> q", { format: "net" }), "EF dead")).toBeUndefined();
  });

  it.each(["text", "junit", "html"])("is shown in %s where it is lacking", async (format) => {
    const shown = async (formula) => formatReport(check(await crossing(), formula), format);
    expect(await shown("AG EF open > 0")).toContain("in integer time only");
    expect(await shown("AG !dead")).not.toContain("in integer time only");
  });
});
