// The exact times of one real run through a path of regions.
//
// A clock is only ever set to a whole number, so it is whole again whenever the time has the fraction that it had then.
// A region says no more than in which order those fractions come round. So the run's fractions are first put in order,
// and then spread evenly over the unit.

import type { NetworkModel } from "../../../model/automata/model.js";
import { fractionText } from "../../../model/fraction.js";

/** A fraction of the time, with the next greater one. */
interface Phase {
  next?: Phase;
}

/** The clocks whose fractions still matter in a state. */
export function runningClocks({ network: { clocks }, caps }: NetworkModel, state: Int32Array): number[] {
  const ceilings = new Int32Array(clocks.length);
  caps.ceilings(state, ceilings);
  return [...clocks.keys()].filter((clock) => state[clocks[clock].field] < ceilings[clock]);
}

/** For each state, the fraction of its time unless that is 0. `isDelay` tells whether the step into one is a delay. */
export function fractionsOn(
  model: NetworkModel,
  states: readonly Int32Array[],
  isDelay: (step: number) => boolean,
): (string | undefined)[] {
  const { network, abstraction, firstRank } = model;
  const zero: Phase = {};
  const wholeAt = network.clocks.map(() => zero);
  let now = zero;
  const afterDelay = (before: Int32Array): Phase => {
    const ranks = new Map(runningClocks(model, before).map((clock) => [wholeAt[clock], before[firstRank + clock]]));
    if (abstraction.metronome) ranks.set(zero, before[firstRank + network.clocks.length]);
    // With no clock whole, it lasts until the one with the greatest fraction is, or with none running for one unit.
    if (!ranks.has(now)) return [...ranks].sort(([, left], [, right]) => right - left)[0]?.[0] ?? now;
    if (!now.next || ranks.has(now.next)) now.next = { next: now.next };
    return now.next;
  };
  const phases = states.map((state, at) => {
    if (at > 0 && isDelay(at)) now = afterDelay(states[at - 1]);
    for (const clock of runningClocks(model, state)) if (state[firstRank + clock] === 0) wholeAt[clock] = now;
    return now;
  });
  const positions = new Map<Phase, number>();
  for (let phase: Phase | undefined = zero; phase; phase = phase.next) positions.set(phase, positions.size);
  return phases.map((phase) =>
    phase === zero ? undefined : fractionText(positions.get(phase) as number, positions.size),
  );
}
