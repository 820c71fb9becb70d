// Several errors of one network at a time, and the constants that are set from outside.
import { describe, expect, it } from "vitest";
import { holds, load, refusal } from "../../support/tools.js";

const errorsOf = async (source, options = {}) => {
  const first = await refusal(() => load(source, { format: "xta", ...options }));
  return [first, ...(first.others ?? [])].map(({ place, reason }) => `${place.line}: ${reason}`);
};

describe("a network's errors", () => {
  it("come several at a time, each once however many processes have it", async () => {
    const source = `int n; void f() { n = one; }
      process P(const int[1,3] id) { clock x; state a { x <= two }; init a; trans
        a -> a { select i : int[0,2]; guard n = 1;
          sync n!;
          assign n = x; }; }
      system P;`;
    expect(await errorsOf(source)).toEqual([
      '1: unknown name "one"',
      '2: unknown name "two"',
      '3: this changes "n"',
      "4: expected a channel, found an int",
      "5: expected a number, found a clock",
    ]);
  });

  it.each([
    ["a constant", "const int K = nope; int row[K];", "row[0] = K", "system P;"],
    ["a typedef", "typedef int[0,nope] t; t v;", "v = 1", "system P;"],
    ["a function", "int f() { return nope; } const int K = f();", "n = f() + K", "system P;"],
    ["a local", "void f() { int k = nope; k++; }", "f()", "system P;"],
    ["an instance", "", "n = 1", "Q = Nope(); system Q;"],
    ["the system line", "", "n = 1", "system Nope;"],
  ])("do not follow from one in %s", async (_, declarations, update, system) => {
    const source = `int n; ${declarations} process P() { state a; init a; trans a -> a { assign ${update}; }; } ${system}`;
    expect(await errorsOf(source)).toHaveLength(1);
  });
});

it("sets a part of a constant array or struct", async () => {
  const source = `const int COST[int[1,2]] = { 3, 4 }; const struct { int low; bool on; } LIMIT = { 1, false };
    process P() { state a; init a; } system P;`;
  const graph = await load(source, { format: "xta", env: { "COST[2]": 9, "LIMIT.on": true } });
  expect(holds(graph, "COST[1] == 3 && COST[2] == 9 && LIMIT.on && LIMIT.low == 1")).toBe(true);
  const { remedy } = await refusal(() => load(source, { format: "xta", env: { "COST[0]": 1 } }));
  expect(remedy).toContain("from COST[1] to COST[2]");
});
