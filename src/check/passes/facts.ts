// What is worth knowing about a graph before its passes are planned. Each fact is found once, when first asked for.
import { lazy } from "../../base/work.js";
import { narrowType } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";

interface Facts {
  /** How wide a counter must be to hold any out-degree. */
  readonly degreeBytes: () => number;
  /** True only if every state is reachable. It is true for any graph numbered in the order of a search. */
  readonly isRooted: () => boolean;
}

const known = new WeakMap<Graph, Facts>();

function degreeBytes({ parts: { memory, edges }, stateCount }: Graph): number {
  const bits = memory.kernelsFor([edges.outDegrees]).uniteValues(edges.outDegrees, stateCount);
  return narrowType(bits >>> 0).BYTES_PER_ELEMENT;
}

/** Whether the first state is initial, and each of the others has a predecessor before it. */
function isRooted({ parts: { edges }, stateCount, initial }: Graph): boolean {
  const { offsets, sources } = edges;
  for (let state = 1; state < stateCount && initial === 0; state++) {
    const end = offsets[state + 1];
    let edge = offsets[state];
    while (edge < end && sources[edge] >= state) edge++;
    if (edge === end) return false;
  }
  return initial === 0;
}

export function factsOf(graph: Graph): Facts {
  const facts = known.get(graph) ?? {
    degreeBytes: lazy(() => degreeBytes(graph)),
    isRooted: lazy(() => isRooted(graph)),
  };
  known.set(graph, facts);
  return facts;
}
