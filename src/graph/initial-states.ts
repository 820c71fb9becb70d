// Several initial states. A graph has one `initial`, so here that is an entry: a state that is no part of the system,
// that no transition enters, and from which a step of no time leads to each initial state.
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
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

/** For `--init`. */
export function startingAt(graph: Graph, name: string | undefined): Graph {
  if (name === undefined) return graph;
  if (graph.parts.origin.expanded !== undefined) {
    throw new DtgError("usage", "a graph that is explored on the fly starts in the model's own initial state", {
      remedy: "leave out --init or --on-the-fly",
    });
  }
  const wanted = name.normalize();
  for (let initial = 0; initial < graph.stateCount; initial++)
    if (graph.stateName(initial) === wanted) return startingIn(graph, initial);
  throw new DtgError("name", `the model has no state ${quote(name)}`, { remedy: "check the name given with --init" });
}
