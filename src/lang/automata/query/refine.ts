// The choice between integer time and regions. Integer time comes first, since its graph is the smaller and has
// durations. What it leaves uncertain is checked again on regions, if they can tell and are not too many.
import { DtgError } from "../../../base/errors.js";
import { formatCount, quote } from "../../../base/text.js";
import { type Interpreted, interpreterOf } from "../../../check/bind/interpreter.js";
import { checkAsync } from "../../../check/check-async.js";
import { type CheckReport, sizeOf } from "../../../check/results.js";
import type { Graph } from "../../../graph/graph.js";
import type { ParsedSuite, Property } from "../../../logic/suite.js";
import type { FirstCheck } from "../../descriptor.js";
import type { AutomataOptions } from "../options.js";
import type { NetworkModel } from "../run/model.js";
import { clockUnder } from "./bounds.js";
import type { NetworkInterpreter } from "./interpreter.js";
import { translate } from "./translate.js";

/** Regions that nobody has asked for get some seconds if they are likely to fit, and else a fraction of one. */
const MOST_LIKELY_TO_FIT = 5_000_000;
const LEAST_TRIED = 200_000;
/** Clocks that move in step have two or three regions for each whole value. */
const GROWTH_TRIED = 3;
const SAMPLES = 2000;

/** How many regions there are for each whole point, if `count` clocks run independently: twice a Fubini number. */
function regionsPerPoint(count: number): number {
  return [1, 2, 6, 26, 150, 1082, 9366, 94_586][count] ?? 1e6;
}

function budgetFor({ network, caps }: NetworkModel, { graph, fieldsOf }: Interpreted): number {
  const ceilings = new Int32Array(network.clocks.length);
  const stride = Math.ceil(graph.stateCount / SAMPLES);
  let estimate = 0;
  for (let state = 0; state < graph.stateCount; state += stride) {
    const fields = fieldsOf(state);
    caps.ceilings(fields, ceilings);
    // A clock at its cap is above it as soon as it has a fraction.
    estimate +=
      stride * regionsPerPoint(network.clocks.filter(({ field }, clock) => fields[field] + 1 < ceilings[clock]).length);
  }
  const least = Math.min(MOST_LIKELY_TO_FIT, Math.max(LEAST_TRIED, GROWTH_TRIED * graph.stateCount));
  return estimate <= 2 * MOST_LIKELY_TO_FIT ? MOST_LIKELY_TO_FIT : least;
}

/** A property, with its place among the results. */
interface Entry {
  readonly property: Property;
  readonly suite: ParsedSuite;
  readonly at: number;
  readonly isOfClock: boolean;
}

/** The uncertain results that regions can settle. */
function doubtsIn({ report, suites }: FirstCheck<AutomataOptions>, { network }: NetworkModel): Entry[] {
  return suites
    .flatMap((suite) => suite.properties.map((property) => ({ suite, property })))
    .flatMap(({ property, suite }, at) => {
      const { exact, verdict } = report.results[at];
      if (exact || verdict === "unknown" || property.fairBecause) return [];
      const translation = translate(network, property, suite, suites);
      return translation.counting
        ? []
        : { property, suite, at, isOfClock: clockUnder(network, translation) !== undefined };
    });
}

/** The suites with all their definitions, and only these properties. */
function only(entries: readonly Entry[], suites: readonly ParsedSuite[]): ParsedSuite[] {
  return suites.map((suite) =>
    suite.withProperties(entries.filter((entry) => entry.suite === suite).map(({ property }) => property)),
  );
}

function orLimit<Value>(attempt: Promise<Value>): Promise<Value | DtgError> {
  return attempt.catch((error: unknown) => {
    if (error instanceof DtgError && error.code === "limit") return error;
    throw error;
  });
}

async function checkedOn(
  regions: Graph,
  doubts: readonly Entry[],
  first: FirstCheck<AutomataOptions>,
): Promise<CheckReport> {
  const { report, suites, options } = first;
  const results = [...report.results];
  // The states without a transition that count are those of the regions.
  let warnings = report.warnings.filter((warning) => !warning.startsWith("the graph has "));
  // A clock's extreme may lie where regions cannot tell, which must not cost the other results.
  const groups = [
    doubts.filter(({ isOfClock }) => !isOfClock),
    ...doubts.filter(({ isOfClock }) => isOfClock).map((entry) => [entry]),
  ];
  for (const group of groups) {
    const second = await orLimit(checkAsync(regions, only(group, suites), options));
    if (second instanceof DtgError) continue;
    for (const [index, result] of second.results.entries()) {
      if (!result.exact) continue;
      results[group[index].at] = result;
      warnings = warnings.filter((warning) => !warning.startsWith(`${quote(result.name)} holds `));
    }
    warnings.push(...second.warnings);
  }
  return { ...report, regions: sizeOf(regions), results, warnings: [...new Set(warnings)] };
}

export async function refine(first: FirstCheck<AutomataOptions>): Promise<CheckReport> {
  const { graph, report, suites, options } = first;
  const [{ model }, on] = interpreterOf(graph) as [NetworkInterpreter, Interpreted];
  const idles = options.deadlock === "idle" && model.denseTime.mayTimelock;
  if (options.time || options.init !== undefined || options.fold || options.fair || idles) return report;
  const doubts = doubtsIn(first, model);
  // Without a formula the search is one for findings, and integer time may have missed one.
  const seeksFindings = report.results.length === 0 && model.network.strictness !== undefined;
  if (doubts.length === 0 && !seeksFindings) return report;
  const maxStates = options.maxStates ?? budgetFor(model, on);
  const regions = await orLimit(first.graphFor(only(doubts, suites), { time: "regions", maxStates }));
  if (!(regions instanceof DtgError)) return checkedOn(regions, doubts, first);
  const cause = regions.reason.startsWith("too many states: the limit")
    ? `there are more than ${formatCount(maxStates)} regions (${options.maxStates ? "--max-states" : "--time regions"} allows more)`
    : regions.reason;
  const effect = seeksFindings ? "findings were sought in" : "some results are for";
  return { ...report, warnings: [...report.warnings, `${cause}, so ${effect} integer time only`] };
}
