// Slicing for nets. A place that no transition tests and no formula names only counts, so it may as well stay as it starts.
import { listSome } from "../../base/text.js";
import { enablingTokens, isNetModel, type Net } from "../net.js";
import type { Reducer } from "./reducer.js";

function unreadPlaces({ transitions }: Net): number[] {
  const [changed, read] = [new Set<number>(), new Set<number>()];
  for (const transition of transitions) {
    for (const [place, arcs] of transition.arcs) {
      const [least, most] = enablingTokens(arcs);
      (least > 0 || most < Infinity ? read : changed).add(place);
    }
  }
  return [...changed].filter((place) => !read.has(place));
}

export const sliceNet: Reducer = ({ model, observation }) => {
  if (!isNetModel(model)) return {};
  const { places, transitions } = model.net;
  const dropped = new Set(unreadPlaces(model.net).filter((place) => !observation.variables.has(places[place].name)));
  if (dropped.size === 0) return {};
  const cut = transitions.map((transition) => ({
    ...transition,
    arcs: new Map([...transition.arcs].filter(([place]) => !dropped.has(place))),
  }));
  return {
    model: model.withNet({ ...model.net, transitions: cut }),
    note: `dropped ${listSome([...dropped].map((place) => places[place].name))}`,
    represent: (state) => state.map((tokens, field) => (dropped.has(field) ? model.initial[field] : tokens)),
  };
};
