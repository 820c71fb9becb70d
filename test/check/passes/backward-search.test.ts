import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { runSliced } from "../../../src/base/work.js";
import { checking } from "../../../src/check/check.js";
import { THIS_THREAD } from "../../../src/check/passes/workspace.js";
import { poolRunner } from "../../../src/check/run/pool-runner.js";
import { Sessions } from "../../../src/check/run/session.js";
import { check, generate, tightestBounds } from "../../../src/index.js";
import { Pool } from "../../../src/node/pool.js";
import { naiveCheck } from "../../naive/checker.js";
import {
  anyBounds,
  build,
  formulas,
  formulaText,
  graphs,
  oneSidedBounds,
  runs,
  semantics,
} from "../../support/arbitrary.js";
import { cover, coverings } from "../../support/covering.js";
import { ENGINES, load } from "../../support/tools.js";

const pool = new Pool(3);
afterAll(() => pool.close());

/** One formula at a time, so that each pass has the lanes to itself. */
const RUNNERS = {
  "one lane": THIS_THREAD,
  "three lanes on one thread": { ...THIS_THREAD, lanesFor: () => 3 },
  "three lanes on three threads": poolRunner(pool, 0),
};

async function checkWith(runner, graph, suite, options = {}) {
  const sessions = new Sessions(runner);
  const report = await runSliced(checking(graph, suite, options, sessions));
  sessions.close();
  return report;
}

function firstWrong({ graph, original }, actual, expected) {
  for (let state = 0; state < graph.stateCount; state++)
    if (!Object.is(actual(state), expected[original(state)])) return state;
  return undefined;
}

/** The passes that a formula runs, each with its room. */
async function roomsOf(text, formula, options = { count: true }) {
  const seen = [];
  const run = (job, workspace) => {
    seen.push(`${job.pass} ${job.room} ${job.output.constructor.name}`);
    return THIS_THREAD.run(job, workspace);
  };
  await checkWith({ width: 1, run }, await load(text), formula, options);
  return seen;
}

