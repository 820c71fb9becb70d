import type { Warned } from "../base/diagnostic.js";
import type { Explanation } from "../evidence/trace.js";
import { conventionsOf, type SourceNotes } from "../graph/conventions.js";
import type { StateSet } from "../graph/dtg.js";
import type { Graph } from "../graph/graph.js";
import type { Semantics } from "./options.js";

export interface GraphSize {
  readonly states: number;
  readonly transitions: number;
  readonly deadlocks: number;
  /** How many of the states are unexplored, if any are: their transitions are not known. */
  readonly frontier?: number;
  /** With partial-order reduction: how many states were expanded to find these. */
  readonly visited?: number;
}

/** `unknown` if it depends on what lies beyond the graph's frontier, or on an action or a timer that folding hides. */
export type Verdict = "holds" | "fails" | "unknown";

export interface CheckResult<State = unknown> extends Explanation<State> {
  readonly name: string;
  readonly formula: string;
  /** Given if `formula` is a sentence: the formula that it became. */
  readonly translation?: string;
  /** Whether the formula is known to hold in the initial state. */
  readonly holds: boolean;
  readonly verdict: Verdict;
  /** Set for a formula whose suite has it checked with fairness, whatever the semantics. */
  readonly fair?: true;
  /** For a formula with `?`: the tightest bound that makes it hold, possibly Infinity; null if none does. */
  readonly value?: number | null;
  /** Given for `sup` and `inf`, whose `value` is the extreme; null if no state counts. */
  readonly extremum?: "sup" | "inf";
  /** Given for a model with real-valued clocks: whether the verdict, and any value, is certain in dense time too. */
  readonly exact?: boolean;
  /** In place of a `value` that is unknown: the least and the greatest that it can be, if there is one at all. */
  readonly valueRange?: readonly [least: number, greatest: number];
  /** For a formula that fails on a recorded run: the lines in which its earliest violation starts, and becomes certain. */
  readonly lines?: readonly [first: number, last: number];
  /** For a formula that fails with several initial states: the first in which it does, in how many, and of how many. */
  readonly failsIn?: { readonly first: string; readonly count: number; readonly of: number };
  /** For a formula that fails on one of the named runs of its source: the first of them. */
  readonly case?: string;
  /** The states that are known to satisfy the formula. */
  readonly satisfyingCount?: number;
  readonly satisfying?: StateSet;
  /** With a count, on a graph with a frontier: in how many more states the formula may hold. */
  readonly unknownCount?: number;
}

export interface CheckReport<State = unknown> extends SourceNotes, Warned {
  /** The graph that was checked. */
  readonly model: GraphSize;
  /** Whether that is a folded graph, and if this check did the folding, the size before. */
  readonly folded: boolean;
  readonly unfolded?: GraphSize;
  /** The region graph of timed automata, if it was built as well, for the results that integer time left uncertain. */
  readonly regions?: GraphSize;
  /** Given if the graph was explored on the fly: how many states that expanded, which a replay must repeat. */
  readonly onTheFly?: { readonly expanded: number };
  readonly semantics: Semantics;
  /** In the order given. */
  readonly results: readonly CheckResult<State>[];
}

export function searchOf({ parts: { origin } }: Graph): Pick<CheckReport, "onTheFly"> {
  return origin.expanded === undefined ? {} : { onTheFly: { expanded: origin.expanded } };
}

export function sizeOf(graph: Graph): GraphSize {
  const { visited } = graph.parts.origin;
  const { entry } = conventionsOf(graph);
  const size = {
    states: graph.stateCount - Number(entry !== undefined),
    transitions: graph.transitionCount - (entry === undefined ? 0 : graph.parts.edges.outDegrees[entry]),
    deadlocks: graph.deadlockCount,
  };
  return {
    ...size,
    ...(graph.frontier && { frontier: graph.frontierCount }),
    ...(visited !== undefined && { visited }),
  };
}
