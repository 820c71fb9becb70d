// Turns a trace of a reduced model into one of the model as written. A cycle there may be none here, since it may rename
// actors or change what was dropped, so it is gone round until the real state recurs.
import { formatCount } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import { loopMark } from "../../check/trace/path.js";
import { decorate, type PathStep } from "../../evidence/decorate.js";
import type { Finding } from "../../evidence/finding.js";
import { edgeBetween } from "../../evidence/replay.js";
import type { Explanation, Trace, TraceRepeat } from "../../evidence/trace.js";
import { graphAlong } from "../../explore/along.js";
import { withIdleLoops } from "../../graph/derive.js";
import type { Graph } from "../../graph/graph.js";
import { originOf } from "../../model/executable.js";
import type { ReducedModel } from "../../model/reduce/reductions.js";
import { findingAtEndOf } from "../walk/judge.js";
import { Shadow } from "./shadow.js";

/** That further rounds may add to a trace. */
const MOST_STEPS_ADDED = 20_000;

interface LiftedStep {
  readonly duration?: number;
  readonly action?: string;
  readonly deadline?: number;
  time: number;
  marks?: string[];
}

/** Which round of a cycle gets the marks of its steps. */
type Marking = "marked" | "bare";

class Unrolling {
  readonly steps: LiftedStep[];
  readonly run: number[] = [];
  readonly repeats: TraceRepeat[] = [];
  loop: number | undefined;
  private readonly mostSteps: number;

  constructor(
    private readonly shadow: Shadow,
    private readonly trace: Trace,
  ) {
    this.steps = [{ time: 0 }];
    this.mark(0);
    this.mostSteps = trace.steps.length + MOST_STEPS_ADDED;
  }

  /** False if a repeated part is too long to be written. */
  unroll(): boolean {
    const { loop, steps } = this.trace;
    const end = steps.length - 1;
    if (loop === undefined) return this.follow(0, end, "marked");
    if (!this.follow(0, loop, "marked")) return false;
    const start = this.position;
    const seen = new Map([[this.shadow.state.join(), start]]);
    if (!this.follow(loop, end, "marked")) return false;
    const firstEnd = this.position;
    // The last mark names a step of the reduced trace.
    const [last] = this.steps.slice(-1);
    last.marks = last.marks?.slice(0, -1);
    while (!seen.has(this.shadow.state.join())) {
      seen.set(this.shadow.state.join(), this.position);
      if (this.position < this.mostSteps && this.follow(loop, end, "bare")) continue;
      this.cutAt(firstEnd);
      this.addMark(
        `the steps since step ${start} can be taken again for ever; variables that do not matter here go on changing, and the state has not recurred after ${formatCount(seen.size - 1)} rounds`,
      );
      return true;
    }
    this.loop = seen.get(this.shadow.state.join()) as number;
    this.addMark(loopMark(this.loop, this.steps[this.loop].time === this.steps[this.position].time));
    return true;
  }

  private get position(): number {
    return this.steps.length - 1;
  }

  private follow(from: number, to: number, marking: Marking): boolean {
    for (let at = from; at < to; ) {
      const repeat = this.trace.repeats?.find((some) => some.from === at && some.to <= to);
      if (!repeat) this.take(at + 1);
      else if (!this.repeat(repeat, marking)) return false;
      at = repeat?.to ?? at + 1;
      if (marking === "marked") this.mark(at);
    }
    return true;
  }

  private repeat({ from, to, count }: TraceRepeat, marking: Marking): boolean {
    const seen = new Map<string, number>();
    for (let round = 0; round < count; round++) {
      if (this.position > this.mostSteps) return false;
      seen.set(this.shadow.state.join(), round);
      for (let at = from + 1; at <= to; at++) {
        this.take(at);
        if (marking === "marked" && round === 0 && at < to) this.mark(at);
      }
      const period = round + 1 - (seen.get(this.shadow.state.join()) ?? -Infinity);
      const more = Math.floor((count - round - 1) / period);
      if (more === 0) continue;
      const [first, last] = [this.position - period * (to - from), this.steps[this.position]];
      this.repeats.push({ from: first, to: this.position, count: more + 1 });
      last.time += more * (last.time - this.steps[first].time);
      round += more * period;
      seen.clear();
    }
    return true;
  }

  private take(at: number): void {
    const { duration = 0 } = this.trace.steps[at];
    const { transition, action } = this.shadow.take((this.trace.run as readonly number[])[at - 1]);
    this.run.push(transition);
    this.steps.push({ duration, action, time: this.steps[this.position].time + duration });
  }

  private mark(at: number): void {
    const { marks, deadline } = this.trace.steps[at];
    Object.assign(this.steps[this.position], { marks: marks && [...marks], deadline });
  }

  private addMark(text: string): void {
    const last = this.steps[this.position];
    last.marks = [...(last.marks ?? []), text];
  }

  private cutAt(position: number): void {
    this.steps.length = position + 1;
    this.run.length = position;
    this.repeats.length = this.repeats.filter(({ to }) => to <= position).length;
  }
}

export function* liftedTrace(reduced: ReducedModel, trace: Trace): Work<Explanation> {
  if (reduced.layers.length === 0) return { trace: { ...trace, local: true } };
  const shadow = new Shadow(reduced);
  const unrolling = new Unrolling(shadow, trace);
  if (!trace.run || !unrolling.unroll())
    return { traceNote: "the trace is too long once the variables that do not matter here are restored" };
  const { run, repeats, loop } = unrolling;
  const along = yield* graphAlong(shadow.written, [run], "taken", originOf(shadow.written, []));
  const graph = along.graph.deadlockCount > 0 ? yield* withIdleLoops(along.graph) : along.graph;
  const steps = pathOf(graph, along.states, unrolling);
  const lifted = decorate({ graph, steps, repeats, loop, isDeadlocked: trace.deadlock }, trace.kind);
  return { trace: { ...(trace.bound !== undefined && { bound: trace.bound }), ...lifted, run, local: true } };
}

function pathOf(graph: Graph, states: Int32Array, { steps }: Unrolling): PathStep[] {
  return steps.map(({ time, duration = 0, action, marks, deadline }, at) => ({
    state: states[at],
    edge: at === 0 ? -1 : edgeBetween(graph, states[at - 1], states[at], (edge) => graph.actionName(edge) === action),
    time,
    duration,
    marks: marks?.length ? marks : undefined,
    deadline,
  }));
}

/** Its message too comes from the model as written, since it may name actors and show values. */
export function liftedFinding(reduced: ReducedModel, { trace }: Finding): Work<Finding> {
  const shadow = new Shadow(reduced);
  return findingAtEndOf(
    shadow.written,
    (trace.run ?? []).map((transition) => shadow.take(transition).transition),
  );
}
