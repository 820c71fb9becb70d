import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, explore, parseFormula, parseSuite } from "../../src/index.js";
import { printFormula } from "../../src/logic/printer.js";
import { anyBounds, formulas, formulaText, runs } from "../support/arbitrary.js";
import { holds, load, refusal } from "../support/tools.js";

const treeOf = (suite) =>
  JSON.parse(JSON.stringify(suite.properties[0].tree, (key, value) => (key === "place" ? undefined : value)));
const reprint = (text) => printFormula(parseFormula(text).properties[0].tree);

describe("the formula syntax", () => {
  it.each([
    ["!a == 1 && b || c -> d -> e <-> f --> g", "(((((!(a == 1)) && b) || c) -> (d -> e)) <-> f) --> g"],
    ["AG p && EF<5 x.y > 2 + 3 * 4", "(AG p) && (EF<5 (x.y > (2 + (3 * 4))))"],
    ["E[p U≤3 ¬q] ∧ a ∨ b → c", "((E(p U<=3 !q) && a) || b) -> c"],
    ["AG(time <= 50, EU(time == 10, f, g))", "AG<=50 E(f U=10 g)"],
    ["AG(time <= 50)", "AG (time <= 50)"],
    ["p -->[3,7] q", "p -->[[3,7]] q"],
    ["EF[3,inf) p", "EF>=3 p"],
    ['"p" && a.b[1][x<-1 ? 0 : 1] == null', "p && (a.b[1][(x < (-1)) ? 0 : 1] == null)"],
  ])("reads %s", (text, bracketed) => {
    expect(treeOf(parseFormula(text))).toEqual(treeOf(parseFormula(bracketed)));
  });

  it("prints what it can read again", () => {
    const sameTree = (text) => {
      expect(treeOf(parseFormula(reprint(text)))).toEqual(treeOf(parseFormula(text)));
    };
    fc.assert(fc.property(formulas(anyBounds, 3).map(formulaText), sameTree), runs(300));
    for (const text of ['"AG" && "a b" && "U"', "(!p) == q", "a - (b - c) > -(-1)", "(byte) (a + 1) == 2.0"])
      sameTree(text);
  });

  it.each([
    ["AG(p -> ", /1:8: expected a formula, found the end/],
    ["EF x = 3", /1:6: "=" does not compare/],
    ["EX<=3 p", /takes no bound/],
    ["EF<=-1 p", /expected a bound/],
    ["EF<=2.5 p", /not a valid bound/],
    ["EF[5,2] p", /window \[5,2\] is empty/],
    ["EF<=9007199254740992 p", /too large/],
    ["(p q)", /expected "\)"/],
    ["p q", /expected an operator/],
    ["p @ q", /unexpected character/],
    ["(EF p) == p", /temporal formula cannot/],
    ["p + 1 > 2", /"p" is a boolean/],
    ["3", /a condition is needed/],
    ["1 / 0 == 1", /divides by zero/],
  ])("refuses %s", async (text, message) => {
    const graph = await load("state a p q\na -> a 1");
    expect((await refusal(() => check(graph, text))).message).toMatch(message);
  });

  it("suggests the nearest name for an unknown one", async () => {
    const graph = await load("state a request grant\na -> a 1");
    expect((await refusal(() => check(graph, "AG reqest"))).remedy).toBe('did you mean "request"?');
  });
});

