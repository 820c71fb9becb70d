// What the reduction needs to know of a local state: what the actor has yet to do in this instant, and what its next
// step touches. Neither holds any data, so many local states share one.
import { reserved } from "../../graph/arrays.js";
import { type Handler, Handlers, type Reach, reachOf } from "./handlers.js";
import { type Local, type Message, serverOf } from "./local.js";
import type { Locals } from "./locals.js";
import type { Program } from "./program.js";
import type { Outcome } from "./step.js";

/** Of all the ways in which an actor can take its next step. */
export interface Footprint {
  readonly outcomes: number;
  /** How many messages others can send it first, without an overflow then or during the step. */
  readonly room: number;
  /** A message that is due at once changes what it can do, if its priority is this or better. */
  readonly openTo: number | null;
  /** Whether it may make an actor ready that goes before the present movers. */
  readonly preempts: boolean;
  /** The actors in whose FIFO queues it takes a place. */
  readonly appendsTo: readonly number[];
  /** The actors to which it sends a message that may go before one that they would have taken. */
  readonly overtakesAt: readonly number[];
}

interface Agenda {
  readonly pending: readonly Handler[];
  reach: Reach;
  revision: number;
}

/** Remembers a value for each local state. Those with the same key are stored once. */
export class LocalTable<Value> {
  private readonly numbers: Int32Array[];
  private readonly values: Value[] = [];
  private readonly byKey = new Map<string, number>();

  constructor(
    actors: number,
    private readonly compute: (actor: number, id: number) => [key: string, value: Value],
  ) {
    this.numbers = Array.from({ length: actors }, () => new Int32Array(0));
  }

  get(actor: number, id: number): Value {
    return this.values[this.numberOf(actor, id) - 1];
  }

  /** Of its value, from 1. */
  numberOf(actor: number, id: number): number {
    const numbers = this.numbers[actor];
    return id < numbers.length && numbers[id] !== 0 ? numbers[id] : this.add(actor, id);
  }

  private add(actor: number, id: number): number {
    const [key, value] = this.compute(actor, id);
    const number = this.byKey.get(key) ?? this.values.push(value);
    this.byKey.set(key, number);
    if (id >= this.numbers[actor].length) this.numbers[actor] = reserved(this.numbers[actor], id + 1);
    this.numbers[actor][id] = number;
    return number;
  }
}

export function isDue({ arrival }: Message): boolean {
  return arrival <= 0;
}

/** The messages in a queue that wait to be taken. */
function waiting({ pc, queue }: Local): readonly Message[] {
  return pc === 0 ? queue : queue.slice(1);
}

/** Self-sends are in the new queue already. Only their selectors and arrivals are reliable. */
function sentToSelf(before: Local, { served, local }: Outcome): Message[] {
  const added = [...waiting(local)];
  for (const old of before.queue) {
    if (old === served) continue;
    added.splice(
      added.findIndex(({ selector, arrival }) => selector === old.selector && arrival === old.arrival),
      1,
    );
  }
  return added;
}

/** Runs the next step of an actor that can move. `onOutcome` also gets all that it has sent, to itself or to others. */
export function footprintOf(
  program: Program,
  { stepper, ranksByMessage }: Locals,
  before: Local,
  onOutcome: (outcome: Outcome, sent: readonly Message[]) => void,
): Footprint {
  const { actors, isTimed } = program;
  const rankOf = (message: Message): number =>
    ranksByMessage ? serverOf(program, message).globalPriority : actors[message.receiver].priority;
  // With global priorities, any message that is due can change the rank of its receiver.
  const mayOvertake = (message: Message): boolean => {
    const { priority } = serverOf(program, message);
    return ranksByMessage || [...actors[message.receiver].type.servers.values()].some((it) => priority < it.priority);
  };
  const { actor, pc, queue } = before;
  const [first] = queue;
  const [receivers, overtakesAt] = [new Set<number>(), new Set<number>()];
  let [outcomes, mostToSelf, preempts] = [0, 0, false];
  stepper.forEachOutcome(before, (outcome) => {
    const [toSelf, toOthers] = [sentToSelf(before, outcome), outcome.sent.map(({ message }) => message)];
    const sent = [...toSelf, ...toOthers];
    onOutcome(outcome, sent);
    outcomes++;
    mostToSelf = Math.max(mostToSelf, toSelf.length);
    preempts ||= [...outcome.local.queue, ...toOthers].some((some) => isDue(some) && rankOf(some) < rankOf(first));
    for (const { receiver } of sent) receivers.add(receiver);
    for (const message of toOthers) if (isDue(message) && mayOvertake(message)) overtakesAt.add(message.receiver);
  });
  const room = actors[actor].type.capacity - queue.length - mostToSelf;
  if (!isTimed) return { outcomes, room, openTo: null, preempts: false, appendsTo: [...receivers], overtakesAt: [] };
  const ownPriority = pc === 0 && first.arrival === 0 ? serverOf(program, first).priority : null;
  const openTo = ranksByMessage ? Infinity : ownPriority;
  return { outcomes, room, openTo, preempts, appendsTo: [], overtakesAt: [...overtakesAt] };
}

