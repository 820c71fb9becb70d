import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../../support/arbitrary.js";
import { nets, tinaText } from "../../support/nets.js";
import { networks, networkText } from "../../support/random-automata.js";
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

function formulasOver(conditions, others) {
  const condition = fc.constantFrom(...conditions);
  const formula = fc
    .tuple(fc.constantFrom(...SHAPES, ...others), condition, condition)
    .map(([shape, p, q]) => shape.replaceAll(/\b[pq]\b/g, (name) => `(${name === "p" ? p : q})`));
  return fc.array(formula, { minLength: 2, maxLength: 3 });
}

const semantics = fc.constantFrom({}, {}, { fair: true }, { paths: "divergent" }, { deadlock: "idle" });

const casesOf = (texts, formulas, format) =>
  fc.noShrink(
    fc.record({ text: texts, formulas, options: semantics.map((some) => ({ format, deadlock: "end", ...some })) }),
  );

const NETS = casesOf(
  nets({ resets: false }).map((net) => tinaText(net)),
  formulasOver(["p0 > 0", "p1 == 0", "p0 + p1 > 1", "dead"], ["sup: p0", "(p) becomes true at most 1 times"]),
  "net",
);

const NETWORKS = casesOf(
  networks({ processes: 3 }).map(networkText),
  formulasOver(["P0.l1", "!P1.l0", "v == 1", "P0.x > 1", "deadlock"], ["sup: v"]),
  "xta",
);

describe("the whole graph agrees with", () => {
  it.each([
    ["slices of random actors", stars, ["slice"], 20, 0.5],
    ["all reductions of random actors", stars, undefined, 20, 0.5],
    ["all reductions of random nets", NETS, undefined, 80, 0.05],
    ["all reductions of random automata", NETWORKS, undefined, 20, 0],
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
