import fc from "fast-check";
import { describe, expect, it } from "vitest";
import "../../src/node/host.js";
import { suitesOf } from "../../src/logic/parse.js";
import { runs } from "../support/arbitrary.js";
import { KINDS, modelsWithQuestions, unlessRefused } from "../support/random-models.js";
import { runCheck } from "../support/run.js";

/** The reports are made from the result, and `--html` asks for traces, which load every variable. */
const outputs = fc
  .subarray(["trace", "count", "sat"], { minLength: 1 })
  .map((names) => Object.fromEntries(names.map((name) => [name, true])));

describe.each(Object.keys(KINDS))("the verdict on a %s", (kind) => {
  it("depends neither on the outputs that are asked for, nor on the other formulas", async () => {
    let compared = 0;
    const property = fc.asyncProperty(modelsWithQuestions(KINDS[kind], 3), outputs, async (given, wanted) => {
      const { source, options, asked } = given;
      const answers = async (formulas, more) => {
        const report = await unlessRefused(() => runCheck(source, suitesOf(formulas), { ...options, ...more }));
        return report?.results.map(({ verdict, value, exact, lines }) => ({ verdict, value, exact, lines }));
      };
      const alone = [];
      for (const formula of asked) alone.push((await answers([formula]))?.[0]);
      expect((await answers([asked[0]], wanted))?.[0], asked[0]).toEqual(alone[0]);
      const accepted = [...asked.keys()].filter((at) => alone[at]);
      if (accepted.length === 0) return;
      for (const more of [{}, wanted]) {
        const together = await answers(
          accepted.map((at) => asked[at]),
          more,
        );
        for (const [place, at] of accepted.entries()) {
          // A search on the fly goes further for more formulas.
          if (options.onTheFly && alone[at].verdict === "unknown") continue;
          expect(together?.[place], asked[at]).toEqual(alone[at]);
          compared++;
        }
      }
    });
    await fc.assert(property, runs(kind === "log" ? 60 : 12));
    expect(compared).toBeGreaterThan(15);
  });
});
