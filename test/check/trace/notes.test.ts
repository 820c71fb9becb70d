import { describe, expect, it } from "vitest";
import { check, DtgBuilder, formatReport, parseSuite } from "../../../src/index.js";
import { dtg, scratch } from "../../support/tools.js";

const graph = new DtgBuilder()
  .state("a", ["p"])
  .state("b", ["q"])
  .state("c", ["r"])
  .transition("a", "a", 1)
  .transition("a", "b", 5)
  .transition("b", "c", 1)
  .transition("c", "a", 1)
  .build();
const textOf = (suite) => formatReport(check(graph, parseSuite(suite), { trace: true }), "text");

describe("a trace's notes", () => {
  it("call a defined condition by its name", () => {
    const text = textOf("define busy = !p\ndefine done = p || r\nAG(busy -> AF<=0 done)");
    expect(text).toContain("^ busy is true");
    expect(text).toContain("and done was not true in time");
  });

  it("do not show the number that stands in for a ? without a value", () => {
    const text = textOf("AF<=? q");
    expect(text).toContain("counterexample for a very large ?");
    expect(text).not.toContain("1000000000");
  });
});

it("a warning about fairness names the LTL block that asked for it", () => {
  const suite = scratch()("live.property", "property { define { on = pump.running; } LTL { live: G(F(on)); } }");
  expect(dtg(["check", "pump.rebeca", suite, "--fold"]).stderr).toContain(
    "an LTL block is always checked with fairness",
  );
});
