// Slicing for a network of automata. The slice runs the network's own code, with the same caps on its clocks. But after
// each step it sets the fields that cannot matter back to their first values: see analysis.ts. Two states that differ only
// in those have the same steps, delays and faults, and these lead to two such states again. So the slice is bisimilar to
// the model, in whole units of time and on regions alike, and it serves every logic and kind of path.
import { listSome } from "../../../base/text.js";
import type { LanguageModel } from "../../executable.js";
import type { Reducer } from "../../reduce/reducer.js";
import { leavesOf } from "../../types.js";
import type { CompiledNetwork } from "../compiled.js";
import { NetworkModel } from "../model.js";
import { SliceAnalysis } from "./analysis.js";

/** One network is tried with several observations. */
const ANALYSES = new WeakMap<CompiledNetwork, SliceAnalysis>();

/** `meta` variables are left out, since they are forgotten anyway. */
function namesOf({ typed, layout }: CompiledNetwork, fields: ReadonlySet<number>): string[] {
  return typed.variables.flatMap(({ variable, isMeta }) => {
    const isAmong = layout.fieldsOf(variable).map((field) => fields.has(field));
    if (isMeta || !isAmong.includes(true)) return [];
    if (!isAmong.includes(false)) return variable.name;
    return leavesOf(variable.type, variable.name).flatMap(({ path }, at) => (isAmong[at] ? path : []));
  });
}

export const sliceNetwork: Reducer = ({ model: written, observation, dictionary }) => {
  if (!(written instanceof NetworkModel)) return {};
  const { network, abstraction, faultField } = written as NetworkModel;
  const analysis = ANALYSES.get(network) ?? new SliceAnalysis(network);
  ANALYSES.set(network, analysis);
  const dead = analysis.deadFields(new Set(observation.fields));
  if (!dead) return {};
  const dropped = namesOf(network, dead.dropped);
  const reset = namesOf(network, new Set(dead.fields.filter((field) => !dead.dropped.has(field))));
  const deeds = [
    ...(dropped.length > 0 ? [`dropped ${listSome(dropped)}`] : []),
    ...(reset.length > 0 ? [`reset ${listSome(reset)} where no longer read`] : []),
  ];
  if (deeds.length === 0) return {};
  const { interpreter, regions } = written as LanguageModel;
  const model = Object.assign(new NetworkModel(network, abstraction, dictionary, dead), { interpreter, regions });
  return {
    model,
    note: deeds.join("; "),
    represent(state) {
      const sliced = state.slice();
      dead.forget(sliced);
      if (state[faultField] !== 0) sliced[faultField] = model.faults.numberOf(written.faultAt(state));
      return sliced;
    },
  };
};
