// A label is an action or a time step, never both. An interval becomes a transition for each of its durations, which
// means the same.
import { UNBOUNDED } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import { type Written, whatIsLost } from "../format.js";
import { startsLikeTimeStep } from "./time-label.js";

const WIDEST_INTERVAL = 1000;

function durationsOf(min: number, max: number): number[] {
  if (max === UNBOUNDED || min === max) return [min];
  return max - min >= WIDEST_INTERVAL ? [min, max] : Array.from({ length: max - min + 1 }, (_, more) => min + more);
}

/** Quotes and line ends cannot be written, and an action must not read as a time step. */
function instantLabel(action = "tau"): string {
  const label = action.replace(/["\r\n]/g, "'");
  return label.replace(/[^|]+/g, (part) => (startsLikeTimeStep(part) ? `_${part}` : part));
}

function* lines(graph: Graph, count: number): Generator<string> {
  const { min, max } = graph.parts.edges;
  const { starts, targets, edges } = graph.successors();
  yield `des (${graph.initial},${count},${graph.stateCount})\n`;
  for (let state = 0; state < graph.stateCount; state++) {
    for (let slot = starts[state]; slot < starts[state + 1]; slot++) {
      for (const duration of durationsOf(min[edges[slot]], max[edges[slot]])) {
        yield `(${state},"${duration > 0 ? `time +=${duration}` : instantLabel(graph.actionName(edges[slot]))}",${targets[slot]})\n`;
      }
    }
  }
}

export function write(graph: Graph): Written {
  const { min, max } = graph.parts.edges;
  const lost = new Set(whatIsLost(graph, graph.parts.names().prefix === "" ? ["names"] : []));
  let count = 0;
  for (let edge = 0; edge < graph.transitionCount; edge++) {
    count += durationsOf(min[edge], max[edge]).length;
    if (graph.maxDuration(edge) - min[edge] >= WIDEST_INTERVAL)
      lost.add("all but the ends of wide or unbounded intervals, so timed verdicts can differ");
    const action = graph.actionName(edge);
    if (action === undefined) continue;
    if (max[edge] !== 0 && action !== `time +=${min[edge]}`) lost.add("the actions of transitions that take time");
    if (max[edge] === 0 && instantLabel(action) !== action) lost.add("the exact spelling of some actions");
  }
  return { pieces: lines(graph, count), lost: [...lost] };
}
