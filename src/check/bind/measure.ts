import type { StateIndex } from "../../graph/arrays.js";
import type { Extremum } from "../../logic/syntax.js";

/** An expression that is bound to a graph. */
export interface Measure extends Extremum {
  /** Throws where the expression has no value. */
  readonly valueIn: (state: StateIndex) => number;
  /** Given for a clock whose values its language knows in full. No one state shows a value above this. */
  readonly cap?: number;
  readonly foldedAway?: string;
}
