// The types of automata among those of the typed model, and the other things that a name can stand for.
import type { Place } from "../../../base/errors.js";
import type { Constant, Expression as Typed, Variable } from "../../../model/nodes.js";
import { countOf, exactly, type IntType, type ScalarSet, type Type } from "../../../model/types.js";
import type { Binding } from "../../typing/scope.js";

export type { Typed };

export interface FunctionSignature {
  /** Its position among the network's routines. It is there once its own body has been typed. */
  readonly number: number;
  readonly parameters: readonly { readonly variable: Variable; readonly isAssignable: boolean }[];
  readonly result: Type;
}

export type DeclaredMeaning =
  | { readonly kind: "type"; readonly type: Type; readonly isConstant?: boolean; readonly isMeta?: boolean }
  | { readonly kind: "function"; readonly signature: FunctionSignature }
  /** `label` has its name, and is meant where no dot follows. */
  | {
      readonly kind: "process";
      readonly name: string;
      readonly members: ReadonlyMap<string, Binding>;
      readonly label?: Binding;
    }
  /** The processes that one name of the system line makes, by their arguments. */
  | { readonly kind: "template"; readonly processes: ReadonlyMap<string, Binding> };

/** A variable that is declared `int` has less than an expression computes in. */
export const INT: IntType = { kind: "int", least: -32768, most: 32767 };
export const STRING: Type = { kind: "string" };

/** A name for what is no value has a void type of its own, so that any use of it as a value is a mismatch. */
const MEANINGS = new WeakMap<Type, DeclaredMeaning>();

export function bindingFor(meaning: DeclaredMeaning, place: Place): Binding {
  const type: Type = { kind: "void" };
  MEANINGS.set(type, meaning);
  return { value: { kind: "constant", value: 0, type, place } };
}

export function meaningOf(binding: Binding | undefined): DeclaredMeaning | undefined {
  return binding && MEANINGS.get(binding.value.type);
}

/** Its type has no other value, so that it needs no check where it fits. */
export function numberAt(place: Place, value: number, scalars?: ScalarSet): Constant {
  return { kind: "constant", value, type: { kind: "int", ...exactly(value), scalars }, place };
}

/** The value of an expression that is a number. */
export function knownValue(expression: Typed): number | undefined {
  return expression.kind === "constant" && expression.type.kind === "int" ? expression.value : undefined;
}

export function scalarsOf(type: Type): ScalarSet | undefined {
  return type.kind === "int" ? type.scalars : undefined;
}

export function typeText(type: Type): string {
  if (type.kind === "array") return `an array of ${countOf(type.indices)}`;
  if (type.kind === "condition") return "a condition on clocks";
  if (type.kind === "void") return MEANINGS.has(type) ? `a ${MEANINGS.get(type)?.kind}` : "no value";
  if (type.kind !== "int") return `a ${type.kind}`;
  return type.isBoolean ? "a bool" : "an int";
}

/** Whether two types have one shape, and `agree` accepts each pair of their integer types. */
export function areAlike(left: Type, right: Type, agree = (_left: IntType, _right: IntType) => true): boolean {
  if (left.kind === "int" && right.kind === "int") return agree(left, right);
  if (left.kind === "array" && right.kind === "array")
    return countOf(left.indices) === countOf(right.indices) && areAlike(left.element, right.element, agree);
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
