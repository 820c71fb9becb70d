import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, formatReport, loadGraph, loadSuite, parseSuite, replay, saveGraph } from "../../../src/index.js";
import { answers, run } from "../../support/automata.js";
import { contents, dtg, load, refusal, root, scratch } from "../../support/tools.js";

const FISCHER = root("datasets/fischer.xml");
const fixture = (name) => root(`test/fixtures/${name}`);
const process = (name, states, edges = "", marks = "") =>
  `process ${name}() { clock x; state ${states}; ${marks} init ${/\w+/.exec(states)[0]}; ${edges && `trans ${edges};`} }`;
const alone = (declarations, ...parts) => `${declarations} ${process("P", ...parts)} system P;`;
/** The value of `v` after an update. */
const after = async (declarations, update) =>
  (await answers(alone(`int v; ${declarations}`, "a, b", `a -> b { assign ${update}; }`), "sup{P.b}: v"))[0];
const nta = (template, rest = "") =>
  `<nta><declaration>int v; broadcast chan c;</declaration>\n<template><name>P</name><declaration>clock x;</declaration>\n${template}</template>\n<system>system P;</system>${rest}</nta>`;
const edge = (from, to, labels = {}) =>
  `<transition><source ref="${from}"/><target ref="${to}"/>${Object.entries(labels)
    .map(([kind, text]) => `<label kind="${kind}">${text}</label>`)
    .join("")}</transition>`;
const locations = (...names) =>
  `${names.map((name) => `<location id="${name}"><name>${name}</name></location>`).join("")}<init ref="${names[0]}"/>`;

/** Closed, and yet stuck in b if it gets there at a time such as 0.5. */
const HALFWAY = alone(
  "",
  "a { x <= 1 }, b, c",
  "a -> b {}, b -> c { guard x <= 0; }, -> c { guard x >= 1; }, c -> c {}",
  "urgent b;",
);
const NARROW = alone("", "a { x < 2 }, b", "a -> b { guard x > 1; }");

describe("the project's automata", () => {
  it("checks Fischer's protocol by its own queries", async () => {
    expect(await answers(FISCHER, [])).toEqual([true, true, true, 3]);
    expect((await answers(FISCHER, [], { env: { PATIENCE: 2 } }))[0]).toBe(false);
  });

  it("nests formulas and bounds them in time", async () => {
    const formulas = [
      "EF<=? P(1).critical",
      "EF<PATIENCE P(1).critical",
      "forall (i : id_t) AG(P(i).critical -> AF P(i).idle)",
      "exists (i : int[1,N]) AF P(i).critical",
      "AG(P(2).critical -> AF<=? P(2).idle)",
      "A(G(P(1).critical -> F !P(1).critical))",
      'EF("P(3).waiting" && enabled("P(3).waiting->critical"))',
    ];
    expect(await answers(FISCHER, formulas)).toEqual([3, [false], true, false, [2], true, true]);
    expect(await answers(FISCHER, formulas[4], { paths: "divergent" })).toEqual([2]);
  });

  it("reads .xta and .q, and goes on past the queries that it cannot check", async () => {
    const suite = await loadSuite(fixture("workshop.q"));
    expect(await answers(fixture("workshop.xta"), suite)).toEqual([true, true, true, true, false, 3, 1, 4]);
    expect(suite.properties[2].formula).toBe("E<> M(0).waiting && M(1).waiting && length == 2");
    expect(suite.warnings).toEqual([
      expect.stringMatching(/workshop.q:14:1: statistical queries are not supported/),
      expect.stringMatching(/workshop.q:15:1: game queries are not supported/),
    ]);
  });

  it("reads .tck, whose labels are propositions, and whose updates run in the order of the sync line", async () => {
    const formulas = [
      "EF(lit && busy)",
      "EF(lit && log[0] == 6)",
      "EF log[0] == 2",
      "EF(Lamp.broken && log[1] == 0)",
      "EF(line.sent == 2 && Line.empty)",
    ];
    expect(await answers(fixture("relay.tck"), formulas)).toEqual([true, true, false, true, true]);
  });

  it.each([
    ["!i == 1", true],
    ["!i == 2 && i > 0", false],
    ["!!i < 2", false],
    ["0 <= i <= 1", false],
    ["1 < i < 3 && i == 2", true],
    ["i == 2 && 3 <= i <= 5", false],
    ["!0 <= i <= 1", true],
    ["1 <= x <= i", true],
    ["3 <= x <= i", false],
  ])("reads %s as TChecker does, where i is 2", async (guard, holds) => {
    const model = `system:s\nevent:e\nclock:1:x\nint:1:0:5:2:i\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b\nedge:P:a:b:e{provided:${guard}}`;
    expect(await answers(model, "EF P.b", { format: "tck" })).toEqual([holds]);
  });

  it("builds the same graph on several threads", async () => {
    const graphs = [{ jobs: 1 }, { jobs: 2, batchSize: 16 }].map((options) =>
      loadGraph(fixture("workshop.xta"), { ...options, time: "regions", variablesFor: "EF Robot.y > 4" }),
    );
    expect(contents(await graphs[1])).toEqual(contents(await graphs[0]));
  });

  it("explores on the fly", async () => {
    const { results, model } = await run(FISCHER, ["E<> P(1).critical", "A[] not deadlock"], {
      env: { N: 9 },
      onTheFly: true,
      maxStates: 200,
    });
    expect(results.map(({ verdict }) => verdict)).toEqual(["unknown", "unknown"]);
    expect(model.frontier).toBeGreaterThan(0);
    expect(await answers(FISCHER, "E<> P(1).critical && P(1).x == 1", { env: { N: 4 }, onTheFly: true })).toEqual([
      true,
    ]);
    expect(await answers(HALFWAY, "A[] not deadlock", { onTheFly: true })).toEqual([false]);
  });

  it("keeps locations and variables in a snapshot, and no capped clock", async () => {
    const path = scratch()("fischer.dtgb");
    await saveGraph(await loadGraph(FISCHER), path);
    const graph = await loadGraph(path);
    expect(check(graph, "AG(P(1).critical -> owner == 1)").results[0]).toMatchObject({ holds: true, exact: true });
    expect((await refusal(() => check(graph, "EF P(1).x > 9"))).reason).toMatch(/unknown/);
  });
});

