import { expect, it } from "vitest";
import { dtg, scratch } from "../support/tools.js";

const OVERFLOW = "int[0,1] v; process P() { state a; init a; trans a -> a { assign v++; }; } system P;";

it("says that a finding kept formulas from being checked only if there are any", () => {
  const model = scratch()("a.xta", OVERFLOW);
  expect(dtg(["check", model, "-f", "A[] v < 5"]).stderr).toContain("no formula was checked");
  expect(dtg(["check", model])).toMatchObject({ status: 1, stderr: "" });
  expect(JSON.parse(dtg(["check", model, "--json"]).stdout).warnings.join()).toContain("no formula was checked");
});
