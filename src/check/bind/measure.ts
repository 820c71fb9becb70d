import type { StateIndex } from "../../graph/arrays.js";
import type { Extremum } from "../../logic/syntax.js";
import type { GivenTerm } from "../../model/interpreter.js";

/** An expression that is bound to a graph. */
export interface Measure extends Extremum, Pick<GivenTerm, "cap" | "aboveCap"> {
  /** Throws where the expression has no value. */
  readonly valueIn: (state: StateIndex) => number;
  readonly foldedAway?: string;
}
