// The code that UPPAAL runs of its own accord: at the start, and around the updates of each step.
import { describePlace } from "../../../base/errors.js";
import { modelError } from "../../compiler/code.js";
import { Fault } from "../../compiler/runtime.js";
import type { Scope } from "../../compiler/scope.js";
import type { Item, Statement, UpdateHook } from "../syntax/tree.js";
import type { Declarations } from "./declarations.js";
import type { Instantiated } from "./instances.js";
import type { Update } from "./network.js";
import { compileUpdate } from "./processes.js";
import type { Type } from "./types.js";

const AT_START = ["__ON_CONSTRUCT__", "__ON_BEGIN__"];

export function updateHook(name: UpdateHook["name"], items: readonly Item[], { unit, globals }: Declarations): Update {
  const namesakes = items.filter((item) => "name" in item && item.name === name);
  for (const { place } of namesakes.filter(({ kind }) => kind === "function"))
    unit.warnings.add(`${describePlace(place)}: a step does not call this function; write ${name} { … } for that`);
  const [hook, second] = namesakes.filter((item) => item.kind === "hook");
  if (second) throw modelError(`this is a second ${name}`, second.place, "join the two");
  return compileUpdate(unit, hook?.updates ?? [], globals);
}

/** The first value of each field, once the functions for the start have run: the global one, then each process's. */
export function startedValues(
  items: readonly Item[],
  instances: readonly Instantiated[],
  { unit, globals, initial }: Declarations,
): number[] {
  const owners: (readonly [readonly Item[], Scope<Type>])[] = [
    [items, globals],
    ...instances.map(({ template, scope }) => [template.definitions, scope] as const),
  ];
  const state = Int32Array.from(initial);
  for (const name of AT_START) {
    for (const [definitions, scope] of owners) {
      const { place } = definitions.find((item) => item.kind === "function" && item.name === name) ?? {};
      if (!place) continue;
      const call: Statement = {
        kind: "evaluate",
        expression: { kind: "own", form: "call", name, args: [], place },
        place,
      };
      try {
        compileUpdate(unit, [call], scope).run?.(unit.newRuntime(), state);
      } catch (error) {
        throw error instanceof Fault ? modelError(error.message, unit.sites[error.site], `mend ${name}`) : error;
      }
    }
  }
  return [...state];
}
