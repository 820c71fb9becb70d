// One actor's share of a state. All its times count from now, so states that differ by a shift in time are equal.

import { pastLimit } from "../../base/limits.js";
import { Fault } from "../js/runtime.js";
import { STOPPED } from "../types.js";
import type { NumberLists } from "./numbers.js";
import type { CompiledServer, Program } from "./program.js";
import { LATEST_TIME } from "./runtime.js";

export interface Message {
  readonly receiver: number;
  readonly selector: number;
  readonly sender: number;
  /** Negative once it has been waiting. */
  readonly arrival: number;
  readonly deadline: number;
  readonly args: readonly number[];
}

export interface Local {
  readonly actor: number;
  /** `now`, as far as the actor's class can tell. */
  readonly clock: number;
  /** The delay that it is inside, or 0. The message being served is then first in the queue. */
  readonly pc: number;
  readonly wakesIn: number;
  readonly saved: readonly number[];
  readonly variables: ArrayLike<number>;
  readonly queue: readonly Message[];
}

/** Where the variables start in a stored local state. */
export const VARIABLES_AT = 4;

export function writeMessage({ receiver, selector, sender, arrival, deadline, args }: Message, out: NumberLists): void {
  out.push(receiver);
  out.push(selector);
  out.push(sender);
  out.push(arrival);
  out.push(deadline);
  out.push(args.length);
  for (const value of args) out.push(value);
}

export function readMessage(lists: NumberLists, at: number): Message {
  return {
    receiver: lists.at(at),
    selector: lists.at(at + 1),
    sender: lists.at(at + 2),
    arrival: lists.at(at + 3),
    deadline: lists.at(at + 4),
    args: lists.list(at + 6, at + 6 + lists.at(at + 5)),
  };
}

export function writeLocal({ clock, pc, wakesIn, saved, variables, queue }: Local, out: NumberLists): void {
  out.push(clock);
  out.push(pc);
  out.push(wakesIn);
  out.push(saved.length);
  for (let at = 0; at < variables.length; at++) out.push(variables[at]);
  for (const value of saved) out.push(value);
  for (const message of queue) writeMessage(message, out);
}

export function readLocal(lists: NumberLists, start: number, actor: number, { actors }: Program): Local {
  const savedAt = start + VARIABLES_AT + actors[actor].type.size;
  const queueAt = savedAt + lists.at(start + 3);
  const end = start + lists.dictionary.words[start - 1];
  const queue: Message[] = [];
  for (let at = queueAt; at < end; at += 6 + lists.at(at + 5)) queue.push(readMessage(lists, at));
  return {
    actor,
    clock: lists.at(start),
    pc: lists.at(start + 1),
    wakesIn: lists.at(start + 2),
    saved: lists.list(savedAt, queueAt),
    variables: lists.list(start + VARIABLES_AT, savedAt),
    queue,
  };
}

export function serverOf({ actors }: Program, { receiver, selector }: Message): CompiledServer {
  return actors[receiver].type.servers.get(selector) as CompiledServer;
}

/** By arrival, then priority. The rest only makes the order one and the same, whatever the order of sending. */
function compare(program: Program, left: Message, right: Message): number {
  const [one, other] = [serverOf(program, left), serverOf(program, right)];
  const differing = left.args.findIndex((value, at) => value !== right.args[at]);
  // Infinity less Infinity is NaN, which `||` passes over like 0.
  const order =
    left.arrival - right.arrival ||
    one.priority - other.priority ||
    one.order - other.order ||
    left.sender - right.sender;
  return order || left.deadline - right.deadline || left.args[differing] - right.args[differing] || 0;
}

/** The queue with one more message. The first `fixed` stay where they are. */
export function enqueued(
  program: Program,
  queue: readonly Message[],
  fixed: number,
  message: Message,
  site: number,
): Message[] {
  const { name, type } = program.actors[message.receiver];
  if (queue.length >= type.capacity)
    throw new Fault("queue-overflow", `the queue of ${name} overflows its ${type.capacity} places`, site);
  let at = queue.length;
  while (program.isTimed && at > fixed && compare(program, queue[at - 1], message) > 0) at--;
  return queue.toSpliced(at, 0, message);
}

function withTimersAdvanced(
  variables: Local["variables"],
  timers: readonly number[],
  time: number,
): Local["variables"] {
  if (timers.length === 0) return variables;
  const later = Array.from(variables);
  for (const timer of timers) {
    if (later[timer] !== STOPPED) later[timer] += time;
    if (later[timer] > LATEST_TIME)
      throw pastLimit("a timer has grown too large for an int", LATEST_TIME, "stop it, or start it again");
  }
  return later;
}

export function afterTime(
  { actor, clock, pc, wakesIn, saved, variables, queue }: Local,
  time: number,
  { actors }: Program,
): Local {
  return {
    actor,
    clock: Math.min(clock + time, actors[actor].type.clockHorizon),
    pc,
    wakesIn: pc === 0 ? 0 : wakesIn - time,
    saved,
    variables: withTimersAdvanced(variables, actors[actor].type.timers, time),
    queue: queue.map(({ receiver, selector, sender, arrival, deadline, args }) => ({
      receiver,
      selector,
      sender,
      arrival: arrival - time,
      deadline: deadline - time,
      args,
    })),
  };
}
