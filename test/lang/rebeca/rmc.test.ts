// Where a model could silently mean something other than it does to RMC.
import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { Dictionary } from "../../../src/explore/dictionary.js";
import { check, FindingError, loadGraph, loadSuite, saveGraph } from "../../../src/index.js";
import { compile } from "../../../src/lang/rebeca/compile.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { holds, load, refusal, scratch } from "../../support/tools.js";

const run = (source, options = {}) => load(source, { format: "rebeca", allowDeadlock: true, ...options });
const single = (body, members = "", before = "") => `${before}
reactiveclass A(4) { statevars { int n; byte b; double d; boolean t; int[2] row; }
  A() { self.go(); } msgsrv go() { ${body} } ${members} }
main { A a():(); }`;
const endsWith = async (source, result) => holds(await run(source), `AF(deadlock && ${result})`);

describe("a method", () => {
  it("gets a copy of an array, of its own at each call", async () => {
    const members = `int spoil(int[2] v) { v[0] += 5; return v[0]; }
      int watch(int[2] v) { row[1] = 9; return v[1]; }
      int both(int[2] u, int[2] v) { u[0] = 3; spoil(v); return v[0]; }`;
    const body = "int[2] own = {1, 2}; n = spoil(row) + spoil(own) + own[0]; b = watch(row) + both(own, own);";
    expect(await endsWith(single(body, members), "a.n == 12 && a.b == 1 && a.row[0] == 0")).toBe(true);
  });

  it("of a parent's construction gets a copy too", async () => {
    const source = `reactiveclass P(1) { statevars { int n; } P(int[1] v) { v[0] = 7; } }
      reactiveclass C extends P { C(int[1] v) { super(v); n = v[0]; } } main { C c():({1}); }`;
    expect(await endsWith(source, "c.n == 1")).toBe(true);
  });

  it("needs to return a value only if that is read", async () => {
    const members = "int set(int k) { n = k; }";
    expect(await endsWith(single("set(1); for (; n < 3; set(n + 1)) b++;", members), "a.b == 2")).toBe(true);
    expect((await refusal(() => run(single("b = set(1);", members)))).finding.kind).toBe("missing-return");
  });

  const locals = (count) => Array.from({ length: count }, (_, at) => `int k${at} = depth;`).join(" ");
  it.each([
    ["many statements", "b = b + 1; ".repeat(500), "depth"],
    ["many locals", locals(5000), "k4999"],
    ["a deep expression", `d = ${"(d * ".repeat(100)}1${")".repeat(100)};`, "depth"],
  ])("with %s recurses up to the limit, and no further", async (_, filler, own) => {
    const members = `int sum(int depth) { ${filler} if (depth == 1) return 1; return same(sum(depth - 1)) + ${own}; }
      int same(int k) { return k; }`;
    expect(await endsWith(single("n = sum(1000);", members), "a.n == 500500")).toBe(true);
    expect((await refusal(() => run(single("n = sum(1001);", members)))).message).toMatch(/nested calls/);
  });

  it("keeps nested assignments, choices and calls apart", async () => {
    const members =
      "int next() { return ++b; } int pick() { row[next() - 1] += row[b] += ?(2, 2) * next(); return b; }";
    expect(await endsWith(single("n += pick();", members), "a.row[0] == 4 && a.row[1] == 4 && a.n == 2")).toBe(true);
  });
});

describe("Core Rebeca", () => {
  const race = (server, actor) => `reactiveclass Log(4) { statevars { int first; }
      msgsrv slow() { if (first == 0) first = 1; } ${server} msgsrv fast() { if (first == 0) first = 2; } }
    reactiveclass Writer(1) { knownrebecs { Log log; } Writer(boolean isFast) { self.go(isFast); }
      msgsrv go(boolean isFast) { if (isFast) log.fast(); else log.slow(); } }
    main { Log log():(); Writer one(log):(false); ${actor} Writer two(log):(true); }`;

  it.each([
    ["", "@priority(1)"],
    ["@priority(1)", ""],
    ["@globalPriority(1)", ""],
  ])("ignores the priorities in %j and %j, and says so", async (server, actor) => {
    const [graph, plain] = [await run(race(server, actor)), await run(race("", ""))];
    expect([graph.stateCount, graph.transitionCount, plain.warnings]).toEqual([
      plain.stateCount,
      plain.transitionCount,
      [],
    ]);
    expect(graph.warnings).toEqual([expect.stringMatching(/:\d+:\d+: priorities are ignored.*--dialect timed/)]);
  });

  it("differs in that from Timed Rebeca", async () => {
    const source = race("@priority(1)", "@priority(1)");
    const timed = await run(source, { dialect: "timed" });
    expect([holds(await run(source), "EF log.first == 1"), holds(timed, "EF log.first == 1"), timed.warnings]).toEqual([
      true,
      false,
      [],
    ]);
  });
});

