// The types of values, and of the other things that a name can stand for.

import type { Place } from "../../../base/errors.js";
import type { Types } from "../../compiler/code.js";
import type { Location } from "../../compiler/scope.js";
import type { FunctionDefinition } from "../syntax/tree.js";
import {
  type Estimate,
  estimateOperation,
  exactly,
  hull,
  type Interval,
  type Variable,
  valuesOf,
} from "./estimates.js";

export interface IntType extends Interval {
  readonly kind: "int";
  readonly isBoolean?: boolean;
  /** Of an expression: which values it can take, if that is fewer than its type has. */
  readonly estimate?: Estimate;
}

export interface ChannelType {
  readonly kind: "channel";
  readonly isUrgent: boolean;
  readonly isBroadcast: boolean;
}

export interface ClockType {
  readonly kind: "clock";
  /** Of an expression: the fields of the state that it may stand for, and what is added to them, as in `x + 1`. */
  readonly fields?: readonly number[];
  readonly addend?: IntType;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
}

export interface Comparison {
  /** The fields that its clock may be. */
  readonly clocks: readonly number[];
  /** With the clock on its left, and the negations around it applied. */
  readonly relation: string;
  readonly bound: IntType;
  /** Whether it is under a disjunction, with the negations applied; `wouldBe` is the same once more negated. */
  readonly isAlternative: boolean;
  readonly wouldBeAlternative: boolean;
  readonly place: Place;
}

export interface Condition {
  readonly kind: "condition";
  readonly comparisons: readonly Comparison[];
  /** Whether a deadlock can make it true, and whether one can make it false. Only queries mention `deadlock`. */
  readonly seeksDeadlock?: boolean;
  readonly shunsDeadlock?: boolean;
}

/** A location that knows which variable it is part of. Locals are part of none. */
export interface Stored extends Location<Type> {
  readonly variable?: Variable;
  /** Of a process: the label that has its name, and is meant where no dot follows. */
  readonly label?: Stored;
}

/**
 * What the names, calls and local declarations of a body stand for, and the targets of its assignments of arrays and
 * structs. A name in a quantifier may have no single meaning.
 */
export type Bindings = ReadonlyMap<object, Stored | undefined>;

export interface Routine {
  readonly number: number;
  readonly definition: FunctionDefinition;
  readonly parameters: readonly (Stored & { readonly isReference: boolean })[];
  readonly body: {
    readonly result: Type;
    readonly reads: ReadonlySet<Variable>;
    readonly writes: ReadonlySet<Variable>;
    readonly bindings: Bindings;
  };
  /** False while its own body is compiled. */
  isComplete: boolean;
}

export type Type =
  | IntType
  | ChannelType
  | ClockType
  /** Its value is the number of its text. */
  | { readonly kind: "string" }
  | {
      readonly kind: "array";
      readonly element: Type;
      readonly first: number;
      readonly length: number;
      readonly size: number;
    }
  | { readonly kind: "struct"; readonly fields: readonly Field[]; readonly size: number }
  | { readonly kind: "void" }
  | Condition
  | { readonly kind: "type"; readonly type: Type; readonly isConstant?: boolean; readonly isMeta?: boolean }
  | { readonly kind: "function"; readonly routine: Routine }
  | { readonly kind: "process"; readonly name: string; readonly members: ReadonlyMap<string, Location<Type>> }
  /** The processes that one name of the system line makes, by their arguments. */
  | { readonly kind: "template"; readonly processes: ReadonlyMap<string, Location<Type>> };

/** What an expression computes in. A variable that is declared `int` has less. */
export const INT32: IntType = { kind: "int", least: -(2 ** 31), most: 2 ** 31 - 1 };
export const INT: IntType = { kind: "int", least: -32768, most: 32767 };
export const BOOL: IntType = { kind: "int", least: 0, most: 1, isBoolean: true };
export const STRING: Type = { kind: "string" };
export const VOID: Type = { kind: "void" };

export function typeOfValue(value: number): IntType {
  return { ...INT32, ...exactly(value) };
}

/** Of what is one of these. */
export function eitherOf(types: readonly IntType[]): IntType {
  return { ...INT32, estimate: (inquiry) => hull(types.map((type) => valuesOf(type, inquiry))) };
}

export function onlyIfFine(type: IntType): IntType {
  return { ...INT32, estimate: (inquiry) => (inquiry.isFine ? valuesOf(type, inquiry) : INT32) };
}

export function typeOfOperation(operator: string, left: IntType, right: IntType): IntType {
  return {
    ...INT32,
    estimate: (inquiry) => estimateOperation(operator, valuesOf(left, inquiry), valuesOf(right, inquiry)),
  };
}

export function sizeOf(type: Type): number {
  return "size" in type ? type.size : 1;
}

export function typeText(type: Type): string {
  if (type.kind === "array") return `an array of ${type.length}`;
  if (type.kind === "condition") return "a condition on clocks";
  if (type.kind === "void") return "no value";
  if (type.kind !== "int") return `a ${type.kind}`;
  return type.isBoolean ? "a bool" : "an int";
}

/** The single values that make up a value, in order, each with its path such as `[1].head`. */
export function leavesOf(type: Type, path = ""): { readonly type: Type; readonly path: string }[] {
  if (type.kind === "struct") return type.fields.flatMap((field) => leavesOf(field.type, `${path}.${field.name}`));
  if (type.kind !== "array") return [{ type, path }];
  return Array.from({ length: type.length }, (_, at) => leavesOf(type.element, `${path}[${type.first + at}]`)).flat();
}

/** Whether one of its single values is of this kind. */
export function holds(type: Type, kind: Type["kind"]): boolean {
  if (type.kind === "struct") return type.fields.some((field) => holds(field.type, kind));
  return type.kind === "array" ? holds(type.element, kind) : type.kind === kind;
}

/** Whether two types have one shape, and `agree` accepts each pair of their integer types. */
export function areAlike(left: Type, right: Type, agree = (_left: IntType, _right: IntType) => true): boolean {
  if (left.kind === "int" && right.kind === "int") return agree(left, right);
  if (left.kind === "array" && right.kind === "array")
    return left.length === right.length && areAlike(left.element, right.element, agree);
  if (left.kind !== "struct" || right.kind !== "struct") return left.kind === right.kind;
  return (
    left.fields.length === right.fields.length &&
    left.fields.every((field, at) => areAlike(field.type, right.fields[at].type, agree))
  );
}

/** 0, unless the range lacks it. */
export function defaultOf(type: Type): number {
  return type.kind === "int" && (type.least > 0 || type.most < 0) ? type.least : 0;
}

export const TYPES: Types<Type> = {
  int: INT32,
  void: VOID,
  text: typeText,
  isAggregate: (type) => "size" in type,
  size: sizeOf,
  elementsOf: (type) => (type.kind === "array" ? { ...type, type: type.element } : undefined),
  zeroOf: defaultOf,
};
