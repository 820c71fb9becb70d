// The local states of each actor, by number, and what each leads to. A few thousand of them make up millions of global
// states, so a server runs once for each local state, and a global step is a few look-ups.

import { formatCount } from "../../base/text.js";
import type { Dictionary } from "../../explore/dictionary.js";
import { IntList, reserved } from "../../graph/arrays.js";
import { FaultTable } from "../fault.js";
import { Fault } from "../js/runtime.js";
import { sizeOf, valueTypeOf } from "../types.js";
import { type Local, type Message, serverOf } from "./local.js";
import { LocalCache } from "./local-cache.js";
import { LocalStore } from "./local-store.js";
import type { Program } from "./program.js";
import { Stepper } from "./step.js";

/** As the time until an actor can move. */
export const NEVER = -1;
export const LOWEST_RANK = 2 ** 31 - 1;
/** From this length on, many local states differ in their queues alone. */
const LONG_QUEUE = 3;
const QUEUES_SAMPLED = 10_000;

// What is known of a local state: the time until it can move, its priority then, and where its outcomes are.
export const WAIT = 0;
export const RANK = 1;
const MOVES = 2;
const IS_KNOWN = 3;
export const FACTS = 4;

export class Locals {
  readonly faults: FaultTable;
  /**
   * For each local state, its number of outcomes and then those. An outcome is its action, next local state, fault and
   * number of sends, and then for each send the receiver, the message and the site.
   */
  readonly moves = new IntList();
  readonly stepper: Stepper;
  private readonly store: LocalStore;
  private readonly facts: Int32Array[];
  private readonly deliveries = new LocalCache();
  private readonly shifts = new LocalCache();
  /** Whether global priorities, and not those of the actors, decide who moves. */
  readonly ranksByMessage: boolean;

  /** `afterRun` is called whenever a server has run. */
  constructor(
    private readonly program: Program,
    dictionary: Dictionary,
    private readonly afterRun: () => void,
  ) {
    this.stepper = new Stepper(program);
    this.faults = new FaultTable(dictionary);
    this.store = new LocalStore(program, dictionary);
    this.facts = program.actors.map(() => new Int32Array(FACTS));
    this.ranksByMessage = program.actors.some(({ type }) =>
      [...type.servers.values()].some((server) => server.globalPriority < Infinity),
    );
  }

  intern(local: Local): number {
    return this.learnt(local.actor, this.store.intern(local));
  }

  /** An actor's table of facts, with those of a local state in it, which another thread may have found. */
  factsWith(actor: number, id: number): Int32Array {
    const facts = this.facts[actor];
    const at = FACTS * id + IS_KNOWN;
    return at < facts.length && facts[at] !== 0 ? facts : this.learn(actor, id);
  }

  /** Where the outcomes of an enabled local state are in `moves`. */
  movesOf(actor: number, id: number): number {
    const known = this.facts[actor][FACTS * id + MOVES];
    return known !== 0 ? known - 1 : this.findMoves(actor, id);
  }

  /** The local states to which an enabled one leads without a fault. */
  targetsOf(actor: number, id: number): number[] {
    let at = this.movesOf(actor, id);
    const [moves, targets]: [Int32Array, number[]] = [this.moves.items, []];
    for (let outcomes = moves[at++]; outcomes > 0; outcomes--, at += 4 + 3 * moves[at + 3])
      if (moves[at + 2] === 0) targets.push(moves[at + 1]);
    return targets;
  }

  /** The local state with a message added, or the complement of a fault. */
  deliver(actor: number, id: number, message: number, site: number): number {
    const known = this.deliveries.get(actor, id, message);
    return known >= 0 ? known : this.findDelivery(actor, id, message, site);
  }

  shift(actor: number, id: number, time: number): number {
    const known = this.shifts.get(actor, id, time);
    if (known >= 0) return known;
    return this.shifts.put(actor, id, time, this.learnt(actor, this.store.afterTime(actor, id, time)));
  }

  read(actor: number, id: number): Local {
    return this.store.read(actor, id);
  }

  variable(actor: number, id: number, offset: number): number {
    return this.store.variable(actor, id, offset);
  }

  /** Which actor has the most local states, and how long its queue gets, to judge by a sample. */
  largest(): string {
    const { store, program } = this;
    const counts = program.actors.map((_, actor) => store.countOf(actor));
    const count = counts.reduce((most, own) => Math.max(most, own), 0);
    const actor = counts.indexOf(count);
    if (actor < 0) return "";
    let longest = 0;
    for (let id = count - 1; id >= 0; id -= Math.ceil(count / QUEUES_SAMPLED))
      longest = Math.max(longest, store.queueLength(actor, id));
    const queue = longest > 1 ? `, with queues of ${longest} messages` : "";
    return `${program.actors[actor].name} has the most local states (${formatCount(count)}${queue})`;
  }

