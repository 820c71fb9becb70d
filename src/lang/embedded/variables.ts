// The variables of the easy form. One that is only a function gets its type and shape from its initial value.
import { quote } from "../../base/text.js";
import { givenText, isObject, isPromise, wrongValue } from "../../graph/given.js";
import { elementCount, type ValueType } from "../../graph/variables.js";
import { entriesOf, requireFunction } from "./contract.js";
import type { AdaptedSystem, PackedVariable } from "./system.js";

type Value = number | boolean | string | null | readonly Value[];

/** A boolean, a 32-bit integer, a string or null, or an array of those whose length is fixed. */
export type SystemVariable<State> =
  | ((state: State) => Value)
  | {
      read(state: State): Value;
      /** The strings that it may be. A formula can then name one that never occurs. */
      readonly values?: readonly string[];
      /** For numbers that may be fractional. */
      readonly type?: "real";
    };

const KINDS: Readonly<Record<ValueType, string>> = {
  boolean: "a boolean",
  integer: 'a 32-bit integer (or declare it as { type: "real", read })',
  real: "a number",
  actor: "a string or null",
};

/** The strings of all variables, numbered in one list, so that two variables can be compared. */
class Strings {
  readonly list: string[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    const known = this.numbers.get(text);
    if (known !== undefined) return known;
    const normal = givenText("a variable's value", text).normalize();
    const number = this.numbers.get(normal) ?? this.list.push(normal) - 1;
    this.numbers.set(text, number).set(normal, number);
    return number;
  }
}

function shapeOf(value: unknown): { shape: number[]; leaf: unknown } {
  const shape: number[] = [];
  let leaf = value;
  for (; Array.isArray(leaf) && shape.length < 8; leaf = leaf[0]) shape.push(leaf.length);
  return { shape, leaf };
}

function typeOf(leaf: unknown): ValueType {
  return typeof leaf === "boolean" ? "boolean" : typeof leaf === "string" || leaf === null ? "actor" : "integer";
}

function packedVariable<State>(
  what: string,
  { read, values, type: declared }: Exclude<SystemVariable<State>, (state: State) => Value>,
  initial: State,
  unpack: (bytes: Uint8Array) => State,
  strings: Strings,
): PackedVariable {
  const first = read(initial);
  const { shape, leaf } = shapeOf(first);
  const type = values ? "actor" : (declared ?? typeOf(leaf));
  const allowed = values && new Set(values.map((text) => strings.numberOf(text)));
  const stored = (value: unknown): number | boolean => {
    if (type === "actor" && value === null) return -1;
    if (type === "actor" && typeof value === "string" && (allowed?.has(strings.numberOf(value)) ?? true))
      return strings.numberOf(value);
    const fits =
      type === "integer"
        ? typeof value === "number" && (value | 0) === value
        : typeof value === (type === "real" ? "number" : type);
    if (fits) return value as number | boolean;
    throw wrongValue(
      `${what} has the value`,
      value,
      `it must always be ${allowed ? "one of its values" : KINDS[type]}`,
    );
  };
  const wrongLength = (value: unknown): Error =>
    wrongValue(`${what} has the value`, value, "an array always has one length, of at least 1: pad it");
  if (elementCount(shape) === 0) throw wrongLength(first);
  if (isPromise(leaf)) stored(leaf);
  const strides = shape.map((_, dimension) => elementCount(shape.slice(dimension + 1)));
  return {
    type,
    shape,
    read(bytes, element): number | boolean {
      let value: unknown = read(unpack(bytes));
      for (const [dimension, length] of shape.entries()) {
        if (!Array.isArray(value) || value.length !== length) throw wrongLength(value);
        value = value[Math.floor(element / strides[dimension]) % length];
      }
      return stored(value);
    },
  };
}

export function packedVariables<State>(
  given: Readonly<Record<string, SystemVariable<State>>> | undefined,
  initial: Uint8Array,
  unpack: (bytes: Uint8Array) => State,
): Pick<AdaptedSystem, "variables" | "actors" | "openVariables"> {
  const strings = new Strings();
  const openVariables: string[] = [];
  const entries = entriesOf("variables", given).map(([name, variable]) => {
    const what = `the variable ${quote(name)}`;
    const [holder, declaration] = typeof variable === "function" ? [given, { read: variable }] : [variable, variable];
    requireFunction(what, isObject(declaration) && "read" in declaration ? declaration.read : declaration);
    const { values, type, read } = declaration as Exclude<typeof variable, (state: State) => Value>;
    if (values !== undefined && !Array.isArray(values))
      throw wrongValue(`the values of ${what} cannot be`, values, "give an array of strings");
    if (type !== undefined && type !== "real")
      throw wrongValue(`the type of ${what} cannot be`, type, 'give "real", or leave it out');
    const packed = packedVariable(what, { values, type, read: read.bind(holder) }, unpack(initial), unpack, strings);
    if (packed.type === "actor" && !values) openVariables.push(name);
    return [name, packed];
  });
  return { variables: Object.fromEntries(entries), actors: strings.list, openVariables };
}
