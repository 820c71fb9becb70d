// The entry to several initial states, in a snapshot.
import type { Graph } from "../../graph/graph.js";

function isEntered({ parts: { edges }, initial }: Graph): boolean {
  return edges.offsets[initial] < edges.offsets[initial + 1];
}

/** Whether the initial state has the shape of an entry: no transition enters it, and some leave it. */
export function mayBeEntry(graph: Graph): boolean {
  return !isEntered(graph) && graph.parts.edges.outDegrees[graph.initial] > 0;
}

/**
 * Release 0.2 saved the entry of a .tck file, but did not say so. In a graph that was explored from automata or a net,
 * and neither folded nor minimised, no other state has two transitions without an action: it has at most one delay.
 */
export function hasUnmarkedEntry(graph: Graph, isNumbered: boolean): boolean {
  const { edges, origin } = graph.parts;
  const { initial } = graph;
  if (!origin.denseTime || origin.folded || !isNumbered || isEntered(graph) || edges.outDegrees[initial] < 2)
    return false;
  for (let edge = edges.sources.indexOf(initial); edge >= 0; edge = edges.sources.indexOf(initial, edge + 1))
    if (edges.max[edge] !== 0 || graph.actionName(edge) !== undefined) return false;
  return true;
}
