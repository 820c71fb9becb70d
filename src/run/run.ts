// One whole run, from files to JSON: what `dtg check` does, and what each run of a campaign does.

import { DtgError, requireChoice } from "../base/errors.js";
import { runSliced } from "../base/work.js";
import { type AsyncCheckOptions, checkOnThreads } from "../check/check-async.js";
import { semanticsOf } from "../check/options.js";
import { reachWarnings } from "../check/reachable.js";
import { type CheckReport, searchOf, sizeOf } from "../check/results.js";
import { hereAtFirst } from "../check/run/pool-runner.js";
import { noReduction } from "../explore/reduction.js";
import { type InputSource, sourceName } from "../formats/io/input.js";
import type { Dtg } from "../graph/dtg.js";
import { Graph, graphOf } from "../graph/graph.js";
import { FindingError } from "../lang/finding.js";
import { requireFaultless } from "../lang/query-list.js";
import { suitesOf } from "../logic/parse.js";
import type { ParsedSuite, Suite } from "../logic/suite.js";
import { type CheckJson, checkJson } from "../report/json.js";
import { FaultyQueries } from "./faulty-queries.js";
import { formatByExtension, formatNamed, formatNames, languageNamed } from "./formats.js";
import { type LoadOptions, withModel } from "./load.js";
import type { FormatName } from "./registry.js";

export type RunOptions = Omit<LoadOptions, "variablesFor" | "exploreFor"> &
  AsyncCheckOptions & { readonly onTheFly?: boolean };

interface Loaded {
  readonly graph: Dtg;
  /** Those given, and the model's own if those have no formula. */
  readonly suites: readonly ParsedSuite[];
  readonly doubts: readonly string[];
  /** Improves on the check of the graph, if the model's language can. */
  readonly refine?: (report: CheckReport, suites: readonly ParsedSuite[]) => Promise<CheckReport>;
}

function hasFormula(suites: readonly Suite[]): boolean {
  return suites.some((suite) => suite.properties.length > 0);
}

function requireFormula(suites: readonly Suite[], format: FormatName | undefined): void {
  // A model in a language has its run-time errors to be checked for.
  if ((format && languageNamed(format)) || hasFormula(suites)) return;
  requireFaultless(suites);
  const [unchecked] = suites.flatMap((suite) => suite.warnings);
  throw new DtgError("usage", `there is no formula to check${unchecked ? ` (${unchecked})` : ""}`, {
    remedy: "give a suite file, or a formula with -f",
  });
}

function load(
  source: InputSource,
  given: readonly Suite[],
  options: RunOptions,
  faulty: FaultyQueries,
): Promise<Loaded> {
  requireChoice("format", options.format, formatNames("reader"));
  const named = options.format ?? formatByExtension(sourceName(source));
  if (named) requireFormula(given, named);
  const { deadlock, trace, onTheFly, init, signal } = options;
  const allowDeadlock = options.allowDeadlock ?? (deadlock === "end" || deadlock === "idle");
  return withModel(source, { ...options, allowDeadlock }, async (model) => {
    requireFormula(given, model.format);
    const own = hasFormula(given) ? undefined : await model.queries();
    const suites = suitesOf(own ? [...given, own] : given);
    const graphFor = (asked: readonly ParsedSuite[], changes?: LoadOptions): Promise<Graph> =>
      model.graph(
        { suites: asked, variablesFor: trace ? undefined : asked, exploreFor: onTheFly ? asked : undefined },
        changes,
      );
    const graph = await faulty.without(suites, graphFor);
    const isExplored = languageNamed(model.format) || formatNamed(model.format)?.isExplored;
    const doubts = isExplored && init === undefined ? [] : await runSliced(reachWarnings(graph), signal);
    const { refine } = (await languageNamed(model.format)?.module()) ?? {};
    return {
      graph,
      suites,
      doubts,
      refine: refine && ((report, asked) => refine({ graph, suites: asked, report, options, graphFor })),
    };
  });
}

/** The model's own warnings, when a finding has stopped its search. */
export function warningsBeside({ graph }: FindingError): string[] {
  return graph.warnings.filter((warning) => !warning.startsWith("the search was stopped"));
}

export async function runCheck(
  model: InputSource | Dtg,
  given: readonly Suite[],
  options: RunOptions,
): Promise<CheckJson> {
  if (model instanceof Graph) requireFormula(given, undefined);
  if (model instanceof Graph && options.por) throw noReduction();
  const start = performance.now();
  const faulty = new FaultyQueries();
  try {
    const { graph, suites, doubts, refine }: Loaded =
      model instanceof Graph
        ? { graph: model, suites: suitesOf(given), doubts: [] }
        : await load(model as InputSource, given, options, faulty);
    const loaded = performance.now();
    const report = await faulty.without(suites, async (asked) => {
      const first = await checkOnThreads(graph, asked, options, hereAtFirst);
      return refine ? refine(first, asked) : first;
    });
    const warnings = [...doubts, ...report.warnings];
    if (options.onTheFly && !report.onTheFly)
      warnings.push("--on-the-fly has no effect on a graph that is given whole");
    const timings = { loadMs: loaded - start, checkMs: performance.now() - loaded };
    return faulty.addTo(checkJson({ ...report, warnings }, timings));
  } catch (error) {
    if (!(error instanceof FindingError)) throw error;
    const warnings = [...warningsBeside(error), "the search stopped at this finding, so no formula was checked"];
    const report = {
      model: sizeOf(graphOf(error.graph)),
      folded: false,
      ...searchOf(graphOf(error.graph)),
      semantics: semanticsOf(options),
      results: [],
      warnings,
    };
    const timings = { loadMs: performance.now() - start, checkMs: 0 };
    return faulty.addTo({ ...checkJson(report, timings), findings: [error.finding] });
  }
}
