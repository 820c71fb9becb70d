import { requireMemory } from "../base/limits.js";
import { runNow } from "../base/work.js";
import type { Graph } from "../graph/graph.js";
import { entrySetOf } from "../graph/initial-states.js";
import { NO_VARIABLES } from "../graph/variables.js";
import { bisimulation } from "./bisimulation.js";
import { Merger } from "./merger.js";

/** Merges the states that are bisimilar over the propositions to `keep`, by default all. */
export function quotient(graph: Graph, keep: readonly string[] | undefined): Graph {
  const { severalInitial, simplified, log } = graph.parts.origin;
  const labels = new Map((keep ?? graph.propositions).map((name) => [name.normalize(), graph.labelBits(name)]));
  requireMemory(56 * graph.stateCount + 24 * graph.transitionCount, "minimising this graph");
  const { blockOf, blockCount } = bisimulation(graph, [
    ...labels.values(),
    ...(graph.frontier ? [graph.frontier] : []),
    ...(severalInitial ? [entrySetOf(graph)] : []),
  ]);
  const kept = new Int32Array(blockCount);
  const newIndex = new Int32Array(blockCount).fill(-1);
  for (let state = 0, count = 0; state < graph.stateCount; state++) {
    if (newIndex[blockOf[state]] >= 0) continue;
    newIndex[blockOf[state]] = count;
    kept[count++] = state;
  }
  const initial = newIndex[blockOf[graph.initial]];
  kept[initial] = graph.initial;
  const merger = new Merger(graph, kept, false);
  runNow(merger.copy((target, lead) => lead(newIndex[blockOf[target]])));
  const origin = {
    ...graph.parts.origin,
    // A proposition that is absent may now have been dropped, rather than be false everywhere.
    simplified: simplified && !keep,
    // Once the cases of a log share states, a state is no longer one row.
    log: log?.cases === undefined ? log : undefined,
    ...(graph.parts.actions && { droppedActions: true }),
  };
  return runNow(merger.finish(initial, { labels, variables: NO_VARIABLES, origin }));
}
