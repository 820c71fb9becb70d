// The local state of a slice that stands for one of the system as written.
import type { ActorClass, ActorSystem } from "../../actor-system.js";
import { offsetsOf } from "../../js/classes.js";
import type { Delay } from "../../nodes.js";
import { nodesIn } from "../../traverse.js";
import { sizeOf, type Type, zeroOf } from "../../types.js";
import { enqueued, type Local, type Message, serverOf } from "../local.js";
import type { Program } from "../program.js";
import type { Slice } from "./system.js";

/** The values of some variables in a row, with those that are dropped set to zero. */
function blanked(values: ArrayLike<number>, types: readonly Type[], isDropped: (at: number) => boolean): number[] {
  const result = Array.from(values);
  let offset = 0;
  for (const [at, type] of types.entries()) {
    if (isDropped(at)) result.fill(zeroOf(type), offset, offset + sizeOf(type));
    offset += sizeOf(type);
  }
  return result;
}

function delayAt({ servers, routines }: ActorClass, { pc, queue }: Local): Delay {
  const { routine } = servers.find(({ message }) => message === queue[0].selector) as ActorClass["servers"][number];
  return nodesIn(routines[routine].body).filter((node) => node.kind === "delay")[pc - 1];
}

function savedIn(local: Local, before: ActorClass, after: ActorClass): number[] {
  if (local.pc === 0) return [];
  const [all, { kept }] = [delayAt(before, local).kept, delayAt(after, local)];
  return offsetsOf(all).flatMap((offset, at) =>
    kept.includes(all[at]) ? local.saved.slice(offset, offset + sizeOf(all[at].type)) : [],
  );
}

/** `program` is the slice's. */
export function projected(local: Local, written: ActorSystem, slice: Slice, program: Program): Local {
  const { actor, pc } = local;
  const copy = slice.system.actors[actor].class;
  const [before, after] = [written.classes[written.actors[actor].class], slice.system.classes[copy]];
  const cut = (message: Message): Message => {
    const { parameters, ignoresSender } = serverOf(program, message);
    const args = blanked(message.args, parameters, (at) => !slice.neededArguments[message.selector].has(at));
    return { ...message, args, sender: ignoresSender ? actor : message.sender };
  };
  const types = after.variables.map(({ type }) => type);
  return {
    ...local,
    clock: Math.min(local.clock, after.clockHorizon),
    saved: savedIn(local, before, after),
    variables: blanked(local.variables, types, (at) => slice.dropped[copy].includes(at)),
    // Level messages are sorted by their senders and arguments, but any of them may be taken first.
    queue: local.queue.reduce<Message[]>(
      (queue, message) => enqueued(program, queue, Number(pc !== 0), cut(message), -1),
      [],
    ),
  };
}
