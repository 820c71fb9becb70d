// The parts of Rebeca that published models use beyond its core.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadSuite } from "../../../src/index.js";
import { holds, load, refusal, root, scratch } from "../../support/tools.js";

const run = (source, options = {}) =>
  load(source, { format: "rebeca", allowDeadlock: true, maxStates: 1000, ...options });
const single = (body, members = "", before = "") => `${before}
reactiveclass A(4) { statevars { int n; byte b; double d; boolean t; int[2] row; A other; }
  A() { self.go(); } msgsrv go() { ${body} } ${members} }
main { A a():(); }`;
const endsWith = async (source, result, options) => holds(await run(source, options), `AF(deadlock && ${result})`);
const refused = async (source, options) => (await refusal(() => run(source, options))).message;

it("the manual's example does what it says", async () => {
  const [, source, formula] = /```rebeca\n(.*?)```\s*Here `(.*?)`/s.exec(
    readFileSync(root("docs/languages/rebeca.md"), "utf8"),
  );
  expect(holds(await run(source), formula)).toBe(true);
  expect(await refused(source, { env: { period: 2 } })).toMatch(/queue of logger overflows/);
});

describe("a server initial", () => {
  const model = (rest = "", actors = "", size = 2) => `reactiveclass Node(${size}) { knownrebecs { Node next; }
    statevars { int id, heard; boolean bySelf; }
    msgsrv initial(int own, int[2] pair) { id = own + pair[1]; bySelf = sender == self; next.hear(); }
    msgsrv hear() { heard = id; } } ${rest}
    main { Node x(y):(1, {0, 10}); Node y(x):(2, {0, 20}); ${actors} }`;

  it("is each actor's first message, and a step of its own", async () => {
    const start = 'x.id == 0 && enabled("x.initial(1, 0, 10)") && enabled("y.initial*")';
    expect(holds(await run(model()), `${start} && AF(x.heard == 11 && y.heard == 22 && x.bySelf)`)).toBe(true);
  });

  it("takes a place in the queue", async () => {
    expect(await refused(model("", "", 1))).toMatch(/overflows/);
  });

  it("starts nobody beside constructors or time, and says so", async () => {
    expect(await refused(model(), { dialect: "timed" })).toMatch(/3:12: initial does not start an actor in Timed/);
    expect(await refused(model("reactiveclass B(1) { B() {} }"))).toMatch(/in a model with constructors/);
    const graph = await run(`reactiveclass A(1) { msgsrv initial() {} } reactiveclass B(1) { B() {} }
      main { A a():(); A twin():(); B b():(); }`);
    expect([graph.stateCount, graph.warnings]).toEqual([1, [expect.stringMatching(/if nobody sends it/)]]);
  });
});

describe("a Timer", () => {
  const timed = (body) => single(body, "", "").replace("int n;", "int n; Timer watch; Timer[2] laps;");

  it("grows with time while it runs, from the start unless it is stopped", async () => {
    const body = `stopTimer(laps[0]); delay(2); startTimer(self.watch); delay(3);
      n = getTimerValue(watch); b = getTimerValue(laps[0]);`;
    expect(await endsWith(timed(body), "a.n == 3 && a.b == -1 && a.watch == 3 && a.laps[1] == 5")).toBe(true);
  });

  it("is named when it makes the state space endless", async () => {
    expect((await refusal(() => run(timed("go() after(1);")))).remedy).toMatch(/A has a timer/);
    expect(await refused(timed("go() after(2000000000);"))).toMatch(/timer has grown too large/);
  });

  it.each([
    ["n = watch;", /expected int, found a Timer/],
    ["startTimer(n);", /expected a Timer variable, found int/],
    ["startTimer(laps);", /expected a Timer variable/],
    ["stopTimer();", /takes 1 argument/],
    ["t = watch == null;", /does not apply/],
  ])("refuses %s", async (body, message) => {
    expect(await refused(timed(body))).toMatch(message);
  });

  it("gives way to a class and a server of the model's own", async () => {
    const source = `reactiveclass Timer(2) { statevars { Timer peer; int n; } Timer() { peer = self; startTimer(4); }
      msgsrv startTimer(int k) { n = k; } } main { Timer x():(); }`;
    expect(await endsWith(source, "x.n == 4 && x.peer == x")).toBe(true);
  });
});

