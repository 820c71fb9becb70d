import type { Dtg } from "../graph/dtg.js";
import { graphOf } from "../graph/graph.js";
import { quotient } from "../reduce/quotient.js";
import { OWN_DEADLOCKS, withOwnDeadlocks } from "./own-deadlocks.js";

export interface MinimizeOptions {
  /** The propositions that must keep their meaning. By default, all. */
  readonly keep?: readonly string[];
}

/**
 * The quotient under strong bisimulation, which has the same verdict for every formula over the kept propositions.
 * A merged state is named after its first member. Actions and state variables are left out: its members may differ in them.
 */
export function minimize(dtg: Dtg, { keep }: MinimizeOptions = {}): Dtg {
  const graph = withOwnDeadlocks(graphOf(dtg));
  return quotient(graph, keep && [...keep, ...OWN_DEADLOCKS.filter((name) => graph.parts.labels.has(name))]);
}
