// One walk so far: where it is, and how it got there. Of the states behind it nothing is kept.
import { actorName, NO_ACTOR } from "../../check/ltl/fairness.js";
import { withRoom } from "../../explore/batch.js";
import { CHANGE_WORDS, Outgoing } from "../../explore/outgoing.js";
import { IntList } from "../../graph/arrays.js";
import { finished, mixed } from "../../graph/hash-index.js";
import type { View } from "./view.js";

/** Two words for a field's value, whose sums over all fields tell states apart. */
const firstWord = (field: number, value: number): number => finished(mixed(mixed(field, 0x2545f491), value));
const secondWord = (field: number, value: number): number => finished(mixed(mixed(value, 0x68e31da5), field));

export class Trail {
  /** Of the state at hand. */
  readonly outgoing: Outgoing;
  readonly run = new IntList();
  readonly fingerprint = new Int32Array(2);
  time = 0;
  /** -2 at the start, since -1 is a step without an action. */
  lastAction = -2;
  /** How many different actions it has taken. */
  variety = 0;
  /** By action + 1, how often. */
  private taken: Int32Array = new Int32Array(16);
  private readonly keys: number[] = [];
  private readonly actors: number[] = [];
  private readonly actorNumbers = new Map<string, number>();

  constructor(readonly view: View) {
    this.outgoing = new Outgoing(view.model);
  }

  restart(): void {
    const { view } = this;
    view.state.set(view.model.initial);
    view.forget();
    this.fingerprint.fill(0);
    this.taken.fill(0);
    this.run.length = this.time = this.variety = 0;
    this.lastAction = -2;
    this.outgoing.find(view.state);
  }

  take(transition: number): void {
    const { outgoing, view, fingerprint } = this;
    const [{ changes }, { state }] = [outgoing, view];
    for (let at = outgoing.startOf(transition), end = outgoing.startOf(transition + 1); at < end; at += CHANGE_WORDS) {
      const field = changes[at];
      const value = changes[at + 1];
      fingerprint[0] += firstWord(field, value) - firstWord(field, state[field]);
      fingerprint[1] += secondWord(field, value) - secondWord(field, state[field]);
      state[field] = value;
    }
    this.run.push(transition);
    this.time += outgoing.min(transition);
    this.lastAction = outgoing.action(transition);
    this.taken = withRoom(this.taken, this.lastAction + 2);
    if (this.taken[this.lastAction + 1]++ === 0) this.variety++;
    view.forget();
    outgoing.find(state);
  }

  timesTaken(action: number): number {
    return action + 1 < this.taken.length ? this.taken[action + 1] : 0;
  }

  /** A hash of the action's name. Its number depends on what this thread has met before, so no choice may rest on that. */
  keyOf(action: number): number {
    if (action < 0) return 0;
    if (this.keys[action] === undefined) {
      let hash = 1;
      for (const character of this.view.model.actionName(action))
        hash = mixed(hash, character.codePointAt(0) as number);
      this.keys[action] = finished(hash);
    }
    return this.keys[action];
  }

  actorOf(action: number): number {
    if (action < 0) return NO_ACTOR;
    if (this.actors[action] === undefined) {
      const { actorNumbers } = this;
      const name = actorName(this.view.model.actionName(action));
      if (name !== undefined && !actorNumbers.has(name)) actorNumbers.set(name, actorNumbers.size);
      this.actors[action] = name === undefined ? NO_ACTOR : (actorNumbers.get(name) as number);
    }
    return this.actors[action];
  }
}