describe.each(ENGINES)("searches on the %s engine", (engine) => {
  it.each(Object.keys(RUNNERS))("agree with the naive checker on large graphs, in %s", async (name) => {
    const suites = fc.array(formulas(oneSidedBounds, 1), { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(graphs(), coverings, suites, semantics, async (model, shape, suite, options) => {
      const covered = cover(model, shape, engine);
      for (const formula of suite) {
        const [text, expected] = [formulaText(formula), naiveCheck(model, formula, options)];
        const { results } = await checkWith(RUNNERS[name], covered.graph, text, { ...options, engine, sat: true });
        expect(firstWrong(covered, results[0].satisfying.has, expected), text).toBeUndefined();
      }
    });
    await fc.assert(property, runs(25));
  });

  it("give each copy of a state its tightest bounds, with times of either width", async () => {
    const intervals = fc
      .tuple(fc.constantFrom(0, 0, 1, 100, 255, 256, 16_383, 32_766, 32_767), fc.constantFrom(0, 0, 0, 1))
      .map(([min, more]) => [min, Math.min(32_767, min + more)]);
    const property = fc.asyncProperty(graphs({ intervals }), coverings, async (model, shape) => {
      // One state more, with a duration that makes every time wide from the start.
      const wide = await build([...model, { labels: [], steps: [{ to: 0, min: 2 ** 20, max: 2 ** 20 }] }]);
      const covered = cover(model, shape, engine);
      for (const formula of ["E(p U<=? q)", "E(p U>=? q)", "A(p U<=? q)", "A(p U>=? q)"]) {
        const [bounds, expected] = [tightestBounds(covered.graph, formula, { engine }), tightestBounds(wide, formula)];
        expect(
          firstWrong(covered, (state) => bounds[state], expected),
          formula,
        ).toBeUndefined();
      }
    });
    await fc.assert(property, runs(40));
  });

  it("give the verdict of the naive checker when they stop at the initial state", async () => {
    const suites = fc.array(formulas(fc.oneof(fc.constant(undefined), anyBounds)), { minLength: 10, maxLength: 10 });
    const property = fc.asyncProperty(graphs({ most: 5 }), suites, semantics, async (model, suite, options) => {
      const { results } = check(await build(model, { engine }), suite.map(formulaText), { ...options, engine });
      expect(results.map(({ holds }) => holds)).toEqual(suite.map((formula) => naiveCheck(model, formula, options)[0]));
    });
    await fc.assert(property, runs(40));
  });

  it("agree with the naive checker on many goals at once, where all states are reachable and where not", async () => {
    const eventually = fc.record({ op: fc.constantFrom("EF", "AG"), left: formulas(fc.constant(undefined), 1) });
    const suites = fc.array(eventually, { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(graphs({ most: 5 }), suites, semantics, async (model, suite, options) => {
      const graph = await build(model, { engine });
      const expected = suite.map((formula) => naiveCheck(model, formula, options));
      const [whole, initially] = [true, false].map((sat) => check(graph, suite.map(formulaText), { ...options, sat }));
      expect(whole.results.map(({ satisfying }) => model.map((_, state) => satisfying.has(state)))).toEqual(expected);
      expect(initially.results.map(({ holds }) => holds)).toEqual(expected.map(([holds]) => holds));
    });
    await fc.assert(property, runs(50));
  });

  it("find the same times in lanes as alone, over many wide instants", async () => {
    for (const [family, maxDuration] of [
      ["random", 3],
      ["random", 300],
      ["actor", 4],
    ]) {
      const { graph } = generate(family, { states: 100_000, maxDuration, engine });
      const bounds = tightestBounds(graph, "E(safe U<=? p0 && p1 && p2)", { engine });
      const limits = [1, 2, 3, 5, 8, 100, 255, 256, 400];
      const expected = limits.map((limit) => bounds.filter((time) => time <= limit).length);
      const suite = limits.map((limit) => `E(safe U<=${limit} p0 && p1 && p2)`);
      for (const runner of Object.values(RUNNERS)) {
        const { results } = await checkWith(runner, graph, suite, { engine, count: true });
        expect(results.map(({ satisfyingCount }) => satisfyingCount)).toEqual(expected);
      }
    }
  });
});

describe("reachability from the initial state", () => {
  it("needs a search only if some state may be out of reach", async () => {
    const suite = ["EF p", "AG !p || EF (p && !p)"];
    expect(await roomsOf("a -> b 1\nb -> a 1\nstate b p", suite, {})).toEqual([]);
    expect(await roomsOf("a -> a 1\nb -> a 1\nstate b p", suite, {})).toHaveLength(2);
  });
});

describe("a pass's room", () => {
  it("is narrow until a time does not fit", async () => {
    const line = (last) => `state c p\ninit a\na -> b 30000\nb -> c ${last}`;
    expect(await roomsOf(line(2766), "AF<=5 p")).toEqual(["worst 0 Int16Array"]);
    expect(await roomsOf(line(2767), "AF<=5 p")).toEqual(["worst 0 Int16Array", "worst 1 Float64Array"]);
  });

  it("has components only for a cycle that takes no time", async () => {
    const loop = (duration) => `state b p\ninit a\na -> a ${duration}\na -> b 1`;
    expect(await roomsOf(loop(1), "EF>=5 p")).toEqual(["latest 0 Int16Array"]);
    expect(await roomsOf(loop(0), "EF>=5 p")).toEqual(["latest 0 Int16Array", "latest 2 Float64Array"]);
  });

  it("has no times when one bound is all that is asked", async () => {
    const text = "state b p\na -> b 1";
    expect(await roomsOf(text, "EF<=5 p")).toEqual(["earliest 0 Int32Array"]);
    expect(await roomsOf(text, ["EF<=5 p", "EF<=4 p"])).toEqual(["earliest 0 Int16Array"]);
  });
});
