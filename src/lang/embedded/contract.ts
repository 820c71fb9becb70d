// What a system must keep to. A breach is refused, since it would otherwise give a wrong graph without a word.
import { DtgError, requireChoice, requireWhole } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { givenText, isIterable, isObject, isPromise, wrongValue } from "../../graph/given.js";
import type { ConstantValue, ValueType } from "../../graph/variables.js";
import type { PackedSystem } from "./system.js";

const AT_ONCE = "use an ordinary function that returns its result at once, and await what it needs before exploring";
const USE_EMIT = "call emit(next, duration, action) for each successor before returning, in an ordinary function";

/** Unlike `instanceof`, this knows the values of `node:vm` and of other windows. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function requireFunction(what: string, value: unknown, remedy = AT_ONCE): void {
  if (typeof value !== "function" || tagOf(value) !== "Function") throw wrongValue(`${what} cannot be`, value, remedy);
}

/** The entries of an optional table, such as `propositions`. */
export function entriesOf<T>(what: string, table: Readonly<Record<string, T>> | undefined): [string, T][] {
  if (!table) return [];
  if (isObject(table) && !isIterable(table) && !isPromise(table)) return Object.entries(table);
  throw wrongValue(`${what} cannot be`, table, "give an object with an entry for each name");
}

/** What the easy form and the packed form have in common. */
export function requireSystem(
  system: Partial<Record<"name" | "stopAt", unknown>> & { propositions?: Readonly<Record<string, unknown>> },
): void {
  if (!system || isPromise(system) || (typeof system !== "object" && !("successors" in Object(system))))
    throw wrongValue("a system cannot be", system, "give an object with initial and successors");
  for (const key of ["name", "stopAt"] as const) if (system[key]) requireFunction(key, system[key]);
  for (const [name, test] of entriesOf("propositions", system.propositions))
    requireFunction(`the proposition ${quote(givenText("a proposition", name))}`, test);
}

export function requirePackedSystem(system: PackedSystem): void {
  requireSystem(system);
  requireFunction("successors", system.successors, USE_EMIT);
  for (const [name, variable] of entriesOf("variables", system.variables)) {
    const what = `the variable ${quote(name)}`;
    if (!isObject(variable)) throw wrongValue(`${what} cannot be`, variable, "give { type, read }");
    requireChoice(`the type of ${what}`, String(variable.type), ["boolean", "integer", "real", "actor"]);
    requireFunction(`read of ${what}`, variable.read);
    const shape = variable.shape ?? [];
    if (!Array.isArray(shape)) throw wrongValue(`the shape of ${what} cannot be`, shape, "give an array of lengths");
    for (const length of shape) requireWhole(`a length of ${what}`, length ?? Number.NaN, 0);
  }
  const { actors = [] } = system;
  if (!Array.isArray(actors)) throw wrongValue("actors cannot be", actors, "give an array of names");
  if (new Set(actors.map((actor) => givenText("an actor's name", actor))).size < actors.length)
    throw new DtgError("usage", "two actors have one name", { remedy: "give each its own" });
}

export function requireBytes(state: Uint8Array): Uint8Array {
  if (state instanceof Uint8Array || tagOf(state) === "Uint8Array") return state;
  throw wrongValue("a packed state must be a Uint8Array, not", state, "pass a Uint8Array view of its buffer");
}

function isDeferred(result: unknown): boolean {
  return isPromise(result) || typeof result === "function" || (isObject(result) && typeof result.next === "function");
}

/** A test's result counts as in an `if`, except where that cannot be what was meant. */
export function truthOf(what: string, result: unknown): boolean {
  if (typeof result === "boolean") return result;
  if (isDeferred(result)) throw wrongValue(`${what} returned`, result, AT_ONCE);
  if (Number.isNaN(result) || (Array.isArray(result) && result.length === 0))
    throw wrongValue(`${what} returned`, result, "return true or false");
  return Boolean(result);
}

/** Packed `successors` may return a value by accident, as an arrow function does, but not in place of emitting. */
export function requireEmitted(result: unknown, hasEmitted: boolean): void {
  const holdsStates = Array.isArray(result) ? result.some(isObject) : tagOf(result) === "Uint8Array";
  if (isDeferred(result) || (holdsStates && !hasEmitted)) throw wrongValue("successors returned", result, USE_EMIT);
}

export function lateEmit(): DtgError {
  return new DtgError("usage", "emit was called after its call of successors had returned", { remedy: USE_EMIT });
}

/** A variable's or a constant's value as a graph holds it. */
export function storedValue(what: string, type: ValueType, value: unknown, actors = 0): number {
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint") {
    const number = Number(value);
    if (type === "real") return number;
    if (type === "boolean" && !Number.isNaN(number)) return Number(number !== 0);
    if (Math.trunc(number) === number && (type === "integer" || (number >= -1 && number < actors))) return number;
  }
  const remedy = type === "actor" ? "give an index into actors, or -1" : `give a value of its type, ${type}`;
  throw wrongValue(`${what} has the value`, value, remedy);
}

export function constantOf(name: string, given: NonNullable<PackedSystem["constants"]>[string]): ConstantValue {
  const what = `the constant ${quote(name)}`;
  if (typeof given === "object" && given !== null && "type" in given) {
    requireChoice(`the type of ${what}`, String(given.type), ["boolean", "integer", "real"]);
    return { type: given.type, value: storedValue(what, given.type, given.value) };
  }
  if (Number.isNaN(given)) throw wrongValue(`${what} has the value`, given, "give a number or a boolean");
  const type = typeof given === "boolean" ? "boolean" : Number.isInteger(given) ? "integer" : "real";
  return { type, value: storedValue(what, type, given) };
}
