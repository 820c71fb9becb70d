// What a trace of automata shows beyond any other: the clocks, what each process does, and on regions the time.

import type { NetworkModel } from "../../../model/automata/model.js";
import type { StateValue, TraceStep } from "../../../model/trace-step.js";
import { fractionsOn, runningClocks } from "./fractions.js";

/** A whole number, an open interval such as `(2,3)` or `(20,inf)`, or `inactive`. */
function clockValues({ network, caps }: NetworkModel, state: Int32Array): StateValue[] {
  const ceilings = new Int32Array(network.clocks.length);
  caps.ceilings(state, ceilings);
  return network.clocks.map(({ field }, clock) => {
    const whole = state[field] >> 1;
    if (ceilings[clock] === 0) return "inactive";
    return state[field] % 2 === 0 ? whole : `(${whole},${state[field] === ceilings[clock] ? "inf" : whole + 1})`;
  });
}

/**
 * The whole units that pass in each step of the run that fractions.ts takes. It follows where the fraction of the time
 * lies among the clocks' ranks: at 0, at a rank, or halfway between two.
 */
function durationsOn(
  model: NetworkModel,
  states: readonly Int32Array[],
  isDelayInto: (step: number) => boolean,
): number[] {
  const { firstRank } = model;
  let position = 0;
  return states.slice(1).map((after, at) => {
    const before = states[at];
    const running = runningClocks(model, before);
    const rankIn =
      (state: Int32Array) =>
      (clock: number): number =>
        state[firstRank + clock];
    const ranks = running.map(rankIn(before));
    const isDelay = isDelayInto(at + 1);
    const highest = Math.max(0, ...ranks);
    if (isDelay && ranks.length === 0) return 1;
    if (isDelay && !ranks.includes(0) && position >= highest) {
      position = position === highest ? 0 : 0.5;
      return 1;
    }
    if (!isDelay && position === 0) return 0;
    const below = running.filter((clock) => rankIn(before)(clock) <= position && rankIn(after)(clock) > 0);
    const isLevel = below.some((clock) => rankIn(before)(clock) === position);
    position = Math.max(0, ...below.map(rankIn(after))) + (isLevel ? 0 : 0.5);
    return 0;
  });
}

export function annotatedSteps<Step extends TraceStep>(
  model: NetworkModel,
  steps: readonly Step[],
  states: readonly Int32Array[],
  { isFolded, hasRepeats }: { readonly isFolded: boolean; readonly hasRepeats: boolean },
): Step[] {
  const { abstraction, choosingField, faultField } = model;
  const isDelayInto = (at: number): boolean =>
    steps[at].action === undefined && states[at - 1][choosingField] === 0 && states[at][faultField] === 0;
  const followsRegions = abstraction.time === "regions" && !isFolded;
  const durations = followsRegions && !abstraction.metronome ? durationsOn(model, states, isDelayInto) : undefined;
  const fractions = followsRegions && !hasRepeats ? fractionsOn(model, states, isDelayInto) : [];
  let earlier: StateValue[] = model.network.clocks.map(() => "inactive");
  let time = 0;
  return steps.map((step, at) => {
    const values = clockValues(model, states[at]);
    const clocks = model.network.clocks.flatMap(({ name }, clock) =>
      values[clock] === earlier[clock] ? [] : [[name, values[clock]]],
    );
    const lanes = step.action === undefined ? undefined : model.actions.lanes.get(step.action);
    const duration = durations?.[at - 1];
    earlier = values;
    time += duration ?? 0;
    return {
      ...step,
      ...(duration !== undefined && { time, duration }),
      ...(fractions[at] && { fraction: fractions[at] }),
      ...(clocks.length > 0 && { variables: { ...step.variables, ...Object.fromEntries(clocks) } }),
      ...(lanes && { lanes }),
    };
  });
}
