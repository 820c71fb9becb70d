// A field is dead where no later step reads it before it is written, and it may then be given any value. Each process
// says which fields are live in its location, and one that is live for none is dead. That is sound: until its next read,
// a process either sees the field written in one of its own steps, or has it live in every location on the way.
import type { MetaUse } from "./meta-flow.js";

interface Code {
  readonly meta: MetaUse;
}

export interface EdgeUse {
  readonly process: number;
  readonly source: number;
  readonly target: number;
  readonly tested: MetaUse;
  readonly update: Code;
  readonly sync: { readonly sends: boolean; readonly first: number; readonly last: number } | undefined;
}

interface ProcessUse {
  readonly field: number;
  readonly locations: readonly { readonly tested: MetaUse }[];
  readonly edges: readonly EdgeUse[];
}

/** What each piece of a network's code reads and writes. */
export interface NetworkUse {
  readonly processes: readonly ProcessUse[];
  readonly beforeUpdate: Code;
  readonly afterUpdate: Code;
}

function without(fields: Iterable<number>, excluded: ReadonlySet<number>): number[] {
  return [...fields].filter((field) => !excluded.has(field));
}

/** A receiver's update runs after the sender's, so it finds what every sender that it can meet has written. */
function notFromSenders(fields: number[], { sync, process }: EdgeUse, senders: readonly EdgeUse[]): number[] {
  if (!sync || sync.sends || fields.length === 0) return fields;
  const partners = senders.filter(
    (sender) =>
      sender.process !== process && sender.sync && sender.sync.last >= sync.first && sender.sync.first <= sync.last,
  );
  return fields.filter((field) => !partners.every(({ update }) => update.meta.written.has(field)));
}

/** The fields whose values from before the step an edge may read. */
function readBy(edge: EdgeUse, senders: readonly EdgeUse[], { beforeUpdate, afterUpdate }: NetworkUse): number[] {
  const [before, own, after] = [beforeUpdate.meta, edge.update.meta, afterUpdate.meta];
  const read = without([...own.read, ...without(after.read, own.written)], before.written);
  return [...edge.tested.read, ...before.read, ...notFromSenders(read, edge, senders)];
}

function liveFields({ locations, edges }: ProcessUse, senders: readonly EdgeUse[], network: NetworkUse): Set<number>[] {
  const live = locations.map(() => new Set<number>());
  const incoming = locations.map((): EdgeUse[] => []);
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

/** For one process, by location, the fields that it needs. */
export interface Liveness {
  readonly field: number;
  readonly live: readonly ReadonlySet<number>[];
}

export function livenessIn(network: NetworkUse): Liveness[] {
  const senders = network.processes.flatMap(({ edges }) => edges.filter(({ sync }) => sync?.sends));
  return network.processes.map((each) => ({ field: each.field, live: liveFields(each, senders, network) }));
}

/** Sets fields back to their first values where they are dead. */
export class DeadFields {
  /** Those that can be dead at all. */
  readonly fields: Int32Array;
  private readonly firstValues: Int32Array;
  /** One bit for each of `fields`. */
  private readonly dead: Int32Array;
  /** For the processes that need any, by location, the words of `dead` with the bits of the live ones. */
  private readonly rules: { readonly field: number; readonly live: readonly Int32Array[] }[] = [];

  /** The fields that are `dropped` count as dead everywhere. */
  constructor(
    resettable: readonly number[],
    readonly dropped: ReadonlySet<number>,
    liveness: readonly Liveness[],
    initial: readonly number[],
  ) {
    const alwaysLive = new Set(
      liveness.flatMap(({ live }) => [...live[0]].filter((field) => live.every((some) => some.has(field)))),
    );
    const sometimesDead = without(resettable, alwaysLive);
    this.fields = Int32Array.from([...sometimesDead, ...dropped]);
    this.firstValues = this.fields.map((field) => initial[field]);
    this.dead = new Int32Array(Math.ceil(this.fields.length / 32));
    const positions = new Map(sometimesDead.map((field, at) => [field, at]));
    for (const { field, live } of liveness) {
      const needed = live.map((some) => [...some].flatMap((one) => positions.get(one) ?? []));
      if (needed.some(({ length }) => length > 0)) this.rules.push({ field, live: needed.map(wordsWith) });
    }
  }

  forget(state: Int32Array): void {
    const { fields, firstValues, dead } = this;
    for (let word = 0; word < dead.length; word++) dead[word] = -1;
    for (const { field, live } of this.rules) {
      const pairs = live[state[field]];
      for (let at = 0; at < pairs.length; at += 2) dead[pairs[at]] &= ~pairs[at + 1];
    }
    for (let at = 0; at < fields.length; at++) if (dead[at >> 5] & (1 << at)) state[fields[at]] = firstValues[at];
  }
}

/** Pairs of a word's number and its bits. */
function wordsWith(positions: readonly number[]): Int32Array {
  const words = new Map<number, number>();
  for (const at of positions) words.set(at >> 5, (words.get(at >> 5) ?? 0) | (1 << at));
  return Int32Array.from([...words].flat());
}