describe("UPPAAL's declaration language", () => {
  it.each([
    ["", "v = 1 + 2 * 3 << 1 <? 9 >? 2", 9],
    ["", "v = -7 / 2 * 10 + -7 % 2", -31],
    ["", "v = (0 imply 0) + (1 or 0 imply 0) * 2 + (1 xor 1) * 4 + (not 0) * 8", 9],
    ["", "v := (sum (i : int[1,4]) i * i) + abs(-5)", 35],
    ["const int A[2][3] = {{1,2,3},{4,5,6}}; int i = 1;", "v = A[i][i + 1]", 6],
    ["typedef int[3,5] t; int a[t] = {7,8,9};", "v = a[3] * 10 + a[5]", 79],
    ["typedef scalar[3] s; s a, b;", "v = a == b", 1],
    ["struct { int a; int b[2]; } p = {1,{2,3}}, q;", "q = p, p.b[1]++, v = q.b[1] * 10 + (p != q)", 31],
    ["int a[2]; void f(int b[2]) { b[0] = 5; } void g(int &b[2]) { b[1] = 6; }", "f(a), g(a), v = a[0] + a[1]", 6],
    [
      "void swap(int &a, int &b) { int c = a; a = b; b = c; } int f() { int i = 1, j = 2; swap(i, j); return i * 10 + j; }",
      "v = f()",
      21,
    ],
    [
      "int f(int n) { int s; for (i : int[1,9]) { if (i > n) return s; s += i; } return -1; } const int N = f(3); int a[N];",
      "v = N + a[5]",
      6,
    ],
    [
      "int f() { int i = 0; do i++; while (i < 3); for (; i < 5; i++); while (i < 9) i *= 2; return i; }",
      "v = f()",
      10,
    ],
    ["typedef struct { int a, b; } t; t f(int n) { t r = { n, n + 1 }; return r; }", "v = f(v + 3).b", 4],
    ["bool b;", "b = 5, v = b + true", 2],
    ["const int BIG = 100000; int8_t small = INT8_MAX;", "v = BIG / small", 787],
    ["const N 3, M 4;", "v := N * M", 12],
  ])("computes %s %s", async (declarations, update, value) => {
    expect(await after(declarations, update)).toBe(value);
  });

  it("binds parameters by value, by reference, and in part", async () => {
    const model = `int a[2]; clock c; chan go[2];
      process P(int[0,9] own, int &shared, clock &x, chan &signal) { state s, t; init s;
        trans s -> t { guard x >= own; sync signal!; assign own++, shared = own, x = 0; }; }
      process A(const int[0,1] i, const bool b) { state s, t; init s; trans s -> t { guard b; sync go[i]?; }; }
      Q(const int[0,1] i) = P(i + 1, a[i], c, go[i]);
      system Q, A;`;
    const formulas = [
      "sup: a[0] * 10 + a[1]",
      "EF<=? Q(0).t",
      "EF<=? (Q(0).t && Q(1).own == 3)",
      "EF A(1,1).t",
      "EF A(1,0).t",
    ];
    expect(await answers(model, formulas)).toEqual([23, 1, 3, true, false]);
  });

  it("reads old files, whose parameters are references", async () => {
    const model =
      "int n; process P(int a; const k) { clock x; state s, t; init s; trans s -> t { guard x >= k, a == 0; assign a := k; }; } Q := P(n, 2); system Q;";
    expect(await answers(model, "EF<=? n == 2")).toEqual([2]);
  });

  it("keeps meta variables out of the state", async () => {
    const { model } = await run(alone("meta int n;", "a", "a -> a { assign n++; }"));
    expect(model.states).toBe(1);
  });

  it("joins a branch to the edge before it", async () => {
    const template = `${locations("a", "b", "c")}<branchpoint id="p"/>${edge("a", "p", { assignment: "v = 1" })}${edge("p", "b", { assignment: "v *= 2", probability: "0.3" })}${edge("p", "c", { assignment: "v *= 3" })}`;
    expect(
      await answers(nta(template), ["E<> v == 1", "E<> P.b && v == 2", "E<> P.c && v == 3"], { format: "uppaal" }),
    ).toEqual([false, true, true]);
  });

  it("caps a clock by what a variable can be, and not by its type", async () => {
    const { model } = await run(
      alone("int limit = 2, step = 3;", "a", "a -> a { guard x >= limit; assign limit = 2 * step; }"),
    );
    expect(model.states).toBeLessThan(20);
  });

  it("follows a bound through a reference", async () => {
    const declarations = "int[0,9] limit, next = 7; void take(int[0,9] &from) { limit = from; from = 1; }";
    const model = alone(declarations, "a, b, c", "a -> b { assign take(next), x = 0; }, b -> c { guard x >= limit; }");
    expect(await answers(model, "EF<=? P.c")).toEqual([7]);
  });

  it.each([
    ["int v;", "a -> a { guard not v == 1; }", /"not" binds more tightly than "=="/],
    ["", "a -> a { assign x == 0; }", /:1:\d+: "==" only compares/],
    ["int[1,3] v;", "", /"v" cannot be 0, so it starts at its least value/],
  ])("warns of a doubtful reading in %s %s", async (declarations, edges, warning) => {
    expect((await run(alone(declarations, "a", edges))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("sets constants with -D, also those of a template", async () => {
    const model = "const int N = 1; process P() { const int k = 2; state a; init a; } system P;";
    expect(await answers(model, "sup: N * P.k", { env: { N: 3, k: 5 } })).toEqual([15]);
    expect((await refusal(() => run(model, [], { env: { n: 3 } }))).remedy).toMatch(/did you mean "N"/);
  });

  it.each([
    [alone("", "a { x' == 0 }"), /stopwatches are not supported/],
    [alone("clock y;", "a", "a -> a { guard x - y < 2; }"), /clock differences are not supported/],
    [alone("clock y;", "a", "a -> a { guard x < y; }"), /clock differences are not supported/],
    [alone("chan a, b; chan priority a < b;", "a"), /priorities are not supported/],
    [`${process("P", "a")} ${process("Q", "a")} system P < Q;`, /priorities are not supported/],
    [alone("double d;", "a"), /doubles are not supported/],
    [alone("const int n = 1.5;", "a"), /doubles are not supported/],
    [alone("urgent chan u;", "a", "a -> a { guard x > 1; sync u!; }"), /clock guards on urgent channels/],
    [alone("", "a { x <= 1 || x >= 2 }"), /leave this invariant and enter it again/],
    [alone("int v;", "a", "a -> a { assign v = x; }"), /expected a number, found a clock/],
    [alone("int v; bool f() { return v++; }", "a", "a -> a { guard f(); }"), /this changes "v"/],
    [alone("int f() { return f(); }", "a"), /"f" calls itself/],
    [alone("int[0,1] v = 2;", "a"), /the value 2 is outside 0 to 1/],
    [alone("int a[1000][1000];", "a"), /too many values in one variable/],
    [alone("", "a", "a -> a { select i : int[0,9999], j : int[0,9999]; }"), /too many expressions/],
    [alone("chan c; urgent chan d; bool b;", "a", "a -> a { sync (b ? c : d)!; }"), /two channels of one kind/],
    [alone("clock y;", "a", "a -> a { assign x = y + 1; }"), /setting a clock from a clock/],
    [
      `broadcast chan c; ${process("S", "a", "a -> a { sync c!; }")} process R(const int[1,6] i) { state a; init a; trans a -> a { select j : int[1,16]; sync c?; }; } system S, R;`,
      /too many combinations of edges in one synchronisation of "S"/,
    ],
    [alone("", "a", "a -> b {}"), /unknown location "b"/],
    [alone("", "a { x < 0 }"), /invariant of the initial location/],
    ["process P(int n) { state a; init a; } system P;", /expected a range/],
  ])("refuses %s", async (model, reason) => {
    const error = await refusal(() => run(model));
    expect(error.reason).toMatch(reason);
    expect(error.place.line).toBe(1);
  });

  it("places a fault in a label on its line of the XML", async () => {
    const error = await refusal(() =>
      run(nta(`${locations("a")}\n${edge("a", "a", { guard: "x &lt; 2 &amp;&amp;\n w" })}`), [], { format: "uppaal" }),
    );
    expect(error).toMatchObject({ reason: 'unknown name "w"', place: { line: 5, column: 2 } });
  });
});

describe("dense time", () => {
  it("finds on regions what whole ticks miss", async () => {
    const formulas = ["E<> P.b", "A<> P.b", "E<> P.a && deadlock", "sup{P.a}: P.x", "inf{P.b}: P.x"];
    expect(await answers(NARROW, formulas)).toEqual([true, true, false, 2, 1]);
    expect(await answers(NARROW, formulas, { time: "integer" })).toEqual([[false], [false], [true], [1], [null]]);
  });

  it("does not warn of a deadlock that only whole ticks have", async () => {
    expect((await run(NARROW, "A<> P.b", { time: "integer" })).warnings).toEqual([expect.stringMatching(/deadlock/)]);
    expect((await run(NARROW, "A<> P.b")).warnings).toEqual([]);
  });

  it("does not trust a closed model for deadlock and liveness", async () => {
    const formulas = ["A[] not deadlock", "P.b --> P.c", "A[] not (P.c && P.x < 0)"];
    expect(await answers(HALFWAY, formulas)).toEqual([false, false, true]);
    expect(await answers(HALFWAY, formulas, { time: "integer" })).toEqual([[true], [true], true]);
  });

  it("does not trust whole ticks between two whole numbers", async () => {
    const formulas = ["EF(P.x > 1 && P.x < 2)", "EF[0,2) P.x > 1", "EF<2 P.x > 1", "EF<=2 P.x > 1", "EF<=1 P.x > 1"];
    expect(await answers(alone("", "a"), formulas)).toEqual([true, [false], [false], true, false]);
  });

  it("takes a broadcast receiver's clock guard for strict", async () => {
    const sender = process("S", "a, b", "a -> b { guard x <= 1; sync c!; }");
    const receiver = process("R", "a, b", "a -> b { guard x <= 0; sync c?; }, -> b { guard x >= 1; sync c?; }");
    expect(await answers(`broadcast chan c; ${sender} ${receiver} system S, R;`, "E<> S.b && R.a")).toEqual([true]);
  });

  it("tells on regions the runs on which time diverges", async () => {
    const model = alone("clock y;", "a { y < 1 }, b", "a -> a { guard x > 0; assign x = 0; }, -> b { guard y > 0; }");
    expect(await answers(model, "EG P.a")).toEqual([true]);
    expect(await answers(model, ["EG P.a", "AF P.b"], { paths: "divergent" })).toEqual([false, true]);
  });

  it("gives a clock's extremes beyond its largest constant", async () => {
    const model = alone(
      "clock now;",
      "a { x <= 4 }, b { x <= 3 }, c",
      "a -> b { guard x >= 2; assign x = 0; }, b -> c { guard x >= 1; }",
    );
    expect(await answers(model, ["sup{P.b}: now", "inf{P.b}: now", "inf{P.c}: now", "sup: now"])).toEqual([
      7,
      2,
      3,
      Infinity,
    ]);
  });

  it("follows what a function sets a clock to", async () => {
    const model = alone("void set(clock &c) { c = 7; }", "a { x <= 3 }, b", "a -> b { assign set(x); }");
    expect(await answers(model, ["sup{P.a}: P.x", "inf{P.b}: P.x"], { maxStates: 100 })).toEqual([3, 7]);
  });

  it("says so when the regions are too many", async () => {
    const { results, warnings } = await run(FISCHER, "A[] not deadlock", { maxStates: 1000 });
    expect(results[0]).toMatchObject({ holds: true, exact: false });
    expect(warnings).toEqual([expect.stringMatching(/more than 1,000 regions.*integer time only/)]);
  });

  it("refuses what a graph cannot answer", async () => {
    expect((await refusal(() => run(NARROW, "EF<=2 P.b", { time: "regions" }))).reason).toMatch(/neither durations/);
    const graph = await load(NARROW, { format: "xta", time: "regions" });
    expect((await refusal(() => check(graph, "EF P.x > 7"))).remedy).toMatch(/variablesFor/);
    expect((await refusal(() => check(graph, "EF P.b", { paths: "divergent" }))).reason).toMatch(/diverges/);
    expect((await refusal(() => run(FISCHER, [], { env: { PATIENCE: 5000 }, maxStates: 999 }))).remedy).toMatch(
      /largest constants, which are 5,000 \(clock P\(1\).x\)/,
    );
  });

  it("asks E of some initial state of a .tck file, and A of all", async () => {
    const model =
      "system:s\nevent:e\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b{initial:}\nlocation:P:c\nedge:P:b:c:e\n";
    expect(
      await answers(model, ["EF P.c", "AG !P.c", "P.a", "AG(P.a -> AG P.a)", "EG P.b"], { format: "tck" }),
    ).toEqual([true, false, false, true, true]);
  });
});

describe("queries", () => {
  it("read ! as UPPAAL does for automata, and as before for other models", async () => {
    const suite = await loadSuite(scratch()("a.q", "E<> !v == 1\n"));
    expect(await answers(alone("int v = 2;", "a"), suite)).toEqual([false]);
    const graph = await load("reactiveclass A(1) { statevars { int v; } A() { v = 2; } } main { A a():(); }", {
      allowDeadlock: true,
    });
    expect(check(graph, await loadSuite(scratch()("b.q", "E<> !a.v == 1\n"))).results[0].holds).toBe(true);
  });

  const LETTERS = alone("int A[2] = {1,0}; const int G = 3; bool F(int n) { return n > 0; }", "a");
  const queries = (...lines) => loadSuite(scratch()("some.q", lines.join("\n")));

  it("take a name of the model for that name, although it is one of our operators", async () => {
    const asked = ["E<> A[0]", "A[] A[0] == 1", "E<> F(-1)", "E<> G - 4", "sup: A[0]", "inf{F(1)}: P.x, A[1]"];
    expect(await answers(LETTERS, await queries(...asked))).toEqual([true, true, false, true, 1, 0, 0]);
    const nested = ["A[] AF(P.b)", "E<> AG(P.b)", "E<> F(P.b)", "sup{EF(P.a)}: P.x", "sup: AG(P.a)"];
    const model = alone("", "a { x <= 1 }, b", "a -> b {}");
    expect(await answers(model, await queries(...nested))).toEqual([true, true, true, 1, false]);
  });

  it("refuse to guess between the two in a formula", async () => {
    expect((await refusal(() => run(LETTERS, "EF A[0]"))).remedy).toContain('"A"[0]');
    expect((await refusal(() => run(LETTERS, "EF F(-1)"))).reason).toMatch(/not as the model's function/);
    expect(await answers(LETTERS, ['EF "A"[0]', "A(G P.a)"])).toEqual([true, true]);
  });

  it("are left unchecked for what they say, and not for a comment or a name", async () => {
    const checked = ["A[] p // even under load", "AG EF p // under load", "Pr(0).a --> Pr(0).b", "bounds: AG(p)"];
    const { properties, warnings } = await queries(...checked, "A[] p under Safe // game", "bounds: P(0).x, n");
    expect(properties).toHaveLength(checked.length);
    expect(warnings).toEqual([
      expect.stringMatching(/:5:1: game queries/),
      expect.stringMatching(/:6:1: bounds queries/),
    ]);
  });

  it("use definitions and the model's functions, and guard an index", async () => {
    const suite = parseSuite(
      "define first = queue[length - 1]\nAG(length > 0 -> first <= 1)\nEF(finished() && EG Robot.closed)\nAG(length > 2 -> false)",
    );
    const { results, warnings } = await run(fixture("workshop.xta"), suite);
    expect(results.map(({ holds }) => holds)).toEqual([true, true, true]);
    expect(warnings).toEqual([expect.stringMatching(/holds vacuously: no reachable state satisfies "length > 2"/)]);
  });

  it.each([
    ["EF M(2).working", /there is no process "M\(2\)"/],
    ["EF M(0).workng", /"M\(0\)" has no "workng"/],
    ["EF working", /"working" is a location/],
    ["EF M.working", /expected a struct or a process/],
    ["EF M(0).x - M(1).x > 1", /clock differences/],
    ["EF queue[length - 1] == 0", /has no value in state s0: the index -1/],
    ["EF pop()", /found no value/],
  ])("refuse %s", async (formula, reason) => {
    expect((await refusal(() => run(fixture("workshop.xta"), formula))).reason).toMatch(reason);
  });
});

describe("findings and traces", () => {
  it.each([
    ["int[0,2] v;", "assign v++", "out-of-range", "the value 3 is outside 0 to 2"],
    ["int v, a[2];", "guard a[v] == 0; assign v++", "index-out-of-range", "the index 2 is outside 0 to 1"],
    ["int v;", "assign v = 1 / v", "division-by-zero", "division by zero"],
    [
      "int v; int[0,1] f(int[0,3] n) { return n; }",
      "assign v = f(v) + 1",
      "out-of-range",
      "the value 2 is outside 0 to 1",
    ],
    ["int v = -1;", "assign x = v", "negative-time", "a clock is set to -1"],
    ["int[0,1] a[2]; int b[2] = {1,2};", "assign a = b", "out-of-range", "the value 2 is outside 0 to 1"],
    ["int[0,0] v;", "guard x > 0 && x < 1; assign v = 1", "out-of-range", "the value 1 is outside 0 to 0"],
  ])("finds the fault of %s %s", async (declarations, labels, kind, message) => {
    const { findings } = await run(alone(declarations, "a", `a -> a { ${labels}; }`));
    expect(findings).toMatchObject([{ kind, message, place: { line: 1 } }]);
    expect(findings[0].trace.steps.at(-1).marks).toEqual([message]);
  });

  it("shows locations, variables and clocks, with a lane for each process", async () => {
    const graph = await loadGraph(fixture("workshop.xta"));
    const report = check(graph, "EF Robot.busy", { trace: true });
    const { trace } = report.results[0];
    expect(replay(graph, trace)).toBeUndefined();
    expect(trace.steps[2]).toMatchObject({
      time: 1,
      action: "M(0).working->waiting, Robot.free->free on ask[0]",
      lanes: { "M(0)": "ask[0]! working->waiting", Robot: "ask[0]? free->free" },
      propositions: { "M(0).working": false, "M(0).waiting": true },
      variables: { "records[0].waits": true, length: 1, "M(0).x": "inactive" },
    });
    expect(trace.steps[1].variables).toEqual({ "M(0).x": 1, "M(1).x": 1 });
    expect([...formatReport(report, "html").matchAll(/class="lane"[^>]*>([^<]*)/g)].map((match) => match[1])).toEqual([
      "(time)",
      "M(0)",
      "Robot",
    ]);
  });

  it("replays the traces of one run, which lie in two graphs", () => {
    const file = scratch();
    const model = file("narrow.xta", NARROW);
    const { stdout } = dtg(["check", model, "-f", "E<> P.b && P.x > 7", "-f", "EF<=5 P.x == 1", "--trace", "--json"]);
    const { results } = JSON.parse(stdout);
    expect(results.map(({ trace }) => trace.graph.time)).toEqual(["regions", "integer"]);
    expect(results[0].trace.steps.at(-1)).toMatchObject({ time: 7, variables: { "P.x": "(7,inf)" } });
    expect(dtg(["replay", model, file("result.json", stdout)])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^valid.*\nvalid/),
    });
  });
});

describe("everyday files", () => {
  const variants = (text) => [
    `\ufeff${text}`,
    text.replaceAll("\n", "\r\n"),
    `\n\n${text.replaceAll("\n", "  \n")}`.trimEnd(),
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ];
  it.each([FISCHER, fixture("workshop.xta"), fixture("relay.tck")])(
    "reads variants of %s, known by their content",
    async (path) => {
      const expected = contents(await loadGraph(path));
      for (const variant of variants(readFileSync(path, "utf8")))
        expect(contents(await load(variant))).toEqual(expected);
    },
  );
});
