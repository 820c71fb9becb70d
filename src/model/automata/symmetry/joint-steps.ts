// Where the order of the processes shows in a network's meaning. The receivers of a broadcast update in that order, and
// the parts of a vector in theirs. Invariants are tested in order too, and only up to the first that fails.
import type { Place } from "../../../base/errors.js";
import type { Edge, Part } from "../../network.js";
import type { Variable } from "../../nodes.js";
import { nodesIn } from "../../traverse.js";
import type { CompiledNetwork } from "../compiled.js";
import { isHarmless } from "./spelling.js";

/** The one constant index at which an edge's updates use an array, if there is one. */
function onlyIndexOf({ updates }: Edge, array: Variable): number | undefined {
  const nodes = nodesIn(updates);
  if (nodes.some(({ kind }) => kind === "call")) return undefined;
  const mentions = nodes.filter((node) => node.kind === "variable" && node.variable === array);
  const indices = nodes.flatMap((node) =>
    node.kind === "element" && mentions.includes(node.array) && node.index.kind === "constant" ? node.index.value : [],
  );
  return indices.length === mentions.length && new Set(indices).size === 1 ? indices[0] : undefined;
}

function updatesCommute(left: Edge, right: Edge, { effects }: CompiledNetwork): boolean {
  const [one, other] = [effects.of(left.updates), effects.of(right.updates)];
  const shared = [
    ...[...one.writes].filter((variable) => other.reads.has(variable) || other.writes.has(variable)),
    ...[...other.writes].filter((variable) => one.reads.has(variable)),
  ];
  return shared.every((variable) => {
    const [first, second] = [onlyIndexOf(left, variable), onlyIndexOf(right, variable)];
    return first !== undefined && second !== undefined && first !== second;
  });
}

/** Whether a vector means the same in any order of its parts. */
export function isUnordered(vector: readonly Part[], network: CompiledNetwork): boolean {
  const groups = vector.map(({ process, event }) =>
    network.typed.processes[process].edges.filter((edge) => edge.event === event),
  );
  const fits = (edge: Edge, others: readonly Edge[]): boolean =>
    others.every((other) => updatesCommute(edge, other, network));
  const updating = groups.map((group) => group.filter(({ updates }) => updates.length > 0));
  return (
    groups.flat().every(({ guard }) => !guard || isHarmless(guard)) &&
    updating.every((group, at) => group.every((edge) => fits(edge, updating.slice(0, at).flat())))
  );
}

/** For each process, where its position among the others matters, if it does. */
export function orderedAt(network: CompiledNetwork): (Place | undefined)[] {
  const { processes } = network.typed;
  const locations = processes.flatMap((automaton) => automaton.locations);
  const risky = locations.find(({ invariant }) => invariant && !isHarmless(invariant));
  const receivers = processes.flatMap(({ edges }, process) =>
    network.processes[process].edges.flatMap(({ sync }, at) =>
      sync?.isBroadcast && !sync.sends && edges[at].updates.length > 0 ? { process, sync, edge: edges[at] } : [],
    ),
  );
  const clashes = (one: (typeof receivers)[number]): boolean =>
    receivers.some(
      ({ process, sync, edge }) =>
        process !== one.process &&
        sync.first <= one.sync.last &&
        one.sync.first <= sync.last &&
        !updatesCommute(one.edge, edge, network),
    );
  return processes.map(
    (_, process) => risky?.place ?? receivers.find((one) => one.process === process && clashes(one))?.edge.place,
  );
}
