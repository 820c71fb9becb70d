import { describe, expect, it } from "vitest";
import { runNow } from "../../../src/base/work.js";
import { checking } from "../../../src/check/check.js";
import { THIS_THREAD } from "../../../src/check/passes/workspace.js";
import { Sessions } from "../../../src/check/run/session.js";
import { Memory } from "../../../src/graph/memory.js";
import { check, DtgBuilder } from "../../../src/index.js";
import { load, refusal } from "../../support/tools.js";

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

describe("memory", () => {
  it.each([
    [127, Int8Array],
    [128, Int16Array],
    [32_768, Int32Array],
  ])("stores a duration of %i in the narrowest width", async (duration, type) => {
    const { min, max } = (await load(`a -> a ${duration}`)).parts.edges;
    expect(min).toBeInstanceOf(type);
    expect(max).toBe(min);
    expect(min.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  it("reuses what is given back, joining neighbours", () => {
    const memory = new Memory(0, "wasm");
    const [first, second, third] = [1, 2, 3].map(() => memory.take(Int32Array, 1000));
    memory.release(second, first);
    expect(memory.take(Int32Array, 2000).byteOffset).toBe(first.byteOffset);
    expect(memory.take(Int32Array, 1).byteOffset).toBeGreaterThan(third.byteOffset);
  });

  it("turns to the JavaScript engine past 4 GiB, unless WebAssembly is forced", async () => {
    const memory = new Memory(5e9);
    expect(memory.runsInWasm([memory.take(Int32Array, 1)])).toBe(false);
    expect((await refusal(() => new Memory(5e9, "wasm"))).message).toMatch(/5.0 GB/);
    const graph = await load("a -> a 1", { engine: "js" });
    expect((await refusal(() => check(graph, "EX true", { engine: "wasm" }))).code).toBe("limit");
  });
});

describe("the builder", () => {
  it("builds a graph that can be read back", () => {
    const graph = new DtgBuilder()
      .state("a", ["p"])
      .transition("a", "b", [2, Infinity], "go")
      .initial("b")
      .propositions("q")
      .build();
    expect(graph.transitionsFrom(0)).toEqual([{ to: 1, min: 2, max: Infinity, action: "go" }]);
    expect([graph.initial, graph.propositions, [...graph.statesWith("p")], graph.deadlockCount]).toEqual([
      1,
      ["p", "q"],
      [0],
      1,
    ]);
  });

  it.each([-1, 1.5, Number.NaN, 2 ** 31, Infinity, "3", [[5, 2]], [[1]]])(
    "refuses the duration %s",
    async (duration) => {
      await refusal(() => new DtgBuilder().transition("a", "b", duration));
    },
  );

  it("keeps apart names that differ only in how a number is written", () => {
    const names = [
      "s1",
      "s01",
      "s1x",
      "t1",
      "s",
      "1",
      "s4294967297",
      "s0",
      "s00",
      ...Array.from({ length: 3000 }, (_, at) => `s${(at + 2) * 1024}`),
    ];
    const builder = new DtgBuilder();
    for (const name of [...names, ...names]) builder.state(name);
    const graph = builder.build();
    expect(Array.from({ length: graph.stateCount }, (_, state) => graph.stateName(state))).toEqual(names);
  });
});
