// The local states of each actor, by number, and what each leads to. A few thousand of them make up millions of global
// states, so a server runs once for each local state, and a global step is a few look-ups.

import type { Dictionary } from "../../explore/dictionary.js";
import { IntList, reserved } from "../../graph/arrays.js";
import { FaultTable } from "../fault.js";
import { Fault } from "../js/runtime.js";
import { sizeOf, valueTypeOf } from "../types.js";
import {
  afterTime,
  enqueued,
  type Local,
  type Message,
  readLocal,
  readMessage,
  serverOf,
  VARIABLES_AT,
  writeLocal,
  writeMessage,
} from "./local.js";
import { NumberLists } from "./numbers.js";
import type { Program } from "./program.js";
import { Stepper } from "./step.js";

/** As the time until an actor can move. */
export const NEVER = -1;
export const LOWEST_RANK = 2 ** 31 - 1;
const CACHE_SLOTS = 1 << 17;

// What is known of a local state: the time until it can move, its priority then, and where its outcomes are.
export const WAIT = 0;
export const RANK = 1;
const MOVES = 2;
const IS_KNOWN = 3;
export const FACTS = 4;

/** Remembers results for an actor, a local state and one more integer; a new entry may push out an old one. */
class LocalCache {
  private readonly slots = new Int32Array(4 * CACHE_SLOTS);
  private slot = 0;

  /** -1 if it is not there; `put` then fills the gap. */
  get(actor: number, id: number, operand: number): number {
    const { slots } = this;
    const slot = 4 * ((id + (Math.imul(operand ^ (actor << 18), 0x9e3779b1) >>> 15)) & (CACHE_SLOTS - 1));
    if (slots[slot] === actor + 1 && slots[slot + 1] === id && slots[slot + 2] === operand) return slots[slot + 3];
    this.slot = slot;
    return -1;
  }

  put(actor: number, id: number, operand: number, result: number): number {
    const { slots, slot } = this;
    slots[slot] = actor + 1;
    slots[slot + 1] = id;
    slots[slot + 2] = operand;
    slots[slot + 3] = result;
    return result;
  }
}

export class Locals {
  readonly faults: FaultTable;
  /**
   * For each local state, its number of outcomes and then those. An outcome is its action, next local state, fault and
   * number of sends, and then for each send the receiver, the message and the site.
   */
  readonly moves = new IntList();
  readonly stepper: Stepper;
  private readonly lists: NumberLists;
  private readonly kinds: readonly number[];
  private readonly messages: number;
  /** An action is stored as a message, whose `arrival` is 1 if the step resumes after a delay. */
  private readonly actions: number;
  private readonly facts: Int32Array[];
  private readonly deliveries = new LocalCache();
  private readonly shifts = new LocalCache();
  /** Whether global priorities, and not those of the actors, decide who moves. */
  readonly ranksByMessage: boolean;

  /** `afterRun` is called whenever a server has run. */
  constructor(
    private readonly program: Program,
    private readonly dictionary: Dictionary,
    private readonly afterRun: () => void,
  ) {
    this.stepper = new Stepper(program);
    this.faults = new FaultTable(dictionary);
    this.lists = new NumberLists(dictionary);
    [this.messages, this.actions] = [dictionary.kind(), dictionary.kind()];
    this.kinds = program.actors.map(() => dictionary.kind());
    this.facts = program.actors.map(() => new Int32Array(FACTS));
    this.ranksByMessage = program.actors.some(({ type }) =>
      [...type.servers.values()].some((server) => server.globalPriority < Infinity),
    );
  }

  intern(local: Local): number {
    writeLocal(local, this.lists);
    const id = this.lists.intern(this.kinds[local.actor]);
    this.learn(local, id);
    return id;
  }

  /** An actor's table of facts, with those of a local state in it, which another thread may have found. */
  factsWith(actor: number, id: number): Int32Array {
    const facts = this.facts[actor];
    const at = FACTS * id + IS_KNOWN;
    return at < facts.length && facts[at] !== 0 ? facts : this.learn(this.read(actor, id), id);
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
    return this.shifts.put(actor, id, time, this.intern(afterTime(this.read(actor, id), time, this.program)));
  }

  read(actor: number, id: number): Local {
    return readLocal(this.lists, this.dictionary.startOf(this.kinds[actor], id), actor, this.program);
  }

  variable(actor: number, id: number, offset: number): number {
    return this.lists.at(this.dictionary.startOf(this.kinds[actor], id) + VARIABLES_AT + offset);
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
    const message = readMessage(this.lists, this.dictionary.startOf(this.actions, action));
    const { name, parameters } = serverOf(this.program, message);
    const types = parameters.flatMap((type) => Array(sizeOf(type)).fill(valueTypeOf(type)));
    const args = message.args.slice(0, 32).map((value, at) => tables.shown(value, types[at]));
    return `${actors[message.receiver].name}.${name}${args.length > 0 ? `(${args.join(", ")})` : ""}${message.arrival ? " resumes" : ""}`;
  }

  private learn({ actor, pc, wakesIn, queue: [first] }: Local, id: number): Int32Array {
    const { program } = this;
    const at = FACTS * id;
    if (at >= this.facts[actor].length) this.facts[actor] = reserved(this.facts[actor], at + FACTS);
    const facts = this.facts[actor];
    const rank =
      this.ranksByMessage && first ? serverOf(program, first).globalPriority : program.actors[actor].priority;
    facts[at + WAIT] = pc !== 0 ? wakesIn : first ? Math.max(0, first.arrival) : NEVER;
    facts[at + RANK] = program.isTimed ? Math.min(rank, LOWEST_RANK) : LOWEST_RANK;
    facts[at + IS_KNOWN] = 1;
    return facts;
  }

  private internMessage(kind: number, message: Message): number {
    writeMessage(message, this.lists);
    return this.lists.intern(kind);
  }

  private findMoves(actor: number, id: number): number {
    const { moves } = this;
    const start = moves.length;
    const before = this.read(actor, id);
    const arrival = Number(before.pc !== 0);
    moves.push(0);
    this.stepper.forEachOutcome(before, ({ served, local, sent, fault }) => {
      const { receiver, selector, args } = served;
      moves.items[start]++;
      moves.push(this.internMessage(this.actions, { receiver, selector, sender: 0, arrival, deadline: 0, args }));
      moves.push(this.intern(local));
      moves.push(this.faultNumber(fault, served));
      moves.push(sent.length);
      for (const { message, site } of sent) {
        moves.push(message.receiver);
        moves.push(this.internMessage(this.messages, message));
        moves.push(site);
      }
    });
    this.afterRun();
    this.facts[actor][FACTS * id + MOVES] = start + 1;
    return start;
  }

  private findDelivery(actor: number, id: number, number: number, site: number): number {
    const { clock, pc, wakesIn, saved, variables, queue: before } = this.read(actor, id);
    const message = readMessage(this.lists, this.dictionary.startOf(this.messages, number));
    try {
      const queue = enqueued(this.program, before, Number(pc !== 0), message, site);
      return this.deliveries.put(
        actor,
        id,
        number,
        this.intern({ actor, clock, pc, wakesIn, saved, variables, queue }),
      );
    } catch (fault) {
      if (fault instanceof Fault) return ~this.faultNumber(fault);
      throw fault;
    }
  }
}
