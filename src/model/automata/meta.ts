// A `meta` variable is part of the state only where a later step may read it before writing it. Elsewhere it has its
// first value, so scratch variables cost no states. Each process says which fields are live in its location. That is
// sound: until its next read, a process either writes the field itself or has it live in every location on the way.
import type { CompiledEdge, CompiledNetwork, CompiledProcess } from "./compiled.js";

function without(fields: Iterable<number>, ...excluded: ReadonlySet<number>[]): number[] {
  return [...fields].filter((field) => !excluded.some((some) => some.has(field)));
}

/** What every sender that a receiving edge can meet has written before it. */
function writtenBySenders(
  { sync, process }: CompiledEdge,
  senders: readonly CompiledEdge[],
  fields: Iterable<number>,
): Set<number> {
  if (!sync || sync.sends) return new Set();
  const isWritten = (field: number): boolean =>
    senders.every(
      (sender) =>
        sender.update.meta.written.has(field) ||
        sender.process === process ||
        (sender.sync && (sender.sync.last < sync.first || sender.sync.first > sync.last)),
    );
  return new Set([...fields].filter(isWritten));
}

/** The fields whose values from before the step an edge may read. */
function readBy(
  edge: CompiledEdge,
  senders: readonly CompiledEdge[],
  { beforeUpdate, afterUpdate }: CompiledNetwork,
): number[] {
  const [before, own, after] = [beforeUpdate.meta, edge.update.meta, afterUpdate.meta];
  const read = without([...own.read, ...without(after.read, own.written)], before.written);
  return [...edge.tested.read, ...before.read, ...without(read, writtenBySenders(edge, senders, read))];
}

function liveFields(
  { locations, edges }: CompiledProcess,
  senders: readonly CompiledEdge[],
  network: CompiledNetwork,
): Set<number>[] {
  const live = locations.map(() => new Set<number>());
  const incoming = locations.map((): CompiledEdge[] => []);
  const pending: [location: number, field: number][] = [];
  for (const [location, { tested }] of locations.entries())
    for (const field of tested.read) pending.push([location, field]);
  for (const edge of edges) {
    incoming[edge.target].push(edge);
    for (const field of readBy(edge, senders, network)) pending.push([edge.source, field]);
  }
  const hooks = [network.beforeUpdate, network.afterUpdate];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [location, field] = next;
    if (live[location].has(field)) continue;
    live[location].add(field);
    for (const { source, update } of incoming[location])
      if (![update, ...hooks].some(({ meta }) => meta.written.has(field))) pending.push([source, field]);
  }
  return live;
}

export class MetaFields {
  /** Those that may be forgotten, and their first values. */
  private readonly fields: Int32Array;
  private readonly firstValues: Int32Array;
  /** For the processes that need any, by location, the positions in `fields` of the live ones. */
  private readonly rules: { readonly field: number; readonly live: readonly number[][] }[] = [];
  private readonly isLive: Uint8Array;

  /** `asked` names the variables that a query reads, which are kept everywhere. */
  constructor(network: CompiledNetwork, asked: readonly string[]) {
    const { typed, layout, processes, initial, beforeUpdate, afterUpdate } = network;
    const metas = typed.variables.filter(({ isMeta, variable }) => isMeta && !asked.includes(variable.name));
    this.fields = Int32Array.from(metas.flatMap(({ variable }) => layout.fieldsOf(variable)));
    this.firstValues = this.fields.map((field) => initial[field]);
    this.isLive = new Uint8Array(this.fields.length);
    if (metas.length === 0) return;
    const edges = processes.flatMap((each) => each.edges);
    const uses = [
      ...[beforeUpdate, afterUpdate, ...edges.map(({ update }) => update)].map(({ meta }) => meta),
      ...[...edges, ...processes.flatMap((each) => each.locations)].map(({ tested }) => tested),
    ];
    // A counter that nothing else reads cannot change what happens.
    const observed = new Set(
      [...new Set(uses.flatMap((use) => [...use.observed]))].flatMap((variable) => layout.fieldsOf(variable)),
    );
    const positions = new Map([...this.fields].flatMap((field, at) => (observed.has(field) ? [[field, at]] : [])));
    const senders = edges.filter(({ sync }) => sync?.sends);
    for (const automaton of processes) {
      const live = liveFields(automaton, senders, network).map((some) =>
        [...some].flatMap((field) => positions.get(field) ?? []),
      );
      if (live.some(({ length }) => length > 0)) this.rules.push({ field: automaton.field, live });
    }
  }

  forgetDead(state: Int32Array): void {
    const { fields, firstValues, isLive } = this;
    for (const { field, live } of this.rules) for (const at of live[state[field]]) isLive[at] = 1;
    for (let at = 0; at < fields.length; at++) {
      if (isLive[at] === 0) state[fields[at]] = firstValues[at];
      isLive[at] = 0;
    }
  }
}
