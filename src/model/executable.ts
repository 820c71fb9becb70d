// A model of any language, ready to run.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Model } from "../explore/model.js";
import type { DenseTime } from "../graph/dense-time.js";
import type { Graph, Origin } from "../graph/graph.js";
import type { ParsedSuite, Property } from "../logic/suite.js";
import type { ModelFault } from "./fault.js";

export interface LanguageModel extends Model {
  /** What is wrong in a state at which `successors` has stopped the search. A model without it has no findings. */
  faultAt?(state: Int32Array): ModelFault;
  /** Asked after the search. What other threads have noticed must be in the dictionary. */
  warnings(): readonly Diagnostic[];
  /** For a model with real-valued clocks, whose results then say whether they are exact. */
  readonly denseTime?: DenseTime;
  /** With more than one, `initial` is only an entry to these. An E formula is asked of some, as in TChecker. */
  readonly starts?: readonly Int32Array[];
  readonly renamesObserved?: Origin["renamesObserved"];
  /** Given if the option `time: "regions"` would make another graph of the model, which may tell more. */
  readonly regions?: RegionAdvice;
}

export interface RegionAdvice {
  /** Whether a finding may need a delay that is no whole number. */
  readonly mayHideFindings: boolean;
  /** Whether regions can settle a formula. One that may meet a limit there is checked `alone`. */
  canSettle(property: Property, suite: ParsedSuite, suites: readonly ParsedSuite[]): "alone" | boolean;
  /** How many regions are worth trying unasked, to judge by the graph in whole units. */
  budgetFor(graph: Graph): number;
}

/** Of a graph of the model. It is to be asked after the search, which may add warnings to the file's. */
export function originOf(model: LanguageModel, warnings: readonly Diagnostic[]): Origin {
  const { starts = [], denseTime, renamesObserved } = model;
  return {
    warnings: [...warnings, ...model.warnings()],
    ...(starts.length > 1 && { severalInitial: "some for E" }),
    ...(denseTime && { denseTime }),
    ...(renamesObserved && { renamesObserved }),
  };
}

/** In a state at which the model has stopped the search. */
export function faultIn(model: LanguageModel, state: Int32Array): ModelFault {
  if (!model.faultAt) throw new Error("a model without findings has stopped a search");
  return model.faultAt(state);
}
