// The typed form of a system of actors, and the JavaScript that is written from it.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exploreModel } from "../../src/engines/explicit/explore.js";
import { Dictionary } from "../../src/explore/dictionary.js";
import { systemOf } from "../../src/lang/rebeca/compile.js";
import { ActorModel } from "../../src/model/actors/model.js";
import { programOf } from "../../src/model/actors/program.js";
import { Stepper } from "../../src/model/actors/step.js";
import { nodesIn, partsOf, rewritten, variableOf } from "../../src/model/traverse.js";
import { sourceOf } from "../../src/syntax/source.js";
import { NaiveFault, runRoutine, shaped } from "../naive/typed.js";
import { runs } from "../support/arbitrary.js";

const typed = (text, options = {}) => systemOf(sourceOf(text, "m.rebeca"), options);
async function statesOf(system) {
  const dictionary = new Dictionary();
  const model = new ActorModel(system, true, dictionary);
  return (await exploreModel({ model, dictionary, warnings: [] }, { jobs: 1 })).stateCount;
}

const PAIR = `env int PERIOD = 2;
reactiveclass Node(3) {
  knownrebecs { Node peer; }
  statevars { byte n; int count; }
  Node() { self.go(1); }
  msgsrv go(int by) {
    int unused = 7, later = by;
    delay(?(1, PERIOD));
    n = (n + later) % 2;
    count = (count + 1) % 5;
    peer.go(by) after(PERIOD) deadline(9);
  }
}
main { Node a(b):(); Node b(a):(); }`;

describe("a typed system of actors", () => {
  const system = typed(PAIR);
  const [{ routines, servers, variables, knownActors }] = system.classes;
  const { body, parameters } = routines[servers[0].routine];
  const only = (kind) => nodesIn(body).filter((node) => node.kind === kind);

  it("is plain data, from a copy of which the same model runs", async () => {
    expect(await statesOf(structuredClone(system))).toBe(await statesOf(system));
  });

  it("has its names resolved, and its conversions and places written out", () => {
    const [narrowed, counted] = only("assign");
    expect([narrowed, counted].map(({ target }) => variables.indexOf(variableOf(target)))).toEqual([0, 1]);
    expect(narrowed.value).toMatchObject({ kind: "cast", type: { least: -128, most: 127 } });
    expect([counted.value.kind, counted.place.line]).toEqual(["binary", 10]);
    const [send] = only("send");
    expect(variableOf(send.receiver)).toBe(knownActors[0]);
    expect(variableOf(send.args[0])).toBe(parameters[0]);
    expect([system.messages[send.message].name, send.after.value, send.deadline.value]).toEqual(["go", 2, 9]);
    expect(only("delay")[0].kept.map(({ name }) => name)).toEqual(["by", "later"]);
    expect(system.actors.map(({ known }) => known)).toEqual([[1], [0]]);
  });

  it("runs after a rewrite as if it had been written so", async () => {
    const isCounting = (node) => node.kind === "evaluate" && node.expression.target?.variable === variables[1];
    const sliced = routines.map((each) => ({
      ...each,
      body: rewritten(each.body, (node) => (isCounting(node) ? [] : node)),
    }));
    const classes = [{ ...system.classes[0], routines: sliced, variables: [variables[0]] }];
    const states = await statesOf({ ...system, classes });
    expect(states).toBe(await statesOf(typed(PAIR.replace(/count = .*/, ""))));
    expect(states).toBeLessThan(await statesOf(system));
  });

  it("is not made deep by a long run of operators", () => {
    const [statement] = typed(PAIR.replace("self.go(1)", `count = n${" + n - 1".repeat(500)}`)).classes[0].routines[0]
      .body;
    const height = (node) => 1 + Math.max(0, ...partsOf(node).map(height));
    expect(height(statement)).toBeLessThan(30);
  });
});

