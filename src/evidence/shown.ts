// Compares what a trace shows of its states with what the model has in them.
import { quote } from "../base/text.js";
import type { Graph } from "../graph/graph.js";
import type { StateValue, TraceStep } from "../model/trace-step.js";

type Column = "variables" | "propositions";

function namesIn(steps: readonly TraceStep[], column: Column): Set<string> {
  const names = new Set<string>();
  for (const step of steps) for (const name of Object.keys(step[column] ?? {})) names.add(name);
  return names;
}

/** Each step lists what has changed, so a value is wrong as well where its change is missing. */
function firstWrongValue(
  claimed: readonly TraceStep[],
  actual: readonly TraceStep[],
  column: Column,
  isCompared: (name: string) => boolean,
): string | undefined {
  const [shown, real] = [new Map<string, StateValue>(), new Map<string, StateValue>()];
  const absent = column === "propositions" ? false : undefined;
  for (const [at, step] of claimed.entries()) {
    const [said, changed] = [Object.entries(step[column] ?? {}), Object.entries(actual[at][column] ?? {})];
    for (const [name, value] of said) shown.set(name, value);
    for (const [name, value] of changed) real.set(name, value);
    for (const [name] of [...said, ...changed]) {
      const [is, seems] = [real, shown].map((values) => (values.has(name) ? values.get(name) : absent));
      if (is === seems || !isCompared(name)) continue;
      if (is === undefined) return `step ${at}: the model has no value for ${quote(name)}`;
      return `step ${at}: ${quote(name)} is ${is}, ${seems === undefined ? "which the trace leaves out" : `not ${seems}`}`;
    }
  }
  return undefined;
}

/** Unless the trace is complete, only the names count that both have: a copy of a graph may have lost its variables. */
export function misshown(
  claimed: readonly TraceStep[],
  actual: readonly TraceStep[],
  graph: Graph,
  isComplete: boolean,
): string | undefined {
  // The times of a run through regions follow from its clocks.
  const mistimed = claimed.findIndex(
    ({ time, fraction }, at) =>
      time !== actual[at].time || (fraction !== actual[at].fraction && (isComplete || fraction !== undefined)),
  );
  if (mistimed >= 0) return `step ${mistimed}: the clocks put it at another time`;
  const [variables, propositions] = [namesIn(claimed, "variables"), namesIn(claimed, "propositions")];
  const known = namesIn(actual, "variables");
  return (
    firstWrongValue(claimed, actual, "variables", (name) => isComplete || (variables.has(name) && known.has(name))) ??
    firstWrongValue(
      claimed,
      actual,
      "propositions",
      (name) => isComplete || (propositions.has(name) && graph.parts.labels.has(name)),
    )
  );
}
