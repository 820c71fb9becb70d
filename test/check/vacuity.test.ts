import { describe, expect, it } from "vitest";
import { check, DtgBuilder, parseSuite } from "../../src/index.js";
import { load } from "../support/tools.js";

const graph = new DtgBuilder()
  .propositions("ask")
  .state("s", ["left"])
  .state("t", ["right"])
  .transition("s", "t", 1)
  .transition("t", "s", 1)
  .build();

describe("vacuity", () => {
  it.each([
    ["AG(req -> AF<=1 false)", true],
    ["req -->[<=?] false", true],
    ["AG<=9 ((!req || AF<=1 false) && (!idle || AF idle))", true],
    ["AG(idle -> AF<=1 idle)", false],
    ["AG(idle -> AF req)", false],
    ["AG(req || idle)", false],
  ])("of %s is %s", async (formula, isVacuous) => {
    const { warnings } = check(await load("state a idle\nstate b req\na -> a 1\nb -> a 1"), formula);
    expect(warnings).toEqual(
      isVacuous ? [expect.stringMatching(/vacuously: no reachable state satisfies "req"$/)] : [],
    );
  });
});

describe("an implication that is written with ||", () => {
  it.each([
    ["AG(!ask || left)", 'holds vacuously: no reachable state satisfies "ask"'],
    ["AG(left | !ask)", 'holds vacuously: no reachable state satisfies "ask"'],
    ["G(!ask || left)", 'holds vacuously: no reachable state satisfies "ask"'],
    ["always !ask || left", 'holds vacuously: no reachable state satisfies "ask"'],
    ["AG(!left || !right || ask)", 'holds vacuously: no reachable state satisfies "left && right"'],
    ["AG(!ask || !left)", 'holds vacuously: no reachable state satisfies "ask"'],
    ["AG((!left || !right) && (!ask || left))", 'in part vacuously: no reachable state satisfies "ask"'],
    ["!right || AF ask", '"right" is false in the initial state'],
  ])("is vacuous in %s", (formula, warning) => {
    expect(check(graph, formula).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each(["AG(!left || !right)", "AG(left || right)", "AG(!left || left)", "!left || AF right", "AG !(left && ask)"])(
    "is not vacuous in %s",
    (formula) => {
      expect(check(graph, formula)).toMatchObject({ results: [{ holds: true }], warnings: [] });
    },
  );

  it("is not seen in a name that is defined as a negation", () => {
    const suite = parseSuite("property { define { calm = !ask; } Assertion { fine: calm || left; } }");
    expect(check(graph, suite)).toMatchObject({ results: [{ holds: true }], warnings: [] });
  });
});
