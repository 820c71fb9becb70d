// Skips the orders of independent steps that no formula can see. ample.ts says why that is sound.
import { ActorModel } from "../actors/model.js";
import { actorAmpleSets } from "../actors/orders/ample-sets.js";
import { NetworkModel } from "../automata/model.js";
import { networkAmpleSets } from "../automata/orders/ample-sets.js";
import type { LanguageModel } from "../executable.js";
import { isNetModel } from "../net.js";
import type { Observation } from "../reduce/observation.js";
import { type Reducer, wrapped } from "../reduce/reducer.js";
import { type AmpleSets, obstacleIn } from "./ample.js";
import { netAmpleSets } from "./nets.js";
import { pays } from "./trial.js";

/** Or why there are none. Undefined for a language that supplies no facts. */
export function ampleSetsOf(model: LanguageModel, observation: Observation): AmpleSets | string | undefined {
  const obstacle = obstacleIn(observation);
  if (model instanceof ActorModel) return obstacle ?? actorAmpleSets(model, observation);
  if (isNetModel(model)) return obstacle ?? netAmpleSets(model, observation);
  return model instanceof NetworkModel ? (obstacle ?? networkAmpleSets(model, observation)) : undefined;
}

export const reduceOrders: Reducer = ({ model, base, observation }) => {
  const sets = ampleSetsOf(base, observation);
  if (typeof sets === "string") return { note: `every order of steps is followed, since ${sets}` };
  if (!sets || !pays(sets, base)) return {};
  return {
    model: wrapped(model, { successors: (state, out) => sets.successors(state, out) }),
    note: "independent steps that no formula sees are taken in one order",
  };
};
