import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, explore, formatReport, loadGraph, parseSuite, replay } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { dtg, load, refusal, root } from "../support/tools.js";

/** A graph in which state `i` has the value `values[i]`, and is `marked` if that is even. */
const valued = (values, successors) =>
  explore({
    initial: 0,
    successors: (from) => successors[from].map((state) => ({ state, duration: 1 })),
    propositions: { marked: (state) => values[state] % 2 === 0 },
    variables: { x: (state) => values[state] },
  });
const chain = () => valued([3, -4, 9, 6, 9], [[1], [2], [3], [4], []]);
const answers = (graph, text, options = {}) =>
  check(graph, parseSuite(text), options).results.map(({ name, verdict, value }) => [name, verdict, value]);

describe("sup and inf", () => {
  it("give the extremes over the states that satisfy a formula", async () => {
    const text = "sup: x\ninf: x\nsup{marked}: x\nlow: inf{AX marked}: x + 1, -x\nsup{x > 9}: x\nsup: x / 2.0, 7";
    expect(answers(await chain(), text)).toEqual([
      ["sup: x", "holds", 9],
      ["inf: x", "holds", -4],
      ["sup{marked}: x", "holds", 6],
      ["low (x + 1)", "holds", 4],
      ["low (-x)", "holds", -9],
      ["sup{x > 9}: x", "fails", null],
      ["sup: x / 2.0", "holds", 4.5],
      ["sup: 7", "holds", 7],
    ]);
  });

  it("agree with a scan of the states", async () => {
    const models = fc.integer({ min: 1, max: 80 }).chain((count) => {
      const sized = (item) => fc.array(item, { minLength: count, maxLength: count });
      return fc.tuple(sized(fc.integer({ min: -9, max: 9 })), sized(fc.array(fc.nat(count - 1), { maxLength: 4 })));
    });
    const property = fc.asyncProperty(models, async ([values, successors]) => {
      const reached = new Set([0]);
      for (const state of reached) for (const to of successors[state]) reached.add(to);
      const even = [...reached].map((state) => values[state]).filter((value) => value % 2 === 0);
      const graph = await valued(values, successors);
      const { results } = check(graph, ["sup{marked}: x", "inf{marked}: x"], { count: true, trace: true });
      for (const [at, { value, satisfyingCount, trace }] of results.entries()) {
        expect(value).toBe(even.length > 0 ? [Math.max, Math.min][at](...even) : null);
        expect(satisfyingCount).toBe(even.filter((other) => other === value).length);
        if (value === null) continue;
        expect(replay(graph, trace)).toBeUndefined();
        expect(trace.steps.findLast((step) => step.variables).variables.x).toBe(value);
      }
    });
    await fc.assert(property, runs(60));
  });

  it("leave out the states that cannot be reached, or from which no path counts", async () => {
    const graph = await load("init a\nstate a\nstate b p\nstate c q\na -> a 1\na -> b 0\nc -> a 1");
    const text = "sup: p ? 1 : 0, q ? 1 : 0";
    expect(answers(graph, text).map((answer) => answer[2])).toEqual([1, 0]);
    expect(answers(graph, text, { paths: "divergent" }).map((answer) => answer[2])).toEqual([0, 0]);
  });

  it("leave a condition that is named sup as it was", async () => {
    const graph = await load("state a sup\nstate b inf\na -> b 1");
    const suite = parseSuite("sup: EF inf\ninf: sup ? inf : sup\nsup");
    expect(suite.properties.map(({ name }) => name)).toEqual(["sup", "inf", "sup"]);
    expect(check(graph, suite).results).toEqual([
      { name: "sup", formula: "EF inf", holds: true, verdict: "holds" },
      { name: "inf", formula: "sup ? inf : sup", holds: false, verdict: "fails" },
      { name: "sup", formula: "sup", holds: true, verdict: "holds" },
    ]);
  });

  it("are only bounded on one side while states are unexplored", async () => {
    const graph = await loadGraph(root("datasets/crossing.net"), { exploreFor: "EF near1 > 0" });
    const report = check(graph, ["sup: trains", "inf{far1 == 0}: trains"]);
    expect(report.results.map(({ verdict, valueRange }) => [verdict, valueRange])).toEqual([
      ["unknown", [2, Infinity]],
      ["unknown", [-Infinity, 1]],
    ]);
    expect(JSON.parse(formatReport(report, "json")).results[1].valueRange).toEqual(["-inf", 1]);
    expect(formatReport(report, "text")).toMatch(/sup >= 2.*\n.*inf <= 1/);
  });

  it("need a value only where the condition holds", async () => {
    expect(answers(await chain(), "sup{x != 3}: 12 / (x - 3)")[0][2]).toBe(4);
    expect((await refusal(async () => check(await chain(), "sup: 12 / (x - 3)"))).message).toContain("divides by zero");
  });

  it.each([
    ["sup{marked}: marked", "is a boolean, where a number is needed"],
    ["sup{x}: x", "where a condition is needed"],
    ["sup{EF<=? marked}: x", "cannot have a ? bound"],
    ["sup{marked} x", 'expected ":"'],
    ["inf{marked}: EF marked", "a temporal formula cannot be part of an expression"],
  ])("refuse %s", async (formula, message) => {
    expect((await refusal(async () => check(await chain(), formula))).message).toContain(message);
  });

  it("load the variables of an export that only they mention", () => {
    const { stdout } = dtg(["check", root("test/fixtures/small.statespace"), "-f", "sup{true}: b.count"]);
    expect(stdout).toMatch(/holds {2}sup = \d+ {2}sup\{true\}: b.count/);
  });
});
