// What a reduction is: it wraps a model in a smaller one, which no observed formula can tell from it. The smaller one
// reaches a finding, or a deadlock, exactly if the other does, and each of its runs stands for one of the other's, step
// for step and with the same durations.
import type { Dictionary } from "../../explore/dictionary.js";
import type { LanguageModel } from "../executable.js";
import type { Observation } from "./observation.js";

export interface Reducible {
  /** The model to wrap, as the earlier reductions have left it. */
  readonly model: LanguageModel;
  /** The language's own model, after slicing, to be analysed. `model` has its states, and perhaps fewer transitions. */
  readonly base: LanguageModel;
  readonly observation: Observation;
  readonly dictionary: Dictionary;
}

export interface Reduced {
  readonly model: LanguageModel;
  /** What was done, in a line. */
  readonly note: string;
  /** Set if it saves no state by itself, and is only worth having for the sake of a later reduction. */
  readonly onlyPrepares?: boolean;
  /** The state that stands for one of the wrapped model, which it leaves as it is. By default that same state. */
  represent?(state: Int32Array): Int32Array;
  /**
   * In place of `represent`, where states that are alike may be given different representatives. The result follows one
   * run from the start. It is told the number of each transition taken in `model`, and gives the state that the run has
   * then reached in the wrapped model.
   */
  follow?(): (transition: number) => Int32Array;
  /** Whether this renaming of some actors extends to a symmetry of the wrapped model that keeps its initial state. */
  isSymmetry?(renaming: ReadonlyMap<string, string>): boolean;
}

/** The note says why, if the user may want to know. */
export interface LeftOut {
  readonly model?: undefined;
  readonly note?: string;
}

/** It runs on every thread, and before every search of `dtg verify`: where it has nothing to gain it must say so quickly. */
export type Reducer = (given: Reducible) => Reduced | LeftOut;

/** A model like another, but for its successors and any other `changes`. */
export function wrapped(
  model: LanguageModel,
  changes: Pick<LanguageModel, "successors"> & Partial<LanguageModel>,
): LanguageModel {
  const { initial, propositions, variables, actors, constants, definitions, interpreter, mayBeSlow } = model;
  return {
    ...{ initial, propositions, variables, actors, constants, definitions, interpreter, mayBeSlow },
    denseTime: model.denseTime,
    starts: model.starts,
    regions: model.regions,
    actionName: model.actionName.bind(model),
    warnings: model.warnings.bind(model),
    labels: model.labels?.bind(model),
    stateName: model.stateName?.bind(model),
    stateValue: model.stateValue?.bind(model),
    faultAt: model.faultAt?.bind(model),
    adviceAtLimit: model.adviceAtLimit?.bind(model),
    requireFinite: model.requireFinite?.bind(model),
    ...changes,
  };
}
