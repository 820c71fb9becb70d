// UPPAAL's `deadlock`: no step is possible, now or after any delay. Time may still pass there.
import type { Successors } from "../../../explore/model.js";
import { type Bits, IntList, type StateIndex } from "../../../graph/arrays.js";
import { add, emptyBits, has } from "../../../graph/bits.js";
import type { Graph } from "../../../graph/graph.js";
import type { NetworkModel } from "../../../model/automata/model.js";

/** Follows a state's delays, as far as they change it. */
class Waiter implements Successors {
  private next = new Int32Array(0);
  private canStep = false;
  private canWait = false;

  constructor(private readonly model: NetworkModel) {}

  reachesStep(start: Int32Array): boolean {
    // With a metronome the delays go round two states for ever, once all clocks are above their caps.
    const recent = [start.slice()];
    for (this.canStep = false; ; recent.length = Math.min(recent.length, 2)) {
      this.canWait = false;
      this.model.successors(recent[0], this);
      if (this.canStep || !this.canWait) return this.canStep;
      if (recent.some((state) => state.every((value, field) => value === this.next[field]))) return false;
      recent.unshift(this.next);
    }
  }

  setAll(next: Int32Array): void {
    if (!this.canStep) this.next = next.slice();
  }

  emit(_min: number, _max: number, action: number): void {
    this.canStep ||= action >= 0;
    this.canWait = true;
  }

  /** Only a fault sets a single field, and that is no deadlock. */
  set(): void {
    this.canStep = true;
  }

  stop(): void {
    this.canStep = true;
  }

  label(): void {}
}

/** The states from which a step can be reached by delays alone. */
export function liveStates(graph: Graph, model: NetworkModel, fieldsOf: (state: StateIndex) => Int32Array): Bits {
  const { stateCount, frontier } = graph;
  const { edges, actions, origin } = graph.parts;
  const live = emptyBits(stateCount);
  const pending = new IntList();
  const note = (state: StateIndex): void => {
    if (has(live, state)) return;
    add(live, state);
    pending.push(state);
  };
  // Only where the graph does not show a state's own transitions is the model asked.
  const waiter = new Waiter(model);
  for (let state = 0; (origin.folded || frontier) && state < stateCount; state++)
    if ((origin.folded || has(frontier as Bits, state)) && waiter.reachesStep(fieldsOf(state))) note(state);
  if (origin.folded) return live;
  const ids = actions?.().ids;
  for (let edge = 0; ids && edge < graph.transitionCount; edge++) if (ids[edge] >= 0) note(edges.sources[edge]);
  // The source of a step is live already, so following all transitions backwards follows the delays.
  while (pending.length > 0) {
    const state = pending.items[--pending.length];
    for (let edge = edges.offsets[state]; edge < edges.offsets[state + 1]; edge++) note(edges.sources[edge]);
  }
  return live;
}
