import { describe, expect, it } from "vitest";
import { check, FindingError, fold, loadGraph, loadSuite, replay } from "../../../src/index.js";
import { schemaErrors } from "../../support/schema.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { dtg, holds, load, refusal, scratch } from "../../support/tools.js";

const run = (source, options = {}) => load(source, { format: "rebeca", allowDeadlock: true, ...options });
/** One actor, whose server `go` has this body. */
const single = (body, members = "", before = "") => `${before}
reactiveclass A(4) { statevars { int n; byte b; short s; float f; double d; boolean t; int[2][3] m; A other; }
  A() { self.go(); } msgsrv go() { ${body} } ${members} }
main { A a():(); }`;
const actions = (graph, formula) =>
  check(graph, formula, { trace: true }).results[0].trace.steps.flatMap((step) => step.action ?? []);

describe("the Rebeca language", () => {
  it.each([
    [
      "b = 127; b++; s = 32767; s += 2; n = 2147483647; n = n + 1;",
      "a.b == -128 && a.s == -32767 && a.n == -2147483648",
    ],
    ["n = -7 / 2 * 10 + -7 % 2; b = (byte) 300; s = (short) 2.9;", "a.n == -31 && a.b == 44 && a.s == 2"],
    [
      "n = 65536 * 65537; s = (-8 >> 1) + (-8 >>> 28) + (1 << 4) + (6 & 3 | 8 ^ 1) + ~0; b = 0x7F;",
      "a.n == 65536 && a.s == 37 && a.b == 127",
    ],
    ["f = 0.1f; d = 0.1; t = f != d; d = 7 / 2 + 7 / 2.0; n = (int) d;", "a.t && a.d == 6.5 && a.n == 6"],
    ["n = 16777217; f = n; t = f == n; d = n + 1f;", "a.t && a.d == 16777216"],
    ["n = 1; m[0][n++] = n++; m[1][--n] += 5;", "a.m[0][1] == 2 && a.m[1][2] == 5 && a.n == 2"],
    ["t = n != 0 && 1 / n > 0 || !t & true; n = t ? 4 : 5;", "a.t && a.n == 4"],
    [
      "for (int i = 0, j = 9; ; i++, j--) { if (i == 2) continue; if (i > j) break; n += i; } do s++; while (s < 0); while (b < 3) b++;",
      "a.n == 8 && a.s == 1 && a.b == 3",
    ],
    [
      "for (int i = 0; i < 4; i++) switch (i) { case 0: n += 1; case 1: n += 10; break; default: n += 1000; case 3: n += 100; }",
      "a.n == 1221",
    ],
    [
      "int[3] row = {1, 2, 3}; m[1] = row; row[0] = 9; int copy[2][3] = m; copy[1][1] = 0; n = row[0];",
      "a.m[1][0] == 1 && a.m[1][1] == 2 && a.n == 9",
    ],
    [
      "int n = 3; self.n = n + 1; { int k = 2; } { int k; s = k; } t = other == null && sender == self; ReactiveClass any = sender; other = (A) any;",
      "a.n == 4 && a.s == 0 && a.t && a.other == a",
    ],
  ])("runs %s", async (body, result) => {
    expect(holds(await run(single(body)), `AF(deadlock && ${result})`)).toBe(true);
  });

  it("takes a run of operators of any length, and runs inside runs", async () => {
    const body = `b = 1; n = b${" + b * 3 * b - (b + b + 0)".repeat(5000)}; t = n > 0${" && b == 1".repeat(5000)};`;
    const graph = await run(single(`${body} s = N;`, "", `env int N = 0${" + 2 - 1".repeat(5000)};`));
    expect(holds(graph, "AF(a.n == 5001 && a.t && a.s == 5000)")).toBe(true);
  });

  it.each([
    ["1 + 1 + (", ")"],
    ["t || t && t | t ^ t & t == n < n << n + n * (", " ? 1 : 0)"],
    ["(int) n + ", ""],
    ["same(", ")"],
    ["(", " * 2 * 3 + 1 + 1)"],
  ])("runs or refuses %s… at any depth", async (opening, closing) => {
    for (const depth of [40, 240, 490, 5000]) {
      const source = single(`d = ${opening.repeat(depth)}n${closing.repeat(depth)};`, "int same(int k) { return k; }");
      expect(await run(source).catch((error) => error)).not.toBeInstanceOf(RangeError);
    }
  });

  it("has methods, recursion and array arguments", async () => {
    const members =
      "int fact(int k) { if (k < 2) return 1; return k * fact(k - 1); } void fill(int[3] row) { row[0] = 7; } msgsrv take(int[3] row) { s = row[2]; }";
    expect(
      holds(
        await run(single("n = self.fact(5); fill(m[1]); m[1][2] = 7; take(m[1]); m[1][2] = 8;", members)),
        "AF(a.n == 120 && a.s == 7 && a.m[1][2] == 8 && a.m[1][0] == 0)",
      ),
    ).toBe(true);
  });

  it("has env constants that can be set from outside", async () => {
    const source = single(
      "spoil(table); n = twice + table[1];",
      "void spoil(int[2] row) { row[1] = 0; }",
      "env int base = 2; env int twice = 2 * base; env int[2] table = {0, 100};",
    );
    expect(holds(await run(source), "AF a.n == 104")).toBe(true);
    expect(holds(await run(source, { env: { base: 5 } }), "AF a.n == 100 + twice && twice == 10")).toBe(true);
    expect((await refusal(() => run(source, { env: { bass: 1 } }))).remedy).toBe('did you mean "base"?');
    expect((await refusal(() => run(source, { env: { base: 1.5 } }))).reason).toMatch('"base" cannot be set to 1.5');
  });

  it("has inheritance and interfaces", async () => {
    const graph = await run(`interface Named { msgsrv ask(); }
      abstract reactiveclass Base implements Named (3) { statevars { int n; } Base(int start) { n = start; }
        abstract int step(); int bonus() { return 1; } msgsrv ask() { n += step() + bonus(); } }
      reactiveclass Derived extends Base { statevars { boolean made; } Derived() { super(100); made = true; }
        int step() { return 10; } int bonus() { return super.bonus() + 2; } }
      reactiveclass User(1) { knownrebecs { Named it; } statevars { boolean is; } User() { it.ask(); is = it instanceof Base && !(it instanceof User); } }
      main { Derived d():(); User u(d):(); }`);
    expect(holds(graph, "AF(d.n == 113 && d.made && u.is)")).toBe(true);
  });

  it("never runs the model's text", async () => {
    const source = `reactiveclass constructor(2) { statevars { int __proto__, r, v, pc, x0, größe; } constructor() { self.eval(7); }
      msgsrv eval(int process) { __proto__ = process; r = v = pc = x0 = größe = 1; assertion(true, "\\"); throw 1; ("); } } main { constructor globalThis():(); }`;
    expect(holds(await run(source), "AF(globalThis.__proto__ == 7 && globalThis.größe == 1)")).toBe(true);
  });

  it.each([
    ["n = true;", /3:\d+: expected int, found boolean/],
    ["n = 1.5;", /expected int, found double/],
    ["if (n) n = 1;", /expected boolean/],
    ["nn = 1;", /unknown name "nn"/],
    ["n = 1", /expected ";"/],
    ["go(1);", /takes 0 arguments, not 1/],
    ["sender.go();", /class of this actor is not known/],
    ["other.n = 1;", /another's variables/],
    ["n = m[0];", /found int\[3\]/],
    ["break;", /outside any loop/],
    ["int k; int k;", /declared twice/],
    ["other = new A():();", /new is not supported/],
    ["n = ?(0.5: 1, 0.5: 2);", /probabilistic choice is not supported/],
    ["Timer k;", /Timer is not supported/],
    ["} void pause() { delay(1);", /delay in a method is not supported/],
    ["while (true) n++;", /3:\d+: too many loop rounds/],
  ])("refuses %s", async (body, message) => {
    const error = await refusal(() => run(single(body)));
    expect([error.message, error.place.text]).toEqual([expect.stringMatching(message), expect.stringContaining(body)]);
  });

  it.each([
    [single("this.n = 1;"), /called self/],
    [single("n = m.length;"), /env constant/],
    [single("self.go;"), /write go\(…\)/],
    [single("assert(t);"), /assertion/],
    [single("go(); after(1);"), /belongs to a send/],
    [single("if (t) {", "msgsrv next() {}"), /never closed/],
    [single("if (t) {"), /never closed/],
    [single("", "Aa() {}"), /constructor is called A/],
    [single("", "statevar { int k; }"), /knownrebecs and statevars/],
    [single("", "int k;"), /inside statevars/],
    [single("", "msgsrv next {}"), /like msgsrv name/],
    [single("").replace("a():()", "a"), /Class name\(known/],
    [single("", "", "reactiveclass P(1) { P(int k) {} } reactiveclass Q extends P { Q() {} }"), /super/],
    [single("", `void many(${Array.from({ length: 10_001 }, (_, at) => `int k${at}`)}) {}`), /pass an array/],
  ])("says how to mend slip %#", async (source, remedy) => {
    expect((await refusal(() => run(source))).remedy).toMatch(remedy);
  });

  it("stops a queue that keeps growing, before memory runs out", async () => {
    const source = `reactiveclass A(1000) { A() { int[20000] x; go(x); } msgsrv go(int[20000] x) { go(x); go(x); } }
      main { A a():(); }`;
    expect((await refusal(() => run(source))).message).toMatch(/too many bytes in one actor's state/);
  });

  it("stops a loop that sends to another actor for ever, before memory runs out", async () => {
    const source = `reactiveclass A(2) { knownrebecs { A peer; } A() { go(); } msgsrv go() { while (true) peer.go(); } }
      main { A a(b):(); A b(a):(); }`;
    expect((await refusal(() => run(source))).message).toMatch(/too many messages/);
  });

  it("stops endless recursion, and a state space that never ends", async () => {
    expect((await refusal(() => run(single("n = deeper();", "int deeper() { return deeper(); }")))).message).toMatch(
      /nested calls/,
    );
    expect((await refusal(() => run(single("n++; go() after(1);"), { maxStates: 1000 }))).remedy).toMatch(/counter/);
  });
});

describe("Timed Rebeca's semantics", () => {
  it("keeps locals across a delay, wherever it stands", async () => {
    const body = `int total = 0; int[2] seen; for (int i = 1; i <= 3; i++) { switch (i) { case 2: delay(10); seen[1] = i; break;
      default: if (i > 1) { delay(100); total += 1; } else delay(1); total += i; } } n = total; s = seen[1]; b = currentMessageWaitingTime;`;
    expect(holds(await run(single(body)), "AF=111 (a.n == 5 && a.s == 2 && a.b == 111)")).toBe(true);
  });

  it("does not keep a local that is never read again", async () => {
    const count = async (body) => (await run(single(body))).stateCount;
    expect([await count("int k = ?(1, 2); delay(1);"), await count("int k = ?(1, 2); delay(1); k++;")]).toEqual([4, 6]);
  });

  it("makes each choice afresh, in a loop too", async () => {
    const graph = await run(single("for (int i = 0; i < 3; i++) n = 2 * n + ?(0, 1);"));
    expect([graph.stateCount, holds(graph, "EF a.n == 5")]).toEqual([9, true]);
  });

  it("takes equal arrivals in any order, where Core Rebeca keeps to FIFO", async () => {
    const source = single("put(2); put(1);", "msgsrv put(int digit) { n = 10 * n + digit; }");
    expect(holds(await run(source), "AF a.n == 21")).toBe(true);
    expect(holds(await run(source, { dialect: "timed" }), "EF a.n == 21 && EF a.n == 12")).toBe(true);
  });

  it("follows the priorities of servers and actors, and global ones", async () => {
    const model = (
      annotation,
      first,
    ) => `reactiveclass A(3) { A(boolean both) { if (both) low() after(1); high() after(1); }
      @${annotation}(2) msgsrv low() {} @${annotation}(1) msgsrv high() {} } main { A x():(true); ${first} A y():(true); }`;
    expect(actions(await run(model("priority", "@priority(1)")), "EF deadlock")).toEqual([
      "y.high",
      "y.low",
      "x.high",
      "x.low",
    ]);
    expect((await run(model("priority", "@Priority(1)"))).warnings).toEqual([
      expect.stringMatching(/@Priority is ignored/),
    ]);
    const graph = await run(model("globalPriority", ""));
    expect([graph.stateCount, actions(graph, "EF deadlock").map((action) => action.slice(2))]).toEqual([
      8,
      ["high", "high", "low", "low"],
    ]);
  });

  it("reads the clock exactly, and keeps the state space finite where it is only compared", async () => {
    expect(holds(await run(single("if (now > 25) t = true; go() after(10);")), "AG<30 !a.t && AF<=30 a.t")).toBe(true);
    expect(holds(await run(single("n = now; if (n < 20) go() after(7);")), "AF=21 a.n == 21")).toBe(true);
  });
});

describe("findings", () => {
  it.each([
    ["deadlock", "delay(3);", 3],
    ["deadline-missed", "go() deadline(2); delay(3);", 3],
    ["queue-overflow", "go() after(2); go() after(2);", 2],
    ["assertion", "assertion(n++ < 2); go() after(5);", 10],
    ["null-reference", "delay(1); other.go();", 1],
    ["index-out-of-range", "m[0][n++] = 1; go() after(1);", 3],
    ["division-by-zero", "n = 1 / n;", 0],
    ["negative-time", "delay(n - 1);", 0],
  ])("%s comes with a timed trace, folding or not", async (kind, body, time) => {
    for (const fold of [false, true]) {
      const error = await refusal(() => run(single(body), { allowDeadlock: false, fold }));
      expect(error).toBeInstanceOf(FindingError);
      const { finding, graph } = error;
      expect([finding.kind, finding.trace.steps.at(-1).time, replay(graph, finding.trace)]).toEqual([
        kind,
        time,
        undefined,
      ]);
    }
  });

  it("a read out of range can yield zero, but a write cannot pass", async () => {
    expect(holds(await run(single("m[0][2] = 5; n = m[1][-1] + 1;"), { lenientIndex: true }), "AF a.n == 1")).toBe(
      true,
    );
    expect((await refusal(() => run(single("m[1][-1] = 1;"), { lenientIndex: true }))).code).toBe("finding");
  });

  it("a read out of range yields null among actors, for a whole row too", async () => {
    const body = "A[2][2] peers; A[2] row = peers[-1]; t = row[0] == null && peers[-1][0] == null;";
    expect(holds(await run(single(body), { lenientIndex: true }), "AF a.t")).toBe(true);
  });

  it("exit with 1 from any command, and can be replayed", () => {
    const overloaded = ["pump.rebeca", "-D", "transfer=20"];
    const { status, stdout } = dtg(["check", ...overloaded, "--json"]);
    expect([status, JSON.parse(stdout).findings[0].kind, schemaErrors("check", JSON.parse(stdout))]).toEqual([
      1,
      "queue-overflow",
      [],
    ]);
    expect(dtg(["replay", ...overloaded, scratch()("result.json", stdout)])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^valid/),
    });
    expect(dtg(["info", ...overloaded])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^finding: pump.rebeca:\d+:\d+: the queue of bus/),
    });
  });
});