const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));
const among = (words) => fc.constantFrom(...words.split(" "));
const { block } = fc.letrec((tie) => {
  const [whole, real, truth, target, statement] = ["whole", "real", "truth", "target", "statement"].map(tie);
  const oneOf = (depthIdentifier, maxDepth, ...options) =>
    fc.oneof({ depthIdentifier, maxDepth, withCrossShrink: true }, ...options);
  return {
    target: oneOf(
      "value",
      3,
      among("n b s own grid[1][2]"),
      joined("row[", whole, "& 1]"),
      joined("grid[n & 1][", whole, "% 3]"),
    ),
    whole: oneOf(
      "value",
      3,
      among("1 2 3 n b own 127 40000 2147483647 TABLE[1]"),
      target,
      joined("(", whole, among("+ - * / % & | ^ << >> >>>"), whole, among("+ - *"), whole, ")"),
      joined("(", among("- ~ (byte) (short)"), whole, ")"),
      joined("((int)", real, ")"),
      joined("(", target, among("= += *= >>="), whole, ")"),
      joined("(", target, among("++ --"), ")"),
      joined("(++", target, ")"),
      joined("(", truth, "?", whole, ":", whole, ")"),
      joined("twice(", whole, ")"),
    ),
    real: oneOf(
      "value",
      3,
      among("d f 0.1 0.1f"),
      joined("(", real, among("+ - * / %"), fc.oneof(real, whole), ")"),
      joined("sqrt(", real, ")"),
    ),
    truth: oneOf(
      "value",
      3,
      among("t true !t"),
      joined("(", fc.oneof(whole, real), among("< <= == != >= >"), whole, ")"),
      joined("(", truth, among("&& || ^ =="), truth, ")"),
    ),
    statement: oneOf(
      "statement",
      2,
      joined(target, among("= += -="), whole, ";"),
      joined(among("d f"), among("= +="), real, ";"),
      joined("t =", truth, ";"),
      joined("if (", truth, ")", tie("block"), "else", statement),
      joined("for (int i = 0; i < 3; i++) { if (", truth, ")", among("break; continue; return;"), statement, "}"),
      joined("{ int i = 0; do", statement, "while (++i < 2); }"),
      joined(
        "switch (",
        whole,
        "& 3) { case 0: int z = 4; case 1: n += z; break; default:",
        statement,
        "case 2: b++; }",
      ),
      joined("grid[", whole, "& 1] = reversed(row);"),
      joined("{ int[3] copy = row; row[0] =", whole, "; n = copy[0]; }"),
    ),
    block: fc.array(statement, { minLength: 1, maxLength: 4 }).map((statements) => `{ ${statements.join(" ")} }`),
  };
});

it("generated code computes what a naive interpreter of the typed form does", () => {
  const ends = new Set();
  const agrees = (statements, lenientIndex) => {
    const system = typed(
      `env int[2] TABLE = {5, -6};
      reactiveclass A(1) { statevars { int n; byte b; short s; float f; double d; boolean t; int[3] row; int[2][3] grid; }
        A() { int own = 3; n = 5; b = -7; row[0] = 1; row[2] = 3; ${statements} }
        int twice(int k) { s++; if (k != 3) return 2 * k; }
        int[3] reversed(int[3] a) { int[3] b = {a[2], a[1], a[0]}; a[0] = 9; return b; } }
      main { A a():(); }`,
      { lenientIndex },
    );
    const [{ routines, variables, initialiser }] = system.classes;
    const state = new Map(variables.map((variable) => [variable, [[shaped(variable.type)], 0]]));
    let end: string | undefined;
    try {
      runRoutine(routines, routines[initialiser], [], state);
    } catch (error) {
      if (!(error instanceof NaiveFault)) throw error;
      end = error.kind;
    }
    ends.add(end);
    const { locals, fault } = new Stepper(programOf(system)).start();
    expect([fault?.kind, ...locals[0].variables]).toEqual([
      end,
      ...[...state.values()].flatMap(([[value]]) => [value].flat(2)),
    ]);
  };
  fc.assert(fc.property(fc.noBias(block), fc.boolean(), agrees), runs(300));
  expect([...ends].sort()).toEqual(["division-by-zero", "index-out-of-range", "missing-return", undefined]);
});
