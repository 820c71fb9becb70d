import { inSlices, type Work } from "../base/work.js";
import type { Bits } from "./arrays.js";
import { members } from "./bits.js";
import { Draft } from "./draft.js";
import type { Graph, Origin } from "./graph.js";

/** What stays true of a graph's origin in its product with an observer. */
export function productOrigin({ parts }: Graph): Origin {
  const { denseTime, folded, log, severalInitial } = parts.origin;
  return { warnings: [], denseTime, folded, log, severalInitial };
}

/** The graph with a loop of duration 1 on each state of these sets, which have no transitions. */
export function* withIdleLoops(graph: Graph, sinks: readonly Bits[] = [graph.deadlocks]): Work<Graph> {
  const { edges, names, labels, variables, origin, memory, frontier } = graph.parts;
  const { offsets, sources, min, max } = edges;
  const actions = graph.parts.actions?.();
  const draft = new Draft();
  draft.initial = graph.initial;
  yield* inSlices(graph.stateCount, (start, end) => {
    for (let target = start; target < end; target++) {
      for (let edge = offsets[target]; edge < offsets[target + 1]; edge++) {
        draft.edges.add(sources[edge], target, min[edge], max[edge], actions ? actions.ids[edge] : -1);
      }
    }
  });
  for (const set of sinks) for (const state of members(set)) draft.edges.add(state, state, 1, 1, -1);
  const { engine } = memory;
  return yield* draft.finish({
    engine,
    names: names(),
    actionNames: actions?.names,
    labels,
    variables,
    origin,
    frontier,
  });
}
