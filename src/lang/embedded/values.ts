// The easy form of exploring: states are plain values, packed as JSON with sorted keys.
import { DtgError } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import type { Duration } from "../../graph/dtg.js";
import { isIterable, isObject, isPromise, wrongValue } from "../../graph/given.js";
import { entriesOf, requireSystem } from "./contract.js";
import type { AdaptedSystem, PackedSystem } from "./system.js";
import { packedVariables, type SystemVariable } from "./variables.js";

export interface Successor<State> {
  readonly state: State;
  /** 0 unless given. */
  readonly duration?: Duration;
  readonly action?: string;
}

/**
 * A system whose states are made of numbers, strings, booleans, null, arrays and plain objects. Two states are the same
 * if their contents are. The functions must depend on the state alone.
 */
export interface System<State> {
  readonly initial: State;
  successors(state: State): Iterable<Successor<State>>;
  readonly propositions?: Readonly<Record<string, (state: State) => boolean>>;
  /** Values that formulas can compare and traces show. */
  readonly variables?: Readonly<Record<string, SystemVariable<State>>>;
  readonly constants?: PackedSystem["constants"];
  /** Different states need different names. The default is the state itself, as JSON. */
  readonly name?: (state: State) => string;
  /** Ends the search at the first such state, which gets the proposition `stopped`. The graph is then incomplete. */
  readonly stopAt?: (state: State) => boolean;
}

/** Each context of `node:vm` has an `Object.prototype` of its own. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");
}

/** Refuses what JSON would silently change, such as a Map or NaN, since different states would then become one. */
function canonical(value: unknown, depth: number): string {
  if (depth > LIMITS.nesting)
    throw pastLimit(
      "a state is nested too deeply",
      LIMITS.nesting,
      "look for a reference that leads back to the state",
    );
  // Too large a number reads back as infinite, which suits a timer that is not running.
  if (typeof value === "number" && !Number.isNaN(value))
    return Number.isFinite(value) ? String(value) : value > 0 ? "1e999" : "-1e999";
  if (value === null || typeof value === "boolean" || typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => canonical(item, depth + 1))}]`;
  if (typeof value === "object" && isPlain(value)) {
    const entries = Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .sort(([left], [right]) => (left < right ? -1 : 1));
    return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item, depth + 1)}`)}}`;
  }
  if (isPromise(value)) throw wrongValue("a state cannot contain", value, "await it before exploring");
  const kind = typeof value === "object" ? value.constructor?.name : typeof value === "number" ? "NaN" : typeof value;
  throw new DtgError("usage", `a state cannot contain ${kind}`, {
    remedy: "use numbers, strings, booleans, null, arrays and plain objects",
  });
}

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

function pack(state: unknown): Uint8Array {
  return encoder.encode(canonical(state, 0));
}

function unpack<State>(bytes: Uint8Array): State {
  return JSON.parse(decoder.decode(bytes));
}

const GIVE_SUCCESSORS = "return an array of { state, duration, action }, or yield each, without async";

/** The key under which a successor without a duration seems to have one. Not even TypeScript notices such a slip. */
function strayDuration(successor: Readonly<Record<string, unknown>>): string | undefined {
  for (const key in successor) {
    const value = successor[key];
    if (key !== "state" && (typeof value === "number" || (Array.isArray(value) && value.length === 2))) return key;
  }
  return undefined;
}

export function packedForm<State>(system: System<State>): AdaptedSystem {
  requireSystem(system);
  if (typeof system.successors !== "function")
    throw wrongValue("successors cannot be", system.successors, GIVE_SUCCESSORS);
  const { propositions, variables, name, stopAt } = system;
  if (system.initial === undefined || typeof system.initial === "function")
    throw wrongValue("initial cannot be", system.initial, "give the first state itself");
  const initial = pack(system.initial);
  const warnings = new Set<string>();
  return {
    initial,
    warnings,
    successors(bytes, emit): void {
      const successors = system.successors(unpack(bytes));
      if (!isIterable(successors)) throw wrongValue("successors returned", successors, GIVE_SUCCESSORS);
      for (const successor of successors) {
        if (!isObject(successor) || successor.state === undefined)
          throw wrongValue("a successor needs a state, and this one is", successor, GIVE_SUCCESSORS);
        const stray = successor.duration === undefined && strayDuration(successor);
        if (stray) warnings.add(`a successor has ${quote(stray)} but no "duration", so it takes no time`);
        emit(pack(successor.state), successor.duration, successor.action);
      }
    },
    propositions: Object.fromEntries(
      entriesOf("propositions", propositions).map(([label, test]) => [
        label,
        (bytes) => test.call(propositions, unpack(bytes)),
      ]),
    ),
    ...packedVariables(variables, initial, unpack<State>),
    constants: system.constants,
    unpack,
    name: (bytes) => (name ? name.call(system, unpack(bytes)) : decoder.decode(bytes)),
    spellsOutStates: !name,
    stopAt: stopAt && ((bytes) => stopAt.call(system, unpack(bytes))),
  };
}
