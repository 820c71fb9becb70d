import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runSliced } from "../../../src/base/work.js";
import { checking } from "../../../src/check/check.js";
import { THIS_THREAD } from "../../../src/check/passes/workspace.js";
import { Sessions } from "../../../src/check/run/session.js";
import { check, generate } from "../../../src/index.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../../support/arbitrary.js";

async function checkWith(runner, graph, suite, options = {}, budget = undefined) {
  const sessions = new Sessions(runner, budget);
  const report = await runSliced(checking(graph, suite, options, sessions));
  sessions.close();
  return report;
}

describe("a series of bounds", () => {
  it("gives the verdicts of its formulas one by one", async () => {
    const bounds = fc.oneof(
      anyBounds,
      fc.constantFrom("<", "<=", ">=", ">").map((relation) => ({ relation, limit: "?" })),
    );
    const property = fc.asyncProperty(
      graphs(),
      formulas(bounds).map(formulaText),
      semantics,
      async (model, formula, options) => {
        const graph = await build(model);
        const series = Array.from({ length: 14 }, (_, limit) => formula.replaceAll("?", limit));
        expect(check(graph, series, options).results).toEqual(
          series.map((one) => check(graph, one, options).results[0]),
        );
      },
    );
    await fc.assert(property, runs(100));
  });

  it("takes a few passes, however long it is", async () => {
    const passes = [];
    const run = (job, workspace) => passes.push(job.pass) && THIS_THREAD.run(job, workspace);
    const series = Array.from({ length: 1000 }, (_, limit) => `AG(!goal && EF goal -> AF<=${limit} goal)`);
    const { results } = await checkWith({ width: 1, run }, generate("chain", { states: 300 }).graph, series);
    expect([results.findIndex((result) => result.holds), passes.length < 10]).toEqual([596, true]);
  });
});
