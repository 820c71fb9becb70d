// Symmetry, for each language that can find its own.
import { ActorModel } from "../actors/model.js";
import { analyseActors } from "../actors/symmetry/analysis.js";
import type { Reducer } from "../reduce/reducer.js";
import { outcomeOf } from "./outcome.js";

export const reduceSymmetry: Reducer = (given) => {
  const { base, observation } = given;
  return outcomeOf(given, base instanceof ActorModel ? analyseActors(base, observation) : undefined);
};
