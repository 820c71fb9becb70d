import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Graph, graphOf } from "../../src/graph/graph.js";
import { check, replay } from "../../src/index.js";
import { anyBounds, build, formulas, formulaText, graphs, graphText, runs, semantics } from "../support/arbitrary.js";
import { load } from "../support/tools.js";

function withSeveralInitial(dtg, severalInitial = "all") {
  const { parts } = graphOf(dtg);
  return new Graph({ ...parts, origin: { ...parts.origin, severalInitial } });
}

async function entered(text, starts, rule = "all") {
  const entry = starts.map((start) => `entry -> ${start} 0`).join("\n");
  return withSeveralInitial(await load(`${text}\nstate entry\n${entry}\ninit entry`, { format: "dtg" }), rule);
}

/** A random graph with some initial states, and the same graph from each of them alone. */
const started = fc.tuple(graphs(), fc.uniqueArray(fc.nat(7), { minLength: 1, maxLength: 3 }));
async function bothWays([model, picks], rule = "all") {
  const starts = [...new Set(picks.map((pick) => `s${pick % model.length}`))];
  const alone = await Promise.all(starts.map((init) => build(model, { init })));
  return { starts, alone, graph: await entered(graphText(model), starts, rule) };
}

const PATH_FORMULAS = ["G F p", "p U q", "X q", "E(F G p)", "F G p -> G F r"];

describe("several initial states", () => {
  it("give a formula the verdict that it has in each alone, its count, and a trace that replays", async () => {
    const texts = fc.oneof(formulas(anyBounds).map(formulaText), fc.constantFrom(...PATH_FORMULAS));
    await fc.assert(
      fc.asyncProperty(started, texts, semantics, fc.boolean(), async (given, text, options, wantsAll) => {
        const { starts, alone, graph } = await bothWays(given);
        const each = alone.map((one) => check(one, text, { ...options, count: true }).results[0]);
        const failing = starts.filter((_, at) => !each[at].holds);
        const [result] = check(graph, text, { ...options, count: wantsAll, trace: wantsAll }).results;
        expect(result.holds).toBe(failing.length === 0);
        expect(result.failsIn?.count ?? 0).toBe(failing.length);
        if (result.failsIn) expect(failing).toContain(result.failsIn.first);
        if (wantsAll) expect(result.satisfyingCount).toBe(each[0].satisfyingCount);
        if (result.trace) expect(replay(graph, result.trace, options)).toBeUndefined();
      }),
      runs(200),
    );
  });

  it("give ? the value that suits all of them", async () => {
    const texts = fc.constantFrom("AF<=? q", "EF<=? q", "AG(p -> AF<=? q)", "AG(p -> EF<=? q)");
    await fc.assert(
      fc.asyncProperty(started, texts, async (given, text) => {
        const { alone, graph } = await bothWays(given);
        const values = alone.map((one) => check(one, text).results[0].value);
        const [result] = check(graph, text, { trace: true }).results;
        expect(result.value).toBe(values.includes(null) ? null : Math.max(...values));
      }),
      runs(80),
    );
  });

  it("start a sentence's observer in each of them", async () => {
    const texts = fc.constantFrom(
      "p at most 1 times",
      "q only after r",
      "never p becomes true",
      "after q, never r",
      "between q and r, eventually p",
      "q only within 2 after r",
    );
    await fc.assert(
      fc.asyncProperty(started, texts, fc.boolean(), async (given, text, count) => {
        const { starts, alone, graph } = await bothWays(given);
        const each = alone.map((one) => check(one, text, { count }));
        const failing = starts.filter((_, at) => !each[at].results[0].holds);
        const { results, warnings } = check(graph, text, { count, trace: true });
        const [{ holds, failsIn, trace, satisfyingCount }] = results;
        expect([holds, satisfyingCount]).toEqual([failing.length === 0, each[0].results[0].satisfyingCount]);
        if (!holds) expect(failing).toContain(failsIn.first);
        if (trace) expect(replay(graph, trace)).toBeUndefined();
        const isVacuous = (said) => said.some((warning) => warning.includes("vacuously"));
        expect(isVacuous(warnings)).toBe(each.every((report) => isVacuous(report.warnings)));
      }),
      runs(150),
    );
  });

  const TWO = "state a p\nstate b q\na -> a 1\nb -> b 1";

  it("let one of them satisfy an E formula, if the graph says so", async () => {
    const verdicts = async (rule) =>
      check(await entered(TWO, ["a", "b"], rule), ["EF q", "EG p", "AF q", "!AG p"]).results.map(({ holds }) => holds);
    expect(await verdicts("some for E")).toEqual([true, true, false, false]);
    expect(await verdicts("all")).toEqual([false, false, false, false]);
  });

  it("make a formula vacuous only if it is so from all of them", async () => {
    const graph = await entered(TWO, ["a", "b"]);
    const formulas = ["AG(q -> AF q)", "q -> AF q", "AG(!p && !q -> AF q)", "p && q -> AF q"];
    expect(formulas.map((formula) => check(graph, formula).warnings.length)).toEqual([0, 0, 1, 1]);
  });

  it("of a .tck file count on the fly too, and give way to --init", async () => {
    const model = "system:s\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b{initial:}\n";
    const asked = ["AF P.a", "EG P.b", "P.b at least 1 times"];
    const answers = async (options) =>
      check(await load(model, { format: "tck", ...options }), asked).results.map(
        ({ failsIn, holds }) => failsIn ?? holds,
      );
    const expected = [{ first: "s2", count: 1, of: 2 }, true, { first: "s1", count: 1, of: 2 }];
    expect([await answers({}), await answers({ exploreFor: asked })]).toEqual([expected, expected]);
    expect(await answers({ init: "s1" })).toEqual([true, false, false]);
  });

  it("leave the entry out of sup and inf", async () => {
    const { results } = check(await entered(TWO, ["a", "b"]), ["inf: (p || q) ? 1 : 0", "sup{EX p && EX q}: 1"]);
    expect(results.map(({ value }) => value)).toEqual([1, null]);
  });
});
