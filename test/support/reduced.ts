// Compares reduced searches with the whole graph. The tests of each reduction bring their own models and formulas.
import { expect } from "vitest";
import { runNow } from "../../src/base/work.js";
import { check } from "../../src/check/check.js";
import { exploreModel } from "../../src/engines/explicit/explore.js";
import { liftedFinding, liftedTrace } from "../../src/engines/reduced/lift.js";
import { Onlooker } from "../../src/engines/reduced/observe.js";
import { FindingError } from "../../src/evidence/finding.js";
import { execute } from "../../src/evidence/replay.js";
import { withRun } from "../../src/evidence/run.js";
import { Outgoing } from "../../src/explore/outgoing.js";
import { DtgError, verify } from "../../src/index.js";
import { suitesOf } from "../../src/logic/parse.js";
import { originOf } from "../../src/model/executable.js";
import { NOTHING } from "../../src/model/reduce/observation.js";
import { reduceModel } from "../../src/model/reduce/reductions.js";
import { withModel } from "../../src/run/load.js";

const essence = ({ name, verdict, value, exact }) => ({ name, verdict, value, exact });

/** Counts in how many comparisons a reduction applied, and in how many it saved states. */
export class Tally {
  compared = 0;
  applied = 0;
  smaller = 0;
  traces = 0;

  /** A test in which little was reduced has shown little. */
  expectSmaller(share) {
    expect(this.compared).toBeGreaterThan(0);
    expect(this.smaller / this.compared).toBeGreaterThanOrEqual(share);
  }
}

async function expectReplays(compile, trace, options, tally, finding = undefined) {
  const { model } = await compile({ savedGraph: trace.graph });
  const { fault, last } = execute(model, originOf(model, []), trace, options);
  expect(fault).toBeUndefined();
  tally.traces++;
  if (!finding) return;
  expect(new Outgoing(model).find(last).isStopped).toBe(true);
  expect(model.faultAt(last)).toMatchObject({ kind: finding.kind, message: finding.message });
}

const orFinding = (exploring) =>
  exploring.catch((error) => {
    if (error instanceof FindingError) return error;
    throw error;
  });

/** One formula or none, with the named reductions alone, and without the engine's grouping. */
async function compareAlone(compile, formula, options, only, tally, wholeOf) {
  const suites = suitesOf(formula ?? []);
  const written = await compile({ suites });
  const whole = await wholeOf(suites, written);
  const [property] = suites[0]?.properties ?? [];
  const observation = property ? new Onlooker(written.model, suites, options).observe(property, suites[0]) : NOTHING;
  const reduced = await reduceModel(written.model, { observation, only }, written.dictionary);
  tally.compared++;
  if (reduced.layers.length === 0) return;
  tally.applied++;
  const graph = await orFinding(exploreModel({ ...written, model: reduced.model }, options));
  const story = `${formula}; ${reduced.notes.join("; ")}`;
  expect(graph instanceof FindingError, story).toBe(whole instanceof FindingError);
  if (graph instanceof FindingError) {
    if (graph.graph.stateCount < whole.graph.stateCount) tally.smaller++;
    const finding = runNow(liftedFinding(reduced, graph.finding));
    return expectReplays(compile, finding.trace, options, tally, finding);
  }
  if (graph.stateCount < whole.stateCount) tally.smaller++;
  expect(graph.deadlockCount > 0, story).toBe(whole.deadlockCount > 0);
  if (!property) return;
  const [expected, actual] = [whole, graph].map((some) => check(some, suites, { ...options, trace: true }).results[0]);
  expect(essence(actual), story).toEqual(essence(expected));
  if (!actual.trace) return;
  const { trace } = runNow(liftedTrace(reduced, withRun(actual.trace, graph)));
  await expectReplays(compile, trace, options, tally);
}

/** What no reduction may change. Of several findings, another may come first. */
export const verdictsOf = ({ results, findings }) => ({
  results: results.map(essence),
  hasFinding: findings !== undefined,
});

export async function expectTracesReplay(source, { results, findings = [] }, options, tally = new Tally()) {
  const compile = await withModel(source, options, async (model) => model.compile);
  for (const finding of findings) await expectReplays(compile, finding.trace, options, tally, finding);
  for (const { trace } of results) if (trace) await expectReplays(compile, trace, options, tally);
}

async function compareEngines(bytes, formulas, options, tally) {
  const expected = await verify(bytes, formulas, { ...options, method: "graph" });
  const actual = await verify(bytes, formulas, { ...options, method: "reduced", trace: true });
  expect(verdictsOf(actual), actual.notes?.join("\n")).toEqual(verdictsOf(expected));
  await expectTracesReplay(bytes, actual, options, tally);
}

/**
 * Expects the same verdicts, values and findings as on the whole graph, and replays every trace: for each formula with the
 * reductions in `only` (by default all), and then for all the formulas together through `verify`. `given` are the options
 * of `verify`, with `format`. A model whose whole graph is past `maxStates` is skipped.
 */
export async function expectSameWhenReduced(text, formulas, given, { only = undefined, tally = new Tally() } = {}) {
  const bytes = Buffer.from(text);
  const options = { jobs: 1, maxStates: 20_000, allowDeadlock: ["end", "idle"].includes(given.deadlock), ...given };
  const compile = await withModel(bytes, options, async (model) => model.compile);
  let shared: unknown;
  // The graph of a language that reads formulas itself depends on them.
  const wholeOf = async (suites, { model }) => {
    if (model.interpreter || !shared) shared = await orFinding(exploreModel(await compile({ suites }), options));
    return shared;
  };
  try {
    for (const formula of formulas.length > 0 ? formulas : [undefined])
      await compareAlone(compile, formula, options, only, tally, wholeOf);
    await compareEngines(bytes, formulas, options, tally);
  } catch (error) {
    if (!(error instanceof DtgError) || error.code !== "limit") throw error;
  }
  return tally;
}
