import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, parseFormula, parseSuite } from "../../src/index.js";
import { printFormula } from "../../src/logic/printer.js";
import { build, runs } from "../support/arbitrary.js";
import { actorGraphs, pathFormulas, pathText } from "../support/paths.js";
import { load, refusal, sat } from "../support/tools.js";

const reading = (text) => printFormula(parseFormula(text).properties[0].tree);

describe("the syntax of LTL", () => {
  it.each([
    ["A(G F p)", "A(G F p)"],
    ["A((p U q) W r)", "A((p U q) W r)"],
    ["A(G(p -> AF<=5 q) && F G r)", "A(G(p -> AF<=5 q) && F G r)"],
    ["A(G F p -> G F q)", "A(G F p -> G F q)"],
    ["A(G p -> F q)", "A(G p -> F q)"],
    ["A([] p && q)", "A((G p) && q)"],
    ["G p -> q", "(G p) -> q"],
    ["GF p && !FG q", "G F p && !F G q"],
    ["AGF p || E F G q", "A(G F p) || E(F G q)"],
    ["A G p", "AG p"],
    ["[](p -> <>q)", "G(p -> F q)"],
    ["[]<>p /\\ <>[]!q \\/ X(p V q)", "G F p && F G !q || X(p R q)"],
    ["□◇ p", "G F p"],
    ["p U <> q", "p U F q"],
    ["not [] p", "!G p"],
    ["always (p implies eventually (q weakuntil next r))", "G(p -> F(q W X r))"],
    ["ltl safe { [] (x < 3) }", "G(x < 3)"],
    ["LTLSPEC G (x = 1 -> F y = 2);", "G(x == 1 -> F(y == 2))"],
    ["LTLSPEC G F p & G q & r", "(G F p) & (G q) & r"],
    ["A [ G F p ]", "A(G F p)"],
    ['E [ (G F "p") & (F G x=1) ]', "E((G F p) & (F G(x == 1)))"],
    ["A [ p W q ]", "A(p W q)"],
    ["X p U !q", "(X p) U !q"],
    ["W(p, U(q, r)) && p", "(p W (q U r)) && p"],
    ["G(p -> F<=(2 * N) q)", "G(p -> F<=(2 * N) q)"],
    ["A(p && q U r || p)", "A(p && q U r || p)"],
    ["A(F W - 1 > 0)", "AF(W - 1 > 0)"],
    ["A(G R[1] > 0)", "AG(R[1] > 0)"],
    ["not W and R and V and W and R and p", "!W && R && V && W && R && p"],
    ['next == enabled("a")', 'next == enabled("a")'],
    ['F == enabled("a")', 'F == enabled("a")'],
    ["F <= (int) x", "F <= (int) x"],
  ])("reads %s", (text, expected) => {
    expect([reading(text), parseFormula(text).warnings]).toEqual([expected, []]);
  });

  it.each([
    ["G(p -> q U r)", "p -> (q U r)"],
    ["p U q && r", "(p U q) && r"],
    ["p & q U r", "(p & q) U r"],
    ["[] p U q", "(G p) U q"],
    ["A(F p U q)", "A((F p) U q)"],
    ["A(G p -> q)", "A((G p) -> q)"],
    ["A [ G F p & q ]", "A(G F(p & q))"],
    ["A [ G p => (F q) ]", "A(G(p -> F q))"],
    ["A [ G F p => G F q ]", "A(G F p -> G F q)"],
    ["A [ p & q W r ]", "A((p & q) W r)"],
  ])("shows the brackets of %s", (text, brackets) => {
    expect(parseFormula(text).warnings).toEqual([expect.stringContaining(`read as ${brackets};`)]);
  });

  it.each([
    ["p U q U r", /how these untils group/],
    ["A(p U q W r)", /how these untils group/],
    ["A(p U q || G p)", /how far this U reaches/],
    ["A(p && q W r)", /how far this W reaches/],
    ["X<=2 p", /X takes no bound/],
    ["p W<=2 q", /W takes no bound/],
    ["g f p", /"g" is not an operator/],
    ["U(p q)", /expected ","/],
    [`${"X".repeat(600)} p`, /nested too deeply/],
    [`A(${"X ".repeat(600)} p)`, /nested too deeply/],
    ["(F p) == p", /temporal formula cannot/],
    ["G 3", /a condition is needed/],
  ])("refuses %s", async (text, message) => {
    const graph = await load("state a p q r\na -> a 1");
    expect((await refusal(() => check(graph, text))).message).toMatch(message);
  });

  it("takes the names of Spin's and NuSMV's specifications", () => {
    const { properties } = parseSuite("ltl one { <> p }\nLTLSPEC NAME two := F p\nltl { [] p }\nltl: G p");
    expect(properties.map(({ name }) => name)).toEqual(["one", "two", "[] p", "ltl"]);
  });

  it("leaves every operator's word free as a name", async () => {
    const words = "X F G W R V GF AGF always eventually next until release ltl LTLSPEC NAME H S".split(" ");
    const graph = await load(`state a ${words.join(" ")}\na -> a 1`);
    const suite = words.flatMap((word) => [
      word,
      `G F ${word}`,
      `${word} == true`,
      `not ${word} or ${word}`,
      ...["U", "W", "R"].flatMap((operator) => words.map((other) => `A(${word} ${operator} ${other})`)),
    ]);
    expect(check(graph, suite, { engine: "js" }).results.filter((result) => !result.holds)).toEqual([]);
  });

  it("prints what it reads again with the same meaning, and without a warning", async () => {
    const keepsMeaning = async (model, quantifier, formula) => {
      const graph = await build(model, { engine: "js" });
      const text = `${quantifier}(${pathText(formula)})`;
      const doubts = parseFormula(reading(text)).warnings.filter((warning) => !warning.includes("operand of <->"));
      expect([sat(graph, reading(text)), doubts]).toEqual([sat(graph, text), []]);
    };
    await fc.assert(
      fc.asyncProperty(actorGraphs(), fc.constantFrom("A", "E", ""), pathFormulas, keepsMeaning),
      runs(300),
    );
  });
});
