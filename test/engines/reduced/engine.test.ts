import { describe, expect, it } from "vitest";
import { loadGraph, loadSuite, replay, verify } from "../../../src/index.js";
import { expectSameWhenReduced } from "../../support/reduced.js";
import { dtg, scratch } from "../../support/tools.js";

const REBECA = { format: "rebeca", jobs: 1 };
const run = (text, formulas, options = {}) => verify(Buffer.from(text), formulas, { ...REBECA, ...options });

/** Clients who queue at one desk, and count their visits. */
const office = (clients, { patience = 100, visits = "(visits + 1) % 4" } = {}) => {
  const names = Array.from({ length: clients }, (_, at) => `c${at + 1}`);
  return `reactiveclass Client(2) {
      knownrebecs { Desk desk; }
      statevars { boolean waits; int visits; }
      Client() { self.arrive(); }
      msgsrv arrive() { waits = true; desk.serve() deadline(${patience}); }
      msgsrv leave() { waits = false; visits = ${visits}; self.arrive() after(20); }
    }
    reactiveclass Desk(${clients}) { msgsrv serve() { delay(3); ((Client) sender).leave(); } }
    main { Desk desk():(); ${names.map((name) => `Client ${name}(desk):();`).join(" ")} }`;
};

const ticker = (variables, body, members = "") =>
  `reactiveclass T(3) { statevars { ${variables} } T() { self.go(); } ${members}
     msgsrv go() { ${body} self.go() after(1); } } main { T t():(); }`;

const LAMP = ticker("boolean on;", "on = !on;");

