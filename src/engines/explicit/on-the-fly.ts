// Explores only as far as some formulas need. They are checked each time the search has doubled, so all the checks
// together cost about as much as two of the last.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError, requireWhole } from "../../base/errors.js";
import { requireMemory } from "../../base/limits.js";
import { formatCount } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import { checking } from "../../check/check.js";
import type { CheckOptions } from "../../check/options.js";
import type { CheckResult } from "../../check/results.js";
import { Sessions } from "../../check/run/session.js";
import { EarliestFirst } from "../../explore/earliest-first.js";
import type { Model } from "../../explore/model.js";
import { Search, type SearchOptions } from "../../explore/search.js";
import { Graph, type Origin } from "../../graph/graph.js";
import type { Names } from "../../graph/names.js";
import { type Formulas, suitesOf } from "../../logic/parse.js";

export interface OnTheFlyOptions extends Omit<CheckOptions, "count" | "sat" | "trace"> {
  /**
   * Explores in order of earliest time, until these formulas are decided or a limit is reached; the rest is left as a
   * frontier. Give `check` the same semantics, such as `paths`, `fair` and `fold`.
   */
  readonly exploreFor?: Formulas;
}

export interface RepeatOptions {
  /** Repeats an earlier search on the fly, which expanded this many states. */
  readonly expanded?: number;
}

export interface InterimOptions {
  /** Is shown each graph that decides some of the formulas but not all, with their verdicts. */
  readonly onInterim?: (graph: Graph, results: readonly CheckResult[]) => Work<void>;
}

type Options = SearchOptions & OnTheFlyOptions & RepeatOptions & InterimOptions;

/** What a model's graph needs besides its states and transitions. Asked each time that one is built. */
export interface Description {
  readonly names?: Names;
  readonly origin: Origin;
  /** Whether later states may bring new values of strings, so that a name unknown so far need be no slip. */
  readonly mayGainNames?: boolean;
}

/** A smaller search is over sooner than one more check. */
const FIRST_CHECK = 32;
/** For each state and transition so far. It covers the caller's check too, for which the search must leave room. */
const BYTES_TO_DOUBLE = { state: 200, transition: 120 };

export function isOnTheFly({ exploreFor, expanded }: Options): boolean {
  return exploreFor !== undefined || expanded !== undefined;
}

export function withWarning(graph: Graph, warning: Diagnostic): Graph {
  const { parts } = graph;
  return new Graph({ ...parts, origin: { ...parts.origin, warnings: [...graph.diagnostics, warning] } });
}

export class OnTheFly {
  readonly search: Search;
  private readonly order: EarliestFirst;
  private mayGainNames = false;

  constructor(
    model: Model,
    private readonly options: Options,
    private readonly describe: (search: Search) => Work<Description>,
  ) {
    requireWhole("maxStates", options.maxStates, 1);
    this.search = new Search(model, { ...options, maxStates: undefined });
    this.search.needsAllStates = false;
    this.order = new EarliestFirst(this.search, options.maxStates);
  }

  /** The graph is not folded, whatever the options say. */
  *run(): Work<Graph> {
    const { expanded, exploreFor = [] } = this.options;
    const graph = yield* expanded === undefined ? this.untilDecided(suitesOf(exploreFor)) : this.upTo(expanded);
    this.search.states.seal();
    return graph;
  }

  private *untilDecided(formulas: ReturnType<typeof suitesOf>): Work<Graph> {
    const { order, search, options } = this;
    // Without a formula the search is one for findings, which nothing short of its end decides.
    const canDecide = formulas.some((suite) => suite.properties.length > 0);
    let checked: Graph | undefined;
    try {
      for (let size = FIRST_CHECK; ; size *= 2) {
        const graph = yield* this.upTo(size);
        if (order.isFull && search.stoppedAt === undefined)
          return withWarning(
            graph,
            diagnostic(
              "limit",
              `the search ended at its limit of ${formatCount(options.maxStates ?? 0)} states, at time ${formatCount(search.timeReached?.() ?? 0)}`,
            ),
          );
        if (order.isOver || (canDecide && (yield* this.decides(graph, formulas)))) return graph;
        checked = graph;
        const bytes = BYTES_TO_DOUBLE.state * graph.stateCount + BYTES_TO_DOUBLE.transition * graph.transitionCount;
        requireMemory(bytes, "doubling it again");
      }
    } catch (error) {
      if (!checked || !(error instanceof DtgError) || error.code !== "limit" || search.stoppedAt !== undefined)
        throw error;
      // The search may have broken off in the middle of a batch.
      return withWarning(checked, diagnostic("limit", `the search ended at a limit: ${error.reason}`));
    }
  }

  private *upTo(expanded: number): Work<Graph> {
    yield* this.order.expandUpTo(expanded);
    const { names, origin, mayGainNames = false } = yield* this.describe(this.search);
    this.mayGainNames = mayGainNames;
    return yield* this.order.graph(origin, names);
  }

  private *decides(graph: Graph, formulas: Formulas): Work<boolean> {
    const options = { ...this.options, count: false, sat: false, trace: false, onProgress: undefined };
    const sessions = new Sessions();
    try {
      const { results } = yield* checking(graph, formulas, options, sessions);
      const unknown = results.filter(({ verdict }) => verdict === "unknown").length;
      if (unknown > 0 && unknown < results.length && this.options.onInterim)
        yield* this.options.onInterim(graph, results);
      return unknown === 0;
    } catch (error) {
      if (this.mayGainNames && error instanceof DtgError && error.code === "name") return false;
      throw error;
    } finally {
      sessions.close();
    }
  }
}
