// From a type as it is written to the type that it means.
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import {
  arrayOf,
  BOOLEAN,
  type Field,
  holds,
  INT32,
  type IntType,
  sizeOf,
  type Type,
  VOID,
} from "../../../model/types.js";
import { modelError, typeMismatch } from "../../typing/errors.js";
import type { Scope } from "../../typing/scope.js";
import { unsupported } from "../syntax/refusals.js";
import type { Binder, Declaration, WrittenType } from "../syntax/tree.js";
import type { Operands } from "./operands.js";
import { bindingFor, INT, meaningOf, typeText } from "./types.js";

export const MOST_VALUES = 100_000;

function limited(size: number, place: Place): number {
  if (size <= MOST_VALUES) return size;
  throw pastLimit("too many values in one variable", MOST_VALUES, "make it smaller", place);
}

function requireValues(type: Type, place: Place): Type {
  if (type.kind !== "int" || type.least <= type.most) return type;
  throw modelError(`the range ${type.least} to ${type.most} is empty`, place, "give it at least one value");
}

function structOf(declarations: readonly Declaration[], expressions: Operands, place: Place): Type {
  const fields = new Map<string, Field>();
  let offset = 0;
  for (const declared of declarations) {
    const { name } = declared;
    const type = valueTypeOf(declared.type, expressions);
    if (holds(type, "channel")) throw modelError("a struct cannot hold a channel", declared.place, "declare it apart");
    if (fields.has(name)) throw modelError(`${quote(name)} is declared twice`, declared.place, "rename one of the two");
    fields.set(name, { name, type, offset });
    offset += sizeOf(type);
  }
  if (offset === 0) throw modelError("this struct is empty", place, "give it a field");
  return { kind: "struct", fields: [...fields.values()], size: limited(offset, place) };
}

function named(name: string, { scope }: Operands, place: Place): Type {
  const binding = scope.require(name, place);
  const meaning = meaningOf(binding);
  if (meaning?.kind === "type") return meaning.type;
  throw typeMismatch(typeText(binding.value.type), "a type", place, "declare it with typedef");
}

/** A prefix such as `broadcast` before the name of a type. */
function withPrefixes(type: Type, written: WrittenType & { readonly kind: "named" }): Type {
  const { isUrgent, isBroadcast, place } = written;
  if (!isUrgent && !isBroadcast) return type;
  if (type.kind === "array") return { ...type, element: withPrefixes(type.element, written) };
  if (type.kind !== "channel") throw typeMismatch(typeText(type), "a channel", place, "remove the prefix");
  return { ...type, isUrgent: isUrgent || type.isUrgent, isBroadcast: isBroadcast || type.isBroadcast };
}

/** Whether a type is `const` or `meta`, by its own prefix or that in its typedef. */
export function hasPrefix(prefix: "isConstant" | "isMeta", written: WrittenType, scope: Scope): boolean {
  if (written.kind === "array") return hasPrefix(prefix, written.element, scope);
  const defined = written.kind === "named" ? meaningOf(scope.find(written.name)) : undefined;
  return written[prefix] === true || (defined?.kind === "type" && defined[prefix] === true);
}

/** Its range may be empty, so long as no variable has it. */
export function declareType({ name, type: written, place }: Declaration, expressions: Operands): void {
  const { scope } = expressions;
  scope.define(name, place, () => {
    const [isConstant, isMeta] = [hasPrefix("isConstant", written, scope), hasPrefix("isMeta", written, scope)];
    return bindingFor({ kind: "type", type: possiblyEmpty(written, expressions), isConstant, isMeta }, place);
  });
}

export function typeOf(written: WrittenType, expressions: Operands): Type {
  return requireValues(possiblyEmpty(written, expressions), written.place);
}

function possiblyEmpty(written: WrittenType, expressions: Operands): Type {
  const { place } = written;
  switch (written.kind) {
    case "refused":
      throw unsupported(written.feature, place);
    case "int": {
      if (!written.range) return written.isConstant ? INT32 : INT;
      const [least, most] = written.range.map((end) => expressions.constant(end, INT32)[0]);
      return { kind: "int", least, most };
    }
    case "bool":
      return BOOLEAN;
    case "void":
      return VOID;
    case "clock":
      return { kind: "clock" };
    case "channel":
      return { kind: "channel", isUrgent: written.isUrgent, isBroadcast: written.isBroadcast };
    case "scalar": {
      const { size } = written;
      // Only the declarations tell whether `a[n]` is sized by a number or by a type.
      if (size.kind === "name" && meaningOf(expressions.scope.find(size.name))?.kind === "type")
        return named(size.name, expressions, place);
      const [count] = expressions.constant(size, INT32);
      return { kind: "int", least: 0, most: count - 1, scalars: { size: count, place } };
    }
    case "named":
      return withPrefixes(named(written.name, expressions, place), written);
    case "struct":
      return structOf(written.fields, expressions, place);
    case "array": {
      const indices = rangeOf({ type: written.indices, place }, expressions);
      // The scalars of `a[3]` would have no other use.
      const isCounted = indices.scalars?.place === written.indices.place;
      const array = arrayOf(
        valueTypeOf(written.element, expressions),
        isCounted ? { ...indices, scalars: undefined } : indices,
      );
      limited(array.size, place);
      return array;
    }
  }
}

/** The type of a variable or a parameter. */
export function valueTypeOf(written: WrittenType, expressions: Operands): Type {
  const type = typeOf(written, expressions);
  if (type !== VOID) return type;
  throw modelError("only a function can be void", written.place, "give it a type, such as int");
}

export function rangeOf({ type: written, place }: Omit<Binder, "name">, expressions: Operands): IntType {
  return asRange(typeOf(written, expressions), place);
}

/** What a loop, a quantifier or a `select` runs through. A typedef's range may be empty. */
export function valuesOfBinder({ type: written, place }: Binder, expressions: Operands): IntType {
  return asRange((written.kind === "named" ? possiblyEmpty : typeOf)(written, expressions), place);
}

function asRange(type: Type, place: Place): IntType {
  if (type.kind === "int" && type !== INT && type !== INT32) return type;
  throw typeMismatch(typeText(type), "a range", place, "use a type with bounds, such as int[0,3]");
}
