// Local states by number. An actor with many has few valuations of its variables and few messages, in many combinations.
// So those are numbered apart, a local state is a short list of numbers, and a delivery or a wait only edits that list.
import type { Dictionary } from "../../explore/dictionary.js";
import { type Local, type Message, placeInQueue, servableCount, withTimersAdvanced } from "./local.js";
import { ARGS_AT, MessageStore } from "./message-store.js";
import { NumberLists, requireFew } from "./numbers.js";
import type { Program } from "./program.js";

// The words of a local state. After its saved values come the numbers of its messages.
const CLOCK = 0;
const PC = 1;
const WAKES_IN = 2;
const VALUATION = 3;
const SAVED_COUNT = 4;
const SAVED = 5;

export class LocalStore {
  readonly messages: MessageStore;
  private readonly lists: NumberLists;
  private readonly kinds: readonly number[];
  private readonly valuations: number;
  /** Where the queue starts that `messageAt` reads. */
  private queue = 0;
  private readonly messageAt = (place: number): Message => this.messages.at(this.dictionary.words[this.queue + place]);

  constructor(
    private readonly program: Program,
    private readonly dictionary: Dictionary,
  ) {
    this.messages = new MessageStore(dictionary);
    this.lists = new NumberLists(dictionary);
    this.valuations = dictionary.kind();
    this.kinds = program.actors.map(() => dictionary.kind());
  }

  intern({ actor, clock, pc, wakesIn, saved, variables, queue }: Local): number {
    const { lists, messages } = this;
    const valuation = this.internValuation(variables);
    lists.push(clock);
    lists.pushWord(pc);
    lists.push(wakesIn);
    lists.pushWord(valuation);
    lists.pushWord(saved.length);
    lists.pushAll(saved);
    for (let at = 0; at < queue.length; at++) lists.pushWord(messages.intern(queue[at]));
    return lists.intern(this.kinds[actor]);
  }

  read(actor: number, id: number): Local {
    const { lists, dictionary } = this;
    const start = this.startOf(actor, id);
    const queue: Message[] = [];
    for (let at = this.queueOf(start), end = this.endOf(start), numbers = 0; at < end; at++) {
      const message = this.messages.at(dictionary.words[at]);
      numbers += ARGS_AT + message.args.length;
      requireFew(numbers);
      queue.push(message);
    }
    return {
      actor,
      clock: lists.at(start + CLOCK),
      pc: dictionary.words[start + PC],
      wakesIn: lists.at(start + WAKES_IN),
      saved: lists.list(start + SAVED, this.queueOf(start)),
      variables: this.variablesOf(start),
      queue,
    };
  }

  countOf(actor: number): number {
    return this.dictionary.countOf(this.kinds[actor]);
  }

  queueLength(actor: number, id: number): number {
    const start = this.startOf(actor, id);
    return this.endOf(start) - this.queueOf(start);
  }

  variable(actor: number, id: number, offset: number): number {
    return this.lists.at(this.valuationOf(this.startOf(actor, id)) + offset);
  }

  firstMessage(actor: number, id: number): Message | undefined {
    const start = this.startOf(actor, id);
    const queue = this.queueOf(start);
    return queue < this.endOf(start) ? this.messages.at(this.dictionary.words[queue]) : undefined;
  }

  /** Undefined unless it is inside a delay. */
  wakesIn(actor: number, id: number): number | undefined {
    const start = this.startOf(actor, id);
    return this.dictionary.words[start + PC] === 0 ? undefined : this.lists.at(start + WAKES_IN);
  }

  /** Throws a Fault if the queue is full. */
  withMessage(actor: number, id: number, message: number, site: number): number {
    const { lists } = this;
    const start = this.startOf(actor, id);
    const [queue, end] = [this.queueOf(start), this.endOf(start)];
    const fixed = Number(this.dictionary.words[start + PC] !== 0);
    this.queue = queue;
    const place =
      queue + placeInQueue(this.program, end - queue, this.messageAt, fixed, this.messages.at(message), site);
    lists.copy(start, place);
    lists.pushWord(message);
    lists.copy(place, end);
    return lists.intern(this.kinds[actor]);
  }

  servableCount(actor: number, id: number): number {
    const start = this.startOf(actor, id);
    this.queue = this.queueOf(start);
    return servableCount(
      this.program,
      this.endOf(start) - this.queue,
      this.messageAt,
      this.dictionary.words[start + PC],
    );
  }

  /** The local state with no other message than the one in this place of its queue. */
  withOnly(actor: number, id: number, place: number): number {
    const { lists } = this;
    const start = this.startOf(actor, id);
    const queue = this.queueOf(start);
    lists.copy(start, queue);
    lists.copy(queue + place, queue + place + 1);
    return lists.intern(this.kinds[actor]);
  }

  /** How many messages wait, besides the one that it may be serving. */
  waitingCount(actor: number, id: number): number {
    return this.queueLength(actor, id) - Number(this.wakesIn(actor, id) !== undefined);
  }

  /** Gives `target` back the messages that `withOnly` took from `source`. At most one of its own may wait. */
  withOthers(actor: number, target: number, source: number, place: number): number {
    const { lists } = this;
    const [start, sourceStart] = [this.startOf(actor, target), this.startOf(actor, source)];
    const [end, others] = [this.endOf(start), this.queueOf(sourceStart)];
    const waiting = this.waitingCount(actor, target);
    lists.copy(start, end - waiting);
    lists.copy(others, others + place);
    lists.copy(others + place + 1, this.endOf(sourceStart));
    const joined = lists.intern(this.kinds[actor]);
    return waiting === 0 ? joined : this.withMessage(actor, joined, this.dictionary.words[end - 1], -1);
  }

  afterTime(actor: number, id: number, time: number): number {
    const { lists, dictionary } = this;
    const { clockHorizon, timers } = this.program.actors[actor].type;
    const start = this.startOf(actor, id);
    const [pc, queue] = [dictionary.words[start + PC], this.queueOf(start)];
    const valuation =
      timers.length === 0
        ? dictionary.words[start + VALUATION]
        : this.internValuation(withTimersAdvanced(this.variablesOf(start), timers, time));
    lists.push(Math.min(lists.at(start + CLOCK) + time, clockHorizon));
    lists.pushWord(pc);
    lists.push(pc === 0 ? 0 : lists.at(start + WAKES_IN) - time);
    lists.pushWord(valuation);
    lists.copy(start + SAVED_COUNT, queue);
    for (let at = queue, end = this.endOf(start); at < end; at++)
      lists.pushWord(this.messages.afterTime(dictionary.words[at], time));
    return lists.intern(this.kinds[actor]);
  }

  private startOf(actor: number, id: number): number {
    return this.dictionary.startOf(this.kinds[actor], id);
  }

  private queueOf(start: number): number {
    return start + SAVED + this.dictionary.words[start + SAVED_COUNT];
  }

  private endOf(start: number): number {
    return start + this.dictionary.words[start - 1];
  }

  private valuationOf(start: number): number {
    return this.dictionary.startOf(this.valuations, this.dictionary.words[start + VALUATION]);
  }

  private variablesOf(start: number): number[] {
    const valuation = this.valuationOf(start);
    return this.lists.list(valuation, this.endOf(valuation));
  }

  private internValuation(variables: Local["variables"]): number {
    this.lists.pushAll(variables);
    return this.lists.intern(this.valuations);
  }
}