describe("a message's arrival and deadline", () => {
  const job = (body, next = "") => single("job() after(1) deadline(9); delay(3);", `msgsrv job() { ${body} ${next} }`);

  it.each([
    ["n = now - currentMessageArrival;", 2],
    ["n = 20 - now() + 2 * 3 + currentMessageDeadline;", 32],
    ["n = 1 - (currentMessageArrival - 4) + -(-now);", 7],
    ["n = (currentMessageDeadline - currentMessageArrival) * 2;", 16],
    ["n = now + 6 <= currentMessageDeadline && now > currentMessageArrival + 1 ? 5 : 4;", 5],
    ["delay(4); n = currentMessageDeadline - now;", 2],
  ])("leave the clock out of the state in %s", async (body, value) => {
    const graph = await run(job(body, "go();"));
    expect(holds(graph, `AF AG a.n == ${value}`)).toBe(true);
  });

  it.each([
    ["n = currentMessageArrival * 100 + currentMessageDeadline;", 109],
    ["int came = currentMessageArrival; n = now - came;", 2],
    ["n = now + now - currentMessageArrival;", 5],
    ["int now = 50; n = now - currentMessageArrival;", 49],
  ])("are absolute in %s", async (body, value) => {
    expect(await endsWith(job(body), `a.n == ${value}`)).toBe(true);
  });

  it("are 0 and the greatest int for a plain first message", async () => {
    const body = "delay(2); n = currentMessageDeadline; b = currentMessageArrival;";
    expect(await endsWith(single(body), "a.n == 2147483647 && a.b == 0")).toBe(true);
  });
});

describe("methods", () => {
  it("pow and sqrt are built in, in constants too, unless the class has its own", async () => {
    const source = single("n = (int) pow(N, 3) + 0; d = sqrt(6.25);", "", "env int N = (int) sqrt(100);");
    const graph = await run(source);
    expect([holds(graph, "AF(a.n == 1000 && a.d == 2.5)"), graph.warnings]).toEqual([true, []]);
    expect(await endsWith(single("n = sqrt(4);", "int sqrt(int k) { return 9; }"), "a.n == 9")).toBe(true);
    expect(await refused(single("n = pow(2, 2);"))).toMatch(/expected int, found double/);
  });

  it("return a copy of an array, through any depth of calls", async () => {
    const members = `int[2] own() { return row; } int[2] count(int k) { if (k == 0) return row; int[2] r = count(k - 1); r[1]++; return r; }
      int first(int[2] pair, int ignored) { return pair[0]; }`;
    const body = "row[0] = 1; b = first(own(), row[0] = 7); n = count(5)[1]; row = count(3);";
    expect(await endsWith(single(body, members), "a.b == 1 && a.n == 5 && a.row[0] == 7 && a.row[1] == 3")).toBe(true);
    expect(await refused(single("row = none();", "int[2] none() {}"))).toMatch(/without returning/);
    expect(await refused(single("own()[0] = 1;", members))).toMatch(/cannot be changed/);
  });

  const overloads = ["", "int x", "double x", "boolean x", "A x", "ReactiveClass x", "int[2] x", "byte x, byte y"]
    .map((parameters, at) => `int f(${parameters}) { return ${at}; }`)
    .join(" ");
  it.each([
    ["", 0],
    ["n", 1],
    ["b", 1],
    ["1.5f", 2],
    ["t", 3],
    ["self", 4],
    ["null", 4],
    ["sender", 5],
    ["row", 6],
    ["{1, 2}", 6],
    ["1, n", 7],
    [`${"f(".repeat(60)}1${")".repeat(60)}`, 1],
  ])("may be overloaded: f(%s)", async (args, chosen) => {
    expect(await endsWith(single(`n = f(${args});`, overloads), `a.n == ${chosen}`)).toBe(true);
  });

  it.each([
    ["f(1, 2, 3);", overloads, /no method "f" fits/],
    ["g(1, 1);", "void g(int x, double y) {} void g(double x, int y) {}", /more than one method "g"/],
    ["", "void g(int x) {} int g(int y) { return 1; }", /declared twice/],
    ["", "msgsrv go(int x) {}", /declared twice/],
    ["", "void go(int x) {}", /declared twice/],
  ])("are refused in %j with %j", async (body, members, message) => {
    expect(await refused(single(body, members))).toMatch(message);
  });

  it("are chosen by the caller's class, and overridden by the actor's", async () => {
    const source = `reactiveclass P(1) { int f(double x) { return 1; } int f() { return 2; } int ask() { return f(0); } }
      reactiveclass C extends P { statevars { int n; } C() { n = ask() * 1000 + f(0) * 100 + f() * 10 + super.f(0); }
        int f(double x) { return 3; } int f(int x) { return 4; } } main { C c():(); }`;
    expect(await endsWith(source, "c.n == 3421")).toBe(true);
  });
});

it("a variable that a subclass declares again is a separate one", async () => {
  const source = `reactiveclass P(1) { statevars { int x; } P() { x = 1; } } reactiveclass Q extends P {}
    reactiveclass R extends Q { statevars { int x; } R() { self.x = super.x + 1; } }
    reactiveclass S extends R { statevars { boolean x; } S() { x = super.x == 2; } } main { S s():(); }`;
  expect(await endsWith(source, "s.x && s.R.x == 2 && s.P.x == 1")).toBe(true);
});

