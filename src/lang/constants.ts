// Constants that are set from outside a model, with `-D` or the option `env`.
import { DtgError } from "../base/errors.js";
import { quote, suggest } from "../base/text.js";
import { contains, exactly, leavesOf, type Type } from "../model/types.js";

export type Env = Readonly<Record<string, number | boolean>>;

/** The constant that `WCET[1]` or `limits.low` is part of. */
function wholeIn(name: string): string {
  return name.replace(/(?<=.)[[.].*/s, "");
}

/** Refuses a name that the model lacks. `keyword` is how the language declares a constant. */
export function requireDeclared(env: Env, declared: readonly string[], keyword: string): void {
  const unknown = Object.keys(env)
    .map(wholeIn)
    .find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  throw new DtgError("name", `the model has no constant ${quote(unknown)}`, {
    remedy: suggest(unknown, declared, `declare it with ${keyword}`),
  });
}

function fits(value: number | boolean, type: Type): boolean {
  if (type.kind !== "int") return type.kind === "real" && Number.isFinite(value);
  return type.isBoolean
    ? typeof value === "boolean"
    : Number.isInteger(value) && contains(type, exactly(Number(value)));
}

function requireElements(given: readonly string[], name: string, elements: readonly string[]): void {
  const known = new Set(elements);
  const stray = given.find((other) => !known.has(other));
  if (stray === undefined) return;
  const [first, last] = [elements[0], elements[elements.length - 1]];
  const remedy = first === name ? `${name} is a single value` : `set one of its parts, from ${first} to ${last}`;
  if (stray === name) throw new DtgError("usage", `${quote(name)} cannot be set as a whole`, { remedy });
  throw new DtgError("name", `the model has no constant ${quote(stray)}`, { remedy });
}

/** The single values of a constant: those that are given, and for the rest the model's `own`. */
export function valuesOfConstant(
  env: Env,
  name: string,
  type: Type,
  textOf: (single: Type) => string,
  own: () => readonly number[],
): readonly number[] {
  const names = Object.keys(env).filter((other) => wholeIn(other) === name);
  if (names.length === 0) return own();
  const leaves = leavesOf(type, name);
  requireElements(
    names,
    name,
    leaves.map(({ path }) => path),
  );
  const given = leaves.map(({ type: single, path }) => {
    const value = Object.hasOwn(env, path) ? env[path] : undefined;
    if (value === undefined) return undefined;
    if (fits(value, single))
      return single.kind === "real" && single.bits === 32 ? Math.fround(Number(value)) : Number(value);
    throw new DtgError("usage", `${quote(path)} cannot be set to ${value}`, {
      remedy: `its type is ${textOf(single)}`,
    });
  });
  const rest = given.includes(undefined) ? own() : [];
  return given.map((value, at) => value ?? rest[at]);
}
