// A model of any language, ready to run.
import type { Model } from "../explore/model.js";
import type { DenseTime } from "../graph/dense-time.js";
import type { ModelFault } from "./fault.js";

export interface LanguageModel extends Model {
  /** What is wrong in a state at which `successors` has stopped the search. */
  faultAt(state: Int32Array): ModelFault;
  /** Asked after the search. What other threads have noticed must be in the dictionary. */
  warnings(): readonly string[];
  /** For a model with real-valued clocks, whose results then say whether they are exact. */
  readonly denseTime?: DenseTime;
  /** With more than one, `initial` is only an entry to these. An E formula is asked of some, as in TChecker. */
  readonly starts?: readonly Int32Array[];
}
