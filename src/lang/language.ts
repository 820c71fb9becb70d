// What a modelling language provides, and the one way from its source to a graph or to a finding.
import { DtgError } from "../base/errors.js";
import { runSliced, type Work } from "../base/work.js";
import { traceTo } from "../check/trace/reach.js";
import { runBreadthFirst, type Threads } from "../explore/breadth-first.js";
import type { Dictionary } from "../explore/dictionary.js";
import { runFolded } from "../explore/folding.js";
import { type ReductionOptions, reductionFor } from "../explore/reduction.js";
import { Search, type SearchOptions } from "../explore/search.js";
import { add, emptyBits } from "../graph/bits.js";
import { Graph, type Origin } from "../graph/graph.js";
import type { LanguageModel } from "../model/executable.js";
import { folding } from "../reduce/fold.js";
import type { Source } from "../syntax/source.js";
import { FindingError, type ModelFault } from "./finding.js";
import { isOnTheFly, OnTheFly, type OnTheFlyOptions, type RepeatOptions, withWarning } from "./on-the-fly.js";

/** The proposition of the state at which a search was stopped. */
export const STOPPED = "stopped";

export type { LanguageModel };

/** Every thread of a search calls this, with the same source and options, and the same dictionary. */
export type Compile<Options> = (source: Source, options: Options, dictionary: Dictionary) => LanguageModel;

/** The error that ends a search which the model has stopped. `graph` is what was built by then. */
function* findingIn(model: LanguageModel, search: Search, graph: Graph): Work<FindingError> {
  const state = search.stoppedAt as number;
  const { remedy, ...fault } = model.faultAt(search.stored().fields(state));
  const { trace, traceNote } = yield* traceTo(graph, state, fault.message);
  if (!trace) {
    throw new DtgError("limit", `${fault.message}, but ${traceNote}`, { remedy: "make the model smaller to see how" });
  }
  const stopped = emptyBits(graph.stateCount);
  add(stopped, state);
  const labels = new Map([...graph.parts.labels, [STOPPED, stopped]]);
  return new FindingError({ ...fault, trace }, new Graph({ ...graph.parts, labels }), remedy);
}

export interface ModelOptions extends SearchOptions, OnTheFlyOptions, ReductionOptions, RepeatOptions {
  /** What was doubtful about the model's file. */
  readonly warnings?: readonly string[];
}

/** Asked after the search. */
function originOf(model: LanguageModel, { warnings = [] }: ModelOptions): Origin {
  const hasSeveral = model.starts !== undefined && model.starts.length > 1;
  return { warnings: [...warnings, ...model.warnings()], ...(hasSeveral && { severalInitial: "some for E" }) };
}

function* exploringOnTheFly(model: LanguageModel, options: ModelOptions): Work<Graph> {
  const exploration = new OnTheFly(model, options, function* () {
    yield;
    return originOf(model, options);
  });
  const graph = yield* exploration.run();
  if (exploration.search.stoppedAt !== undefined) throw yield* findingIn(model, exploration.search, graph);
  const result = options.fold ? yield* folding(graph) : graph;
  return graph.frontier ? withWarning(result, "findings were sought only in the part that was explored") : result;
}

/** A folded trace would hide the steps that lead to a finding. */
function* exploringUnfolded(
  model: LanguageModel,
  options: ModelOptions,
  threads: Threads | undefined,
  { message, place }: ModelFault,
): Work<Graph> {
  try {
    return yield* exploring(model, { ...options, fold: false, por: false }, threads);
  } catch (error) {
    if (!(error instanceof DtgError) || error.code !== "limit") throw error;
    const reason = `${message}, but the unfolded search for its trace met a limit: ${error.reason}`;
    throw new DtgError("limit", reason, { place, remedy: error.remedy });
  }
}

function* exploring(model: LanguageModel, options: ModelOptions, threads: Threads | undefined): Work<Graph> {
  const reduction = reductionFor(model, options, isOnTheFly(options));
  if (isOnTheFly(options)) return yield* exploringOnTheFly(model, options);
  const search = new Search(model, options);
  const visited = yield* options.fold ? runFolded(search, reduction) : runBreadthFirst(search, threads);
  if (options.fold && search.stoppedAt !== undefined) {
    const fault = model.faultAt(search.stored().fields(search.stoppedAt));
    return yield* exploringUnfolded(model, options, threads, fault);
  }
  const graph = yield* search.finish({
    folded: options.fold === true,
    ...(reduction && { visited: visited as number }),
    ...originOf(model, options),
  });
  if (search.stoppedAt === undefined) return graph;
  throw yield* findingIn(model, search, graph);
}

/** Rejects with a FindingError at the model's first run-time error. */
export async function exploreModel(model: LanguageModel, options: ModelOptions, threads?: Threads): Promise<Graph> {
  const graph = await runSliced(exploring(model, options, threads), options.signal);
  const [{ parts }, { denseTime }] = [graph, model];
  return denseTime ? new Graph({ ...parts, origin: { ...parts.origin, denseTime } }) : graph;
}
