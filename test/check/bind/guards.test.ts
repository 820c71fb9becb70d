import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, checkAsync, DtgBuilder, explorePacked, parseSuite } from "../../../src/index.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../../support/arbitrary.js";
import { holds, load, refusal } from "../../support/tools.js";

const VALUES = [0, 3, 100_000];
const counter = () =>
  explorePacked({
    initial: Uint8Array.of(0),
    successors: ([at], emit) => emit(Uint8Array.of((at + 1) % 3), 1),
    variables: {
      n: { type: "integer", read: ([at]) => VALUES[at] },
      a: { type: "integer", shape: [2], read: (_, element) => element },
    },
    constants: { N: 2 },
  });

describe("guards", () => {
  it.each([
    "AG(n < 1000 -> n * n >= 0)",
    "AG(n >= 1000 || n * n >= 0)",
    "AG(n < 1000 ? n * n >= 0 : true)",
    "AG(N > 2 -> a[2] == 0)",
    "AG(N > 2 -> AF a[2] == 0)",
    "AG(n < N -> a[n] == n)",
    "EF(n != 0 & 6 / n == 2)",
    "EF(n != 0 && 6 / n == 2 && EX n > 3)",
    "AG(n != 0 -> (EF n == 0 && 6 % n < 7))",
    "AG(n == 0 || EX false || 6 / n < 7)",
  ])("excuse %s", async (formula) => {
    expect(holds(await counter(), formula)).toBe(true);
  });

  it.each([
    ["AG n * n >= 0", /"n \* n" overflows an int in state s2/],
    ["AG(n > 0 -> n * n + 1 >= 0)", /"n \* n" overflows/],
    ["AG(N > 1 -> a[2] == 0)", /index 2, outside 0 to 1/],
    ["EF(6 / n == 2 && n != 0)", /divides by zero in state s0/],
    ["AG(n != 0 -> AF 6 / n == 2)", /divides by zero/],
    ["AG(EX true -> 6 / n >= 0)", /divides by zero/],
    ["AG (int) (n * 1e9) >= 0", /overflows/],
    ["AG (n & 4294967296) == 0", /overflows/],
  ])("do not excuse %s", async (formula, message) => {
    const graph = await counter();
    expect((await refusal(() => check(graph, formula))).message).toMatch(message);
  });

  it("keep the vacuity warning", async () => {
    expect(check(await counter(), "AG(n + 1 < 0 -> 6 / n > 0)").warnings.join()).toMatch(/vacuously/);
  });
});

describe("constants", () => {
  it.each([
    "4294967296 >> 1",
    "1 << 31",
    "1 << 32",
    "8 >> 32",
    "(int) 4294967297",
    "(byte) 300",
    "(0xFFFFFFFF | 1) + 9",
    "B",
  ])("never wrap in the bound %s", async (bound) => {
    const graph = await counter();
    const suite = parseSuite(`define B = 1 << 40\nEF(time <= ${bound}, n == 3)`);
    expect((await refusal(() => check(graph, suite))).message).toMatch(/overflows/);
  });

  it("compute as in Java elsewhere", async () => {
    const facts = ["1 << 31 < 0", "(byte) 300 == 44", "-7 / 2 == -3", "-7 % 2 == -1", "~5 == -6", "7 / 2.0 == 3.5"];
    const graph = await counter();
    for (const fact of [...facts, "AG (n & 0xFFFFFFFF) == n", "EF<=(1 << 4) n == 3", "AF<=N n > 3"])
      expect(holds(graph, fact), fact).toBe(true);
  });

  it.each([
    ["+", "== 20000 * 3"],
    ["*", "== 1"],
    ["|", "== 3"],
  ])("take a chain of 20,000 %s", async (operator, test) => {
    const chain = Array(20_000)
      .fill(operator === "*" ? "(n / 3)" : "n")
      .join(` ${operator} `);
    expect(holds(await counter(), `EF(n == 3 && (${chain}) ${test})`)).toBe(true);
  });
});

describe("a result", () => {
  it("has the right set when the initial state is outside the left operand", async () => {
    const graph = await load("state s\nstate a f\nstate b f\nstate g g\ns -> a 1\na -> b 5\nb -> g 5\ng -> g 1");
    expect(check(graph, "E(f U<=? g)", { count: true }).results[0]).toMatchObject({ value: null, satisfyingCount: 3 });
  });

  const asking = fc.constantFrom("<", "<=", ">=", ">").map((relation) => ({ relation, limit: "?" }));
  const question = fc
    .tuple(formulas(asking, 1).map(formulaText), fc.constantFrom("", "", "!", "AG ", "EF "))
    .map(([text, prefix]) => prefix + text);
  const anyFormula = fc.oneof(formulas(anyBounds).map(formulaText), question);
  const outputs = fc.record({ count: fc.boolean(), sat: fc.boolean(), trace: fc.boolean() });

  it("depends neither on its neighbours nor on the outputs asked for", async () => {
    const plain = ({ satisfying, ...rest }) => ({ ...rest, ...(satisfying && { satisfying: [...satisfying] }) });
    const independent = async (model, texts, options, asked) => {
      const graph = await build(model);
      // A row of bounds on one shape, which the planner answers together.
      const suite = [
        ...texts,
        ...[1, 2, 3, 5, 8, 13].map((limit) => texts[0].replace(/([<>]=?)(?:\d+|\?)/, `$1${limit}`)),
      ];
      const together = check(graph, suite, { ...options, ...asked }).results.map(plain);
      for (const [index, text] of suite.entries()) {
        const alone = plain(check(graph, text, { ...options, sat: true, trace: true }).results[0]);
        expect(alone).toMatchObject(together[index]);
      }
    };
    const suites = fc.array(anyFormula, { minLength: 1, maxLength: 5 });
    await fc.assert(fc.asyncProperty(graphs(), suites, semantics, outputs, independent), runs(200));
  });
});

it("stops soon after an abort inside an exact bound", async () => {
  const builder = new DtgBuilder().state(0, ["goal"]);
  for (let state = 0; state < 20_000; state++) builder.transition(state, (state + 1) % 20_000, 1 + (state % 997));
  const controller = new AbortController();
  let turns = 0;
  // Counted in turns of the event loop, which a pass that blocks would never give.
  const timer = setInterval(() => ++turns === 3 && controller.abort(new Error("enough")), 1);
  await expect(checkAsync(builder.build(), "AG EF=5000000 goal", { signal: controller.signal })).rejects.toThrow(
    "enough",
  );
  clearInterval(timer);
  expect(turns).toBeLessThan(6);
});
