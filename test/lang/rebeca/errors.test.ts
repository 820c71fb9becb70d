// Several errors of one model at a time, and what is ignored with a warning.
import { describe, expect, it } from "vitest";
import { dtg, load, refusal, scratch } from "../../support/tools.js";

const run = (source) => load(source, { format: "rebeca", allowDeadlock: true });
const errorsOf = async (source) => {
  const first = await refusal(() => run(source));
  return [first, ...(first.others ?? [])].map(({ place, reason }) => `${place.line}: ${reason}`);
};

const FAULTY = `reactiveclass A(2) {
  statevars { int n; }
  msgsrv go() {
    n = true;
    if (n) { m = 1; }
  }
}
main { A a():(1); }`;

describe("a model's errors", () => {
  it("come several at a time", async () => {
    expect(await errorsOf(FAULTY)).toEqual([
      "4: expected int, found boolean",
      "5: expected boolean, found int",
      '5: unknown name "m"',
      '8: "A" takes 0 arguments, not 1',
    ]);
  });

  it("are all printed by the command", () => {
    const { status, stderr } = dtg(["check", scratch()("m.rebeca", FAULTY)]);
    expect([status, stderr.match(/^error: /gm).length, stderr.match(/^help: /gm).length]).toEqual([2, 4, 4]);
  });

  it.each([
    ["a constant", "env int K = true;", "statevars { int[K] row; } msgsrv go() { row[0] = K; }", "A a():();"],
    ["a local's type", "", "msgsrv go() { Nope x; x = 1; x++; }", "A a():();"],
    ["a local's value", "", "msgsrv go() { int x = true; x++; }", "A a():();"],
    ["a variable", "", "statevars { Nope x; } msgsrv go() { x = 1; self.x = 2; }", "A a():();"],
    ["a known rebec", "", "knownrebecs { Nope x; } msgsrv go() { x.go(); }", "A a(a):();"],
    ["a parameter", "", "A() { self.go(1); } msgsrv go(Nope x) { }", "A a():();"],
    ["a constructor", "", "A(Nope x) { }", "A a():(1);"],
    [
      "a parent",
      "reactiveclass B extends Nope(1) { }",
      "knownrebecs { B b; } msgsrv go() { b.go(); }",
      "A a(b):(); B b():();",
    ],
    ["an actor's class", "", "knownrebecs { A x; }", "A a(b):(); Nope b():();"],
    ["an inherited server", "reactiveclass B extends A(1) { }", "msgsrv go() { nope = 1; }", "A a():(); B b():();"],
  ])("do not follow from one in %s", async (_, before, members, actors) => {
    expect(await errorsOf(`${before} reactiveclass A(2) { ${members} } main { ${actors} }`)).toHaveLength(1);
  });

  it("stop at twenty", async () => {
    expect(await errorsOf(FAULTY.replace("n = true;", "n = true;".repeat(50)))).toHaveLength(20);
  });
});

it.each([
  ["msgsrv go(int n = 3) { }", "a parameter's default value is ignored"],
  ["@priority(1) void help() { }", "@priority on a method is ignored"],
  ["@globalPriority(1) A() { }", "@globalPriority on a constructor is ignored"],
])("%s gets a warning", async (member, warning) => {
  const { warnings } = await run(`reactiveclass A(2) { ${member} } main { A a():(); }`);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});
