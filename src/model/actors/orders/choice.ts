// Chooses the actors whose steps are persistent. Suppose that they all stand still. Then no time passes, and no actor of
// a worse rank moves. The others do the work that is due, and all that this sets going. If some of that work may change
// what one of the chosen does, or be changed by it, its actor is chosen too. Actors share nothing but queues, so it is a
// matter of which message is taken next, and of whether a queue overflows.
import { conflicts } from "../footprints.js";
import { type Handler, type Reach, reachOf } from "../handlers.js";
import type { Outlook, Step } from "./outlooks.js";
import type { WrittenHandlers } from "./sends.js";

const MOST_STANDSTILLS_KEPT = 1 << 10;

/** One run of a handler by an actor that is not chosen, with all that it sets going. */
interface Errand {
  readonly actor: number;
  readonly reach: Reach;
}

function mayGoFirst(step: Step | undefined, outlooks: readonly Outlook[]): step is Step {
  if (!step?.mayGoFirst || step.preempts) return false;
  for (const [receiver, count] of step.sends)
    if (receiver !== step.actor && count > outlooks[receiver].room) return false;
  return true;
}

/** The actors whose errands keep a step from being moved before them. */
function rivalsOf(step: Step, errands: readonly Errand[], outlooks: readonly Outlook[]): Set<number> {
  const rivals = new Set<number>();
  for (const { actor, reach } of errands) if (conflicts(step.actor, step, actor, reach)) rivals.add(actor);
  const share = (receiver: number, places: number): void => {
    let room = places;
    for (const { actor, reach } of errands) {
      const count = rivals.has(actor) ? 0 : (reach.messages.get(receiver) ?? 0);
      if (count > 0 && count > room) rivals.add(actor);
      else room -= count;
    }
  };
  // Taking a message early could hide an overflow, and sending one early could cut a run short by another.
  share(step.actor, step.room);
  for (const [receiver, count] of step.sends)
    if (receiver !== step.actor) share(receiver, outlooks[receiver].room - count);
  return rivals;
}

export class ActorChooser {
  /** By the actors that stand still. */
  private readonly errands = new Map<string, Map<Handler, Errand>>();

  constructor(
    private readonly written: WrittenHandlers,
    private readonly isBranching: boolean,
  ) {}

  /** In order, or undefined if all must move. `isOutranked` marks those that have to wait for the ones that can move. */
  choose(outlooks: readonly Outlook[], isOutranked: readonly boolean[]): number[] | undefined {
    const isHeld = outlooks.map(({ isAsleep }, actor) => Number(isAsleep || isOutranked[actor]));
    let fewest = this.isBranching ? 2 : outlooks.reduce((sum, { step }) => sum + (step?.outcomes ?? 0), 0);
    let best: Step[] | undefined;
    for (let seed = 0; seed < outlooks.length && fewest > 1; seed++) {
      const steps = outlooks[seed].step && this.grow(seed, fewest, outlooks, isHeld.slice());
      if (steps) [best, fewest] = [steps, steps.reduce((sum, { outcomes }) => sum + outcomes, 0)];
    }
    return best?.map(({ actor }) => actor).sort((left, right) => left - right);
  }

  /** The steps of the set that grows from one actor. Undefined if it has `limit` outcomes, or one cannot go first. */
  private grow(seed: number, limit: number, outlooks: readonly Outlook[], standsStill: number[]): Step[] | undefined {
    const steps: Step[] = [];
    let outcomes = 0;
    for (const joining = new Set([seed]); joining.size > 0; ) {
      for (const actor of joining) {
        const { step } = outlooks[actor];
        if (!mayGoFirst(step, outlooks)) return undefined;
        standsStill[actor] = 1;
        steps.push(step);
        outcomes += step.outcomes;
      }
      if (outcomes >= limit) return undefined;
      const errands = this.errandsBeside(standsStill, outlooks);
      joining.clear();
      for (const step of steps) for (const rival of rivalsOf(step, errands, outlooks)) joining.add(rival);
    }
    return steps;
  }

  private errandsBeside(standsStill: readonly number[], outlooks: readonly Outlook[]): Errand[] {
    const key = standsStill.join("");
    if (this.errands.size === MOST_STANDSTILLS_KEPT) this.errands.clear();
    const known = this.errands.get(key) ?? new Map<Handler, Errand>();
    this.errands.set(key, known);
    const errandOf = (handler: Handler): Errand => {
      const errand = known.get(handler) ?? {
        actor: handler.actor,
        reach: reachOf([handler], ({ actor }) => !standsStill[actor]),
      };
      known.set(handler, errand);
      return errand;
    };
    const byActor: Errand[][] = [];
    const disturbed = new Set<number>();
    const note = (actor: number, alone: Handler | undefined): void => {
      if (!alone || alone.starts.size > 0) this.written.read();
      byActor[actor] = alone ? [errandOf(alone)] : outlooks[actor].pending.map(errandOf);
      for (const { reach } of byActor[actor]) for (const receiver of reach.due.keys()) disturbed.add(receiver);
    };
    for (let actor = 0; actor < outlooks.length; actor++)
      if (outlooks[actor].step && !standsStill[actor]) note(actor, outlooks[actor].alone);
    for (const actor of disturbed) if (!standsStill[actor]) note(actor, undefined);
    return byActor.flat();
  }
}
