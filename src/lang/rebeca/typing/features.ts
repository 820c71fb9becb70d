// A model with `featurevar`s is a product line. What stands under a false `@feature` is no part of the product.

import { BOOLEAN } from "../../../model/types.js";
import type { Annotations, ModelTree } from "../syntax/tree.js";
import type { RebecaUnit } from "./unit.js";

export function isPresent(unit: RebecaUnit, { feature }: Annotations): boolean {
  return !feature || unit.constants.constant(feature, BOOLEAN)[0] !== 0;
}

/** Without the absent classes, members and actors. Statements are dropped as they are typed. */
export function productOf(unit: RebecaUnit, tree: ModelTree): ModelTree {
  const present = <T extends Annotations>(items: readonly T[]): T[] => items.filter((item) => isPresent(unit, item));
  const classes = present(tree.classes).map((declaration) => ({
    ...declaration,
    knownRebecs: present(declaration.knownRebecs),
    stateVariables: present(declaration.stateVariables),
    routines: present(declaration.routines),
  }));
  return { ...tree, classes, actors: present(tree.actors) };
}
