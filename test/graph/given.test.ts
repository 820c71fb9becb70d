import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { DtgBuilder } from "../../src/index.js";
import { contents, refusal } from "../support/tools.js";

describe("DtgBuilder", () => {
  it.each([
    ["an undefined name", (builder) => builder.transition("b", undefined, 1)],
    ["an object as a name", (builder) => builder.state({ at: 1 })],
    ["a promise as a name", (builder) => builder.initial(Promise.resolve("b"))],
    ["NaN as a name", (builder) => builder.state(Number.NaN)],
    ["half a character in a name", (builder) => builder.state("\ud800")],
    ["an array as one proposition", (builder) => builder.propositions(["p", "q"])],
    ["a number as a proposition", (builder) => builder.state("b", [1])],
    ["a table of propositions", (builder) => builder.state("b", { p: true })],
    ["a Map of propositions", (builder) => builder.state("b", new Map([["p", false]]))],
    ["no duration", (builder) => builder.transition("b", "c")],
    ["three durations", (builder) => builder.transition("b", "c", [1, 2, 3])],
    ["a number as an action", (builder) => builder.transition("b", "c", 1, 0)],
  ])("refuses %s, and is left as it was", async (_, misuse) => {
    const builder = new DtgBuilder().state("a");
    await refusal(() => misuse(builder));
    expect(contents(builder.build())).toEqual({ initial: "a", states: ["a"], labels: {}, transitions: [] });
  });

  it("takes names with a text of their own, and values from node:vm", () => {
    const [labels, duration] = runInNewContext("[new Set(['p']), [1, 2]]");
    const graph = new DtgBuilder().state([0, 1], labels).transition([0, 1], 7n, duration, null).build();
    expect(contents(graph)).toMatchObject({ labels: { p: ["0,1"] }, transitions: ["0,1 7 1 2 "] });
  });
});