describe("a cast", () => {
  const members = "double half() { return 0.5; }";
  it.each([
    ["d = 2.5; n = (int) d * 4;", 8, "differs"],
    ["d = 2.5; n = -(int) d * 4;", -8, "differs"],
    ["n = 9 - (byte) 2 - 3;", 4, "differs"],
    ["n = 2 * (int) 3 + 1;", 7, "differs"],
    ["b = 127; n = (byte) b + 1;", 128, "differs"],
    ["d = 1.5; n = (int) d > 1 ? 5 : 6;", 6, "differs"],
    ["n = (int) ((double) 1 / 2 * 10);", 5, "differs"],
    ["n = 6 / (int) 2 - 2;", 1, "differs"],
    ["n = (int) half() * 4;", 0, "may differ"],
    ["d = 2.5; n = ((int) d) * 4 + (int) (d * 4);", 18, ""],
    ["n = (byte) (n + 7) % 4;", 3, ""],
    ["b = 127; b = (byte) b + 1; n = b;", -128, ""],
    ["d = 1.5; if ((int) d == 1) n = 1;", 1, ""],
    ["d = 1.5; if (t) n = (int) d * 2;", 0, ""],
  ])("in %s gives %i, and a warning only if the older compiler's may not", async (body, value, doubt) => {
    const graph = await run(single(body, members));
    expect(holds(graph, `AF(deadlock && a.n == ${value})`)).toBe(true);
    expect(graph.warnings).toEqual(doubt ? [expect.stringMatching(`:3:\\d+: this cast.*value ${doubt};`)] : []);
  });

  it("is doubted in a constant, and beside a finding", async () => {
    expect((await run(single("", "", "env int N = (int) 1.5 * 2;"))).warnings).toEqual([expect.stringMatching(/cast/)]);
    const { graph } = await refusal(() => run(single("assertion(((int) 1.5 * 2) == 3);")));
    expect(graph.warnings).toContainEqual(expect.stringMatching(/cast/));
  });
});

describe("now()", () => {
  it.each(["t = now() > 3;", "t = 3 < now();", "n = (int) 3.5 < now() ? 1 : 0;"])("is now in %s", async (body) => {
    const count = async (text) => (await run(single(`${text} go() after(1);`), { maxStates: 100 })).stateCount;
    expect(await count(body)).toBe(await count(body.replace("now()", "now")));
  });

  it("is the clock beside a variable of that name, and gives way to a method", async () => {
    expect(await endsWith(single("int now = 9; delay(2); n = now();"), "a.n == 2")).toBe(true);
    expect(await endsWith(single("n = now();", "int now() { return 4; }"), "a.n == 4")).toBe(true);
  });
});

describe("what formulas see of a model", () => {
  it("has its declared type, when set from outside and in a snapshot too", async () => {
    const source = single("n = 1; d = 4;", "", "env double scale = 2.0; env float wide = 2; env int whole = 2;");
    for (const [env, ratio] of [
      [{}, 0.5],
      [{ scale: 4 }, 0.25],
    ]) {
      const [graph, path] = [await run(source, { env }), scratch()("model.dtgb")];
      await saveGraph(graph, path);
      const formula = `AF(a.n / scale == ${ratio} && a.n / wide == 0.5 && a.n / whole == 0 && a.n / a.d == 0.25)`;
      expect([holds(graph, formula), holds(await loadGraph(path), formula)]).toEqual([true, true]);
    }
  });

  it("is not lost from a snapshot without a word", async () => {
    const graph = await run(single("", "", "env double never = 1.0 / 0;"));
    expect((await saveGraph(graph, scratch()("model.dtgb"))).warnings).toEqual([expect.stringMatching(/"never"/)]);
  });

  it("includes no proposition of the search's own", async () => {
    expect((await run(single(""))).propositions).toEqual([]);
  });
});

describe.skipIf(!hasShared)("RMC's results", () => {
  /** docs/languages/rebeca.md gives the reason for each. */
  const DIFFERENCES = {
    "ltl-fairness.rebeca": { states: 8 },
    "yarn-deadline-priority-1jobs-4d59d5.rebeca": { result: "index-out-of-range" },
    "yarn-deadline-priority-3jobs-41eab2.rebeca": { result: "index-out-of-range" },
  };
  const cases = ["wild", "language"].flatMap((folder) =>
    Object.values(sharedJson(`rebeca/${folder}/expected.json`)).map((one) => [
      one.model,
      `rebeca/${folder}`,
      { ...one, ...DIFFERENCES[one.model] },
    ]),
  );

  const TOO_LARGE = "spanning-tree-protocol-best-port-055d29.rebeca";
  const textOf = (path) => readFileSync(shared(path), "utf8");
  const assertionsOf = (path) =>
    loadSuite(scratch()("assertions.property", textOf(path).replace(/\b(?:TCTL|LTL)\s*\{[^}]*\}/g, "")));

  /** RMC stops at an Assertion of the property file as it does at one of the model. */
  async function outcomeOf(folder, { model, property, dialect }) {
    const graph = await loadGraph(shared(`${folder}/${model}`), { dialect, maxStates: 1e6 }).catch((error) => error);
    if (graph instanceof FindingError) return { result: graph.finding.kind };
    if (graph instanceof Error) throw graph;
    const fails =
      property && check(graph, await assertionsOf(`${folder}/${property}`)).results.some((one) => !one.holds);
    return { result: fails ? "assertion" : "satisfied", states: graph.stateCount };
  }

  it.each(cases.filter(([model]) => model !== TOO_LARGE))("are ours for %s", async (_, folder, expected) => {
    const { result, rmcStates, states = rmcStates } = expected;
    expect(await outcomeOf(folder, expected)).toMatchObject({
      result: result.replace(" failed", "").replace(" ", "-"),
      ...(states && { states }),
    });
  });

  it(`are ours along one path of ${TOO_LARGE}`, () => {
    const model = compile(sourceOf(textOf(`rebeca/wild/${TOO_LARGE}`), TOO_LARGE), {}, new Dictionary());
    let state = model.initial;
    for (let steps = 0, moved = true; moved && steps < 1000; steps++) {
      const next = state.slice();
      moved = false;
      model.successors(state, {
        set: (field, value) => moved || next.set([value], field),
        emit: () => {
          moved = true;
        },
        stop() {},
      });
      state = next;
    }
    const out = { stop: vi.fn() };
    model.successors(state, out);
    expect([out.stop.mock.calls.length, model.faultAt(state).kind]).toEqual([1, "deadlock"]);
  });
});