/** Whether a step may not be moved before what another actor sets going. Room in the queue is a matter apart. */
export function conflicts(actor: number, step: Footprint, other: number, { messages, due }: Reach): boolean {
  const priority = due.get(actor);
  if (priority !== undefined && step.openTo !== null && priority <= step.openTo) return true;
  for (const receiver of step.appendsTo) if (messages.has(receiver)) return true;
  for (const receiver of step.overtakesAt) if (receiver === other || due.has(receiver)) return true;
  return false;
}

export class Footprints {
  private readonly handlers = new Handlers();
  private readonly agendas: LocalTable<Agenda>;
  private readonly footprints: LocalTable<Footprint>;
  private readonly unsortable: LocalTable<boolean>;

  constructor(
    private readonly program: Program,
    locals: Locals,
  ) {
    const { actors } = program;
    this.agendas = new LocalTable(actors.length, (actor, id) => this.agendaOf(locals.read(actor, id)));
    this.footprints = new LocalTable(actors.length, (actor, id) => {
      const before = locals.read(actor, id);
      const footprint = footprintOf(program, locals, before, (outcome, sent) => this.learn(before.pc, outcome, sent));
      return [Object.values(footprint).join(" "), footprint];
    });
    this.unsortable = new LocalTable(actors.length, (actor, id) => {
      const found = locals.read(actor, id).queue.some(({ args }) => args.some(Number.isNaN));
      return [String(found), found];
    });
  }

  get revision(): number {
    return this.handlers.revision;
  }

  /** Runs the actor's next step, and learns from it, so the actor must be one that can move. */
  footprint(actor: number, id: number): Footprint {
    return this.footprints.get(actor, id);
  }

  /** Of all that a ready actor has yet to do in this instant, as far as is known. */
  reach(actor: number, id: number): Reach {
    const agenda = this.agendas.get(actor, id);
    if (agenda.revision !== this.revision) [agenda.reach, agenda.revision] = [reachOf(agenda.pending), this.revision];
    return agenda.reach;
  }

  /** Whether the queue has a NaN, by which it cannot be sorted, so that the order of sending and taking shows. */
  isUnsortable(actor: number, id: number): boolean {
    return this.unsortable.get(actor, id);
  }

  private handlerOf(message: Message, pc = 0): Handler {
    return this.handlers.of(message.receiver, message.selector, pc, serverOf(this.program, message).priority);
  }

  private agendaOf({ actor, pc, queue }: Local): [string, Agenda] {
    const due = queue.filter(isDue);
    const pending = due.map((message, at) => this.handlerOf(message, at === 0 ? pc : 0));
    const key = `${actor} ${pc} ${due.map(({ selector }) => selector)}`;
    return [key, { pending, reach: reachOf(pending), revision: this.revision }];
  }

  private learn(pc: number, { served, local }: Outcome, sent: readonly Message[]): void {
    const started = sent.filter(isDue).map((message) => this.handlerOf(message));
    if (local.pc !== 0 && local.wakesIn === 0) started.push(this.handlerOf(served, local.pc));
    const sentTo = sent.map(({ receiver }) => receiver);
    this.handlers.learn(this.handlerOf(served, pc), sentTo, started);
  }
}
