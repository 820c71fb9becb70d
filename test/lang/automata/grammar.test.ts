import { describe, expect, it } from "vitest";
import { estimateOperation } from "../../../src/model/automata/ranges.js";
import { answers, run } from "../../support/automata.js";
import { refusal } from "../../support/tools.js";

const alone = (declarations, labels = "", rest = "") =>
  `int v; clock x, y; ${declarations} process P() { state a, b; init a; trans a -> b { ${labels} }; } ${rest} system P;`;

describe("UPPAAL's grammar", () => {
  it.each([
    ["", "v = 5 * 2 ** 3 ** 2", 320],
    ["int n = -2;", "v = n ** 3 + 4 ** n + -1 ** n", -7],
    ["int n = 2 + \\\n 3;", "v = n", 5],
    ["int n#1 = 3;", "v = n#1", 3],
    [
      'const string s = "on", t = "off"; bool isOn(const string u) { return u == "on"; }',
      "v = 2 * isOn(s) + isOn(t)",
      2,
    ],
    ["int string = 4;", "v = string", 4],
    ["", "--(--v), (v += 10) *= 2", 16],
    ["int w;", "(w ? w : v) = 4, (v ? v : w)++", 5],
    ["int p[2] = {4, 5}, q[2], r[2];", "r = q = p, v = r[1] + q[0]", 9],
    ["struct { int p; int q; int r; } s = { r: 3, p: 1, 2 };", "v = 100 * s.p + 10 * s.q + s.r", 123],
    ["typedef const int size_t; size_t n = 3; int t[n];", "t[2] = n, v = t[2]", 3],
    ["typedef int[1,0] none_t; int f() { for (i : none_t) return 9; return 1; }", "v = f() + sum (i : none_t) 5", 1],
    ["int f() { typedef int[2,3] t; int n; for (i : t) n += i; return n; }", "v = f()", 5],
    ["void f() { while (v++, v < 3) ; if (v *= 2, v > 5) v++; }", "f()", 7],
    ["void f() { assert v == 0; assert (v) < 1; assert(!v); v = 2; }", "f()", 2],
    ["int n; void __ON_BEGIN__() { n *= 2; } void __ON_CONSTRUCT__() { n = 3; }", "v = n", 6],
    ["before_update { v = 1 } after_update { v *= 3, v++ }", "v += 4", 16],
  ])("computes %s %s", async (declarations, update, value) => {
    expect(await answers(alone(declarations, `assign ${update};`), "sup{P.b}: v")).toEqual([value]);
  });

  it.each([
    ["", "x + 2 >= 5", 3],
    ["int n = 2;", "7 <= n + x - 4", 9],
    ["clock z = 4;", "z >= 6", 2],
    ["clock z[2] = {0, 4}; bool first;", "(first ? z[0] : z[1] + 1) >= 9", 4],
    ["int[0,3] n = 2;", "x >= (3 << n) + (n | 1) + abs(-n) + sum (i : int[0,1]) n", 21],
    ["", "x => 2 && y =< 9", 2],
  ])("lets %s %s wait until %i", async (declarations, guard, time) => {
    expect(await answers(alone(declarations, `guard ${guard};`), "EF<=? P.b", { maxStates: 1000 })).toEqual([time]);
  });

  it("estimates no operation too narrowly", () => {
    const ends = [-9, -4, -1, 0, 1, 3, 8, 33];
    const ranges = ends.flatMap((least) => ends.filter((most) => most >= least).map((most) => ({ least, most })));
    const all = ({ least, most }) => Array.from({ length: most - least + 1 }, (_, at) => least + at);
    for (const operator of ["<<", ">>", "&", "|", "^", "**"]) {
      const apply = new Function("a", "b", `return Math.trunc(a ${operator} b)`);
      const isDefined = (a, b) => b >= 0 || operator.length === 1 || (operator === "**" && a !== 0);
      const missed = ranges.flatMap((left) =>
        ranges.filter((right) => {
          const { least, most } = estimateOperation(operator === "**" ? "pow" : operator, left, right);
          const isOutside = (a, b) => isDefined(a, b) && (apply(a, b) < least || apply(a, b) > most);
          return most < 2 ** 31 - 1 && all(left).some((a) => all(right).some((b) => isOutside(a, b)));
        }),
      );
      expect([operator, missed]).toEqual([operator, []]);
    }
  });

  it("runs a template's own __ON_CONSTRUCT__ for each process", async () => {
    const model =
      "process P(const int[1,2] id) { meta int n; void __ON_CONSTRUCT__() { n = 3 * id; } state a; init a; } system P;";
    expect(await answers(model, "AG(P(1).n == 3 && P(2).n == 6)")).toEqual([true]);
  });

  it("chooses a channel, and puts a prefix before a typedef", async () => {
    const model = `typedef chan wire_t; broadcast wire_t c, d; bool isC;
      process S() { state a, b; init a; trans a -u-> b { sync (isC ? c : d)!; }, -u-> a {}; }
      process R() { state a, heardC, heardD; init a; trans a -> heardC { sync c?; }, -> heardD { sync d?; }; } system S, R;`;
    expect(await answers(model, ["EF R.heardC", "AG(S.b -> R.heardD)"])).toEqual([false, true]);
  });

  it.each([
    ["state a { x' == 0 }; init a;", "stopwatches"],
    ["double d = 0.5; state a; init a;", "doubles"],
    ["state a; init a; trans a -> a { assign v = fint(M_PI); };", "doubles"],
    ["hybrid clock h; state a; init a;", "hybrid clocks"],
    ["state a; init a; trans a -> a { assign spawn P(); };", "dynamic templates"],
  ])("refuses %s only in a template that is used", async (body, feature) => {
    const model = alone("", "", `process Q() { ${body} } process Empty() {}`);
    expect(await answers(model, "EF P.b")).toEqual([true]);
    expect((await refusal(() => run(model.replace("system P", "system P, Q")))).reason).toBe(
      `${feature} are not supported`,
    );
  });

  it("passes over a chart that is not in the system", async () => {
    const model = (system) =>
      `<nta><template><name>P</name><location id="a"/><init ref="a"/></template><lsc><name>Chart</name></lsc><system>S = Chart(1); system ${system};</system></nta>`;
    expect(await answers(model("P"), "AG P._a", { format: "uppaal" })).toEqual([true]);
    expect((await refusal(() => run(model("P, S"), [], { format: "uppaal" }))).reason).toMatch(/live sequence charts/);
  });

  it.each([
    ["typedef int[1,0] t; t n;", "", /the range 1 to 0 is empty/],
    ["typedef const int t; t n = 1;", "assign n = 2;", /cannot be changed/],
    ["struct { int low; int high; } s = { low: 1, hihg: 2 };", "", /no field "hihg"/],
    ["struct { int low; int high; } s = { low: 1, low: 2 };", "", /no field is left/],
    ['string s = "a";', "", /must be a constant/],
    ["clock z = -1;", "", /-1 is outside 0 to/],
    ["int t[2];", "assign ++(++t[v++]);", /cannot be changed/],
    ["", "assign x += 1;", /clock from a clock/],
    ["", "guard 5 - x > 1;", /can only be compared/],
    ["void __ON_CONSTRUCT__() { v = 1 / v; }", "", /division by zero/],
  ])("refuses %s %s", async (declarations, labels, reason) => {
    expect((await refusal(() => run(alone(declarations, labels)))).reason).toMatch(reason);
  });

  it("checks the query blocks of an .xta file", async () => {
    const { results, errors } = await run(
      `${alone("")}\nquery { sup{P.b}: 2 ** 3 } query {\n A[] P.a }\nquery { E<> lost }`,
    );
    expect(results.map(({ value, holds }) => value ?? holds)).toEqual([8, false]);
    expect(errors.map(({ place }) => [place.line, place.column])).toEqual([[4, 13]]);
  });

  it("needs a condition's value only up to a witness", async () => {
    const model = alone("int t[2];", "assign v = 2;");
    expect(await answers(model, ["EF t[v] == 0", "AG t[v] == 1", "AG(t[v] == 0 -> P.b)"])).toEqual([
      true,
      false,
      false,
    ]);
    for (const formula of ["EF t[v] == 1", "AG t[v] == 0", "EF(t[v] == 0 -> P.b)", "AG EF t[v] == 0"])
      expect((await refusal(() => run(model, ["EF t[v] == 0", formula]))).reason).toMatch(/has no value/);
    expect((await refusal(() => run(model, "EF t[v] == 0", { count: true }))).reason).toMatch(/has no value/);
  });
});

describe("TChecker's grammar", () => {
  const model = (location, edge = "") =>
    `system:s\nevent:e\nint:1:0:9:0:n\nclock:1:x\nprocess:Door\nlocation:Door:shut{initial: yes}\nlocation:Door:open{${location}}\nedge:Door:shut:open:e{${edge}}\n`;
  const options = { format: "tck" };

  it("takes any text for a label, or for the value of an attribute that it ignores", async () => {
    const text = model("ui.colour: 'red' ~ $5 \n & more : labels: 1st, wide-open ,Door");
    expect(await answers(text, ['EF "1st"', 'AG("wide-open" <-> Door)', "AG(Door <-> Door.open)"], options)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it("takes a single variable for an array of one", async () => {
    const text = model("", "provided: x[n] >= 2 : do: local k[1]; k = 3; n[0] = k[0] + 1");
    expect(await answers(text, "EF<=? n == 4", options)).toEqual([2]);
    expect((await run(model("", "do: n[n + 1] = 1"), [], options)).findings[0].kind).toBe("index-out-of-range");
  });

  it("refuses a clock that is set from a clock by name", async () => {
    expect((await refusal(() => run(model("", "do: x = 2 + x"), [], options))).reason).toMatch(/clock from a clock/);
  });
});