describe("the method reduced", () => {
  it("goes first in auto, stores less than the whole graph, and says why", async () => {
    const formula = "AG(c1.waits -> AF<=? !c1.waits)";
    const [auto, whole] = [await run(office(3), formula), await run(office(3), formula, { method: "graph" })];
    expect(auto.results[0]).toMatchObject({ method: "reduced", value: 9 });
    expect(whole.results[0].value).toBe(9);
    expect(auto.model.states).toBeLessThan(whole.model.states / 2);
    expect(auto.notes[0]).toContain("dropped Client.waits (but for c1), Client.visits");
    expect(auto.findingsInPart).toBeUndefined();
  });

  it("hands over where nothing can be reduced, unless it was asked for", async () => {
    expect((await run(LAMP, "AG EF t.on")).results[0]).toMatchObject({ method: "graph", holds: true });
    expect((await run(LAMP, "AG EF t.on", { method: "reduced" })).results[0]).toMatchObject({
      method: "reduced",
      holds: true,
    });
  });

  it.each([{ count: true }, { sat: true }, { fold: true }, { init: "s1" }])("declines %o", async (options) => {
    const [result] = (await run(office(2), "EF c1.waits", { ...options, method: "reduced" })).results;
    expect(result.verdict).toBe("unknown");
    expect(result.reason).toContain("reductions do not go with");
    expect((await run(office(2), "EF c1.waits", options)).results[0].method).toBe("graph");
  });

  it("lets formulas that need the same part share a search, and parts the others", async () => {
    const model = ticker("int a, b;", "a = (a + 1) % 7; b = (b + 1) % 11;");
    const shared = await run(model, ["AG t.a < 7", "AG EF t.a == 3", "sup: t.a"]);
    expect(shared.notes).toHaveLength(1);
    const apart = await run(model, ["AG t.a < 7", "AG t.b < 10"]);
    expect(apart.results.map(({ verdict }) => verdict)).toEqual(["holds", "fails"]);
    expect(apart.model.states).toBe(2 * 7 + 2 * 11);
  });

  it("runs one search where several would store the same states again", async () => {
    const model = ticker("int n; boolean odd, high;", "n = (n + 1) % 3000; odd = n % 2 == 1; high = n > 9;");
    const report = await run(model, ["AG EF t.odd", "AG EF t.high"]);
    expect(report.model.states).toBe(2 * 3000);
  });

  it("splits a conjunction over actors, and names the part that holds vacuously", async () => {
    const suite = "all: AG((c1.visits > 5 -> AF c1.waits) && (c2.waits -> AF<=6 !c2.waits))";
    const report = await run(office(2), suite);
    expect(report.results).toMatchObject([{ name: "all", holds: true, method: "reduced" }]);
    expect(report.notes[0]).toBe("all was split into 2 conjuncts");
    expect(report.diagnostics).toMatchObject([{ code: "vacuous", property: "all" }]);
    expect(report.warnings[0]).toContain('"all, as to c1" holds vacuously');
  });

  it("checks conjuncts once if their actors are interchangeable", async () => {
    const all = [1, 2, 3, 4].map((at) => `(c${at}.waits -> AF<=12 !c${at}.waits)`).join(" && ");
    const [every, one] = [
      await run(office(4), `AG<=50 (${all})`),
      await run(office(4), "AG(c1.waits -> AF<=12 !c1.waits)"),
    ];
    expect(every.results[0].holds).toBe(true);
    expect(every.model.states).toBe(one.model.states);
  });

  it.each(["AG(a.seen[1] == 0 && b.seen[1] == 0)", "AG(a.id == 0 && b.id == 0)", "AG(a.last != 1 && b.last != 1)"])(
    "does not take conjuncts for alike that an id tells apart: %s",
    async (formula) => {
      const model = `reactiveclass N(2) { statevars { int id, last; int[2] seen; } N(int own) { id = own; last = -1; self.go(); }
        msgsrv go() { seen[id] = 1; last = id; self.go() after(1); } } main { N a():(0); N b():(1); }`;
      expect((await run(model, formula, { method: "reduced" })).results[0].verdict).toBe("fails");
    },
  );

  it("does not part a conjunct from its guard", () =>
    expectSameWhenReduced(office(2), ["AG(c1.visits != 0 && c2.visits / c1.visits < 9)"], REBECA));

  it("warns of deadlocks without counting them", async () => {
    const model =
      "reactiveclass T(2) { statevars { int n; } T() { self.go(); } msgsrv go() { n = ?(1, 2, 3); } } main { T t():(); }";
    expect((await run(model, "AF deadlock", { deadlock: "end" })).warnings).toEqual([
      "the model can reach a deadlock; paths end there",
    ]);
  });

  it("finds a finding, with a trace that the command replays", () => {
    const file = scratch();
    const model = file("office.rebeca", office(4, { patience: 8 }));
    const { stdout, status } = dtg(["verify", model, "--method", "reduced", "--json"]);
    expect([status, JSON.parse(stdout).findings[0].kind]).toEqual([1, "deadline-missed"]);
    expect(dtg(["replay", model, file("result.json", stdout)]).status).toBe(0);
  });

  it("keeps the answers of one search when another meets the limit", async () => {
    const model = ticker("int a, b, c;", "a++; b = (b + 1) % 3; c++;");
    const report = await run(model, ["AG t.a >= 0", "AG t.b < 3"], { method: "reduced", maxStates: 500 });
    expect(report.results.map(({ verdict }) => verdict)).toEqual(["unknown", "holds"]);
    expect(report.diagnostics.map(({ code }) => code)).toEqual(["limit"]);
  });

  it("gives the same graph on several threads", () => {
    const dials = `reactiveclass Dial(2) { statevars { int at, turns; } Dial() { self.turn(); }
      msgsrv turn() { at = (at + 1) % 120; turns++; self.turn(); } } main { Dial a():(); Dial b():(); Dial c():(); }`;
    const args = ["verify", scratch()("dials.rebeca", dials), "-f", "EF EX a.at + b.at + c.at == 357", "--json"];
    const { model, results } = JSON.parse(dtg([...args, "--method", "reduced", "--jobs", "2"]).stdout);
    // The formula treats the dials alike, so their order is forgotten.
    expect([model.states, results[0].holds]).toEqual([(122 * 121 * 120) / 6, true]);
  });

  it("lets regions settle what whole units of time cannot", async () => {
    const model = "process P() { clock x; state a, b; init a; trans a -> b { guard x > 0 && x < 1; }; } system P;";
    const { results } = await run(model, "EF P.b", { format: "xta", method: "reduced", deadlock: "end" });
    expect(results[0]).toMatchObject({ holds: true, exact: true });
  });
});

describe("a trace of a reduced model", () => {
  const traceOf = async (model, formula) => (await run(model, formula, { method: "reduced", trace: true })).results[0];
  const replayed = async (model, trace) => replay(await loadGraph(Buffer.from(model), REBECA), trace);
  const COUNTS = ticker("boolean on; int n;", "on = !on; n = (n + 1) % 5;");

  it("goes round a loop until the dropped variables recur", async () => {
    const { trace } = await traceOf(COUNTS, "EG EF t.on");
    expect(trace.steps.at(-1).time - trace.steps[trace.loop].time).toBe(10);
    expect(trace.steps.at(-1).marks).toEqual([`back in the state of step ${trace.loop}: this loop goes on for ever`]);
    expect(await replayed(COUNTS, trace)).toBeUndefined();
  });

  it("says so where they never do", async () => {
    const { trace } = await traceOf(ticker("boolean on; int n;", "on = !on; n++;"), "EG EF t.on");
    expect(trace.loop).toBeUndefined();
    expect(trace.steps.length).toBeLessThan(10);
    expect(trace.steps.at(-1).marks.at(-1)).toContain("has not recurred");
  });

  it("repeats whole periods of the real state", async () => {
    const { trace } = await traceOf(COUNTS, "EF=1000003 t.on");
    expect(trace.repeats).toHaveLength(1);
    expect(trace.steps.at(-1).time).toBe(1_000_003);
    expect(await replayed(COUNTS, trace)).toBeUndefined();
  });

  it("is left out, with a note, where it has no period", async () => {
    const result = await traceOf(ticker("boolean on; int n;", "on = !on; n++;"), "EF=1000003 t.on");
    expect(result).toMatchObject({ holds: true, traceNote: expect.stringContaining("too long") });
  });

  it("keeps marks and deadlines", async () => {
    const formula = "AG(c1.waits -> AF<=5 !c1.waits)";
    const told = ({ steps }) => steps.filter(({ marks }) => marks).map(({ marks, deadline }) => ({ marks, deadline }));
    const whole = (await run(office(2), formula, { method: "graph", trace: true })).results[0];
    expect(told((await traceOf(office(2), formula)).trace)).toEqual(told(whole.trace));
  });
});

