// Which processes of a network depend on each other. The units are the processes, the tick, and for each field or
// channel the processes that use it in one way, on any of their edges.
//
// A process needs, for each edge that leaves its location, those with which it may synchronise, those that write what
// the edge reads, and those that read what it writes. An edge reads the invariants at its ends, and all those that it
// may break. A location that joins in if it can, as with a broadcast, changes its partners' steps by being entered.
//
// A process needs the tick if an edge uses a clock, or has a say in whether time may pass. A tick that cannot happen
// needs a process whose location forbids it, so time stands still until the set has moved.
//
// A step into a committed location disables the others, so it never goes first. If another process takes one, the
// set's steps have to wait, perhaps for ever. That process does the same whether or not they went first, since a process
// also needs those that may meet it from a committed location after its next step.
import { Fault, type Runtime } from "../../js/runtime.js";
import type { Location } from "../../network.js";
import { descends, type Levels, levelsFor } from "../../orders/descent.js";
import type { Dependence } from "../../orders/stubborn-sets.js";
import type { CompiledEdge, CompiledNetwork } from "../compiled.js";
import type { NetworkModel } from "../model.js";
import { Accesses } from "./accesses.js";

/** What the formulas read. */
export interface Observed {
  readonly fields: ReadonlySet<number>;
  /** By the field of a process, those of its locations that they ask about. */
  readonly locations: ReadonlyMap<number, ReadonlySet<number>>;
}

/** Two names for groups of processes: those that have this use, and those that they depend on. */
type Use = readonly [own: string, opposite: string];

function meets(some: Iterable<number>, others: ReadonlySet<number>): boolean {
  return [...some].some((field) => others.has(field));
}

function holdsTime({ isUrgent, isCommitted }: Pick<Location, "isUrgent" | "isCommitted">): boolean {
  return isUrgent || isCommitted;
}

export class NetworkDependence implements Dependence {
  readonly units: number;
  readonly faultField: number;
  private readonly network: CompiledNetwork;
  private readonly tick: number;
  /** By process and location. */
  private readonly needed: number[][][];
  private readonly groups: number[][] = [];
  private readonly groupNumbers = new Map<string, number>();
  /** By edge. */
  private readonly accesses: Accesses[];
  /** Locations count as one kind if they have the same position in automata of the same size. */
  private readonly firstKinds: number[];
  private readonly levels: Levels;
  /** By action. */
  private readonly movers: number[] = [];
  private readonly areFree: boolean[] = [];
  private readonly runtime: Runtime;
  private readonly later: Int32Array;

  constructor(
    private readonly model: NetworkModel,
    private readonly observed: Observed,
  ) {
    const { network } = model;
    const { processes } = network;
    [this.network, this.faultField, this.tick] = [network, model.faultField, processes.length];
    [this.runtime, this.later] = [network.newRuntime(), model.initial.slice()];
    this.accesses = this.accessesOfEdges();
    this.needed = this.neededAtLocations();
    this.units = this.tick + 1 + this.groups.length;
    const sizes = [...new Set(processes.map(({ locations }) => locations.length))];
    const kindsBefore = (end: number): number => sizes.slice(0, end).reduce((sum, size) => sum + size, 0);
    this.firstKinds = processes.map(({ locations }) => kindsBefore(sizes.indexOf(locations.length)));
    const moves = processes.flatMap(({ edges }) => edges).filter((edge) => this.isUnseen(edge));
    const changes = moves.filter(({ source, target }) => source !== target).map((edge) => this.changeOf([edge]));
    this.levels = levelsFor(kindsBefore(sizes.length), changes);
  }

  unitOf(action: number): number {
    if (action < 0) return this.tick;
    this.movers[action] ??= this.model.actions.edgesOf(action)[0].process;
    return this.movers[action];
  }

  mayGoFirst(action: number): boolean {
    if (action < 0) return false;
    this.areFree[action] ??= this.isFree(this.model.actions.edgesOf(action));
    return this.areFree[action];
  }

  needs(unit: number, state: Int32Array): readonly number[] {
    const { tick, network } = this;
    if (unit > tick) return this.groups[unit - tick - 1];
    if (unit < tick) return this.needed[unit][state[network.processes[unit].field]];
    const holder = this.holderOfTime(state);
    return holder < 0 ? [...network.processes.keys()] : [holder];
  }

  private isFree(edges: readonly CompiledEdge[]): boolean {
    const commits = ({ process, source, target }: CompiledEdge): boolean => {
      const { locations } = this.network.processes[process];
      return locations[target].isCommitted && !locations[source].isCommitted;
    };
    return edges.every((edge) => this.isUnseen(edge) && !commits(edge)) && descends(this.changeOf(edges), this.levels);
  }

  private isUnseen({ number, process, source, target }: CompiledEdge): boolean {
    const { fields, locations } = this.observed;
    const { field } = this.network.processes[process];
    const isMoveSeen =
      source !== target && (fields.has(field) || meets([source, target], locations.get(field) ?? new Set()));
    return !isMoveSeen && !meets(this.accesses[number].writes, fields);
  }

