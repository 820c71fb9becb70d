// Results on a graph whose initial states each start a run with a name. The entry to them is left out of what is told.
import { conventionsOf } from "../graph/conventions.js";
import type { Graph } from "../graph/graph.js";
import { initialStatesOf } from "../graph/initial-states.js";
import type { CheckResult } from "./results.js";

/** Adds the name of the run in which the result fails. */
export function toldByRun(graph: Graph, result: CheckResult): CheckResult {
  const { runOf } = conventionsOf(graph);
  if (!runOf || result.verdict !== "fails" || result.extremum) return result;
  const { failsIn } = result;
  const start = failsIn
    ? initialStatesOf(graph).find((state) => graph.stateName(state) === failsIn.first)
    : graph.initial;
  return start === undefined ? result : { ...result, case: runOf(start) };
}