describe("slicing", () => {
  const statesFor = async (model, formula = "AG true") => {
    const { model: size, findings } = await run(model, formula, { method: "reduced", maxStates: 1000 });
    return findings?.[0].kind ?? size.states;
  };

  it.each([
    ["a counter", ticker("int n;", "n++;")],
    ["a timer", ticker("Timer x;", "")],
    ["the time", ticker("int n;", "n = now;")],
    [
      "a counter in a method",
      ticker("int n;", "if (n % 2 == 0) count(2); else count(1);", "void count(int by) { n += by; }"),
    ],
    ["a variable that is dead between steps", ticker("int n;", "n = ?(1, 2, 3); assertion(n > 0);")],
    ["the values of an array whose index is checked", ticker("int[2] a;", "int i = 1; a[i] = a[i] + 1;")],
  ])("drops %s", async (_, model) => expect(await statesFor(model)).toBe(2));

  it.each([
    ["division-by-zero", "int n, m;", "n++; m = 6 / (4 - n);"],
    ["division-by-zero", "int n, m;", "n++; m %= 4 - n;"],
    ["index-out-of-range", "int n; int[3] a;", "a[n++] = 1;"],
    ["assertion", "int n;", "n++; assertion(n < 4);"],
    ["null-reference", "int n; T other;", "if (n++ == 3) other.go();"],
    ["queue-overflow", "int n;", "if (n++ > 3) self.go();"],
    ["negative-time", "int n;", "delay(3 - n++);"],
  ])("keeps what leads to %s", async (kind, variables, body) =>
    expect(await statesFor(ticker(variables, body))).toBe(kind),
  );

  it("keeps a loop that never ends", async () => {
    await expect(statesFor(ticker("int n, m;", "n++; while (n == 3) m++;"))).rejects.toMatchObject({ code: "limit" });
  });

  it("keeps the warnings of code that it would drop", async () => {
    const model = ticker("int n, x;", "n = (n + 100) % 400; x = (byte) n + 100;");
    const [reduced, whole] = [
      await run(model, "AG true", { method: "reduced" }),
      await run(model, "AG true", { method: "graph" }),
    ];
    expect(whole.warnings).not.toEqual([]);
    expect(reduced.warnings).toEqual(whole.warnings);
  });

  it("drops the places of a net that only count", async () => {
    const net = "pl idle (1)\ntr start idle -> busy\ntr end busy -> idle done";
    const options = { format: "net", method: "reduced", trace: true };
    const { model, results } = await run(net, "EF (busy == 1 && EX EX busy == 1)", options);
    expect([model.states, results[0].holds]).toEqual([2, true]);
    expect(results[0].trace.steps[2].variables).toMatchObject({ done: 1 });
  });

  it("keeps the arguments that a pattern can see", async () => {
    const model = ticker("", "self.put(?(1, 2));", "msgsrv put(int x) {}");
    expect((await run(model, 'EF enabled("t.put(2)")', { method: "reduced" })).results[0].holds).toBe(true);
    expect(await statesFor(model, 'EF enabled("t.put")')).toBe(3);
  });

  it.each(["reduced", "auto"])(
    "sees what a query's functions read, also if they are called F and G: %s",
    async (method) => {
      const file = scratch();
      const model = file(
        "m.xta",
        `int[0,2] done[4];
      bool F(int id) { return done[id] == 0; }
      bool G(int id) { return done[id] == 2; }
      process P(const int[0,3] id) {
        state a, b, c; init a;
        trans a -> b { assign done[id] = 1; }, b -> c { assign done[id] = 2; };
      }
      system P;`,
      );
      const queries = await loadSuite(file("m.q", "E<> F(0) && G(1)\nA[] not (G(3) && F(2))"));
      const { results } = await verify(model, queries, { method, jobs: 1 });
      expect(results.map(({ verdict }) => verdict)).toEqual(["holds", "fails"]);
    },
  );
});