  private changeOf(edges: readonly CompiledEdge[]): { lowers: number[]; raises: number[] } {
    const moving = edges.filter(({ source, target }) => source !== target);
    return {
      lowers: moving.map(({ process, source }) => this.firstKinds[process] + source),
      raises: moving.map(({ process, target }) => this.firstKinds[process] + target),
    };
  }

  /** -1 if only an urgent channel keeps time from passing. */
  private holderOfTime(state: Int32Array): number {
    const { network, later, runtime } = this;
    const urgent = network.processes.findIndex(({ field, locations }) => holdsTime(locations[state[field]]));
    if (urgent >= 0) return urgent;
    later.set(state);
    for (const { field } of network.clocks) later[field] += 2;
    runtime.rounds = runtime.depth = 0;
    try {
      return network.processes.findIndex(
        ({ field, locations }) => locations[state[field]].invariant?.(runtime, later) === 0,
      );
    } catch (error) {
      if (error instanceof Fault) return -1;
      throw error;
    }
  }

  private accessesOfEdges(): Accesses[] {
    const { network } = this;
    const alongside = new Map<number, Set<number>>();
    for (const { invariant } of network.typed.processes.flatMap(({ locations }) => locations)) {
      const { reads } = new Accesses(network, [invariant]);
      for (const field of reads) alongside.set(field, new Set([...(alongside.get(field) ?? []), ...reads]));
    }
    return network.typed.processes.flatMap(({ locations, edges }) =>
      edges.map(({ source, target, guard, sync, updates }) => {
        const invariants = [locations[source].invariant, locations[target].invariant];
        const accesses = new Accesses(network, [guard, sync?.channel, ...updates, ...invariants]);
        // What slicing has dropped has the same value in every state.
        for (const field of accesses.writes) if (this.model.dropped.has(field)) accesses.writes.delete(field);
        for (const field of accesses.writes) for (const other of alongside.get(field) ?? []) accesses.reads.add(other);
        return accesses;
      }),
    );
  }

  /** The unit of a group. */
  private group(name: string): number {
    if (!this.groupNumbers.has(name)) this.groupNumbers.set(name, this.tick + this.groups.push([]));
    return this.groupNumbers.get(name) as number;
  }

  /** `onlyOptional` asks for the synchronisations that can happen without the edge. */
  private meetingsOf({ sync, process, event }: CompiledEdge, onlyOptional = false): Use[] {
    const uses = this.network.vectors.flatMap((vector, at): Use[] => {
      const joins = vector.some((it) => it.process === process && it.event === event && (it.isWeak || !onlyOptional));
      return joins ? [[`vector ${at}`, `vector ${at}`]] : [];
    });
    if (!sync || (onlyOptional && (sync.sends || !sync.isBroadcast))) return uses;
    for (let channel = sync.first; channel <= sync.last; channel++)
      uses.push([`${sync.sends} ${channel}`, `${!sync.sends} ${channel}`]);
    return uses;
  }

  private neededAtLocations(): number[][][] {
    const { processes, clocks, typed } = this.network;
    const urgentEdges = processes.flatMap(({ edges }) => edges).filter(({ sync }) => sync?.isUrgent);
    const [clockFields, urgentFields] = [
      new Set(clocks.map(({ field }) => field)),
      new Set(urgentEdges.flatMap(({ number }) => [...this.accesses[number].reads])),
    ];
    return processes.map(({ locations, edges }, process) => {
      const exits = locations.map((): CompiledEdge[] => []);
      for (const edge of edges) exits[edge.source].push(edge);
      const isHasty = (location: number): boolean =>
        holdsTime(locations[location]) || exits[location].some(({ sync }) => sync?.isUrgent);
      return exits.map((leaving, location) => {
        // An invariant binds the others even where no edge leaves.
        const { reads: bound } = new Accesses(this.network, [typed.processes[process].locations[location].invariant]);
        const uses = [...bound].map((field): Use => [`reads ${field}`, `writes ${field}`]);
        const needed = new Set<number>();
        for (const edge of leaving) {
          const { reads, writes } = this.accesses[edge.number];
          for (const field of reads) uses.push([`reads ${field}`, `writes ${field}`]);
          for (const field of writes) uses.push([`writes ${field}`, `reads ${field}`]);
          for (const [own, opposite] of this.meetingsOf(edge)) {
            uses.push([own, opposite]);
            if (locations[location].isCommitted) uses.push([`committed ${own}`, opposite]);
          }
          for (const next of exits[edge.target]) {
            for (const [, opposite] of this.meetingsOf(next, true)) needed.add(this.group(opposite));
            for (const [, opposite] of this.meetingsOf(next)) needed.add(this.group(`committed ${opposite}`));
          }
          if (meets(reads, clockFields) || meets(writes, urgentFields) || isHasty(edge.target)) needed.add(this.tick);
        }
        for (const [own, opposite] of uses) {
          const members = this.groups[this.group(own) - this.tick - 1];
          if (members.at(-1) !== process) members.push(process);
          needed.add(this.group(opposite));
        }
        // Where it holds time itself, the tick needs no other.
        if (holdsTime(locations[location])) needed.delete(this.tick);
        return [...needed];
      });
    });
  }
}
