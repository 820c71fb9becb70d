import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../../support/arbitrary.js";
import { stars } from "../../support/random-stars.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";

describe("on random actors the whole graph agrees with", () => {
  it.each([
    ["slicing", ["slice"], 0.5],
    ["all reductions together", undefined, 0.5],
  ])("%s", { timeout: 600_000 }, async (_, only, share) => {
    const tally = new Tally();
    await fc.assert(
      fc.asyncProperty(stars, async ({ text, formulas, options }) => {
        await expectSameWhenReduced(text, formulas, { ...options, maxStates: 3000 }, { only, tally });
      }),
      runs(30),
    );
    tally.expectSmaller(share);
    expect(tally.traces).toBeGreaterThan(tally.compared / 2);
  });
});
