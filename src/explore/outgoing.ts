// The transitions of one state, for whoever follows a single run. A transition's number is its place in the model's own
// order, which is the same on every thread and in every release.
import { pastLimit } from "../base/limits.js";
import { withRoom } from "./batch.js";
import type { Model, Successors } from "./model.js";

// A transition has the end of its changes, its least and greatest duration, and its action.
const END = 0;
const MIN = 1;
const MAX = 2;
const ACTION = 3;
const TRANSITION_WORDS = 4;
/** A change has its field, the new value and the old one. */
export const CHANGE_WORDS = 3;
const MOST_TRANSITIONS = 2 ** 25;

export class Outgoing implements Successors {
  count = 0;
  /** Whether the model has a finding in the state. */
  isStopped = false;
  changes: Int32Array = new Int32Array(256);
  private changeWords = 0;
  private transitions: Int32Array = new Int32Array(64);
  private source: Int32Array = new Int32Array(0);

  constructor(private readonly model: Model) {}

  /** Replaces what was found before. */
  find(state: Int32Array): this {
    this.source = state;
    this.count = this.changeWords = 0;
    this.isStopped = false;
    this.model.successors(state, this);
    return this;
  }

  min(transition: number): number {
    return this.transitions[TRANSITION_WORDS * transition + MIN];
  }

  max(transition: number): number {
    return this.transitions[TRANSITION_WORDS * transition + MAX];
  }

  action(transition: number): number {
    return this.transitions[TRANSITION_WORDS * transition + ACTION];
  }

  /** Where the transition's `changes` start. They end where the next one's start. */
  startOf(transition: number): number {
    return transition === 0 ? 0 : this.transitions[TRANSITION_WORDS * (transition - 1) + END];
  }

  /** Turns the state, or a copy of it, into the transition's target. */
  take(transition: number, state: Int32Array): void {
    const { changes } = this;
    for (let at = this.startOf(transition), end = this.startOf(transition + 1); at < end; at += CHANGE_WORDS)
      state[changes[at]] = changes[at + 1];
  }

  undo(transition: number, state: Int32Array): void {
    const { changes } = this;
    for (let at = this.startOf(transition), end = this.startOf(transition + 1); at < end; at += CHANGE_WORDS)
      state[changes[at]] = changes[at + 2];
  }

  set(field: number, value: number): void {
    const at = this.changeWords;
    this.changeWords += CHANGE_WORDS;
    if (this.changeWords > this.changes.length) this.changes = withRoom(this.changes, this.changeWords);
    const { changes } = this;
    changes[at] = field;
    changes[at + 1] = value;
    changes[at + 2] = this.source[field];
  }

  setAll(next: Int32Array): void {
    const { source } = this;
    for (let field = 0; field < source.length; field++) if (next[field] !== source[field]) this.set(field, next[field]);
  }

  emit(min: number, max: number, action: number): void {
    const at = TRANSITION_WORDS * this.count++;
    if (at + TRANSITION_WORDS > this.transitions.length) this.grow();
    const { transitions } = this;
    transitions[at + END] = this.changeWords;
    transitions[at + MIN] = min;
    transitions[at + MAX] = max;
    transitions[at + ACTION] = action;
  }

  label(): void {}

  stop(): void {
    this.isStopped = true;
  }

  private grow(): void {
    if (this.count > MOST_TRANSITIONS)
      throw pastLimit(
        "too many transitions from one state",
        MOST_TRANSITIONS,
        "check that the list of successors ends",
      );
    this.transitions = withRoom(this.transitions, TRANSITION_WORDS * this.count);
  }
}
