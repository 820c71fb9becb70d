// Ties a trace to the model that its graph was made from, so that it can be run again without that graph.

import type { Model } from "../explore/model.js";
import { Outgoing } from "../explore/outgoing.js";
import { modelOf } from "../explore/stored-states.js";
import { sameInts } from "../graph/arrays.js";
import type { Graph } from "../graph/graph.js";
import type { TraceStep } from "../model/trace-step.js";
import type { Trace } from "./trace.js";

/** The number of the first transition that leads to `target` with the step's action, and if one can, in its time. */
function transitionTo(
  model: Model,
  outgoing: Outgoing,
  state: Int32Array,
  target: Int32Array,
  step: TraceStep,
): number {
  const { action, duration = 0 } = step;
  let found = -1;
  for (let transition = 0; transition < outgoing.count; transition++) {
    outgoing.take(transition, state);
    const arrives = sameInts(state, target);
    outgoing.undo(transition, state);
    const own = outgoing.action(transition);
    if (!arrives || (own < 0 ? undefined : model.actionName(own)) !== action) continue;
    if (outgoing.min(transition) <= duration && duration <= outgoing.max(transition) >>> 0) return transition;
    if (found < 0) found = transition;
  }
  // A deadlock that idles has no transition.
  return outgoing.count === 0 ? 0 : found;
}

/** The trace with its `run`. It stays as it is if its steps are not the model's own from the start, as after folding. */
export function withRun<State>(trace: Trace<State>, graph: Graph): Trace<State> {
  const [model, { parts }, { prefix }] = [modelOf(graph), graph.parts.variables, graph.parts.names()];
  if (!model || !parts || prefix === undefined || graph.initial !== 0 || graph.parts.origin.folded) return trace;
  const [outgoing, state] = [new Outgoing(model), model.initial.slice()];
  const run: number[] = [];
  for (const step of trace.steps.slice(1)) {
    const target = parts.fields(Number(step.state.slice(prefix.length)));
    const transition = transitionTo(model, outgoing.find(state), state, target, step);
    if (transition < 0) return trace;
    run.push(transition);
    state.set(target);
  }
  return { ...trace, run };
}
