// A path through a graph that the user extends, or changes from any of its steps on.
import { DtgError } from "../../base/errors.js";
import { Path } from "../../check/trace/path.js";
import { STOPPED } from "../../engines/explicit/explore.js";
import { decorate } from "../../evidence/decorate.js";
import { statesByName } from "../../evidence/replay.js";
import type { Trace } from "../../evidence/trace.js";
import type { EdgeIndex, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Transition } from "../../graph/dtg.js";
import type { Graph } from "../../graph/graph.js";
import type { Slot } from "../../graph/search.js";
import type { TraceStep } from "../../model/trace-step.js";

export interface NextStep extends Omit<Transition, "action"> {
  readonly event: string;
  readonly edge: EdgeIndex;
  readonly target: string;
  /** Such as `!ready` and `level = 3`. */
  readonly changes: readonly string[];
  /** Given if the run goes on this way: how long the step takes there. */
  readonly taken?: number;
}

export interface StepOutlook {
  readonly state: StateIndex;
  /** Those by which the run has come here. */
  readonly edges: readonly EdgeIndex[];
  readonly choices: readonly NextStep[];
  /** How many more there are. */
  readonly unlisted: number;
  /** Why there are none. */
  readonly ending?: "deadlock" | "finding" | "log" | "unexplored";
}

const MOST_CHOICES = 200;

/** Those of a region graph mean nothing. The times of a run through it are worked out from the clocks. */
export function hasDurations(graph: Graph): boolean {
  return graph.parts.origin.denseTime?.has !== "regions";
}

function changesBetween(before: TraceStep, after: TraceStep): string[] {
  const [was, is] = [before, after].map(({ propositions = {} }) => new Set(Object.keys(propositions)));
  const values = new Map(Object.entries(before.variables ?? {}));
  return [
    ...[...is].filter((name) => !was.has(name)),
    ...[...was].filter((name) => !is.has(name)).map((name) => `!${name}`),
    ...Object.entries(after.variables ?? {})
      .filter(([name, value]) => values.get(name) !== value)
      .map(([name, value]) => `${name} = ${value}`),
  ];
}

export class Simulation {
  private readonly path: Path;

  constructor(
    readonly graph: Graph,
    trace?: Trace,
  ) {
    this.path = new Path(graph);
    if (trace) this.follow(trace);
  }

  trace(): Trace {
    return decorate(this.path, "witness");
  }

  stateAt(at: number): StateIndex {
    return this.path.steps[at].state;
  }

  isUnexplored(at: number): boolean {
    return this.graph.frontier !== undefined && has(this.graph.frontier, this.stateAt(at));
  }

  outlook(at: number): StepOutlook {
    const { graph, path } = this;
    const [state, next] = [this.stateAt(at), path.steps.at(at + 1)];
    const { starts, edges } = graph.successors();
    const here = this.valuesIn(state);
    const transitions = graph.transitionsFrom(state);
    const choices = transitions.slice(0, MOST_CHOICES).map((transition, index): NextStep => {
      const [edge, there] = [edges[starts[state] + index], this.valuesIn(transition.to)];
      const { to, min, max } = hasDurations(graph) ? transition : { ...transition, min: 0, max: 0 };
      const event = transition.action ?? (max > 0 || !hasDurations(graph) ? "time passes" : "step");
      const taken = next?.edge === edge ? Math.min(next.duration, max) : undefined;
      return { to, min, max, event, edge, target: there.state, changes: changesBetween(here, there), taken };
    });
    return {
      state,
      edges: path.steps.slice(1, at + 1).map(({ edge }) => edge),
      choices,
      unlisted: transitions.length - choices.length,
      ending: choices.length > 0 ? undefined : this.endingAt(at),
    };
  }

  branch(at: number, choice: number, wanted: number): void {
    const { graph, path } = this;
    const state = this.stateAt(at);
    const { min, max } = graph.transitionsFrom(state)[choice];
    const duration = hasDurations(graph) ? wanted : min;
    if (!Number.isSafeInteger(path.steps[at].time + duration) || duration < min || duration > max)
      throw new DtgError("usage", `this step cannot take ${duration}`, { remedy: "give a whole time in its interval" });
    path.steps.length = at + 1;
    path.repeats.length = path.repeats.filter(({ to }) => to <= at).length;
    path.take(graph.successors().starts[state] + choice, duration);
  }

  private endingAt(at: number): StepOutlook["ending"] {
    if (this.graph.parts.origin.log) return "log";
    const stopped = this.graph.frontier && this.graph.parts.labels.get(STOPPED);
    if (stopped && has(stopped, this.stateAt(at))) return "finding";
    return this.isUnexplored(at) ? "unexplored" : "deadlock";
  }

  /** The first step of a trace has all the values of its state. */
  private valuesIn(state: StateIndex): TraceStep {
    const path = new Path(this.graph);
    path.steps[0] = { ...path.last, state };
    return decorate(path, "witness").steps[0];
  }

  /** The marks are left behind, since they speak of a path that is about to change. */
  private follow({ steps, repeats = [] }: Trace): void {
    const { path } = this;
    const states = statesByName(this.graph, steps);
    path.last.deadline = steps[0].deadline;
    for (const step of steps.slice(1)) {
      const { slot, fits } = this.slotFor(step, states.get(step.state));
      path.take(slot, fits ? step.duration : undefined);
      path.last.deadline = step.deadline;
      if (fits) path.last.time = step.time;
    }
    path.repeats.push(...repeats);
  }

  /** A graph of regions has no times, so there a step's duration fits no transition. */
  private slotFor({ action, duration = 0 }: TraceStep, target: StateIndex | undefined): { slot: Slot; fits: boolean } {
    const { state } = this.path.last;
    const transitions = this.graph.transitionsFrom(state);
    const leadsThere = (transition: Transition): boolean => transition.to === target && transition.action === action;
    const exact = transitions.findIndex((one) => leadsThere(one) && one.min <= duration && duration <= one.max);
    const index = exact >= 0 ? exact : transitions.findIndex(leadsThere);
    if (index < 0) throw new Error("a trace is not a path of its graph");
    return { slot: this.graph.successors().starts[state] + index, fits: exact >= 0 };
  }
}
