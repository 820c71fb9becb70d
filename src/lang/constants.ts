// Constants that are set from outside a model, with `-D` or the option `env`.
import { DtgError } from "../base/errors.js";
import { quote, suggest } from "../base/text.js";
import { leavesOf, type Type } from "../model/types.js";

export type Env = Readonly<Record<string, number | boolean>>;

/** The values that a constant can be given. `text` is its type in the model's words. */
export type Domain = { readonly text: string } & (
  | { readonly kind: "boolean" | "real" | "aggregate" }
  | { readonly kind: "integer"; readonly least: number; readonly most: number }
);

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

function isIn(value: number | boolean, domain: Domain): boolean {
  if (domain.kind === "integer")
    return Number.isInteger(value) && Number(value) >= domain.least && Number(value) <= domain.most;
  return domain.kind === "boolean" ? typeof value === "boolean" : domain.kind === "real" && Number.isFinite(value);
}

/** The value given for a constant, if there is one. A boolean is 0 or 1. */
export function givenValue(env: Env, name: string, domain: Domain): number | undefined {
  const value = Object.hasOwn(env, name) ? env[name] : undefined;
  if (value === undefined) return undefined;
  if (isIn(value, domain)) return Number(value);
  throw new DtgError("usage", `${quote(name)} cannot be set to ${value}`, {
    remedy: `its type is ${domain.text}${domain.kind === "aggregate" ? ", so it is set in the model" : ""}`,
  });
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
    const text = textOf(single);
    const domain: Domain =
      single.kind !== "int"
        ? { kind: "real", text }
        : single.isBoolean
          ? { kind: "boolean", text }
          : { ...single, kind: "integer", text };
    const value = givenValue(env, path, domain);
    return value !== undefined && single.kind === "real" && single.bits === 32 ? Math.fround(value) : value;
  });
  const rest = given.includes(undefined) ? own() : [];
  return given.map((value, at) => value ?? rest[at]);
}
