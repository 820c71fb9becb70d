// Results on a graph whose initial states each start a run with a name. The entry to them is left out of what is told.

import type { Trace } from "../evidence/trace.js";
import type { StateIndex } from "../graph/arrays.js";
import { conventionsOf } from "../graph/conventions.js";
import type { Graph } from "../graph/graph.js";
import { initialStatesOf } from "../graph/initial-states.js";
import type { CheckResult } from "./results.js";

/** The trace from its second step on, which so must tell all that the first one did. */
function afterEntry({ steps: [entry, first, ...rest], repeats, loop, ...trace }: Trace): Trace {
  const { duration: _, propositions: changed, variables: set, ...step } = first;
  const propositions = Object.entries({ ...entry.propositions, ...changed }).filter(([, isTrue]) => isTrue);
  const start = {
    ...step,
    ...(propositions.length > 0 && { propositions: Object.fromEntries(propositions) }),
    ...((entry.variables || set) && { variables: { ...entry.variables, ...set } }),
  };
  return {
    ...trace,
    steps: [start, ...rest],
    ...(repeats && { repeats: repeats.map(({ from, to, count }) => ({ from: from - 1, to: to - 1, count })) }),
    ...(loop !== undefined && { loop: loop - 1 }),
  };
}

function failingStart(graph: Graph, { verdict, extremum, failsIn }: CheckResult): StateIndex | undefined {
  if (verdict !== "fails" || extremum) return undefined;
  return failsIn ? initialStatesOf(graph).find((state) => graph.stateName(state) === failsIn.first) : graph.initial;
}

/** Adds the name of the run in which the result fails, and starts its trace where its run starts. */
export function toldByRun(graph: Graph, result: CheckResult): CheckResult {
  const { runOf } = conventionsOf(graph);
  if (!runOf) return result;
  const [start, { trace }] = [failingStart(graph, result), result];
  return {
    ...result,
    ...(start !== undefined && { case: runOf(start) }),
    ...(trace && trace.steps.length > 1 && graph.parts.origin.severalInitial && { trace: afterEntry(trace) }),
  };
}
