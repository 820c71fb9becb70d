// Ample sets for a network of automata in whole units of time: what its formulas read, for dependence.ts.
import type { Model } from "../../../explore/model.js";
import type { Formula } from "../../../logic/syntax.js";
import type { Expression, Node } from "../../nodes.js";
import { type AmpleSets, DEADLOCK_IN_CONTEXT, demandsOf, mayReadDeadlock } from "../../orders/ample.js";
import { StubbornSets } from "../../orders/stubborn-sets.js";
import type { Observation } from "../../reduce/observation.js";
import { nodesIn, rewritten } from "../../traverse.js";
import type { CompiledNetwork } from "../compiled.js";
import type { NetworkModel } from "../model.js";
import { Accesses } from "./accesses.js";
import { NetworkDependence, type Observed } from "./dependence.js";

/** A network's interpreter. */
export interface ConditionTyper {
  /** Undefined if the condition has no meaning by itself. */
  typed(condition: Formula): readonly Expression[] | undefined;
}

function observedBy(conditions: readonly Expression[], network: CompiledNetwork): Observed {
  const locations = new Map(network.processes.map(({ field }) => [field, new Set<number>()]));
  const withoutLocations = rewritten(conditions, (node): Node => {
    if (node.kind !== "binary" || node.operator !== "==") return node;
    const { left, right } = node;
    if (left.kind !== "variable" || right.kind !== "constant") return node;
    const isLocation = network.typed.processes.some(({ location }) => location === left.variable);
    if (isLocation) locations.get(network.layout.startOf(left.variable))?.add(right.value);
    return isLocation ? right : node;
  });
  return { fields: new Accesses(network, withoutLocations).reads, locations };
}

/** Or why there are none. */
export function networkAmpleSets(
  model: NetworkModel & Pick<Model, "interpreter">,
  observation: Observation,
): AmpleSets | string {
  const { network, abstraction, interpreter } = model;
  if (abstraction.time === "regions") return "the delays between regions depend on every location";
  if (network.beforeUpdate.run || network.afterUpdate.run) return "the model runs code around every step";
  const typed = observation.conditions.map((condition) =>
    (interpreter as Model["interpreter"] & ConditionTyper).typed(condition),
  );
  const conditions = typed.flatMap((parts) => parts ?? []);
  // Under a quantifier a condition has no meaning by itself. Every location of a process that it names then counts.
  const observed = typed.includes(undefined)
    ? { fields: new Set(observation.fields), locations: new Map() }
    : observedBy(conditions, network);
  const readsDeadlock =
    observation.readsDeadlock ||
    nodesIn(conditions).some((node) => node.kind === "context" && node.name === "deadlock");
  const readsMore = observed.fields.size > 0 || [...observed.locations.values()].some(({ size }) => size > 0);
  if (readsDeadlock && !mayReadDeadlock(observation, readsMore)) return DEADLOCK_IN_CONTEXT;
  // The extremes of a clock above its cap are found by nested formulas.
  const readsClock = network.clocks.some(({ field }) => observed.fields.has(field));
  const demands = demandsOf(readsClock ? { ...observation, logic: "branching" } : observation);
  return new StubbornSets(model, new NetworkDependence(model, observed), demands);
}
