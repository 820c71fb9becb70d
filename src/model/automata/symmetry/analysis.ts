// Finds the processes that may change places, whether a scalar set, a range of ids or a script has made them. Swaps with
// one process generate every permutation of a family, so it is enough to test those: see swaps.ts.
import type { Model } from "../../../explore/model.js";
import type { Observation } from "../../reduce/observation.js";
import { classesOf } from "../../symmetry/families.js";
import type { Analysis, Distinction } from "../../symmetry/outcome.js";
import type { NetworkModel } from "../model.js";
import type { ConditionTyper } from "../orders/ample-sets.js";
import { lookalikesOf } from "./candidates.js";
import { familyOf, NetworkSymmetry } from "./states.js";
import { Swaps } from "./swaps.js";

export function analyseNetwork(model: NetworkModel, observation: Observation): Analysis | undefined {
  const { typed } = model.network;
  if (model.starts.length > 1 || lookalikesOf(typed).length === 0) return undefined;
  const typer = (model as Model).interpreter as Model["interpreter"] & ConditionTyper;
  const conditions = observation.conditions.map((condition) => typer.typed(condition));
  if (conditions.includes(undefined)) return undefined;
  const swaps = new Swaps(
    model,
    conditions.flatMap((parts) => parts ?? []),
  );
  const { sorts, ids, copies } = swaps;
  const symmetryOf = (groups: readonly (readonly number[])[]): NetworkSymmetry =>
    new NetworkSymmetry(model, groups, copies, sorts, (sort) => ids.get(sort.root));
  const groups: number[][] = [];
  const distinctions: Distinction[] = [];
  for (const some of copies) {
    const alike = classesOf(some.members, (one, other) => {
      const place = swaps.obstacle(some, one, other);
      const isCopy = typed.processes[one].family === typed.processes[other].family;
      if (place?.file === typed.processes[one].place.file && isCopy && distinctions.at(-1)?.members !== some.members)
        distinctions.push({ members: some.members, place });
      return !place;
    });
    for (const members of alike.filter(({ length }) => length > 1)) {
      const symmetry = symmetryOf([members]);
      groups.push(
        ...classesOf(members, (one, other) => swaps.isUnseen(some, one, other) && symmetry.keepsCaps(one, other)),
      );
    }
  }
  const movable = groups.filter(({ length }) => length > 1);
  return {
    names: typed.processes.map(({ name }) => name),
    families: movable.map(familyOf),
    distinctions,
    symmetry: () => symmetryOf(movable),
  };
}
