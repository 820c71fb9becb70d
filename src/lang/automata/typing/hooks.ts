// The code that UPPAAL runs of its own accord: at the start, and around the updates of each step.
import { diagnostic } from "../../../base/diagnostic.js";
import type { Call, Statement } from "../../../model/nodes.js";
import { modelError } from "../../typing/errors.js";
import type { Scope } from "../../typing/scope.js";
import type { Item, UpdateHook } from "../syntax/tree.js";
import type { Declarations } from "./declarations.js";
import { typedUpdates } from "./functions.js";
import type { Instantiated } from "./instances.js";
import { Expressions } from "./operators.js";
import { LABEL } from "./unit.js";

const AT_START = ["__ON_CONSTRUCT__", "__ON_BEGIN__"];

export function updateHook(
  name: UpdateHook["name"],
  items: readonly Item[],
  { unit, globals }: Declarations,
): Statement[] {
  const namesakes = items.filter((item) => "name" in item && item.name === name);
  for (const { place } of namesakes.filter(({ kind }) => kind === "function"))
    unit.warnings.push(
      diagnostic("possible-slip", `a step does not call this function; write ${name} { … } for that`, place),
    );
  const [hook, second] = namesakes.filter((item) => item.kind === "hook");
  if (second) throw modelError(`this is a second ${name}`, second.place, "join the two");
  return typedUpdates(unit, hook?.updates ?? [], globals);
}

/** Of the functions for the start: the global one, then each process's. */
export function callsAtStart(
  items: readonly Item[],
  instances: readonly Instantiated[],
  { unit, globals }: Declarations,
): Call[] {
  const owners: (readonly [readonly Item[], Scope])[] = [
    [items, globals],
    ...instances.map(({ template, scope }) => [template.definitions, scope] as const),
  ];
  return AT_START.flatMap((name) =>
    owners.flatMap(([definitions, scope]) => {
      const { place } = definitions.find((item) => item.kind === "function" && item.name === name) ?? {};
      const expressions = new Expressions(unit, scope, LABEL);
      const call =
        place && unit.problems.attempt(() => expressions.typed({ kind: "own", form: "call", name, args: [], place }));
      return call?.kind === "call" ? call : [];
    }),
  );
}
