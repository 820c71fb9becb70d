// Chooses the actors whose steps are persistent. Suppose that they all stand still. Then no time passes, and no actor of
// a worse rank moves. The others do the work that is due, and all that this sets going. If some of that work may change
// what one of the chosen does, or be changed by it, its actor is chosen too. Actors share nothing but queues, so it is a
// matter of which message is taken next, and of whether a queue overflows.
import { conflicts } from "../footprints.js";
import { type Handler, type Reach, reachOf } from "../handlers.js";
import type { Outlook, Outlooks, Step } from "./outlooks.js";

/** What the choice depends on in one state. */
export interface Situation {
  readonly outlooks: readonly Outlook[];
  /** By actor, whether its rank may let it move ahead of those that can move now. */
  readonly isInTheRunning: readonly boolean[];
  readonly written: Outlooks["written"];
}

/** For each of the other actors that has work, what that may send. */
function workBeside(chosen: ReadonlySet<number>, { outlooks, isInTheRunning, written }: Situation): Map<number, Reach> {
  const mayMove = (actor: number): boolean => !chosen.has(actor) && isInTheRunning[actor] && !outlooks[actor].isAsleep;
  const work = new Map<number, Reach>();
  const disturbed = new Set<number>();
  const note = (actor: number, handlers: readonly Handler[]): void => {
    if (handlers[0] !== outlooks[actor].alone || handlers[0].starts.size > 0) written.read();
    const reach = reachOf(handlers, (handler) => mayMove(handler.actor));
    work.set(actor, reach);
    for (const receiver of reach.due.keys()) disturbed.add(receiver);
  };
  for (const [actor, { step, alone, pending }] of outlooks.entries())
    if (step && mayMove(actor)) note(actor, alone ? [alone] : pending);
  for (const actor of disturbed)
    if (mayMove(actor) && outlooks[actor].pending.length > 0) note(actor, outlooks[actor].pending);
  return work;
}

/** The actors whose work keeps a step from being moved before it. */
function rivalsOf(step: Step, work: ReadonlyMap<number, Reach>, { outlooks }: Situation): number[] {
  const { actor } = step;
  const rivals = [...work].flatMap(([other, reach]) => (conflicts(actor, step, other, reach) ? other : []));
  // Taking a message early could hide an overflow, and sending one early could cut a run short by another.
  for (const receiver of new Set([actor, ...step.sends.keys()])) {
    let room = receiver === actor ? step.room : outlooks[receiver].room - (step.sends.get(receiver) as number);
    for (const [other, { messages }] of work) {
      const count = rivals.includes(other) ? 0 : (messages.get(receiver) ?? 0);
      if (count > 0 && count > room) rivals.push(other);
      else room -= count;
    }
  }
  return rivals;
}

function mayGoFirst(step: Step | undefined, { outlooks }: Situation): step is Step {
  if (!step?.mayGoFirst || step.preempts) return false;
  return [...step.sends].every(([receiver, count]) => receiver === step.actor || count <= outlooks[receiver].room);
}

/** The set that grows from one actor, and its transitions. Undefined if it has `limit`, or a step that cannot go first. */
function grown(seed: number, limit: number, situation: Situation): [Set<number>, number] | undefined {
  const chosen = new Set<number>();
  const steps: Step[] = [];
  let outcomes = 0;
  for (let joining = new Set([seed]); joining.size > 0; ) {
    for (const actor of joining) {
      const { step } = situation.outlooks[actor];
      if (!mayGoFirst(step, situation)) return undefined;
      chosen.add(actor);
      steps.push(step);
      outcomes += step.outcomes;
    }
    if (outcomes >= limit) return undefined;
    const work = workBeside(chosen, situation);
    joining = new Set(steps.flatMap((step) => rivalsOf(step, work, situation)));
  }
  return [chosen, outcomes];
}

/** In order. Undefined if all must move. */
export function chosenActors(situation: Situation, isBranching: boolean): number[] | undefined {
  const { outlooks } = situation;
  let fewest = isBranching ? 2 : outlooks.reduce((sum, { step }) => sum + (step?.outcomes ?? 0), 0);
  let best: Set<number> | undefined;
  for (let seed = 0; seed < outlooks.length && fewest > 1; seed++)
    [best, fewest] = grown(seed, fewest, situation) ?? [best, fewest];
  return best && [...best].sort((left, right) => left - right);
}
