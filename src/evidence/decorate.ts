// From a path of indices to a trace of names and changes.

import type { EdgeIndex, StateIndex } from "../graph/arrays.js";
import { has } from "../graph/bits.js";
import type { Graph } from "../graph/graph.js";
import { elementCount, indexText, type ValueType } from "../graph/variables.js";
import { interpreterOf } from "../model/interpreter.js";
import type { StateValue, TraceStep } from "../model/trace-step.js";
import type { Trace, TraceRepeat } from "./trace.js";

export interface PathStep {
  readonly state: StateIndex;
  /** -1 for the first step. */
  readonly edge: EdgeIndex;
  readonly duration: number;
  time: number;
  marks?: string[];
  deadline?: number;
}

interface IndexPath {
  readonly graph: Graph;
  readonly steps: readonly PathStep[];
  readonly repeats?: readonly TraceRepeat[];
  readonly loop?: number;
  readonly isDeadlocked?: boolean;
}

function shown(type: ValueType, value: number, actors: readonly string[]): StateValue {
  if (type === "actor") return actors[value] ?? null;
  return type === "boolean" ? value !== 0 : Number.isFinite(value) ? value : String(value);
}

type Changes = Pick<TraceStep, "propositions" | "variables">;

function changeReader(graph: Graph): (state: StateIndex, before: StateIndex | undefined) => Changes {
  const { labels, variables } = graph.parts;
  const columns = [...variables.columns].flatMap(([name, { type, shape, open }]) =>
    open ? [{ name, type, shape, read: open() }] : [],
  );
  return (state, before) => {
    const propositions: [string, boolean][] = [];
    for (const [name, bits] of labels) {
      if (has(bits, state) !== (before !== undefined && has(bits, before))) propositions.push([name, has(bits, state)]);
    }
    const values: [string, StateValue][] = [];
    for (const { name, type, shape, read } of columns) {
      for (let element = 0, count = elementCount(shape); element < count; element++) {
        const value = read(state, element);
        if (before !== undefined && Object.is(value, read(before, element))) continue;
        values.push([name + indexText(shape, element), shown(type, value, variables.actors)]);
      }
    }
    return {
      ...(propositions.length > 0 && { propositions: Object.fromEntries(propositions) }),
      ...(values.length > 0 && { variables: Object.fromEntries(values) }),
    };
  };
}

export function decorate({ graph, steps, repeats = [], loop, isDeadlocked }: IndexPath, kind: Trace["kind"]): Trace {
  const changes = changeReader(graph);
  const { stateValue } = graph.parts.variables;
  const decorated = steps.map(({ state, edge, duration, time, marks, deadline }, index): TraceStep => {
    const action = edge < 0 ? undefined : graph.actionName(edge);
    const step = {
      state: graph.stateName(state),
      time,
      ...(edge >= 0 && { duration }),
      ...(action !== undefined && { action }),
      ...changes(state, steps[index - 1]?.state),
      ...(marks && { marks }),
      ...(deadline !== undefined && { deadline }),
    };
    return stateValue ? Object.defineProperty(step, "value", { value: stateValue(state) }) : step;
  });
  const trace = {
    kind,
    steps: decorated,
    ...(repeats.length > 0 && { repeats }),
    ...(loop !== undefined && { loop }),
    ...(isDeadlocked && { deadlock: true }),
  };
  const [interpreter, on] = interpreterOf(graph) ?? [];
  if (!interpreter || !on) return trace;
  const states = steps.map(({ state }) => state);
  return { ...trace, ...interpreter.annotate(trace, states, on) };
}
