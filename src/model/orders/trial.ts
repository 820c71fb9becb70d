// Whether skipping orders pays, judged on random runs of the reduced model. They reach deeper than the start of a search
// would. Their seed and length are fixed, so every thread comes to the same judgement.
import { DtgError } from "../../base/errors.js";
import type { Model } from "../../explore/model.js";
import { Random } from "../../generate/random.js";
import type { AmpleSets } from "./ample.js";
import { Recorder } from "./recorder.js";

const STEPS = 250;
/** A poor start ends the trial after both of these. A model that begins with no choice needs longer to show enough. */
const [LEAST_STEPS, LEAST_TRANSITIONS] = [50, 150];
/** If a greater share of the transitions is kept, choosing them costs about as much time as it saves, or more. */
const BREAK_EVEN = 0.7;

export function pays(sets: AmpleSets, model: Model): boolean {
  const [random, recorder, state] = [new Random(1), new Recorder(), model.initial.slice()];
  let hasMoved = false;
  const mover = {
    set(field: number, value: number): void {
      state[field] = value;
      hasMoved = true;
    },
    emit(): void {},
  };
  let [all, kept] = [0, 0];
  try {
    for (let step = 0; step < STEPS; step++) {
      model.successors(state, recorder.start(state));
      all += recorder.count;
      sets.successors(state, recorder.start(state));
      kept += recorder.count;
      if (step >= LEAST_STEPS && all >= LEAST_TRANSITIONS && kept >= BREAK_EVEN * all) return false;
      hasMoved = false;
      if (recorder.count > 0) recorder.replay(random.below(recorder.count), mover);
      // A run has ended also where only time goes on.
      if (!hasMoved && recorder.count <= 1) state.set(model.initial);
    }
  } catch (error) {
    // The search will meet this limit too, and report it.
    if (error instanceof DtgError) return false;
    throw error;
  }
  return kept < BREAK_EVEN * all;
}
