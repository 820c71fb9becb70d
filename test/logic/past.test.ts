import { describe, expect, it } from "vitest";
import { parseFormula } from "../../src/index.js";
import { printFormula } from "../../src/logic/printer.js";
import { refusal } from "../support/tools.js";

const read = (text) => printFormula(parseFormula(text).properties[0].tree);

describe("spellings", () => {
  it.each([
    ["O p && H<=3 q", "once p && historically<=3 q"],
    ["Y !p -> prev (p || q)", "previous !p -> previous (p || q)"],
    ["yesterday x > 3", "previous (x > 3)"],
    ["p -> !q S[1,4] r && p", "p -> (!q since[1,4] r) && p"],
    ["A((p S q) U r)", "A(p since q U r)"],
    ["once[0:5] p", "once[0,5] p"],
    ["always[0:N] eventually[1:2] p", "G[0,N] F[1,2] p"],
    ["p until[0:2] q", "p U[0,2] q"],
    ["[](p equivalent q) iff r", "(G(p <-> q)) <-> r"],
    ["prev since once", "(prev) since once"],
  ])("%s is %s", (text, reading) => {
    expect([read(text), read(reading)]).toEqual([reading, reading]);
  });

  it.each([
    ["AG(once && since || O && H && Y && S)", "AG(once && since || O && H && Y && S)"],
    ["F since - 1 > 0", "F(since - 1 > 0)"],
    ["F equivalent - 1 > 0", "F(equivalent - 1 > 0)"],
    ["F S(1).cs", "F S(1).cs"],
    ["AG previous(i) < H[2]", "AG(previous(i) < H[2])"],
    ["E(once U since)", "E(once U since)"],
    ["once within 5", "AF<=5 once"],
    ["H <= 3 within 5", "AF<=5 (H <= 3)"],
    ["previous < (a + b) for 2", "AG<2 (previous < a + b)"],
  ])("leave the names in %s alone", (text, reading) => {
    expect(read(text)).toBe(reading);
  });

  it.each([
    ["p since q since r", /how this since groups/],
    ["p U q since r", /how this since groups/],
    ["previous<=2 p", /previous takes no bound/],
    ["Z p", /past-time operator Z/],
    ["p T q", /past-time operator T/],
  ])("do not include %s", async (text, reason) => {
    expect((await refusal(() => parseFormula(text))).reason).toMatch(reason);
  });
});
