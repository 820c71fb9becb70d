// What a folded graph cannot tell. Folding is meant to hide what is true for an instant. But it also drops the actions
// that take no time, and the value that a timer has at the end of a wait, and with that all its growth.
//
// What is left is real: each kept state is reached, at that time and with those values, and each kept action is taken.
// So a verdict stands if it rests only on what was seen, and not on what was not.
import type { Diagnostic } from "../base/diagnostic.js";
import { quote } from "../base/text.js";
import { eventsOf, type Requirement } from "../logic/sentences/requirement.js";
import { isTemporal, type NormalForm, operandsOf, type Until } from "./bind/normal-form.js";
import type { BoundProperty } from "./prepare.js";
import type { CheckResult } from "./results.js";

export function hiddenIn(form: NormalForm): string | undefined {
  return form.kind === "atom" ? form.atom.foldedAway : operandsOf(form).map(hiddenIn).find(Boolean);
}

/** Whether the form has this value whatever was hidden. */
function isSeen(form: NormalForm, value: boolean): boolean {
  if (!hiddenIn(form)) return true;
  switch (form.kind) {
    case "atom":
      // Of transitions that merge, only the first keeps its action.
      return !form.atom.readsTransitions || (value && form.source.kind === "enabled");
    case "not":
      return isSeen(form.operand, !value);
    case "and":
    case "or":
      return form.operands.every((operand) => isSeen(operand, value));
    case "quantified":
      return isSeen(form.operand, value);
    case "until":
      return value && !hiddenIn(form.hold) && isSeen(form.goal, true);
    default:
      return false;
  }
}

/** A ban that is broken, or a demand that is met, by a subject that was seen. `form` is that of `inputsOf`. */
function isSubjectSeen(requirement: Requirement, form: NormalForm, holds: boolean): boolean {
  const { pattern, events } = requirement;
  const conditions = (operandsOf(form).slice(1) as Until[]).map(({ goal }) => goal);
  if (events.length > 1 || conditions.length !== eventsOf(requirement).length || conditions.slice(1).some(hiddenIn))
    return false;
  // That every run takes an action is not seen, since a transition with another may have been merged into it.
  if (events[0].kind !== "holds" && (holds || events[0].kind !== "action")) return false;
  if (pattern === "always") return !holds && isSeen(conditions[0], false);
  return pattern === (holds ? "eventually" : "never") && isSeen(conditions[0], true);
}

/** What folding has hidden that could change this result, if anything. */
export function foldedAway({ property, form, measure }: BoundProperty, result: CheckResult): string | undefined {
  const hidden = measure?.foldedAway ?? hiddenIn(form);
  if (!hidden || result.value !== undefined || result.verdict === "unknown") return hidden;
  const { observed } = property;
  return (observed ? isSubjectSeen(observed, form, result.holds) : isSeen(form, result.holds)) ? undefined : hidden;
}

export function unknownOnFolded({ property, form }: BoundProperty, result: CheckResult): CheckResult {
  const { name, formula, extremum, fair, exact, satisfying, satisfyingCount } = result;
  const countsStates = !isTemporal(form) && !property.extremum && satisfyingCount !== undefined;
  return {
    name,
    formula,
    holds: false,
    verdict: "unknown",
    ...(extremum && { extremum }),
    ...(fair && { fair }),
    ...(exact !== undefined && { exact: false }),
    ...(countsStates && { satisfyingCount, ...(satisfying && { satisfying }) }),
  };
}

export function foldingWarning(name: string, hidden: string, isAnswered: boolean): Diagnostic {
  const outcome = isAnswered
    ? "was checked on the unfolded graph; for its trace or its states, leave out --fold"
    : "is unknown; check the model without --fold";
  return { code: "folded-away", message: `folding hides ${hidden}, so ${quote(name)} ${outcome}`, property: name };
}
