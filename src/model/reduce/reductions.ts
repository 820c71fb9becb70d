// Applies the reductions, one round the other.
import type { Dictionary } from "../../explore/dictionary.js";
import type { LanguageModel } from "../executable.js";
import { isNetModel } from "../net.js";
import type { Observation } from "./observation.js";
import type { Reduced, Reducer } from "./reducer.js";

/** Innermost first. Symmetry is last, since it only renames the successors that the others have left. */
export const REDUCTIONS = ["slice", "orders", "symmetry"] as const;
export type ReductionName = (typeof REDUCTIONS)[number];

const REDUCERS: Record<ReductionName, (model: LanguageModel) => Promise<Reducer>> = {
  // Slicing gives a model of the language again.
  async slice(model) {
    if (isNetModel(model)) return (await import("./places.js")).sliceNet;
    if (model.denseTime) return (await import("../automata/slice/reducer.js")).sliceNetwork;
    return (await import("../actors/slice/reducer.js")).sliceActors;
  },
  // Partial orders leave out transitions.
  orders: async () => (await import("../orders/reducer.js")).reduceOrders,
  // Symmetry replaces their targets.
  symmetry: async () => (await import("../symmetry/reducer.js")).reduceSymmetry,
};

/** Plain data, for the recipe. */
export interface ReductionRequest {
  readonly observation: Observation;
  /** By default all. */
  readonly only?: readonly ReductionName[];
}

export interface Layer extends Reduced {
  readonly name: ReductionName;
  readonly inner: LanguageModel;
}

export interface ReducedModel {
  /** The model as written, if no reduction applies. */
  readonly model: LanguageModel;
  /** Innermost first. */
  readonly layers: readonly Layer[];
  readonly notes: readonly string[];
}

export async function reduceModel(
  written: LanguageModel,
  { observation, only = REDUCTIONS }: ReductionRequest,
  dictionary: Dictionary,
): Promise<ReducedModel> {
  let [model, base] = [written, written];
  const layers: Layer[] = [];
  const omissions: string[] = [];
  for (const name of REDUCTIONS.filter((some) => only.includes(some))) {
    const outcome = (await REDUCERS[name](base))({ model, base, observation, dictionary });
    if (!outcome.model) {
      if (outcome.note) omissions.push(outcome.note);
      continue;
    }
    layers.push({ ...outcome, name, inner: model });
    model = outcome.model;
    if (name === "slice") base = model;
  }
  if (layers.every(({ onlyPrepares }) => onlyPrepares)) return { model: written, layers: [], notes: omissions };
  return { model, layers, notes: [...layers.map(({ note }) => note), ...omissions] };
}
