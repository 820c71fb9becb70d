// What a walk looks for in a state, as a tree whose negations are in its leaves. A walk only proposes runs, and the checker
// judges them. So a condition may be hopeful where one state cannot tell: it then costs a proposal, and never a verdict.
import type { Meaning } from "../../check/bind/meaning.js";
import { type NormalForm, operandsOf } from "../../check/bind/normal-form.js";
import type { Resolver } from "../../check/bind/resolve.js";
import { type Formula, partsOf } from "../../logic/syntax.js";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type Condition =
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | { readonly kind: "comparison"; readonly operator: Comparison; readonly left: Meaning; readonly right: Meaning }
  | { readonly kind: "test"; readonly meaning: Meaning; readonly value: boolean }
  | { readonly kind: "enabled"; readonly pattern: string; readonly value: boolean }
  /** No transition at all, or with `mayWait` none that has an action. */
  | { readonly kind: "stuck"; readonly mayWait: boolean; readonly value: boolean };

export const ALWAYS: Condition = { kind: "and", operands: [] };
export const NEVER: Condition = { kind: "or", operands: [] };

const OPPOSITES: Readonly<Record<string, Comparison>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

export function junction(isConjunction: boolean, operands: readonly Condition[]): Condition {
  const kind = isConjunction ? "and" : "or";
  const flat = operands.flatMap((operand) => (operand.kind === kind ? operand.operands : operand));
  if (flat.includes(isConjunction ? NEVER : ALWAYS)) return isConjunction ? NEVER : ALWAYS;
  if (flat.length === 0) return isConjunction ? ALWAYS : NEVER;
  return flat.length === 1 ? flat[0] : { kind, operands: flat };
}

function mentionsDeadlock(formula: Formula): boolean {
  return formula.kind === "deadlock" || partsOf(formula).some(mentionsDeadlock);
}

function hasEquivalence(form: NormalForm): boolean {
  return form.kind === "iff" || operandsOf(form).some(hasEquivalence);
}

function fromMeaning(meaning: Meaning, value: boolean): Condition {
  const { formula, parts = [], term } = meaning;
  if (term?.value !== undefined) return (term.value !== 0) === value ? ALWAYS : NEVER;
  switch (formula?.kind) {
    case "not":
      return fromMeaning(parts[0], !value);
    case "and":
    case "or":
      return junction(
        (formula.kind === "and") === value,
        parts.map((part) => fromMeaning(part, value)),
      );
    case "implies":
      return junction(!value, [fromMeaning(parts[0], !value), fromMeaning(parts[1], value)]);
    case "deadlock":
      return { kind: "stuck", mayWait: false, value };
    case "enabled":
      return { kind: "enabled", pattern: formula.pattern, value };
    case "chain": {
      const [{ operator }, ...further] = formula.links;
      if (further.length > 0 || !(operator in OPPOSITES) || parts[0].term?.type === "actor") break;
      const asked = value ? (operator as Comparison) : OPPOSITES[operator];
      return { kind: "comparison", operator: asked, left: parts[0], right: parts[1] };
    }
  }
  return { kind: "test", meaning, value };
}

/** What is needed of a state, as far as it alone can tell, for a formula to have this value there. */
export function conditionOf(resolver: Resolver, form: NormalForm, value: boolean): Condition {
  const of = (operand: NormalForm, wanted: boolean): Condition => conditionOf(resolver, operand, wanted);
  switch (form.kind) {
    case "constant":
      return form.value === value ? ALWAYS : NEVER;
    case "atom": {
      const meaning = resolver.meaningOf(form.atom);
      // A language that reads its own conditions needs a graph to tell its deadlocks.
      if (!meaning?.formula && mentionsDeadlock(form.source)) return { kind: "stuck", mayWait: true, value: true };
      return meaning ? fromMeaning(meaning, value) : ALWAYS;
    }
    case "not":
      return of(form.operand, !value);
    case "and":
    case "or":
      return junction(
        (form.kind === "and") === value,
        form.operands.map((operand) => of(operand, value)),
      );
    case "iff": {
      // Nested equivalences double at each level.
      if (form.operands.some(hasEquivalence)) return ALWAYS;
      const [left, right] = form.operands;
      const cases = [true, false].map((truth) => junction(true, [of(left, truth), of(right, truth === value)]));
      return junction(false, cases);
    }
    default:
      return ALWAYS;
  }
}
