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
class LocalTable<Value> {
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
    const numbers = this.numbers[actor];
    return this.values[(id < numbers.length && numbers[id] !== 0 ? numbers[id] : this.add(actor, id)) - 1];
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

function isDue({ arrival }: Message): boolean {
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

export class Footprints {
  private readonly handlers = new Handlers();
  private readonly agendas: LocalTable<Agenda>;
  private readonly footprints: LocalTable<Footprint>;
  private readonly unsortable: LocalTable<boolean>;
  /** For each actor, the worst priority of a server. */
  private readonly worstPriorities: readonly number[];

  constructor(
    private readonly program: Program,
    private readonly locals: Locals,
  ) {
    const { actors } = program;
    this.worstPriorities = actors.map(({ type }) =>
      [...type.servers.values()].reduce((worst, { priority }) => Math.max(worst, priority), -Infinity),
    );
    this.agendas = new LocalTable(actors.length, (actor, id) => this.agendaOf(locals.read(actor, id)));
    this.footprints = new LocalTable(actors.length, (actor, id) => {
      const footprint = this.footprintOf(locals.read(actor, id));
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

  private rankOf(message: Message): number {
    const { program } = this;
    return this.locals.ranksByMessage
      ? serverOf(program, message).globalPriority
      : program.actors[message.receiver].priority;
  }

  private agendaOf({ actor, pc, queue }: Local): [string, Agenda] {
    const due = queue.filter(isDue);
    const pending = due.map((message, at) => this.handlerOf(message, at === 0 ? pc : 0));
    const key = `${actor} ${pc} ${due.map(({ selector }) => selector)}`;
    return [key, { pending, reach: reachOf(pending), revision: this.revision }];
  }

  private footprintOf(before: Local): Footprint {
    const { program, locals } = this;
    const { actor, pc, queue } = before;
    const rank = this.rankOf(queue[0]);
    const [receivers, overtakesAt] = [new Set<number>(), new Set<number>()];
    let [outcomes, mostToSelf, preempts] = [0, 0, false];
    locals.stepper.forEachOutcome(before, (outcome) => {
      const { served, local } = outcome;
      const [toSelf, toOthers] = [sentToSelf(before, outcome), outcome.sent.map(({ message }) => message)];
      const sent = [...toSelf, ...toOthers];
      const started = sent.filter(isDue).map((message) => this.handlerOf(message));
      if (local.pc !== 0 && local.wakesIn === 0) started.push(this.handlerOf(served, local.pc));
      const sentTo = sent.map(({ receiver }) => receiver);
      this.handlers.learn(this.handlerOf(served, pc), sentTo, started);
      outcomes++;
      mostToSelf = Math.max(mostToSelf, toSelf.length);
      preempts ||= [...local.queue, ...toOthers].some((message) => isDue(message) && this.rankOf(message) < rank);
      for (const receiver of sentTo) receivers.add(receiver);
      for (const message of toOthers) if (this.mayOvertake(message)) overtakesAt.add(message.receiver);
    });
    const room = program.actors[actor].type.capacity - queue.length - mostToSelf;
    return program.isTimed
      ? { outcomes, room, openTo: this.openTo(before), preempts, appendsTo: [], overtakesAt: [...overtakesAt] }
      : { outcomes, room, openTo: null, preempts: false, appendsTo: [...receivers], overtakesAt: [] };
  }

  /** With global priorities, any message that is due can change the rank of its receiver. */
  private mayOvertake(message: Message): boolean {
    if (!isDue(message)) return false;
    return (
      this.locals.ranksByMessage || serverOf(this.program, message).priority < this.worstPriorities[message.receiver]
    );
  }

  private openTo({ pc, queue: [first] }: Local): number | null {
    if (this.locals.ranksByMessage) return Infinity;
    return pc === 0 && first.arrival === 0 ? serverOf(this.program, first).priority : null;
  }
}
