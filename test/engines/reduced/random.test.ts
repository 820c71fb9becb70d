import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../../support/arbitrary.js";
import { looseNets, looseNetworks } from "../../support/random-independence.js";
import { stars } from "../../support/random-stars.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";

const SHAPES = [
  "AG p",
  "EF (p && q)",
  "AF p",
  "AG(p -> AF q)",
  "AG EF p",
  "G F p",
  "EF<=? p",
  "AF<=2 p",
  "EF(p && EX q)",
];

const semantics = fc.constantFrom({}, {}, {}, { fair: true }, { paths: "divergent" }, { deadlock: "idle" });

function withFormulas(models, ...others) {
  const shapes = fc.array(fc.constantFrom(...SHAPES, ...others), { minLength: 2, maxLength: 3 });
  return fc.noShrink(fc.tuple(models, shapes, semantics)).map(([{ text, options, conditions }, chosen, given]) => ({
    text,
    formulas: chosen.map((shape) => shape.replaceAll(/\b[pq]\b/g, (name) => `(${conditions[Number(name === "q")]})`)),
    options: { ...options, deadlock: "end", ...given },
  }));
}

const NETS = withFormulas(looseNets, "sup: p9", "EF dead", "p becomes true at most 1 times");
const NETWORKS = withFormulas(looseNetworks, "sup: v", "sup{p}: g", "AG !deadlock");

describe("the whole graph agrees with", () => {
  it.each([
    ["slices of random actors", stars, ["slice"], 20, 0.5],
    ["all reductions of random actors", stars, undefined, 20, 0.5],
    ["all reductions of random nets", NETS, undefined, 40, 0.1],
    ["all reductions of random automata", NETWORKS, undefined, 30, 0.03],
  ])("%s", { timeout: 600_000 }, async (_, cases, only, count, share) => {
    const tally = new Tally();
    await fc.assert(
      fc.asyncProperty(cases, async ({ text, formulas, options }) => {
        await expectSameWhenReduced(text, formulas, { ...options, maxStates: 2000 }, { only, tally });
      }),
      runs(count),
    );
    tally.expectSmaller(share);
    expect(tally.traces).toBeGreaterThan(tally.compared / 4);
  });
});