  /** 0 for none. */
  faultNumber(fault: Fault | undefined, served?: Message): number {
    if (!fault) return 0;
    const { kind, message, site } = fault;
    const place = this.program.tables.sites[site] ?? (served && serverOf(this.program, served).place);
    return this.faults.numberOf({ kind, message, place });
  }

  /** Such as `pump.start(3, valve)`, or `pump.start(3, valve) resumes`. */
  actionName(action: number): string {
    const { actors, tables } = this.program;
    const message = this.store.messages.action(action);
    const { name, parameters } = serverOf(this.program, message);
    const types = parameters.flatMap((type) => Array(sizeOf(type)).fill(valueTypeOf(type)));
    const args = message.args.slice(0, 32).map((value, at) => tables.shown(value, types[at]));
    return `${actors[message.receiver].name}.${name}${args.length > 0 ? `(${args.join(", ")})` : ""}${message.arrival ? " resumes" : ""}`;
  }

  private learnt(actor: number, id: number): number {
    this.factsWith(actor, id);
    return id;
  }

  private learn(actor: number, id: number): Int32Array {
    const { program, store } = this;
    const first = store.firstMessage(actor, id);
    const at = FACTS * id;
    if (at >= this.facts[actor].length) this.facts[actor] = reserved(this.facts[actor], at + FACTS);
    const facts = this.facts[actor];
    const rank =
      this.ranksByMessage && first ? serverOf(program, first).globalPriority : program.actors[actor].priority;
    facts[at + WAIT] = store.wakesIn(actor, id) ?? (first ? Math.max(0, first.arrival) : NEVER);
    facts[at + RANK] = program.isTimed ? Math.min(rank, LOWEST_RANK) : LOWEST_RANK;
    facts[at + IS_KNOWN] = 1;
    return facts;
  }

  private findMoves(actor: number, id: number): number {
    const isLong = this.store.queueLength(actor, id) >= LONG_QUEUE;
    const start = (isLong ? this.borrowMoves(actor, id) : undefined) ?? this.runServers(actor, id);
    this.facts[actor][FACTS * id + MOVES] = start + 1;
    return start;
  }

  /**
   * A server cannot see the rest of its queue, so it does just what it does with its message alone, which many local
   * states share. Undefined where the rest may matter: if the queue overflows, or gains several messages.
   */
  private borrowMoves(actor: number, id: number): number | undefined {
    const { moves, store } = this;
    const lenders: number[] = [];
    for (let place = 0, count = store.servableCount(actor, id); place < count; place++)
      lenders.push(this.movesOf(actor, this.learnt(actor, store.withOnly(actor, id, place))));
    const room = Math.min(1, this.program.actors[actor].type.capacity - store.queueLength(actor, id));
    const start = moves.length;
    moves.push(0);
    for (let place = 0; place < lenders.length; place++) {
      let at = lenders[place];
      for (let outcomes = moves.items[at++]; outcomes > 0; outcomes--) {
        const [target, end] = [moves.items[at + 1], at + 4 + 3 * moves.items[at + 3]];
        if (store.waitingCount(actor, target) > room) {
          moves.length = start;
          return undefined;
        }
        moves.items[start]++;
        moves.push(moves.items[at]);
        moves.push(this.learnt(actor, store.withOthers(actor, target, id, place)));
        for (at += 2; at < end; at++) moves.push(moves.items[at]);
      }
    }
    return start;
  }

  private runServers(actor: number, id: number): number {
    const { moves } = this;
    const start = moves.length;
    const before = this.read(actor, id);
    const { messages } = this.store;
    moves.push(0);
    this.stepper.forEachOutcome(before, ({ served, local, sent, fault }) => {
      moves.items[start]++;
      moves.push(messages.actionOf(served, before.pc !== 0));
      moves.push(this.intern(local));
      moves.push(this.faultNumber(fault, served));
      moves.push(sent.length);
      for (const { message, site } of sent) {
        moves.push(message.receiver);
        moves.push(messages.intern(message));
        moves.push(site);
      }
    });
    this.afterRun();
    return start;
  }

  private findDelivery(actor: number, id: number, message: number, site: number): number {
    try {
      const delivered = this.learnt(actor, this.store.withMessage(actor, id, message, site));
      return this.deliveries.put(actor, id, message, delivered);
    } catch (fault) {
      if (fault instanceof Fault) return ~this.faultNumber(fault);
      throw fault;
    }
  }
}
