import { formatCount } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import type { PathStep } from "../../evidence/decorate.js";
import type { TraceRepeat } from "../../evidence/trace.js";
import type { Graph } from "../../graph/graph.js";
import { type Allow, PathFinder, type Slot } from "../../graph/search.js";

const MOST_STEPS = 1_000_000;
const WRITTEN_IN_FULL = 1000;

/** Thrown when the path that explains a verdict cannot be written down. */
export class Unwritable {
  constructor(readonly reason: string) {}
}

/** The path stops where `hold` is false or past the deadline, or is already whole: it loops or deadlocks. */
export type Ending = "broken" | "late" | "whole";

/** A trace as it grows. */
export class Path {
  readonly steps: PathStep[];
  readonly repeats: TraceRepeat[] = [];
  loop: number | undefined;
  isDeadlocked = false;
  private pathFinder: PathFinder | undefined;

  constructor(
    readonly graph: Graph,
    start = graph.initial,
  ) {
    this.steps = [{ state: start, edge: -1, duration: 0, time: 0 }];
  }

  get finder(): PathFinder {
    this.pathFinder ??= new PathFinder(this.graph);
    return this.pathFinder;
  }

  get position(): number {
    return this.steps.length - 1;
  }

  get last(): PathStep {
    return this.steps[this.position];
  }

  /** By default a transition takes as little time as it can. */
  take(slot: Slot, duration?: number): void {
    const { targets, edges } = this.finder.successors;
    this.append({
      state: targets[slot],
      edge: edges[slot],
      duration: duration ?? this.graph.parts.edges.min[edges[slot]],
    });
  }

  /** Takes the transition as slowly as it can; an unbounded one takes `enough`. */
  takeSlowly(slot: Slot, enough: number): void {
    const edge = this.finder.successors.edges[slot];
    const max = this.graph.maxDuration(edge);
    this.take(slot, max < Infinity ? max : Math.max(enough, this.graph.parts.edges.min[edge]));
  }

  follow(slots: readonly Slot[] | undefined): void {
    if (!slots) throw new Error("a verdict has no path to explain it");
    for (const slot of slots) this.take(slot);
  }

  /** Runs the steps since `from`, which form a cycle, `more` more times. */
  repeat(from: number, more: number): void {
    const cycle = this.steps.slice(from + 1);
    if (this.steps.length + more * cycle.length <= WRITTEN_IN_FULL) {
      for (let round = 0; round < more; round++) for (const step of cycle) this.append(step);
    } else if (more > 0) {
      this.repeats.push({ from, to: this.position, count: more + 1 });
      this.last.time = exact(this.last.time + more * (this.last.time - this.steps[from].time));
    }
  }

  mark(text: string): void {
    this.last.marks ??= [];
    this.last.marks.push(text);
  }

  /** Ends the path in a cycle through its last state. If given, `timedFirst` picks a first transition that takes time. */
  *loopWithin(allow: Allow, timedFirst?: Allow): Work<"whole"> {
    const { position } = this;
    const slots = yield* this.finder.cycle(this.last.state, allow, timedFirst);
    if (slots && timedFirst) this.takeSlowly(slots.shift() as Slot, 1);
    this.follow(slots);
    return this.endInLoop(position);
  }

  endInLoop(from: number): "whole" {
    this.loop = from;
    this.mark(loopMark(from, this.last.time === this.steps[from].time));
    return "whole";
  }

  endInDeadlock(): "whole" {
    this.isDeadlocked = true;
    this.mark("a deadlock: the path ends here");
    return "whole";
  }

  private append({ state, edge, duration }: Omit<PathStep, "time">): void {
    if (this.steps.length > MOST_STEPS)
      throw new Unwritable(`the trace has more than ${formatCount(MOST_STEPS)} steps`);
    this.steps.push({ state, edge, duration, time: exact(this.last.time + duration) });
  }
}

export function loopMark(from: number, takesNoTime: boolean): string {
  return `back in the state of step ${from}: this loop goes on for ever${takesNoTime ? ", in zero time" : ""}`;
}

function exact(time: number): number {
  if (time > Number.MAX_SAFE_INTEGER) throw new Unwritable("the trace's times are too large to be exact");
  return time;
}
