import type { Bits, StateIndex } from "../../graph/arrays.js";
import { sameInts } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { SweepObserver } from "../passes/sweep.js";

interface Repeat {
  readonly from: number;
  readonly period: number;
  readonly to: number;
}

/** All the layers of a sweep, by the time that remains. */
export class History implements SweepObserver {
  private readonly starts: number[] = [-Infinity];
  private readonly layers: Bits[];
  private readonly repeats: Repeat[] = [];

  constructor(overdue: Bits) {
    this.layers = [overdue];
  }

  layer(remaining: number, states: Bits): void {
    if (remaining !== this.repeats.at(-1)?.to && sameInts(states, this.layers[this.layers.length - 1])) return;
    this.starts.push(remaining);
    this.layers.push(states.slice());
  }

  repeat(from: number, period: number, to: number): void {
    this.repeats.push({ from, period, to });
  }

  repeatAround(remaining: number): Repeat | undefined {
    return this.repeats.find(({ from, to }) => from <= remaining && remaining < to);
  }

  /** The layer at a time, and a time from which it has been that. */
  at(remaining: number): { states: Bits; since: number } {
    const repeat = this.repeatAround(remaining);
    const time = repeat ? repeat.from + ((remaining - repeat.from) % repeat.period) : remaining;
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= time) low = middle;
      else high = middle;
    }
    return {
      states: this.layers[low],
      since: remaining - (time - Math.max(this.starts[low], repeat?.from ?? -Infinity)),
    };
  }

  /** The greatest time from `least` to `most` whose layer has the state. */
  latestWith(state: StateIndex, least: number, most: number): number | undefined {
    for (let time = most; time >= least && time > -Infinity; ) {
      const { states, since } = this.at(time);
      if (has(states, state)) return time;
      const repeat = this.repeatAround(time);
      const hasSeenAPeriod = repeat && Math.min(most, repeat.to - 1) - since >= repeat.period;
      time = (hasSeenAPeriod ? repeat.from : since) - 1;
    }
    return undefined;
  }
}
