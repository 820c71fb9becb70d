import { grown, IntList, type StateIndex } from "../graph/arrays.js";

/** A binary heap of states by time, and then by number. */
class TimeHeap {
  size = 0;
  private times = new Float64Array(16);
  private states = new Int32Array(16);

  get earliest(): number {
    return this.times[0];
  }

  push(time: number, state: StateIndex): void {
    if (this.size === this.states.length) {
      this.times = grown(this.times, this.size + 1);
      this.states = grown(this.states, this.size + 1);
    }
    let hole = this.size++;
    for (let parent = (hole - 1) >> 1; hole > 0 && !this.precedes(parent, time, state); parent = (hole - 1) >> 1)
      hole = this.fill(hole, parent);
    this.times[hole] = time;
    this.states[hole] = state;
  }

  pop(): StateIndex {
    const { times, states } = this;
    const first = states[0];
    const last = --this.size;
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      if (this.precedes(child + 1, times[child], states[child])) child++;
      if (!this.precedes(child, times[last], states[last])) break;
      hole = this.fill(hole, child);
    }
    this.fill(hole, last);
    return first;
  }

  private precedes(at: number, time: number, state: StateIndex): boolean {
    return this.times[at] < time || (this.times[at] === time && this.states[at] < state);
  }

  private fill(hole: number, from: number): number {
    this.times[hole] = this.times[from];
    this.states[hole] = this.states[from];
    return from;
  }
}

/**
 * The states that wait to be expanded, in Dijkstra's order. Most transitions take no time, so the states of the present
 * instant are a plain queue, and only later ones pay for the heap. The order does not depend on how many are taken at once.
 */
export class Agenda {
  /** Every state that can be reached earlier has been taken. */
  now = 0;
  /** The earliest known time of each state that has been offered. */
  private times = new Float64Array(16);
  private known = 0;
  private readonly due = new IntList();
  private taken = 0;
  private readonly later = new TimeHeap();

  /** Says that a state can be reached `delay` from now. States must first be offered in the order of their numbers. */
  offer(state: StateIndex, delay: number): void {
    const time = this.now + delay;
    if (state < this.known && this.times[state] <= time) return;
    if (state === this.known && ++this.known > this.times.length) this.times = grown(this.times, this.known);
    this.times[state] = time;
    if (time === this.now) this.due.push(state);
    else this.later.push(time, state);
  }

  /** Up to `most` of the next states, which have one time; none if no state is left. They stay until they are dropped. */
  peek(most: number): Int32Array {
    const { due, later } = this;
    while (this.taken === due.length && later.size > 0) {
      this.taken = 0;
      due.length = 0;
      this.now = later.earliest;
      while (later.size > 0 && later.earliest === this.now) {
        const state = later.pop();
        // Otherwise an earlier way to it was found meanwhile.
        if (this.times[state] === this.now) due.push(state);
      }
    }
    return due.items.subarray(this.taken, Math.min(due.length, this.taken + most));
  }

  drop(count: number): void {
    this.taken += count;
  }
}
