// What the formulas need of a graph: how far each clock is counted, and which `meta` variables are kept. They may look
// anywhere, so that holds in every location.
import type { ParsedSuite } from "../../../logic/suite.js";
import { Caps } from "../../../model/automata/caps.js";
import { conditionOf } from "../../../model/automata/conditions.js";
import type { Abstraction } from "../../../model/automata/model.js";
import type { Variable } from "../../../model/nodes.js";
import { modelError } from "../../typing/errors.js";
import { clockAndAddend } from "../typing/clocks.js";
import type { QueriedNetwork } from "./network.js";
import { type Translation, translate } from "./translate.js";

/** The number of the clock whose `sup` or `inf` is asked for, if it is one. */
export function clockUnder(
  { clocks, layout }: QueriedNetwork,
  { property: { extremum }, leaves }: Translation,
): number | undefined {
  const value = extremum && leaves.get(extremum.expression)?.value;
  if (!extremum || value?.type.kind !== "clock") return undefined;
  const { clock, addend } = clockAndAddend(value);
  if (addend)
    throw modelError(
      `${extremum.operator} needs a clock alone`,
      extremum.expression.place,
      "add the number to the result",
    );
  const fields = layout.candidatesFor(clock);
  if (fields.length === 1) return clocks.findIndex(({ field }) => field === fields[0]);
  throw modelError(
    `${extremum.operator} needs one fixed clock`,
    extremum.expression.place,
    "make its indices constant",
  );
}

/** By the clocks' numbers. */
export function boundsNeeded(network: QueriedNetwork, translation: Translation): Map<number, number> {
  const { clocks, typed, layout, ranges } = network;
  const bounds = new Map<number, number>();
  const raise = (clock: number, bound: number): void => {
    if (clock >= 0) bounds.set(clock, Math.max(bound, bounds.get(clock) ?? 0));
  };
  for (const { value } of translation.leaves.values()) {
    for (const { constraint } of conditionOf(value).comparisons)
      for (const compared of layout.candidatesFor(constraint.clock))
        raise(
          clocks.findIndex(({ field }) => field === compared),
          ranges.boundOf(constraint),
        );
  }
  const measured = clockUnder(network, translation);
  if (measured === undefined) return bounds;
  // So it passes its cap only by a delay: see clock-extrema.ts.
  const holder = typed.variables.findLast(({ variable }) => layout.startOf(variable) <= clocks[measured].field);
  raise(measured, Math.max(new Caps(network, {}).most[measured], ranges.largestReset(holder?.variable as Variable)));
  return bounds;
}

export function metaNeeded({ typed, effects }: QueriedNetwork, { leaves }: Translation): string[] {
  const metas = new Set(typed.variables.flatMap(({ variable, isMeta }) => (isMeta ? variable : [])));
  const { reads } = effects.of([...leaves.values()].map(({ value }) => value));
  return [...reads].flatMap((variable) => (metas.has(variable) ? variable.name : []));
}

export function needsOf(network: QueriedNetwork, suites: readonly ParsedSuite[]): Pick<Abstraction, "clocks" | "meta"> {
  const bounds = new Map<string, number>();
  const meta = new Set<string>();
  for (const suite of suites) {
    for (const property of suite.properties) {
      const translation = translate(network, property, suite, suites);
      for (const name of metaNeeded(network, translation)) meta.add(name);
      for (const [clock, bound] of boundsNeeded(network, translation)) {
        const { name } = network.clocks[clock];
        bounds.set(name, Math.max(bound, bounds.get(name) ?? 0));
      }
    }
  }
  return { clocks: Object.fromEntries(bounds), ...(meta.size > 0 && { meta: [...meta] }) };
}
