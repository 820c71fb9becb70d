// Decides whether the symmetry that a language has found may be used, and says so in a line.
import type { Place } from "../../base/errors.js";
import { listSome } from "../../base/text.js";
import type { LeftOut, Reduced, Reducible } from "../reduce/reducer.js";
import type { Family } from "./families.js";
import { quotientOf, type Symmetry } from "./quotient.js";

/** Members of one class or template that the model's text treats differently. */
export interface Distinction {
  readonly members: readonly number[];
  readonly place: Place;
}

export interface Analysis {
  readonly names: readonly string[];
  readonly families: readonly Family[];
  readonly distinctions: readonly Distinction[];
  symmetry(): Symmetry;
}

function familyText(units: Family, names: readonly string[]): string {
  const texts = units.map(([members]) => listSome(members.map((member) => names[member])));
  if (units.length === 1) return `${texts[0]} can change places in ${units[0].length} ways`;
  return `${listSome(units[0][0].length > 1 ? texts.map((text) => `(${text})`) : texts)} are interchangeable`;
}

export function outcomeOf(given: Reducible, analysis: Analysis | undefined): Reduced | LeftOut {
  if (!analysis) return {};
  const { names, families, distinctions } = analysis;
  const { isFair, actions } = given.observation;
  if (families.length > 0 && isFair) return { note: "no symmetry is used, since fairness follows each one by name" };
  if (families.length > 0 && actions.length > 0)
    return { note: "no symmetry is used, since a formula names an action" };
  const apart = distinctions.map(
    ({ members, place }) => `line ${place.line} tells ${listSome(members.map((member) => names[member]))} apart`,
  );
  const note = [...families.map((units) => familyText(units, names)), ...apart].join("; ");
  if (families.length === 0) return note ? { note } : {};
  return quotientOf(given, analysis.symmetry(), note);
}
