// A `meta` variable is part of the state only where a later step may read it before writing it. Elsewhere it has its
// first value, so scratch variables cost no states.
import type { CompiledNetwork } from "./compiled.js";
import { DeadFields, livenessIn } from "./liveness.js";

/** `asked` names the variables that a query reads, which are kept everywhere. */
export function deadMetaFields(
  network: CompiledNetwork,
  asked: readonly string[],
  forgetsAll = false,
): DeadFields | undefined {
  const { typed, layout, processes, initial, beforeUpdate, afterUpdate } = network;
  const metas = typed.variables.flatMap(({ isMeta, variable }) =>
    isMeta && !asked.includes(variable.name) ? variable : [],
  );
  if (metas.length === 0) return undefined;
  const edges = processes.flatMap((each) => each.edges);
  const uses = [
    ...[beforeUpdate, afterUpdate, ...edges.map(({ update }) => update)].map(({ meta }) => meta),
    ...[...edges, ...processes.flatMap((each) => each.locations)].map(({ tested }) => tested),
  ];
  // A counter that nothing else reads cannot change what happens.
  const observed = new Set(forgetsAll ? [] : uses.flatMap((use) => [...use.observed]));
  const fieldsWhere = (isObserved: boolean): number[] =>
    metas.flatMap((variable) => (observed.has(variable) === isObserved ? layout.fieldsOf(variable) : []));
  return new DeadFields(fieldsWhere(true), new Set(fieldsWhere(false)), livenessIn(network), initial);
}
