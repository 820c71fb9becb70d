// Rebeca's types among those of the typed model, and their names.
import type { DtgError, Place } from "../../../base/errors.js";
import type { Expression as Typed } from "../../../model/nodes.js";
import { BOOLEAN, contains, exactly, INT32, innermostOf, shapeOf, type Type, VOID } from "../../../model/types.js";
import { typeMismatch } from "../../typing/errors.js";

export type { Typed };

/** The type of `sender`, above every class. */
export const ANY_ACTOR = "ReactiveClass";

export const FLOAT: Type = { kind: "real", bits: 32 };
export const DOUBLE: Type = { kind: "real", bits: 64 };
export const TIMER: Type = { kind: "timer" };

const BUILT_IN = new Map<string, Type>([
  ["boolean", BOOLEAN],
  ["byte", { kind: "int", least: -(2 ** 7), most: 2 ** 7 - 1 }],
  ["short", { kind: "int", least: -(2 ** 15), most: 2 ** 15 - 1 }],
  ["int", INT32],
  ["float", FLOAT],
  ["double", DOUBLE],
  ["void", VOID],
]);

/** No word stands for a timer, so that a class can be called Timer. */
const NAMES = new Map<Type, string>([...BUILT_IN].map(([name, type]): [Type, string] => [type, name])).set(
  TIMER,
  "a Timer",
);

/** A primitive, a class, `null` or ANY_ACTOR. */
export function typeNamed(name: string): Type {
  return BUILT_IN.get(name) ?? { kind: "actor", className: name };
}

/** Of an array, that of its elements. */
export function nameOf(type: Type): string {
  const single = innermostOf(type);
  return single.kind === "actor" ? single.className : (NAMES.get(single) as string);
}

export function typeText(type: Type): string {
  return shapeOf(type).reduce((text, length) => `${text}[${length}]`, nameOf(type));
}

export function isWhole(type: Type): boolean {
  return type.kind === "int" && !type.isBoolean;
}

export function isNumber(type: Type): boolean {
  return isWhole(type) || type.kind === "real";
}

export function isBoolean(type: Type): boolean {
  return type === BOOLEAN;
}

export function isActor(type: Type): boolean {
  return type.kind === "actor";
}

/** The type in which arithmetic on two numbers is done. */
export function promoted(left: Type, right: Type): Type {
  return [DOUBLE, FLOAT].find((type) => type === left || type === right) ?? INT32;
}

export function castTo(type: Type, operand: Typed, place = operand.place): Typed {
  if (type === operand.type) return operand;
  if (operand.kind === "constant") {
    const { value } = operand;
    const fits = type.kind === "int" && Number.isInteger(value) && contains(type, exactly(value));
    if (fits || type === DOUBLE || isActor(type)) return { ...operand, type };
  }
  return { kind: "cast", operand, type, place };
}

export function mismatch(found: Type, wanted: string, place: Place, remedy?: string): DtgError {
  return typeMismatch(typeText(found), wanted, place, remedy);
}
