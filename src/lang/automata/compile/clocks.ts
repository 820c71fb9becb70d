// Conditions on clocks. Their type lists the comparisons in them, from which come the caps and what is exact.
import type { Place } from "../../../base/errors.js";
import { isComparison } from "../../../syntax/arithmetic.js";
import { type Code, modelError } from "../../compiler/code.js";
import { unsupported } from "../syntax/refusals.js";
import {
  type ClockType,
  type Comparison,
  type Condition,
  eitherOf,
  type Type,
  typeOfOperation,
  typeOfValue,
} from "./types.js";

export const NO_CLOCKS: Condition = { kind: "condition", comparisons: [] };

const ZERO = typeOfValue(0);
const MIRRORED: Readonly<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const NEGATED: Readonly<Record<string, string>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

export function conditionOf(type: Type): Condition {
  return type.kind === "condition" ? type : NO_CLOCKS;
}

export function negated({ comparisons, seeksDeadlock, shunsDeadlock }: Condition): Condition {
  return {
    kind: "condition",
    comparisons: comparisons.map((comparison) => ({
      ...comparison,
      relation: NEGATED[comparison.relation],
      isAlternative: comparison.wouldBeAlternative,
      wouldBeAlternative: comparison.isAlternative,
    })),
    seeksDeadlock: shunsDeadlock,
    shunsDeadlock: seeksDeadlock,
  };
}

/** A choice that depends on no clock is no alternative, since a delay does not change it. */
export function joined(operator: "&&" | "||", parts: readonly Condition[]): Condition {
  const areSeveral = parts.filter(({ comparisons }) => comparisons.length > 0).length > 1;
  const mark = areSeveral && (operator === "||" ? { isAlternative: true } : { wouldBeAlternative: true });
  return {
    kind: "condition",
    comparisons: parts.flatMap(({ comparisons }) => comparisons.map((comparison) => ({ ...comparison, ...mark }))),
    seeksDeadlock: parts.some((part) => part.seeksDeadlock),
    shunsDeadlock: parts.some((part) => part.shunsDeadlock),
  };
}

export function isStrict({ relation }: Comparison): boolean {
  return !["<=", ">=", "=="].includes(relation);
}

/** Whether it holds all through a delay at both of whose ends it holds. */
export function isConvex({ relation, isAlternative }: Comparison): boolean {
  return relation[0] === "<" || (relation !== "!=" && !isAlternative);
}

/** Of what is one of these. */
export function eitherClock(types: readonly ClockType[]): ClockType {
  const fields = [...new Set(types.flatMap((type) => type.fields ?? []))];
  if (types.every(({ addend }) => !addend)) return { kind: "clock", fields };
  return { kind: "clock", fields, addend: eitherOf(types.map(({ addend = ZERO }) => addend)) };
}

/** Compares a clock with a number, or adds one to it. A clock's field holds twice its value: see run/time.ts. */
export function clockOperation(operator: string, left: Code<Type>, right: Code<Type>, place: Place): Code<Type> {
  if (left.type.kind === "clock" && right.type.kind === "clock") throw unsupported("clock differences", place);
  const [clock, number] = left.type.kind === "clock" ? [left, right] : [right, left];
  const adds = operator === "+" || (operator === "-" && clock === left);
  if (!(adds || isComparison(operator)) || clock.type.kind !== "clock" || number.type.kind !== "int")
    throw modelError(
      "a clock can only be compared with a whole number, or set to one",
      place,
      "put the clock alone on one side",
    );
  const { fields = [], addend } = clock.type;
  const [first, second] = [left, right].map((side) => (side === clock ? side.js : `2 * ${side.js}`));
  const js = `${first} ${operator} ${second}`;
  if (adds)
    return { js: `(${js})`, type: { ...clock.type, addend: typeOfOperation(operator, addend ?? ZERO, number.type) } };
  const comparison: Comparison = {
    clocks: fields,
    relation: clock === left ? operator : (MIRRORED[operator] ?? operator),
    bound: addend ? typeOfOperation("-", number.type, addend) : number.type,
    isAlternative: false,
    wouldBeAlternative: false,
    place,
  };
  return { js: `(+(${js}))`, type: { kind: "condition", comparisons: [comparison] } };
}
