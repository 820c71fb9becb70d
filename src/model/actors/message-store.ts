// Messages by number. Many queues hold the same few, so a queue is stored as their numbers.
import type { Dictionary } from "../../explore/dictionary.js";
import type { Message } from "./local.js";
import { LocalCache } from "./local-cache.js";
import { NumberLists } from "./numbers.js";

export const ARGS_AT = 5;
/** How many are kept as objects. A power of 2. */
const RECENT = 1 << 12;
/** One with more arguments would keep much memory alive. */
const MOST_ARGS_KEPT = 64;

/** One that was read. It knows its number, and a changed copy of it is a plain object, which does not. */
class StoredMessage implements Message {
  constructor(
    readonly receiver: number,
    readonly selector: number,
    readonly sender: number,
    readonly arrival: number,
    readonly deadline: number,
    readonly args: readonly number[],
    readonly number: number,
    readonly store: MessageStore,
  ) {}
}

export class MessageStore {
  private readonly lists: NumberLists;
  private readonly messages: number;
  /** An action is stored as a message, whose `arrival` is 1 if the step resumes after a delay. */
  private readonly actions: number;
  private readonly recent = new Array<StoredMessage | undefined>(RECENT).fill(undefined);
  private readonly shifts = new LocalCache();
  private readonly servings = new LocalCache();

  constructor(private readonly dictionary: Dictionary) {
    this.lists = new NumberLists(dictionary);
    [this.messages, this.actions] = [dictionary.kind(), dictionary.kind()];
  }

  intern(message: Message): number {
    const isOwn = message instanceof StoredMessage && message.store === this;
    return isOwn ? message.number : this.write(this.messages, message);
  }

  at(number: number): Message {
    const known = this.recent[number & (RECENT - 1)];
    if (known?.number === number) return known;
    const message = this.read(this.messages, number);
    if (message.args.length <= MOST_ARGS_KEPT) this.recent[number & (RECENT - 1)] = message;
    return message;
  }

  afterTime(number: number, time: number): number {
    const known = this.shifts.get(0, number, time);
    if (known >= 0) return known;
    const { receiver, selector, sender, arrival, deadline, args } = this.at(number);
    const later = { receiver, selector, sender, arrival: arrival - time, deadline: deadline - time, args };
    return this.shifts.put(0, number, time, this.write(this.messages, later));
  }

  /** The number of the action that serves a message. */
  actionOf(served: Message, resumes: boolean): number {
    const [number, arrival] = [this.intern(served), Number(resumes)];
    const known = this.servings.get(0, number, arrival);
    if (known >= 0) return known;
    const { receiver, selector, args } = served;
    const action = this.write(this.actions, { receiver, selector, sender: 0, arrival, deadline: 0, args });
    return this.servings.put(0, number, arrival, action);
  }

  action(number: number): Message {
    const { receiver, selector, sender, arrival, deadline, args } = this.read(this.actions, number);
    return { receiver, selector, sender, arrival, deadline, args };
  }

  private write(kind: number, { receiver, selector, sender, arrival, deadline, args }: Message): number {
    const { lists } = this;
    lists.pushWord(receiver);
    lists.pushWord(selector);
    lists.pushWord(sender);
    lists.push(arrival);
    lists.push(deadline);
    lists.pushAll(args);
    return lists.intern(kind);
  }

  private read(kind: number, number: number): StoredMessage {
    const { lists, dictionary } = this;
    const at = dictionary.startOf(kind, number);
    const args = lists.list(at + ARGS_AT, at + dictionary.words[at - 1]);
    const [receiver, selector, sender] = [lists.at(at), lists.at(at + 1), lists.at(at + 2)];
    return new StoredMessage(receiver, selector, sender, lists.at(at + 3), lists.at(at + 4), args, number, this);
  }
}
