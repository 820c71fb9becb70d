// Several initial states. A graph has one `initial`, so here that is an entry: a state that is no part of the system,
// that no transition enters, and from which a step of no time leads to each initial state.
import type { Bits, StateIndex } from "./arrays.js";
import { add, emptyBits } from "./bits.js";
import { Graph } from "./graph.js";

/** -1 if the graph has one initial state. */
export function entryOf({ parts, initial }: Graph): StateIndex {
  return parts.origin.severalInitial ? initial : -1;
}

/** The set of the entry alone, for a graph that has one. */
export function entrySetOf({ stateCount, initial }: Graph): Bits {
  const set = emptyBits(stateCount);
  add(set, initial);
  return set;
}

/** The successors of the entry, or else the one initial state. */
export function initialStatesOf(graph: Graph): Int32Array {
  if (!graph.parts.origin.severalInitial) return Int32Array.of(graph.initial);
  const { starts, targets } = graph.successors();
  return targets.subarray(starts[graph.initial], starts[graph.initial + 1]);
}

/** The same graph with another initial state, which is then its only one. */
export function startingIn(graph: Graph, initial: StateIndex): Graph {
  if (initial === graph.initial) return graph;
  const { severalInitial: _, ...origin } = graph.parts.origin;
  const started = new Graph({ ...graph.parts, initial, origin });
  started.successorIndex = graph.successorIndex;
  return started;
}
