import { describe, expect, it } from "vitest";
import { DtgBuilder } from "../../src/index.js";
import { refusal } from "../support/tools.js";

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

  it.each([
    [-1, "is negative"],
    [1.5, "is not a whole number"],
    [Number.NaN, "is not a whole number"],
    [2 ** 31, "is too long"],
    [Infinity, "is too long"],
    ["3", 'cannot be "3"'],
    [[5, 2], "is empty"],
    [[1], "cannot be an array of length 1"],
  ])("refuses the duration %s", async (duration, reason) => {
    expect((await refusal(() => new DtgBuilder().transition("a", "b", duration))).reason).toMatch(reason);
  });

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
