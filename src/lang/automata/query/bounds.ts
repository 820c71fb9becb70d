// What the formulas need of a graph: how far each clock is counted, and which `meta` variables are kept. They may look
// anywhere, so that holds in every location.
import type { ParsedSuite } from "../../../logic/suite.js";
import { modelError } from "../../compiler/code.js";
import { conditionOf } from "../compile/clocks.js";
import type { Network } from "../compile/network.js";
import { INT32 } from "../compile/types.js";
import { boundOf, Caps } from "../run/caps.js";
import type { Abstraction } from "../run/model.js";
import { type Translation, translate } from "./translate.js";

/** The number of the clock whose `sup` or `inf` is asked for, if it is one. */
export function clockUnder({ clocks }: Network, { property: { extremum }, leaves }: Translation): number | undefined {
  const type = extremum && leaves.get(extremum.expression)?.code.type;
  if (!extremum || type?.kind !== "clock") return undefined;
  if (type.addend)
    throw modelError(
      `${extremum.operator} needs a clock alone`,
      extremum.expression.place,
      "add the number to the result",
    );
  if (type.fields?.length === 1) return clocks.findIndex(({ field }) => field === type.fields?.[0]);
  throw modelError(
    `${extremum.operator} needs one fixed clock`,
    extremum.expression.place,
    "make its indices constant",
  );
}

/** By the clocks' numbers. */
export function boundsNeeded(network: Network, translation: Translation): Map<number, number> {
  const { clocks, variables } = network;
  const bounds = new Map<number, number>();
  const raise = (clock: number, bound: number): void => {
    if (clock >= 0) bounds.set(clock, Math.max(bound, bounds.get(clock) ?? 0));
  };
  for (const { code } of translation.leaves.values()) {
    for (const comparison of conditionOf(code.type).comparisons)
      for (const compared of comparison.clocks)
        raise(
          clocks.findIndex(({ field }) => field === compared),
          boundOf(comparison),
        );
  }
  const measured = clockUnder(network, translation);
  if (measured === undefined) return bounds;
  // So it passes its cap only by a delay: see clock-extrema.ts.
  const { estimate } =
    variables.find(({ variable }) => variable.fields.includes(clocks[measured].field))?.variable ?? {};
  raise(measured, Math.max(new Caps(network, {}).most[measured], boundOf({ bound: { ...INT32, estimate } })));
  return bounds;
}

export function metaNeeded({ leaves }: Translation): string[] {
  return [...leaves.values()].flatMap(({ body }) =>
    [...body.reads].flatMap(({ isMeta, name }) => (isMeta ? name : [])),
  );
}

export function needsOf(network: Network, suites: readonly ParsedSuite[]): Pick<Abstraction, "clocks" | "meta"> {
  const bounds = new Map<string, number>();
  const meta = new Set<string>();
  for (const suite of suites) {
    for (const property of suite.properties) {
      const translation = translate(network, property, suite, suites);
      for (const name of metaNeeded(translation)) meta.add(name);
      for (const [clock, bound] of boundsNeeded(network, translation)) {
        const { name } = network.clocks[clock];
        bounds.set(name, Math.max(bound, bounds.get(name) ?? 0));
      }
    }
  }
  return { clocks: Object.fromEntries(bounds), ...(meta.size > 0 && { meta: [...meta] }) };
}
