// Confirms that a trace is a timed path of a model, and shows its values rightly. No kernel and no verdict is involved.
import { quote } from "../base/text.js";
import { runNow } from "../base/work.js";
import { graphAlong } from "../explore/along.js";
import type { Model } from "../explore/model.js";
import { modelOf } from "../explore/stored-states.js";
import type { EdgeIndex, StateIndex } from "../graph/arrays.js";
import { has } from "../graph/bits.js";
import { withIdleLoops } from "../graph/derive.js";
import type { Dtg } from "../graph/dtg.js";
import { type Graph, graphOf, type Origin } from "../graph/graph.js";
import { initialStatesOf } from "../graph/initial-states.js";
import type { TraceStep } from "../model/trace-step.js";
import { decorate, type PathStep } from "./decorate.js";
import { misshown } from "./shown.js";
import type { Trace } from "./trace.js";

interface ReplayOptions {
  readonly deadlock?: "end" | "idle" | "error";
}

export function statesByName(graph: Graph, steps: readonly TraceStep[]): Map<string, StateIndex> {
  const wanted = new Set(steps.map((step) => step.state));
  const found = new Map<string, StateIndex>();
  for (let state = 0; state < graph.stateCount && found.size < wanted.size; state++) {
    const name = graph.stateName(state);
    if (wanted.has(name)) found.set(name, state);
  }
  return found;
}

/** -1 if there is none. */
export function edgeBetween(
  graph: Graph,
  from: StateIndex,
  to: StateIndex,
  fits: (edge: EdgeIndex) => boolean,
): EdgeIndex {
  const { offsets, sources } = graph.parts.edges;
  for (let edge = offsets[to]; edge < offsets[to + 1]; edge++) if (sources[edge] === from && fits(edge)) return edge;
  return -1;
}

/** A trace that is `complete` has every action and value. One that somebody has put together may leave some out. */
function faultIn(
  given: Graph,
  trace: Trace,
  states: ArrayLike<StateIndex>,
  options: ReplayOptions,
  isComplete: boolean,
): string | undefined {
  const graph = options.deadlock === "idle" && given.deadlockCount > 0 ? runNow(withIdleLoops(given)) : given;
  const { steps, repeats = [], loop, deadlock } = trace;
  const startsRight = states[0] === graph.initial || initialStatesOf(graph).includes(states[0]);
  if (!startsRight || steps[0].time !== 0) return "step 0 is not the initial state at time 0";
  const isCycle = (from: number, to: number): boolean => from < to && to < steps.length && states[from] === states[to];
  const broken = repeats.find(
    ({ from, to, count }, index) => !isCycle(from, to) || count < 1 || from < (repeats[index - 1]?.to ?? 0),
  );
  if (broken) return `steps ${broken.from} to ${broken.to} are not a cycle that can be repeated`;
  const repeatEndingAt = new Map(repeats.map((repeat) => [repeat.to, repeat]));
  const path: PathStep[] = [{ state: states[0], edge: -1, duration: 0, time: 0 }];
  for (let at = 1; at < steps.length; at++) {
    const [before, step] = [steps[at - 1], steps[at]];
    const duration = step.duration ?? step.time - before.time;
    const repeat = repeatEndingAt.get(at);
    const start = repeat ? steps[repeat.from].time : 0;
    if (step.time !== start + (before.time + duration - start) * (repeat?.count ?? 1))
      return `step ${at}: the time ${step.time} does not add up`;
    const fits = (edge: EdgeIndex): boolean =>
      graph.parts.edges.min[edge] <= duration &&
      duration <= graph.maxDuration(edge) &&
      (step.action === graph.actionName(edge) || (step.action === undefined && !isComplete));
    const edge =
      Number.isInteger(duration) && at < states.length ? edgeBetween(graph, states[at - 1], states[at], fits) : -1;
    const action = step.action === undefined ? "" : ` with the action ${quote(step.action)}`;
    if (edge < 0)
      return `step ${at}: no transition from ${quote(before.state)} to ${quote(step.state)}${action} takes ${duration}`;
    path.push({ state: states[at], edge, duration, time: step.time });
  }
  if (loop !== undefined && !isCycle(loop, steps.length - 1)) return `the last step does not return to step ${loop}`;
  if (deadlock && !has(graph.deadlocks, states[steps.length - 1])) return "the last state is not a deadlock";
  return misshown(steps, decorate({ graph, steps: path }, trace.kind).steps, graph, isComplete);
}

/** The first step whose name is that of another state in an earlier one, or whose state had another name. */
function misnamed(steps: readonly TraceStep[], states: Int32Array): number {
  const [byName, byState] = [new Map<string, StateIndex>(), new Map<StateIndex, string>()];
  return states.findIndex((state, at) => {
    const name = steps[at].state;
    const isWrong = (byName.get(name) ?? state) !== state || (byState.get(state) ?? name) !== name;
    byName.set(name, state);
    byState.set(state, name);
    return isWrong;
  });
}

export interface Execution {
  /** Why the trace is not that run, if it is not. */
  readonly fault: string | undefined;
  /** The fields of the state in which the run ends. */
  readonly last: Int32Array;
}

/** Runs the model as the trace's `run` says, which takes no graph however large the model is. */
export function execute(model: Model, origin: Origin, trace: Trace, options: ReplayOptions): Execution {
  const { steps, run = [] } = trace;
  const { graph, states } = runNow(graphAlong(model, [run.slice(0, steps.length - 1)], "taken", origin));
  const last = graph.parts.variables.parts?.fields(states[states.length - 1]).slice() as Int32Array;
  if (run.length !== steps.length - 1)
    return { last, fault: `its run has ${run.length} steps, and not ${steps.length - 1}` };
  const [fault, at] = [faultIn(graph, trace, states, options, true), misnamed(steps, states)];
  return {
    last,
    fault: fault ?? (at < 0 ? undefined : `step ${at}: ${quote(steps[at].state)} is not the name of its state`),
  };
}

/** Why a trace is not a timed path of the graph, or undefined if it is one. For a folded check, pass the folded graph. */
export function replay(dtg: Dtg, trace: Trace, options: ReplayOptions = {}): string | undefined {
  const graph = graphOf(dtg);
  if (trace.local) {
    const model = modelOf(graph);
    if (model) return execute(model, graph.parts.origin, trace, options).fault;
    return "its states are numbered for itself, so it needs the model in its own language";
  }
  const indices = statesByName(graph, trace.steps);
  const missing = trace.steps.findIndex((step) => !indices.has(step.state));
  if (missing >= 0) return `step ${missing}: the model has no state ${quote(trace.steps[missing].state)}`;
  return faultIn(
    graph,
    trace,
    trace.steps.map((step) => indices.get(step.state) as StateIndex),
    options,
    false,
  );
}
