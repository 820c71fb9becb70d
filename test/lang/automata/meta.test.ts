import fc from "fast-check";
import { expect, it } from "vitest";
import { check, replay } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { answers, run } from "../../support/automata.js";
import { load, refusal } from "../../support/tools.js";

const process = (name, edges) => `process ${name}() { state a, b, c; init a; trans ${edges}; }`;
const alone = (declarations, edges) => `int v; ${declarations} ${process("P", edges)} system P;`;

it.each([
  ["a later step", "meta int m;", "a -> b { assign m = 7; }, b -> c { assign v = m; }"],
  ["a guard", "meta int m;", "a -> b { assign m = 1; }, b -> c { guard m == 1; assign v = 7; }"],
  ["a typedef", "typedef meta int t; t m;", "a -> b { assign m = 7; }, b -> c { assign v = m; }"],
  [
    "a write that may not happen",
    "meta int m; void f() { if (v > 0) m = 1; v = m; }",
    "a -> b { assign m = 7; }, b -> c { assign f(); }",
  ],
  [
    "an early return",
    "meta int m; void f() { if (v == 0) return; m = 1; }",
    "a -> b { assign m = 7; }, b -> c { assign f(), v = m; }",
  ],
  ["another element", "meta int m[2];", "a -> b { assign m[1] = 7; }, b -> c { assign m[v] = 1, v = m[1]; }"],
  [
    "a reference",
    "int get(int &n) { return n; } meta int m;",
    "a -> b { assign m = 7; }, b -> c { assign v = get(m); }",
  ],
  ["a counter", "meta int m;", "a -> b { assign m += 3; }, b -> c { assign m += 4, v = m; }"],
])("keeps a meta variable for %s", async (_, declarations, edges) => {
  expect(await answers(alone(declarations, edges), "sup{P.c}: v")).toEqual([7]);
});

it.each([
  ["meta int m;", "m = k, v = m - k"],
  ["meta int m; void f(int k) { if (v > 0) m = 1; else m = k; v = m - k; }", "f(k)"],
  ["meta int m[3]; void f(int k) { for (i : int[0,2]) m[i] = k; v = m[v] - k; }", "f(k)"],
  ["meta int i, m[3]; void f(int &t[3], int k) { for (i = 0; i < 3; i++) t[i] = k; }", "f(m, k), v = m[v] - k"],
  ["meta struct { int p; int q; } m;", "m.p = k, v = m.p - k + m.q"],
  ["meta int m[2];", "m[k % 2] += k"],
])("spends no state on the scratch variable %s", async (declarations, update) => {
  const { model } = await run(alone(declarations, `a -> a { select k : int[1,3]; assign ${update}; }`));
  expect(model.states).toBe(1);
});

it("spends no state on what a sender hands to its receiver, nor after the last read", async () => {
  const sender = process("S", "a -> a { select k : int[1,3]; sync go!; assign m = k; }");
  const handed = `meta int m; int v; chan go; ${sender} ${process("R", "a -> a { sync go?; assign v = m > 5; }")} system S, R;`;
  const once = alone("meta int m;", "a -> b { select k : int[1,3]; assign m = k; }, b -> c { guard m > 0; }");
  expect([(await run(handed)).model.states, (await run(once)).model.states]).toEqual([1, 5]);
});

it("keeps one that a formula reads", async () => {
  const model = alone("meta int m;", "a -> b { assign m = 7; }");
  expect(await answers(model, ["EF m == 7", "AG(P.b -> m == 7)"])).toEqual([true, true]);
  const graph = await load(model, { format: "xta", variablesFor: "EF m == 7" });
  expect(replay(graph, check(graph, "EF m == 7", { trace: true }).results[0].trace)).toBeUndefined();
  const plain = await load(model, { format: "xta" });
  expect((await refusal(() => check(plain, "EF m == 7"))).reason).toMatch(/does not keep the meta variable "m"/);
});

const cell = fc.constantFrom("v", "m", "t[0]", "t[1]", "t[v % 2]", "t[m % 2]");
const value = fc.oneof(
  fc.constantFrom("0", "1", "2"),
  cell,
  cell.map((name) => `(${name} + 1) % 3`),
);
const test = fc.tuple(value, value).map(([left, right]) => `${left} == ${right}`);
const { statement } = fc.letrec((tie) => ({
  statement: fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: fc.tuple(cell, value).map(([left, right]) => `${left} = ${right};`) },
    fc.tuple(tie("statement"), tie("statement")).map(([first, second]) => `{ ${first} ${second} }`),
    fc
      .tuple(test, tie("statement"), tie("statement"))
      .map(([when, yes, no]) => `if (${when}) { ${yes} } else { ${no} }`),
    fc.tuple(test, value).map(([when, to]) => `for (i : int[0,1]) { if (${when}) break; t[i] = ${to}; }`),
    fc.tuple(value, tie("statement")).map(([end, body]) => `{ int i = 0; while (i < ${end}) { i++; ${body} } }`),
    fc.tuple(test, cell).map(([when, name]) => `${when} && (${name} = 1);`),
    fc.tuple(cell, value).map(([name, to]) => `put(${name}, ${to});`),
    test.map((when) => `if (${when}) return;`),
  ),
}));
const location = fc.constantFrom("a", "b", "c");
const edges = fc.array(
  fc.tuple(
    location,
    location,
    fc.option(test, { freq: 2 }),
    fc.constantFrom("", "", "sync go!;", "sync go?;"),
    fc.nat(3),
  ),
  { minLength: 2, maxLength: 5 },
);
const models = fc
  .tuple(
    fc.array(statement, { minLength: 4, maxLength: 4 }),
    edges,
    edges,
    fc.boolean(),
    fc.constantFrom("", "", "before", "after"),
  )
  .map(([bodies, first, second, isBroadcast, hook]) => {
    const text = (some) =>
      some
        .map(([from, to, guard, sync, call]) => `${from} -> ${to} { guard ${guard ?? 1}; ${sync} assign f${call}(); }`)
        .join();
    return `int[0,2] v; meta int[0,2] m, t[2]; ${isBroadcast ? "broadcast" : ""} chan go;
      void put(int[0,2] &to, int n) { if (n > 0) to = n; }
      ${bodies.map((body, at) => `void f${at}() { ${body} }`).join("\n")} ${hook && `${hook}_update { f0() }`}
      ${process("P", text(first))} ${process("Q", text(second))} system P, Q;`;
  });

/** Nothing else reads the variables here, so a read that is missed shows. */
const singleReads = fc.tuple(statement, cell).map(
  ([body, name]) => `int[0,2] v; meta int[0,2] m, t[2];
    void put(int[0,2] &to, int n) { if (n > 0) to = n; }
    void f() { ${body} ${name} = 0; }
    ${process("P", `a -> b { select i : int[0,2], j : int[0,2]; assign v = i, m = t[0] = t[1] = j; }, b -> c { assign f(), v = ${name}; }`)}
    system P;`,
);

it("reaches the states that it would with plain variables", async () => {
  const reached = async (text) => {
    const graph = await load(text, { format: "xta", jobs: 1 });
    const { by, fieldsOf } = graph.parts.variables.interpreted;
    const fields = [0, ...by.model.network.processes.map(({ field }) => field)];
    return new Set(
      Array.from({ length: graph.stateCount }, (_, state) => String(fields.map((field) => fieldsOf(state)[field]))),
    );
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof(models, singleReads), async (text) => {
      expect(await reached(text)).toEqual(await reached(text.replace("meta", "")));
    }),
    runs(100),
  );
});
