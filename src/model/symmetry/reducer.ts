// Symmetry, for each language that can find its own.
import { ActorModel } from "../actors/model.js";
import { analyseActors } from "../actors/symmetry/analysis.js";
import { NetworkModel } from "../automata/model.js";
import { analyseNetwork } from "../automata/symmetry/analysis.js";
import type { Reducer } from "../reduce/reducer.js";
import { outcomeOf } from "./outcome.js";

export const reduceSymmetry: Reducer = (given) => {
  const { base, observation } = given;
  if (base instanceof ActorModel) return outcomeOf(given, analyseActors(base, observation));
  return base instanceof NetworkModel ? outcomeOf(given, analyseNetwork(base, observation)) : {};
};
