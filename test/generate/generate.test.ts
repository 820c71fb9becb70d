import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { layoutOf } from "../../src/generate/generate.js";
import { check, describe as describeGraph, generate, parseSuite, tightestBounds } from "../../src/index.js";
import { dtg, refusal, scratch } from "../support/tools.js";

const FAMILIES = ["actor", "random", "grid", "chain", "sccs"];
const SIZES = [2, 3, 4, 7, 10, 32, 33, 65, 1000];

describe("generated graphs", () => {
  it.each(FAMILIES)("of the %s family have the size asked for, and satisfy their suite", (family) => {
    for (const states of SIZES) {
      const { graph, suite } = generate(family, { states, seed: states });
      const { model, results } = check(graph, parseSuite(suite));
      expect([model.states, model.deadlocks, results.length > 3, results.filter((result) => !result.holds)]).toEqual([
        states,
        0,
        true,
        [],
      ]);
    }
  });

  it.each(["grid", "chain", "sccs"])("of the %s family have their closed-form answers", (family) => {
    for (const states of SIZES) {
      const { graph } = generate(family, { states });
      const bounds = ["EF<=?", "EF>=?", "AF<=?", "AF>=?"].map((modality) => tightestBounds(graph, `${modality} goal`));
      const { answers } = layoutOf(family, { states });
      for (let state = 0; state < states; state++)
        expect(bounds.map((values) => values[state])).toEqual(answers(state));
    }
  });

  it("of the actor family are free of Zeno cycles, with five in six transitions instantaneous", () => {
    const { graph } = generate("actor", { states: 3200 });
    expect(describeGraph(graph)).toMatchObject({ zeno: false, timelocks: 0, reachable: 3200, transitions: 9600 });
    expect(graph.timedCount()).toBe(1600);
  });

  it("depend on the seed alone", () => {
    const digest = (family, seed) =>
      createHash("sha1")
        .update(dtg(["generate", family, "--states", "100", "--seed", seed, "-o", "-"]).stdout)
        .digest("hex")
        .slice(0, 8);
    expect([digest("random", "1"), digest("random", "2"), digest("actor", "1")]).toMatchInlineSnapshot(`
      [
        "e847b82d",
        "60be2610",
        "92c6b8cd",
      ]
    `);
  });

  it("come with a suite file, which never replaces a user's own", () => {
    const file = scratch();
    const args = ["generate", "grid", "--states", "1e3", "-o", file("g.dtgb.gz")];
    expect([dtg(args).status, dtg(["check", file("g.dtgb.gz"), file("g.tctl")]).status]).toEqual([0, 0]);
    file("g.tctl", "mine: true");
    expect([dtg(args).stderr, readFileSync(file("g.tctl"), "utf8")]).toEqual([
      expect.stringMatching(/left alone/),
      "mine: true",
    ]);
  });

  it("that cannot fit the machine are refused with the memory that they need", async () => {
    expect((await refusal(() => generate("actor", { states: 1e11 }))).message).toMatch(
      /needs about 5400.0 GB of memory, and .* is available/,
    );
  });
});