describe("a newcomer's slip", () => {
  const model = () => load('state idle ready\nstate work busy\nidle -> work 3 "job.start"\nwork -> idle 2');

  it.each([
    ["EF work", "a state's name"],
    ["EF job.start", 'enabled("job.start")'],
    ["AG time < 5", "with a bound"],
    ["AG(ready == 1)", "true or false"],
    ["AG(0 < 1 < 2)", "two at a time"],
  ])("in %s is answered with what to write", async (formula, remedy) => {
    expect((await refusal(async () => check(await model(), formula))).remedy).toContain(remedy);
  });

  it.each([
    ["busy -> AF<=1 ready", true],
    ["AG busy -> AF<=1 ready", true],
    ["busy -> F ready", true],
    ["ready -> AF<=3 busy", false],
    ["busy -> ready", false],
    ["1 > 2 || false -> AF<=1 busy", false],
    ["EF<=1 busy -> AF<=1 busy", false],
  ])("of leaving out AG is noticed in %s: %s", async (formula, isNoticed) => {
    const { results, warnings } = check(await model(), formula);
    expect(results[0].holds).toBe(true);
    expect(warnings).toEqual(isNoticed ? [expect.stringMatching(/vacuously: .* false in the initial state/)] : []);
  });

  it("of calling a value and a number alike does no harm", async () => {
    const variables = { turn: () => "left", left: () => 3 };
    const graph = await explore({ initial: 0, successors: () => [{ state: 0, duration: 1 }], variables });
    expect(holds(graph, 'AG(turn == "left" && left == 3)')).toBe(true);
  });

  it("of dividing whole numbers for a fraction is noticed", async () => {
    const log = await load("time,errors,all\n0,50,100", { format: "log", ended: true });
    const outcomes = ["errors / all < 0.1", "(double) errors / all < 0.1"].map((formula) => check(log, formula));
    expect(outcomes.map(({ results, warnings }) => [results[0].holds, ...warnings])).toEqual([
      [true, expect.stringContaining("drops the remainder")],
      [false],
    ]);
  });

  it("in a log's text is called that, on either side of a comparison", async () => {
    const log = await load("time,mode\n0,idle\n5,run", { format: "log", ended: true });
    expect((await refusal(() => check(log, "AG mode"))).reason).toContain('"mode" is a text');
    expect(["AG(stop != mode)", "AG(run != mode)"].map((formula) => holds(log, formula))).toEqual([true, false]);
  });
});

describe("suites", () => {
  it("have names, bare formulas, definitions and comments", async () => {
    const suite = parseSuite("# note\ndefine both = p && q\n\nfirst-one: AG both  # why\nEF !both;\n");
    expect(suite.properties).toMatchObject([
      { name: "first-one", formula: "AG both" },
      { name: "EF !both", formula: "EF !both" },
    ]);
    const { results } = check(await load("state a p q\na -> a 1"), [suite, "EX both"]);
    expect(results.map((result) => result.holds)).toEqual([true, false, true]);
  });

  it("prefer their own definitions, and refuse a choice between others'", async () => {
    const graph = await load("state a p\na -> a 1");
    const suites = [parseSuite("define x = p\nx"), parseSuite("define x = !p\nx")];
    expect(check(graph, suites).results.map((result) => result.holds)).toEqual([true, false]);
    expect((await refusal(() => check(graph, [...suites, "x"]))).message).toMatch(/defined differently/);
  });

  it("refuse circular definitions and names used twice", async () => {
    const graph = await load("a -> a 1");
    expect((await refusal(() => check(graph, parseSuite("define x = y\ndefine y = !x\nx")))).message).toMatch(/itself/);
    expect((await refusal(() => parseSuite("n: true\nn: false"))).message).toMatch(/suite:2:1: .*used twice/);
  });
});

describe("property files", () => {
  const property = (body) => parseSuite(`/* Afra */ property { ${body} }`);

  it("turn assertions into invariants, and read LTL", () => {
    const suite = property("define { d = p; } Assertion { a : d || q; } // c\n LTL { live : G(F(p)); }");
    expect(suite.properties).toMatchObject([
      { name: "a", formula: "AG(d || q)" },
      { name: "live", formula: "G F p" },
    ]);
    expect(suite.warnings).toEqual([]);
  });

  it("follow Afra's precedence", () => {
    expect(property("TCTL { f : a -> b -> c; }").properties[0].formula).toBe("(a -> b) -> c");
    expect(property("TCTL { f : !a == b; }").properties[0].formula).toBe("(!a) == b");
  });

  it("fold constant bounds", async () => {
    const graph = await load("init a\nstate b p\na -> b 10\nb -> b 1");
    expect(holds(graph, property("TCTL { f : AF(time <= 2*5, p); }"))).toBe(true);
    expect(holds(graph, property("TCTL { f : AF(time < 2*5, p); }"))).toBe(false);
  });
});
