// How time passes: in whole ticks, or from region to region (Alur and Dill, "A Theory of Timed Automata").
//
// A clock's field holds 2n at the value n, and 2n + 1 between n and n + 1, so one comparison with 2c serves both. The
// field stops at its ceiling, which stands for all values above the cap. Below that the clock is running. Regions add
// each running clock's rank: 0 without a fraction, and otherwise from 1 in the order of the fractions.

import type { Caps } from "./caps.js";
import type { CompiledNetwork } from "./compiled.js";

export abstract class Time {
  /** What the last delay took. */
  min = 1;
  max = 1;
  protected readonly fields: Int32Array;
  protected readonly ceilings: Int32Array;

  constructor(
    { clocks }: CompiledNetwork,
    protected readonly caps: Caps,
  ) {
    this.fields = Int32Array.from(clocks, ({ field }) => field);
    this.ceilings = new Int32Array(clocks.length);
  }

  /** Moves a state on by the shortest delay that there is. */
  abstract delay(state: Int32Array): void;

  /** Forgets what no longer matters after a step. */
  settle(state: Int32Array): void {
    const { fields, ceilings } = this;
    this.caps.ceilings(state, ceilings);
    for (let clock = 0; clock < fields.length; clock++)
      if (state[fields[clock]] > ceilings[clock]) state[fields[clock]] = ceilings[clock];
  }
}

export class IntegerTime extends Time {
  delay(state: Int32Array): void {
    const { fields } = this;
    for (let clock = 0; clock < fields.length; clock++) state[fields[clock]] += 2;
    this.settle(state);
  }
}

/**
 * A delay between regions takes the whole part of the time on by 0 or 1. To say which takes one more clock, the
 * metronome, which starts again at each whole unit. That multiplies the states, and only divergence needs it.
 */
export class Regions extends Time {
  private readonly rankCount: number;
  private readonly newRanks: Int32Array;

  /** The ranks are the fields from `firstRank` on, with the metronome's last. */
  constructor(
    network: CompiledNetwork,
    caps: Caps,
    private readonly firstRank: number,
    private readonly hasMetronome: boolean,
  ) {
    super(network, caps);
    const { length } = network.clocks;
    this.rankCount = length + Number(hasMetronome);
    this.newRanks = new Int32Array(length + 3);
  }

  delay(state: Int32Array): void {
    const { fields, ceilings, firstRank, rankCount } = this;
    const metronome = firstRank + fields.length;
    this.caps.ceilings(state, ceilings);
    let isWhole = this.hasMetronome && state[metronome] === 0;
    let highest = state[metronome];
    for (let clock = 0; clock < fields.length; clock++) {
      const rank = state[firstRank + clock];
      if (rank > highest) highest = rank;
      if (rank === 0 && state[fields[clock]] < ceilings[clock]) isWhole = true;
    }
    const completesUnit = !isWhole && state[metronome] === highest;
    this.min = Number(completesUnit);
    this.max = Number(completesUnit || !this.hasMetronome);
    // The clocks without a fraction get the least one, or else those with the greatest fraction lose it.
    const moved = isWhole ? 0 : highest;
    for (let clock = 0; clock < rankCount; clock++) {
      const rank = state[firstRank + clock];
      if (rank === moved && clock < fields.length) state[fields[clock]]++;
      if (isWhole || rank === moved) state[firstRank + clock] = isWhole ? rank + 1 : 0;
    }
    this.settle(state);
  }

  override settle(state: Int32Array): void {
    super.settle(state);
    const { fields, ceilings, firstRank, rankCount, newRanks } = this;
    for (let rank = 0; rank < newRanks.length; rank++) newRanks[rank] = 0;
    for (let clock = 0; clock < rankCount; clock++) {
      const isRanked =
        clock === fields.length || ((state[fields[clock]] & 1) === 1 && state[fields[clock]] < ceilings[clock]);
      if (isRanked) newRanks[state[firstRank + clock]] = 1;
      else state[firstRank + clock] = 0;
    }
    newRanks[0] = 0;
    for (let rank = 1; rank < newRanks.length; rank++) newRanks[rank] += newRanks[rank - 1];
    for (let clock = 0; clock < rankCount; clock++) state[firstRank + clock] = newRanks[state[firstRank + clock]];
  }
}
