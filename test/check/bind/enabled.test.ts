import { describe, expect, it } from "vitest";
import { actionMatcher } from "../../../src/check/bind/enabled.js";
import { check, DtgBuilder } from "../../../src/index.js";

describe("a pattern of actions", () => {
  it.each([
    ["pump.trip", "pump.trip(1, f(2))", true],
    ["*.trip", "pump.trip(1)", true],
    ["pump.trip(1)", "pump.trip(1)", true],
    ["pump.trip(1)", "pump.trip(2)", false],
    ["pump.trip", "pump.tripped(1)", false],
    ["pump.trip", "pump.trip(1) resumes", false],
    ["pump.trip resumes", "pump.trip(1) resumes", true],
    ["Train", "Train(0).leave", false],
    ["Train(0).leave", "Train(0).leave(3)", true],
    ["send", "tick|send(d1)", true],
    ["b", "send(a|b|c)", false],
    ["SEND", "SEND !1 !f(2)", true],
  ])("%s on %s is %s", (pattern, action, matches) => {
    expect(actionMatcher(pattern)(action)).toBe(matches);
  });

  const graph = new DtgBuilder().transition("s", "s", 1, "pump.trip(7)").build();

  it("finds a call with arguments in a sentence and in a formula", () => {
    const { results, warnings } = check(graph, ['never action "pump.trip"', 'AG !enabled("pump.trip")']);
    expect([results.map(({ verdict }) => verdict), warnings]).toEqual([["fails", "fails"], []]);
  });

  it("is warned of in a ban if it matches nothing", () => {
    expect(check(graph, 'never action "pump.trap"').warnings).toEqual([
      expect.stringMatching(/no action matches "pump.trap"/),
    ]);
  });
});
