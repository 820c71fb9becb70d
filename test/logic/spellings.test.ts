import { describe, expect, it } from "vitest";
import { check, parseFormula, parseSuite } from "../../src/index.js";
import { printFormula } from "../../src/logic/printer.js";
import { holds, load, refusal } from "../support/tools.js";

const reading = (text) => printFormula(parseFormula(text).properties[0].tree);
const RING = "state a p\nstate b p\nstate c q\na -> b 2\nb -> c 3\nc -> a 1";

describe("& | and ^ between conditions", () => {
  it.each([
    ["!p | q", "(!p) | q"],
    ["!p & q | !r ^ s", "(!p) & q | (!r) ^ s"],
    ["!!p & q", "(!!p) & q"],
    ["!(p & q) & r", "(!(p & q)) & r"],
    ["!x == 1", "!(x == 1)"],
    ["!(x & 1) == 0", "!((x & 1) == 0)"],
    ["!x == 1 & p", "(!(x == 1)) & p"],
    ["EF p & EF q", "(EF p) & (EF q)"],
    ["EF p & q & EF r", "(EF p) & q & (EF r)"],
    ["!EF p | AG q & r", "(!EF p) | (AG q) & r"],
    ["p & EF x == 1 | r", "p & (EF(x == 1)) | r"],
    ["EF(q & p)", "EF(q & p)"],
    ["(a -> b) <-> c", "a -> b <-> c"],
  ])("reads %s", (text, expected) => {
    expect([reading(text), parseFormula(text).warnings]).toEqual([expected, []]);
  });

  it.each([
    ["EF q & p", "EF(q & p)"],
    ["!EF q | p", "EF(q | p)"],
    ["AG EF !q ^ p", "EF((!q) ^ p)"],
    ["a -> b <-> c", "(a -> b)"],
    ["A[] p && E<> q", "AG(p && EF q)"],
  ])("shows the brackets of %s", (text, brackets) => {
    expect(parseFormula(text).warnings).toEqual([expect.stringContaining(`read as ${brackets}`)]);
  });

  it.each([
    ["AG(!p | p)", true],
    ["EF(!p & p)", false],
    ["AG(p ^ q)", true],
    ["EF p & EF q", true],
    ["AG p | AG q", false],
    ["EF p ^ EF q", false],
    ["EF p ^ EF q ^ p", true],
    ["EF q & p", false],
    ["TRUE & !FALSE", true],
  ])("decides %s", async (text, verdict) => {
    expect(holds(await load(RING), text)).toBe(verdict);
  });
});

describe("other tools' spellings", () => {
  it.each([
    ["A[] p imply q or not r and s", "AG(p -> q || !r && s)"],
    ["E<> p and q", "EF(p && q)"],
    ["A<> (p) && q", "AF(p && q)"],
    ["E[] not deadlock", "EG !deadlock"],
    ["a imply b imply c", "(a -> b) -> c"],
    ["A□ (p ⇒ A◇ q)", "AG(p -> AF q)"],
    ["ABF 0..5 p & q", "(AF<=5 p) & q"],
    ["EBG 2..5 p", "EG[2,5] p"],
    ["SPEC A [ x = 1 BU 1..N q ]", "A(x == 1 U[1,N] q)"],
    ["p xor q", "p ^ q"],
    ['E [ F<=5 "goal" ]', "EF<=5 goal"],
    ["A [ G p => x=3 & q ]", "AG(p -> x == 3 & q)"],
    ["A [ F[2,T] p ] => E [ X p ]", "AF[2,T] p -> EX p"],
    ["a => b <=> c", "a -> (b <-> c)"],
    ["AF_{<=5} q", "AF<=5 q"],
    ["AF_≤? q", "AF<=? q"],
    ["AG^{[1,2]} q", "AG[1,2] q"],
    ["E(p U_{>3} q)", "E(p U>3 q)"],
    ["AF[<=4] q", "AF<=4 q"],
    ["AF[2,∞) q", "AF>=2 q"],
    ["AF(2,5) q", "AF[3,4] q"],
    ["AF<∞ q", "AF>=0 q"],
    ["AF<=(2 * N) q", "AF<=(2 * N) q"],
  ])("reads %s", (text, expected) => {
    expect([reading(text), parseFormula(text).warnings]).toEqual([expected, []]);
  });

  it("leaves every such word free as a name", async () => {
    const words = "and or not imply xor F G X U BU ABF AF_ SPEC P inf ag TRUE".split(" ");
    const graph = await load(`state a ${words.join(" ")}\nstate b FALSE\na -> b 1\nb -> b 1`);
    for (const word of words) {
      const formulas = [
        word,
        `AG(${word} -> EX !${word})`,
        `E[${word} U<=1 FALSE]`,
        `A(${word} U ${word})`,
        `${word} and ${word}`,
        `E [ F<=0 ${word} ]`,
        `${word} == true`,
      ];
      expect(check(graph, formulas).results.filter((result) => !result.holds)).toEqual([]);
    }
    expect(reading("E[F <= 5 U G[1] > 2]")).toBe("E(F <= 5 U G[1] > 2)");
  });

  it.each([
    ["ag p", "write AG"],
    ["AG(p -> af<=5 q)", "write AF"],
    ["Ef(q)", "write EF"],
    ["e<> q", "write E"],
    ["a[p U q]", "write A"],
    ["E(p u q)", "write U"],
    ["p AND q", "write &&"],
    ["NOT p", "write !"],
    ["P=? [ F q ]", "ask with E"],
    ["P>=0.5 [ F q ]", "ask with E"],
  ])("refuses %s with our spelling", async (text, remedy) => {
    expect((await refusal(() => parseFormula(text))).remedy).toContain(remedy);
  });

  it("lets an entry go on in indented lines while a bracket is open", async () => {
    const { properties } = parseSuite("a: AG(p -> // why\n    EF[2,∞) q)\n  b: EX p");
    expect(properties.map(({ name, formula }) => [name, formula])).toEqual([
      ["a", "AG(p -> EF[2,∞) q)"],
      ["b", "EX p"],
    ]);
    expect((await refusal(() => parseSuite("AG(p ->\nEF q)"))).message).toMatch(/suite:1:/);
  });

  it("keeps an until between variables that are named like operators", () => {
    expect(reading("E(2 == X U and - 1 > 0)")).toBe("E(2 == X U and - 1 > 0)");
    expect(reading("A(1 < F U BU < 3)")).toBe("A(1 < F U BU < 3)");
  });

  it("skips Java's comments in a suite", () => {
    const { properties } = parseSuite("// one\nAG p // two\n/* three\n four */ EF q /* five */;\n/*\n*/\nEX p");
    expect(properties.map(({ formula }) => formula)).toEqual(["AG p", "EF q", "EX p"]);
  });
});
