// Walks against the whole graph. No clock is involved: each goal gets a few stints.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runNow } from "../../../src/base/work.js";
import { findingAtEndOf, judge } from "../../../src/engines/walk/judge.js";
import { ANY_TARGET, DEADLOCK, Walker } from "../../../src/engines/walk/walker.js";
import { check, FindingError, loadGraph, replay } from "../../../src/index.js";
import { suitesOf } from "../../../src/logic/parse.js";
import { withModel } from "../../../src/run/load.js";
import { runs } from "../../support/arbitrary.js";
import { fairSemantics } from "../../support/paths.js";
import { KINDS, modelsWithQuestions, unlessRefused } from "../../support/random-models.js";
import { rebecaModels } from "../../support/random-rebeca.js";

const LANGUAGES = ["rebeca", "net", "uppaal", "tchecker"];
const compiled = async (source, suites, options) =>
  (await withModel(source, options, ({ compile }) => compile({ suites }))).model;
const stint = (aim, number) => ({ seed: 1, number, aim, targets: [] });

/** The whole graph's result, and a walker for the same formula. */
async function bothWays(source, formula, semantics) {
  const options = { ...semantics, allowDeadlock: true, maxStates: 2000, jobs: 1, engine: "js", trace: true };
  return unlessRefused(async () => {
    const suites = suitesOf(formula);
    const graph = await loadGraph(source, { ...options, variablesFor: suites });
    const model = await compiled(source, suites, options);
    const [truth] = check(graph, suites, options).results;
    const verdictOf = (goal, some) => runNow(judge(model, suites, goal, some, options, () => {}));
    return { graph, truth, options, verdictOf, walker: new Walker(model, suites, options) };
  });
}

describe.each(LANGUAGES)("a walk on a random model of the kind %s", (kind) => {
  it("is never taken for a run that it is not", async () => {
    let judged = 0;
    const anyRuns = fc.array(fc.array(fc.nat(1), { maxLength: 12 }), { minLength: 1, maxLength: 3 });
    const cases = [modelsWithQuestions(KINDS[kind], 1), fairSemantics, anyRuns] as const;
    const property = fc.asyncProperty(...cases, async ({ source, asked }, semantics, some) => {
      const both = await bothWays(source, asked, semantics);
      for (const goal of both?.walker.goals.filter(({ holds }) => holds !== both.truth.holds) ?? []) {
        expect(both.verdictOf(goal, some)).toBeUndefined();
        judged++;
      }
    });
    await fc.assert(property, runs(70));
    expect(judged).toBeGreaterThan(8);
  });

  it("nearly always finds a run where one settles the formula, and its trace replays", async () => {
    const SHAPES = ["EF p", "AG p", "AF p", "EF[2,3] p", "AG(p -> AF<=1 q)", "AG(p -> AF q)", "G F p", "F G p", "AX p"];
    const atom = fc.constantFrom(...KINDS[kind].conditions);
    const formulas = fc
      .tuple(fc.constantFrom(...SHAPES), atom, atom)
      .map(([shape, p, q]) => shape.replace(/\b[pq]\b/g, (name) => `(${{ p, q }[name]})`));
    const tally = { possible: 0, found: 0 };
    const cases = [modelsWithQuestions(KINDS[kind], 0), formulas, fairSemantics] as const;
    const property = fc.asyncProperty(...cases, async ({ source }, formula, semantics) => {
      const both = await bothWays(source, formula, semantics);
      if (!both || both.truth.holds !== formula.startsWith("E")) return;
      const { graph, truth, options, walker, verdictOf } = both;
      tally.possible++;
      for (let number = 0; number < 3 * walker.goals.length; number++) {
        const aim = number % walker.goals.length;
        const [found] = runNow(walker.perform(stint(aim, number))).runs;
        const result = found && verdictOf(walker.goals[aim], [found.run]);
        if (!result) continue;
        expect([result.holds, replay(graph, result.trace, options)]).toEqual([truth.holds, undefined]);
        tally.found++;
        return;
      }
    });
    await fc.assert(property, runs(60));
    expect(tally.possible).toBeGreaterThan(10);
    expect(tally.found / tally.possible).toBeGreaterThan(0.9);
  });
});

describe("a walk", () => {
  it("meets the findings of random actors, and no others", async () => {
    const tally = { possible: 0, found: 0 };
    const property = fc.asyncProperty(rebecaModels({ faults: true, most: 3 }), async (text) => {
      const source = { name: "m.rebeca", text };
      const graph = await loadGraph(source, { jobs: 1 }).catch((error) => error);
      const model = await compiled(source, [], {});
      const { finding } = runNow(new Walker(model, [], {}).perform(stint(text.length % 2 ? ANY_TARGET : DEADLOCK, 0)));
      if (!(graph instanceof FindingError)) return void expect(finding).toBeUndefined();
      tally.possible++;
      if (!finding) return;
      expect(replay(graph.graph, runNow(findingAtEndOf(model, finding)).trace)).toBeUndefined();
      tally.found++;
    });
    await fc.assert(property, runs(30));
    expect(tally.possible).toBeGreaterThan(5);
    expect(tally.found / tally.possible).toBeGreaterThan(0.9);
  });
});
