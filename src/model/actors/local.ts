// One actor's share of a state. All its times count from now, so states that differ by a shift in time are equal.

import { pastLimit } from "../../base/limits.js";
import { Fault } from "../js/runtime.js";
import { STOPPED } from "../types.js";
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

export function serverOf({ actors }: Program, { receiver, selector }: Message): CompiledServer {
  return actors[receiver].type.servers.get(selector) as CompiledServer;
}

/** By arrival, then priority. The rest only makes the order one and the same, whatever the order of sending. */
function compare(program: Program, left: Message, right: Message): number {
  if (left.arrival !== right.arrival) return left.arrival - right.arrival;
  const [one, other] = [serverOf(program, left), serverOf(program, right)];
  const differing = left.args.findIndex((value, at) => value !== right.args[at]);
  // Infinity less Infinity is NaN, which `||` passes over like 0.
  const order = one.priority - other.priority || one.order - other.order || left.sender - right.sender;
  return order || left.deadline - right.deadline || left.args[differing] - right.args[differing] || 0;
}

/** Where a message goes in a queue of this length, whose first `fixed` stay where they are. */
export function placeInQueue(
  program: Program,
  length: number,
  messageAt: (place: number) => Message,
  fixed: number,
  message: Message,
  site: number,
): number {
  const { name, type } = program.actors[message.receiver];
  if (length >= type.capacity)
    throw new Fault("queue-overflow", `the queue of ${name} overflows its ${type.capacity} places`, site);
  let at = length;
  while (program.isTimed && at > fixed && compare(program, messageAt(at - 1), message) > 0) at--;
  return at;
}

/** How many of the first messages in an enabled actor's queue it may serve next. */
export function servableCount(
  program: Program,
  length: number,
  messageAt: (place: number) => Message,
  pc: number,
): number {
  if (length < 2 || pc !== 0 || !program.isTimed) return Math.min(length, 1);
  const first = messageAt(0);
  let count = 1;
  for (; count < length; count++) {
    const other = messageAt(count);
    if (other.arrival !== first.arrival || serverOf(program, other).priority !== serverOf(program, first).priority)
      break;
  }
  return count;
}

/** The queue with one more message. */
export function enqueued(
  program: Program,
  queue: readonly Message[],
  fixed: number,
  message: Message,
  site: number,
): Message[] {
  const place = placeInQueue(program, queue.length, (at) => queue[at], fixed, message, site);
  return queue.toSpliced(place, 0, message);
}

export function withTimersAdvanced(variables: Local["variables"], timers: readonly number[], time: number): number[] {
  const later = Array.from(variables);
  for (const timer of timers) {
    if (later[timer] !== STOPPED) later[timer] += time;
    if (later[timer] > LATEST_TIME)
      throw pastLimit("a timer has grown too large for an int", LATEST_TIME, "stop it, or start it again");
  }
  return later;
}