describe("features", () => {
  const source = `featurevar fast; featurevar safe;
    @feature(safe) reactiveclass Guard(1) { statevars { boolean on; } }
    reactiveclass A(3) { statevars { int n; @feature(safe) int checks; } A() { put(1); put(2); }
      @feature(fast) int step() { return 10; } @feature(!fast) int step() { return 100; }
      msgsrv put(int k) { @feature(safe) checks++; @feature(fast && !safe) { delay(1); } n = n * step() + k; } }
    main { A a():(); @feature(safe) Guard guard():(); }`;

  it.each([
    [{}, "fast && EF(a.n == 12 && a.checks == 2 && !guard.on)"],
    [{ fast: false }, "!fast && EF a.n == 102"],
    [{ safe: false }, "EF=2 a.n == 12"],
  ])("are true unless set: %j", async (env, formula) => {
    expect(holds(await run(source, { env }), formula)).toBe(true);
  });

  it("do not change whether the model is timed", async () => {
    expect(holds(await run(source), "EF a.n == 21")).toBe(true);
  });

  it("are boolean constants", async () => {
    expect(await refused(source, { env: { fast: 1 } })).toMatch(/cannot be set to 1/);
    expect(await refused(single("@feature(t) n = 1;"))).toMatch(/unknown name "t"/);
  });
});

describe("an assertion's text", () => {
  it.each([
    ['"n is " + n + ", " + t + (", " + self) + other + d', "n is 3, false, anull0.5"],
    ['n + 1 + "/" + n + 1 + (n - 1)', "4/312"],
    ['"" + (int) d + "|" + half(n)', "0|1"],
    ['"at " + now', "at (see the trace)"],
  ])("joins %s", async (text, message) => {
    const source = single(`n = 3; d = .5; assertion(false, ${text});`, "int half(int k) { return k / 2; }");
    expect((await refusal(() => run(source))).finding.message).toBe(`an assertion fails: ${message}`);
  });

  it("is not computed while the assertion holds", async () => {
    expect(holds(await run(single('assertion(true, "" + n++ + now); go() after(1);')), "AG a.n == 0")).toBe(true);
  });

  it.each([
    ['"n" - 1', /does not apply to a text/],
    ['"row " + row', /expected a single value/],
    ["n", /expected a text/],
  ])("cannot be %s", async (text, message) => {
    expect(await refused(single(`assertion(t, ${text});`))).toMatch(message);
  });
});

it("a number needs a digit on one side of its point only", async () => {
  expect(await endsWith(single("d = 3. / 2 + .25 + 1.e1 + 2.f + .5e1d;"), "a.d == 18.75")).toBe(true);
});

it("so does one in a property file, where 0..5 is still a range", async () => {
  const text = "property { define { half = a.d == .5 && 1 / 2. == a.d; } TCTL { soon: ABF 0..5 half; } }";
  const suite = await loadSuite(scratch()("points.property", text));
  expect(holds(await run(single("d = 0.5;")), suite)).toBe(true);
});

it("an unknown annotation is ignored, with one warning for each name", async () => {
  const graph = await run(single('@note("x", 1) n = 1;', "@draft msgsrv idle() {}", "@draft @priority(1)"));
  expect([holds(graph, "AF a.n == 1"), graph.warnings]).toEqual([
    true,
    ["1:1: @draft", "1:8: @priority", "3:36: @note"].map((start) => expect.stringContaining(`${start} means nothing`)),
  ]);
});

describe("other dialects", () => {
  it.each([
    ["Probabilistic Rebeca", single("pAlt { 0.5: { n = 1; } 0.5: { n = 2; } }")],
    ["Probabilistic Rebeca", single("n = ?(0.5: 1, 0.5: 2);")],
    [
      "Hybrid Rebeca",
      single(
        "delay(0.5);",
        "",
        "reactiveclass B { real x; } physicalclass Tank(1) { mode Fill { inv(true) { x' = 1; } } }",
      ),
    ],
    ["interval time", single("delay(1, 2);")],
    ["interval time", single("go() after([1, 2]);")],
    ["interval time", single("d = t; self.go() after (0.3, pow(1, 2));")],
    ["wRebeca", single("int[] all; unicast(n, go()) succ: n = 1; unsucc: n = 2;")],
    ["wRebeca", single("").replace("a():(); }", "a():(); constraint { con(a, a) } }")],
  ])("are refused by name: %s", async (name, source) => {
    expect(await refused(source)).toMatch(new RegExp(`:\\d+:\\d+: .*${name}`));
  });

  it("are not blamed for an ordinary slip", async () => {
    const body = "multicast(n, 2); go() after((int) pow(1, 2)); /* physicalclass T */ nn = 1;";
    expect(await refused(single(body, "void multicast(int x, int y) {}"))).toMatch(/unknown name "nn"/);
  });
});
