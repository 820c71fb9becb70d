import { describe, expect, it } from "vitest";
import { runNow } from "../../../src/base/work.js";
import { checking } from "../../../src/check/check.js";
import { THIS_THREAD } from "../../../src/check/passes/workspace.js";
import { Sessions } from "../../../src/check/run/session.js";
import { DtgBuilder } from "../../../src/index.js";

function ring(states) {
  const builder = new DtgBuilder();
  for (let state = 0; state < states; state++)
    builder.state(state, [`p${state % 50}`]).transition(state, (state + 1) % states, 1);
  return builder.build();
}

/** The passes that a suite runs, and the most memory held when one starts. */
function observe(graph, suite, options = {}) {
  const seen = { passes: [], peak: 0 };
  const run = (job, workspace) => {
    seen.passes.push(`${job.pass} ${job.settings}`.trim());
    seen.peak = Math.max(seen.peak, workspace.bytesHeld);
    return THIS_THREAD.run(job, workspace);
  };
  const sessions = new Sessions({ width: 1, run });
  runNow(checking(graph, suite, options, sessions));
  sessions.close();
  return seen;
}

describe("a suite's plan", () => {
  it("runs one pass for formulas that differ only in their bound, up to the largest", () => {
    expect(observe(ring(100), ["EF<=3 p1", "EF<70 p1", "AG<=9 !p1"]).passes).toEqual(["earliest 69,-1"]);
    expect(observe(ring(100), ["EF>=3 p1", "EF>70 p1"]).passes).toEqual(["latest"]);
  });

  it("computes equal subformulas once, however they are written", () => {
    expect(observe(ring(100), ["EX AF(p1 && p2)", "!EG !(p2 && p1)"]).passes).toEqual(["allUntil", "existsNext"]);
  });

  it("frees each result after its last use", () => {
    const graph = ring(20_000);
    const suite = Array.from({ length: 50 }, (_, at) => `AF<=9 p${at}`);
    const one = observe(graph, suite[0], { count: true }).peak;
    expect(observe(graph, suite, { count: true }).peak).toBeLessThan(1.1 * one);
    expect(observe(graph, suite.join(" && "), { count: true }).peak).toBeLessThan(1.1 * one);
  });
});
