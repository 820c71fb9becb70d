import { describe, expect, it } from "vitest";
import { load } from "../../support/tools.js";

const warningsOf = async (lines) => (await load(lines.replaceAll("; ", "\n"), { format: "dtg" })).warnings;
const DECLARED = "state closed; state opening; state open; closed -> opening 1; opening -> open 2; open -> closed 1";

describe("a misspelt state", () => {
  it.each([
    [`${DECLARED}; openng -> closed 9`, ':7: the state "openng" is not declared; did you mean "opening"?'],
    [
      `${DECLARED}; open -> Closed 9; Closed -> open 1`,
      ':7: the state "Closed" is not declared; did you mean "closed"?',
    ],
    [`init clsoed; ${DECLARED}`, ':1: the state "clsoed" has no transitions; did you mean "closed"?'],
    ["shut -> open 1; open -> shut 1; state opne up", ':3: the state "opne" has no transitions; did you mean "open"?'],
    ["shut -> open 1; open -> shut 1; oppen -> shut 9", ':3: the state "oppen" is never entered; did you mean "open"?'],
  ])("is found in %s", async (lines, warning) => {
    expect(await warningsOf(lines)).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    DECLARED,
    "state step1; state step2; step1 -> step2 1; step3 -> step1 1",
    "send -> sent 1",
    "state load; state loads; load -> loads 1",
  ])("is not seen in %s", async (lines) => expect(await warningsOf(lines)).toEqual([]));
});
