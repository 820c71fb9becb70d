// The one way from a model in a language to its graph, or to a finding.
import { DtgError } from "../../base/errors.js";
import { runSliced, type Turn, type Work } from "../../base/work.js";
import { traceTo } from "../../check/trace/reach.js";
import { type Finding, FindingError } from "../../evidence/finding.js";
import { withRun } from "../../evidence/run.js";
import { runBreadthFirst, type Threads } from "../../explore/breadth-first.js";
import { runFolded } from "../../explore/folding.js";
import { type ReductionOptions, reductionFor } from "../../explore/reduction.js";
import { Search, type SearchOptions } from "../../explore/search.js";
import { type ThreadOptions, withThreads } from "../../explore/threads.js";
import type { StateIndex } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import { Graph } from "../../graph/graph.js";
import { startingAt } from "../../graph/initial-states.js";
import { faultIn, type LanguageModel, originOf } from "../../model/executable.js";
import type { ModelFault } from "../../model/fault.js";
import { folding } from "../../reduce/fold.js";
import { FINDINGS_IN_PART } from "../inquiry.js";
import type { CompiledModel } from "../subject.js";
import {
  type InterimOptions,
  isOnTheFly,
  OnTheFly,
  type OnTheFlyOptions,
  type RepeatOptions,
  withWarning,
} from "./on-the-fly.js";

/** The proposition of the state at which a search was stopped. */
export const STOPPED = "stopped";

export function stoppedAt(graph: Graph, state: StateIndex): Graph {
  const stopped = emptyBits(graph.stateCount);
  add(stopped, state);
  return new Graph({ ...graph.parts, labels: new Map([...graph.parts.labels, [STOPPED, stopped]]) });
}

export interface ModelOptions
  extends SearchOptions,
    ThreadOptions,
    OnTheFlyOptions,
    ReductionOptions,
    RepeatOptions,
    InterimOptions {
  readonly init?: string;
  readonly turn?: Turn;
  /** Is shown the search, for its size should it never end. */
  readonly onSearch?: (search: Search) => void;
}

function faultThatStopped(model: LanguageModel, search: Search): ModelFault {
  return faultIn(model, search.stored().fields(search.stoppedAt as number));
}

/** In a state of the model's graph at which the model stops. */
export function* findingAt(model: LanguageModel, graph: Graph, state: number): Work<Finding & ModelFault> {
  const fault = faultIn(model, graph.parts.variables.parts?.fields(state) as Int32Array);
  const { trace, traceNote } = yield* traceTo(graph, state, fault.message);
  if (!trace) {
    throw new DtgError("limit", `${fault.message}, but ${traceNote}`, { remedy: "make the model smaller to see how" });
  }
  return { ...fault, trace: withRun(trace, graph) };
}

/** The error that ends a search which the model has stopped. `graph` is what was built by then. */
function* findingIn(model: LanguageModel, search: Search, graph: Graph): Work<FindingError> {
  const state = search.stoppedAt as number;
  const { remedy, ...finding } = yield* findingAt(model, graph, state);
  return new FindingError(finding, stoppedAt(graph, state), remedy);
}

function* exploringOnTheFly({ model, warnings }: CompiledModel, options: ModelOptions): Work<Graph> {
  const exploration = new OnTheFly(model, options, function* () {
    yield;
    return { origin: originOf(model, warnings) };
  });
  options.onSearch?.(exploration.search);
  const graph = yield* exploration.run();
  if (exploration.search.stoppedAt !== undefined) throw yield* findingIn(model, exploration.search, graph);
  const result = options.fold ? yield* folding(graph) : graph;
  return graph.frontier ? withWarning(result, FINDINGS_IN_PART) : result;
}

/** A folded trace would hide the steps that lead to a finding. */
function* exploringUnfolded(
  compiled: CompiledModel,
  options: ModelOptions,
  threads: Threads | undefined,
  { message, place }: ModelFault,
): Work<Graph> {
  try {
    return yield* exploring(compiled, { ...options, fold: false, por: false }, threads);
  } catch (error) {
    if (!(error instanceof DtgError) || error.code !== "limit") throw error;
    const reason = `${message}, but the unfolded search for its trace met a limit: ${error.reason}`;
    throw new DtgError("limit", reason, { place, remedy: error.remedy });
  }
}

function* exploring(compiled: CompiledModel, options: ModelOptions, threads: Threads | undefined): Work<Graph> {
  const { model, warnings } = compiled;
  const reduction = reductionFor(model, options, isOnTheFly(options));
  if (isOnTheFly(options)) return yield* exploringOnTheFly(compiled, options);
  const search = new Search(model, options);
  options.onSearch?.(search);
  const visited = yield* options.fold
    ? runFolded(search, reduction, undefined, threads)
    : runBreadthFirst(search, threads);
  if (options.fold && search.stoppedAt !== undefined)
    return yield* exploringUnfolded(compiled, options, threads, faultThatStopped(model, search));
  const graph = yield* search.finish({
    folded: options.fold === true,
    ...(reduction && { visited: visited as number }),
    ...originOf(model, warnings),
  });
  if (search.stoppedAt === undefined) return graph;
  throw yield* findingIn(model, search, graph);
}

/** Rejects with a FindingError at the model's first run-time error. */
export async function exploreModel(compiled: CompiledModel, asked: ModelOptions): Promise<Graph> {
  const options = { ...asked, maxStates: asked.maxStates ?? compiled.maxStates };
  const graph = await withThreads(compiled.recipe, compiled.dictionary, options, (threads) =>
    runSliced(exploring(compiled, options, threads), options.signal, options.turn),
  );
  return startingAt(graph, options.init);
}
