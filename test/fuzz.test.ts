import { describe, expect, it } from "vitest";
import { FAMILIES, fuzzOnce } from "./fuzz/families.js";
import { runs } from "./support/arbitrary.js";
import { scratch } from "./support/tools.js";

describe("fuzzing", () => {
  it.each(Object.keys(FAMILIES))("%s ends in a result or a typed error", async (family) => {
    const folder = scratch()();
    const { seed, numRuns } = runs(200);
    const outcomes = new Set();
    for (let run = 0; run < numRuns; run++) {
      const { outcome, error } = await fuzzOnce(family, seed + run, folder);
      expect(error, `seed ${seed + run}`).toBeUndefined();
      outcomes.add(outcome);
    }
    expect([...outcomes].sort()).toEqual(["refusal", "result"]);
  });
});