describe("the bundled Rebeca models", () => {
  it("satisfy their suites", () => {
    for (const args of [["pump.rebeca", "pump.property"], ["retry.rebeca", "retry.tctl"], ["pump.rebeca"]]) {
      expect(dtg(["check", ...args])).toMatchObject({ status: 0, stderr: "" });
    }
  });

  it("keep their verdicts through conversion, with definitions as propositions", () => {
    const file = scratch();
    for (const [command, out] of [
      ["convert", "m.dtg"],
      ["convert", "m.dtgb"],
      ["minimize", "small.dtg"],
    ]) {
      expect(dtg([command, "pump.rebeca", file(out), "--props", "pump.property"]).status).toBe(0);
      expect(dtg(["check", file(out), "pump.property"])).toMatchObject({ status: 0, stderr: "" });
    }
  });
});

describe.skipIf(!hasShared)("real Rebeca models", () => {
  const model = (name, options = {}) =>
    loadGraph(shared(`rebeca/${name}.rebeca`), { lenientIndex: name.startsWith("noc"), ...options });

  // The benchmark checks the two with five million states.
  it.each(Object.entries(sharedJson("rebeca/models.json")).filter(([, { states }]) => states < 1e6))(
    "%s has its number of states",
    async (name, { states }) => {
      expect((await model(name)).stateCount).toBe(states);
    },
  );

  it.each(Object.entries(sharedJson("rebeca/expected.json")))(
    "%s gives the verdicts and folded size of its export",
    async (name, expected) => {
      const suite = await loadSuite(shared(`rebeca/${name}.property`));
      const [whole, folded] = [await model(name), await model(name, { fold: true })];
      const { results } = check(whole, [suite, ...expected.checks.map(({ formula }) => formula)], { count: true });
      // This export holds some states twice, so its counts are too high.
      const hasDoubles = name.startsWith("tinyos");
      expect(results.slice(suite.properties.length)).toMatchObject(
        expected.checks.map((one) => (hasDoubles ? { holds: one.holds } : one)),
      );
      if (expected.prop1)
        expect([holds(whole, suite), holds(folded, suite)]).toEqual([expected.prop1.holds, expected.prop1.holdsFolded]);
      const sizes = [folded, fold(whole)].map((graph) => [graph.stateCount, graph.transitionCount]);
      expect(sizes[0]).toEqual(sizes[1]);
      if (!hasDoubles)
        expect([whole.transitionCount, ...sizes[0]]).toEqual([
          expected.transitions,
          expected.foldedStates,
          expected.foldedTransitions,
        ]);
    },
  );

  it.each([
    ["unusual/stopped-at-assertion", "assertion"],
    ["unusual/stopped-at-deadlock", "deadlock"],
    ["noc-3", "index-out-of-range"],
  ])("%s has a finding", async (name, kind) => {
    const { finding, graph } = await refusal(() => model(name, { lenientIndex: false }));
    expect([finding.kind, replay(graph, finding.trace)]).toEqual([kind, undefined]);
  });
});
