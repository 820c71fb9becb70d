// Small inputs with known right results, and other tools' real exports.
import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph } from "../src/index.js";
import { testCasesIn } from "./support/cases.js";
import { hasShared, shared } from "./support/shared.js";
import { refusal } from "./support/tools.js";

describe("a known case", () => {
  testCasesIn("faults");
});

describe.skipIf(!hasShared)("a real export", () => {
  const real = (name) => shared(`faults/real/${name}`);
  const SIZES = {
    "prism/dice.pexp": [13, 20],
    "prism/dice.pm.rows.tra": [13, 20],
    "prism/lec9ctl1.tra": [4, 6],
    "prism/maze.tra": [12, 30],
    "prism/robot.prism.rows.tra": [6, 16],
    "prism/robot.tra": [6, 16],
    "storm/two_dice.drn": [169, 436],
  };

  it("is read, or refused by name", async () => {
    for (const tool of ["prism", "storm"]) {
      for (const name of readdirSync(real(tool)).map((file) => `${tool}/${file}`)) {
        if (name in SIZES) {
          const graph = await loadGraph(real(name));
          expect([graph.stateCount, graph.transitionCount], name).toEqual(SIZES[name]);
        } else {
          const kind = name.endsWith(".tra") ? /Markov automaton/ : name.endsWith(".lab") ? /labels/ : /rewards/;
          expect((await refusal(() => loadGraph(real(name)))).reason, name).toMatch(kind);
        }
      }
    }
  });

  it("has the same rewards in rows as in a list", async () => {
    const steps = async (model, rewards) => {
      const graph = await loadGraph(real(model), { transitionRewards: real(rewards) });
      return Array.from({ length: graph.stateCount }, (_, state) => graph.transitionsFrom(state));
    };
    expect(await steps("prism/robot.prism.rows.tra", "prism/robot.prism.rows3.trew")).toEqual(
      await steps("prism/robot.tra", "prism/robot3.trew"),
    );
  });

  it("may have a label that is one quote mark", async () => {
    const options = { labels: real("storm/withoutWhitespaces.lab"), init: "0" };
    const graph = await loadGraph(Buffer.from("dtmc\n0 12 1\n"), options);
    expect([...graph.statesWith('"')]).toEqual([2]);
  });
});
