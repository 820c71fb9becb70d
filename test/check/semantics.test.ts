import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, DtgBuilder, loadGraph, loadSuite } from "../../src/index.js";
import { naiveCheck } from "../naive/checker.js";
import {
  anyBounds,
  build,
  formulas,
  formulaText,
  graphs,
  oneSidedBounds,
  runs,
  semantics,
  windows,
} from "../support/arbitrary.js";
import { hasShared, sharedLines } from "../support/shared.js";
import { ENGINES, holds, load, refusal, root, sat } from "../support/tools.js";

describe.each(ENGINES)("the %s engine", (engine) => {
  it.skipIf(!hasShared).each(["bounded", "exact"])("passes the %s conformance cases", async (file) => {
    for (const { model, checks } of sharedLines(`conformance/${file}.jsonl`)) {
      const graph = await load(`props p q r\n${model}`, { engine });
      const { results } = check(
        graph,
        checks.map(({ formula }) => formula),
        { engine, sat: true },
      );
      expect(
        results.map(({ satisfying }) => [...satisfying.names()].sort()),
        model,
      ).toEqual(checks.map((one) => one.sat.sort()));
    }
  });

  it.each([
    ["one-sided bounds", oneSidedBounds, 8, 400],
    ["exact bounds and windows", windows, 8, 200],
    ["graphs larger than a word of states", anyBounds, 140, 12],
  ])("agrees with the naive checker on %s, under every semantics", async (_, bounds, most, count) => {
    const suites = fc.array(formulas(bounds), { minLength: 5, maxLength: 5 });
    const property = fc.asyncProperty(graphs({ most }), suites, semantics, async (model, suite, options) => {
      const { results } = check(await build(model, { engine }), suite.map(formulaText), {
        ...options,
        engine,
        sat: true,
      });
      results.forEach(({ satisfying, holds, formula }, index) => {
        const expected = naiveCheck(model, suite[index], options);
        expect(
          model.map((_, state) => satisfying.has(state)),
          formula,
        ).toEqual(expected);
        expect(holds).toBe(expected[0]);
      });
    });
    await fc.assert(property, runs(count));
  });

  it("finds the same earliest times as Bellman and Ford, whatever the size of the durations", async () => {
    const widths = fc.constantFrom(3, 127, 128, 300, 32_767, 32_768, 2 ** 24, 2 ** 31 - 1);
    const intervals = widths
      .chain((width) => fc.oneof(fc.constant(width), fc.noBias(fc.nat(width))))
      .map((time) => [time, time]);
    const property = fc.asyncProperty(graphs({ most: 60, intervals }), async (model) => {
      const goal = model.length - 1;
      const times = model.map((_, state) => (state === goal ? 0 : Infinity));
      for (const _ of model) {
        model.forEach(({ steps }, state) => {
          times[state] = Math.min(times[state], ...steps.map(({ to, min }) => min + times[to]));
        });
      }
      const graph = await build(
        model.map((state, at) => ({ ...state, labels: at === goal ? ["p"] : [] })),
        { engine },
      );
      const bounds = times.filter(Number.isFinite).flatMap((time) => [time, Math.max(0, time - 1)]);
      const { results } = check(
        graph,
        bounds.map((bound) => `EF<=${bound} p`),
        { engine, count: true },
      );
      expect(results.map((result) => result.satisfyingCount)).toEqual(
        bounds.map((bound) => times.filter((time) => time <= bound).length),
      );
    });
    await fc.assert(property, runs(150));
  });

  it("sums a long chain of the longest durations exactly, without recursion", () => {
    const [length, duration] = [300_000, 2 ** 31 - 1];
    const builder = new DtgBuilder();
    for (let state = 0; state < length; state++) builder.transition(state, state + 1, duration);
    const graph = builder.state(length, ["end"]).build();
    const total = length * duration;
    const suite = ["EF", "AF"].flatMap((op) =>
      ["<=", "<", ">=", ">"].map((relation) => `${op}${relation}${total} end`),
    );
    expect(check(graph, suite, { engine }).results.map((result) => result.holds)).toEqual([
      true,
      false,
      true,
      false,
      true,
      false,
      true,
      false,
    ]);
  });
});

describe("deadlocks", () => {
  const text = "state b done\ninit a\na -> b 2";

  it("end their paths by default, with a warning", async () => {
    const graph = await load(text);
    expect(sat(graph, "AX false")).toEqual(["b"]);
    expect(holds(graph, "EF>2 done")).toBe(false);
    expect(check(graph, "true").warnings).toEqual(['the graph has 1 deadlock ("b"); paths end there']);
  });

  it("can idle, and are still found by the atom", async () => {
    expect(holds(await load(text), "AF>=1000 (done && deadlock)", { deadlock: "idle" })).toBe(true);
  });

  it("can be refused", async () => {
    const graph = await load(text);
    expect((await refusal(() => check(graph, "true", { deadlock: "error" }))).message).toMatch(/1 deadlock/);
    expect((await refusal(() => check(graph, "true", { deadlock: "Idle" }))).code).toBe("usage");
  });
});

describe("the bundled graphs", () => {
  it.each(["crossing", "traffic-lights", "bridge"])("%s satisfies its suite", async (name) => {
    const { results, warnings } = check(
      await loadGraph(root(`datasets/${name}.dtg`)),
      await loadSuite(root(`datasets/${name}.tctl`)),
    );
    expect(results.length).toBeGreaterThan(1);
    expect([results.filter((result) => !result.holds), warnings]).toEqual([[], []]);
  });
});
