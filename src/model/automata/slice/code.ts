// All the code of a network as one list of routines, so that one analysis serves guards, updates and functions.
import type { Network } from "../../network.js";
import type { Expression, Routine, Statement } from "../../nodes.js";
import { nodesIn } from "../../traverse.js";
import { VOID } from "../../types.js";

/** Code that the network runs of its own accord: its statements, or an edge or a location for what that tests. */
export type Entry = object;

export interface NetworkCode {
  /** The network's own, of which those that no step calls are empty, and then one for each entry. */
  readonly routines: readonly Routine[];
  /** The positions of the latter. An entry without code has none. */
  readonly entries: ReadonlyMap<Entry, number>;
}

/** A statement that needs the value. */
function using(condition: Expression | undefined): Statement[] {
  if (!condition) return [];
  const { place } = condition;
  return [{ kind: "evaluate", expression: { kind: "assert", condition, values: [], type: VOID, place }, place }];
}

export function codeOf({ routines, processes, beforeUpdate, afterUpdate }: Network): NetworkCode {
  const bodies = new Map<Entry, readonly Statement[]>([beforeUpdate, afterUpdate].map((hook) => [hook, hook]));
  for (const { locations, edges } of processes) {
    for (const location of locations) bodies.set(location, using(location.invariant));
    for (const edge of edges)
      bodies.set(edge, [...using(edge.guard), ...using(edge.sync?.channel)]).set(edge.updates, edge.updates);
  }
  const reached = new Set(bodies.values());
  for (const body of reached)
    for (const node of nodesIn(body)) if (node.kind === "call") reached.add(routines[node.routine].body);
  const all = routines.map((routine) => (reached.has(routine.body) ? routine : { ...routine, body: [] }));
  const entries = new Map<Entry, number>();
  for (const [entry, body] of bodies)
    if (body.length > 0)
      entries.set(entry, all.push({ name: "", parameters: [], result: VOID, body, place: body[0].place }) - 1);
  return { routines: all, entries };
}
