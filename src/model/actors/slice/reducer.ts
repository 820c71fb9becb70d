// Slicing for actors. The slice is bisimilar to the model, step for step, so it serves every logic and kind of path.
import { listSome } from "../../../base/text.js";
import type { Reducer } from "../../reduce/reducer.js";
import { ActorModel } from "../model.js";
import { lossesOf } from "./losses.js";
import { projected } from "./projection.js";
import { sliceOf } from "./system.js";

export const sliceActors: Reducer = ({ model: written, observation, dictionary }) => {
  if (!(written instanceof ActorModel)) return {};
  const slice = sliceOf(written.system, observation);
  const losses = slice ? lossesOf(written.system, slice) : [];
  if (!slice || losses.length === 0) return {};
  const model = new ActorModel(slice.system, written.allowDeadlock, dictionary);
  const { length } = written.actors;
  const local = (actor: number, id: number): number =>
    model.locals.intern(projected(written.locals.read(actor, id), written.system, slice, model.program));
  return {
    model,
    note: `dropped ${listSome(losses.map(({ what }) => what))}`,
    onlyPrepares: !losses.some(({ varies }) => varies),
    represent: (state) =>
      state.map((field, at) =>
        at < length ? local(at, field) : field && model.locals.faults.numberOf(written.faultAt(state)),
      ),
  };
};
