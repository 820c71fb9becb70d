import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { DtgBuilder } from "../../src/index.js";
import { contents, refusal } from "../support/tools.js";

describe("DtgBuilder", () => {
  it.each([
    ["an undefined name", (builder) => builder.transition("b", undefined, 1), "a state's name cannot be undefined"],
    ["an object as a name", (builder) => builder.state({ at: 1 }), "a state's name cannot be an Object"],
    ["a promise as a name", (builder) => builder.initial(Promise.resolve("b")), "a state's name cannot be a promise"],
    ["NaN as a name", (builder) => builder.state(Number.NaN), "a state's name cannot be NaN"],
    ["half a character in a name", (builder) => builder.state("\ud800"), "a state's name has half of a character"],
    [
      "an array as one proposition",
      (builder) => builder.propositions(["p", "q"]),
      "a proposition cannot be an array of length 2",
    ],
    ["a number as a proposition", (builder) => builder.state("b", [1]), "a proposition cannot be 1"],
    [
      "a table of propositions",
      (builder) => builder.state("b", { p: true }),
      "a state's propositions cannot be an Object",
    ],
    [
      "a Map of propositions",
      (builder) => builder.state("b", new Map([["p", false]])),
      "a proposition cannot be an array of length 2",
    ],
    ["no duration", (builder) => builder.transition("b", "c"), "a duration cannot be undefined"],
    [
      "three durations",
      (builder) => builder.transition("b", "c", [1, 2, 3]),
      "a duration cannot be an array of length 3",
    ],
    ["a number as an action", (builder) => builder.transition("b", "c", 1, 0), "an action cannot be 0"],
  ])("refuses %s, and is left as it was", async (_, misuse, reason) => {
    const builder = new DtgBuilder().state("a");
    expect((await refusal(() => misuse(builder))).reason).toMatch(reason);
    expect(contents(builder.build())).toEqual({ initial: "a", states: ["a"], labels: {}, transitions: [] });
  });

  it("takes names with a text of their own, and values from node:vm", () => {
    const [labels, duration] = runInNewContext("[new Set(['p']), [1, 2]]");
    const graph = new DtgBuilder().state([0, 1], labels).transition([0, 1], 7n, duration, null).build();
    expect(contents(graph)).toMatchObject({ labels: { p: ["0,1"] }, transitions: ["0,1 7 1 2 "] });
  });
});
