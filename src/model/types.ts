// The types of a typed model. A value is one number, or for an array or a struct its single values in a row.
import type { Place } from "../base/errors.js";
import type { ValueType } from "../graph/variables.js";

export interface Interval {
  readonly least: number;
  readonly most: number;
}

/** Values that are meant only to be told apart. Two types have the same scalars if they have the same object. */
export interface ScalarSet {
  readonly size: number;
  readonly place: Place;
}

/** A boolean is 0 or 1, and a scalar counts from 0. */
export interface IntType extends Interval {
  readonly kind: "int";
  readonly isBoolean?: boolean;
  readonly scalars?: ScalarSet;
}

export interface RealType {
  readonly kind: "real";
  readonly bits: 32 | 64;
}

/** An actor's position in its system, or NULL. No cast is checked, so the actor may be of another class. */
export interface ActorType {
  readonly kind: "actor";
  readonly className: string;
}

export interface ChannelType {
  readonly kind: "channel";
  readonly isUrgent: boolean;
  readonly isBroadcast: boolean;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: Type;
  readonly indices: IntType;
  readonly size: number;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
  readonly size: number;
}

export type Type =
  | IntType
  | RealType
  | ActorType
  | ChannelType
  | ArrayType
  | StructType
  /** A whole number that grows with time, unless it is STOPPED. */
  | { readonly kind: "timer" }
  | { readonly kind: "clock" }
  /** The number of a text. */
  | { readonly kind: "string" }
  /** A truth that a delay may change. It is only ever tested, and never stored. */
  | { readonly kind: "condition" }
  | { readonly kind: "void" };

export const NULL = -1;
export const STOPPED = -1;

export const INT32: IntType = { kind: "int", least: -(2 ** 31), most: 2 ** 31 - 1 };
export const BOOLEAN: IntType = { kind: "int", least: 0, most: 1, isBoolean: true };
export const CONDITION: Type = { kind: "condition" };
export const VOID: Type = { kind: "void" };

export function exactly(value: number): Interval {
  return { least: value, most: value };
}

export function contains(outer: Interval, inner: Interval): boolean {
  return outer.least <= inner.least && inner.most <= outer.most;
}

export function countOf({ least, most }: Interval): number {
  return most - least + 1;
}

export function arrayOf(element: Type, indices: IntType): ArrayType {
  return { kind: "array", element, indices, size: countOf(indices) * sizeOf(element) };
}

export function isAggregate(type: Type): type is ArrayType | StructType {
  return type.kind === "array" || type.kind === "struct";
}

/** How many single values it has. */
export function sizeOf(type: Type): number {
  return isAggregate(type) ? type.size : 1;
}

/** The lengths of an array's dimensions. */
export function shapeOf(type: Type): number[] {
  return type.kind === "array" ? [countOf(type.indices), ...shapeOf(type.element)] : [];
}

/** What is left of an array once all its indices are given. */
export function innermostOf(type: Type): Type {
  return type.kind === "array" ? innermostOf(type.element) : type;
}

/** The single values that make up a value, in order, each with its path such as `[1].head`. */
export function leavesOf(type: Type, path = ""): { readonly type: Type; readonly path: string }[] {
  if (type.kind === "struct") return type.fields.flatMap((field) => leavesOf(field.type, `${path}.${field.name}`));
  if (type.kind !== "array") return [{ type, path }];
  const { element, indices } = type;
  return Array.from({ length: countOf(indices) }, (_, at) =>
    leavesOf(element, `${path}[${indices.least + at}]`),
  ).flat();
}

/** Whether one of its single values is of this kind. */
export function holds(type: Type, kind: Type["kind"]): boolean {
  if (type.kind === "struct") return type.fields.some((field) => holds(field.type, kind));
  return type.kind === "array" ? holds(type.element, kind) : type.kind === kind;
}

/** What each single value is until something is stored in it. */
export function zeroOf(type: Type): number {
  return innermostOf(type).kind === "actor" ? NULL : 0;
}

/** How a graph shows its single values. */
export function valueTypeOf(type: Type): ValueType {
  const single = innermostOf(type);
  if (single.kind === "real" || single.kind === "actor") return single.kind;
  return single.kind === "int" && single.isBoolean ? "boolean" : "integer";
}
