// Partial-order reduction by persistent sets (Godefroid, "Partial-Order Methods for the Verification of Concurrent
// Systems"). Of the actors that can move, only some do, chosen so that their steps can be moved to the front of whatever
// the others could do first. Every path to the end of the instant, to a fault or round a cycle then has a reordering that
// is followed.
//
// What the others could do is a guess: no more than their handlers have been seen to do. The first step of a path that
// does more is, like a fault, met in some order that is followed. So if nothing new is met, the guess was right.

import type { Reduction, Successors } from "../../explore/model.js";
import { holds } from "../types.js";
import { conflicts, type Footprint, Footprints } from "./footprints.js";
import type { Reach } from "./handlers.js";
import { FACTS, type Locals, RANK, WAIT } from "./locals.js";
import type { Program } from "./program.js";

export interface Moves {
  all(state: Int32Array, out: Successors): void;
  ofActor(state: Int32Array, actor: number, out: Successors): void;
}

function takesReals({ actors }: Program): boolean {
  return actors.some(({ type }) =>
    [...type.servers.values()].some(({ parameters }) => parameters.some((parameter) => holds(parameter, "real"))),
  );
}

export class PersistentSets implements Reduction {
  private readonly footprints: Footprints;
  private readonly mayBeUnsortable: boolean;
  private hasGivenUp = false;
  /** What was known when a step was first left out, since `hasGuessedWrong` was last called. */
  private guessedAt: number | undefined;
  /** The ready actors: first those that can move, and then those that wait for them but may yet get ahead. */
  private readonly ready: Int32Array;
  private movers = 0;
  private sources = 0;
  /** By position in `ready`. */
  private readonly steps: Footprint[] = [];
  private readonly reaches: Reach[] = [];
  private readonly isMember: Uint8Array;
  private readonly members: Int32Array;
  private size = 0;
  private readonly texts: Map<number, string>[];

  constructor(
    program: Program,
    private readonly locals: Locals,
    private readonly moves: Moves,
  ) {
    const { length } = program.actors;
    this.footprints = new Footprints(program, locals);
    this.mayBeUnsortable = program.isTimed && takesReals(program);
    this.ready = new Int32Array(length);
    this.isMember = new Uint8Array(length);
    this.members = new Int32Array(length);
    this.texts = program.actors.map(() => new Map());
  }

  successors(state: Int32Array, out: Successors): void {
    const { ready, footprints } = this;
    const isFaulty = state[ready.length] !== 0;
    if (this.mayBeUnsortable)
      this.hasGivenUp ||= ready.some((_, actor) => footprints.isUnsortable(actor, state[actor]));
    if (isFaulty || this.hasGivenUp || !this.findMovers(state)) {
      this.moves.all(state, out);
      return;
    }
    // Even a lone mover's step is learnt from, since an earlier choice may rest on what it does.
    for (let at = 0; at < this.movers; at++) this.steps[at] = footprints.footprint(ready[at], state[ready[at]]);
    const isReduced = this.movers > 1 && this.choose(state) && this.size < this.movers;
    if (isReduced) this.guessedAt ??= footprints.revision;
    for (let at = 0; at < this.movers; at++)
      if (!isReduced || this.isMember[at]) this.moves.ofActor(state, ready[at], out);
  }

  hasGuessedWrong(): boolean {
    const { guessedAt } = this;
    this.guessedAt = undefined;
    return guessedAt !== undefined && (this.hasGivenUp || guessedAt !== this.footprints.revision);
  }

  compare(left: Int32Array, right: Int32Array): number {
    for (let actor = 0; actor < this.ready.length; actor++) {
      if (left[actor] === right[actor]) continue;
      const [one, other] = [this.textOf(actor, left[actor]), this.textOf(actor, right[actor])];
      if (one !== other) return one < other ? -1 : 1;
    }
    return 0;
  }

  /** Saved traces depend on this text, through the numbers of states. */
  private textOf(actor: number, id: number): string {
    const known = this.texts[actor].get(id);
    if (known !== undefined) return known;
    const { clock, pc, wakesIn, saved, variables, queue } = this.locals.read(actor, id);
    const messages = queue.map(({ selector, sender, arrival, deadline, args }) => [
      [selector, sender, arrival, deadline],
      args,
    ]);
    const text = [clock, pc, wakesIn, Array.from(variables), saved, ...messages].join(" ");
    this.texts[actor].set(id, text);
    return text;
  }

  /** Returns whether there are any. */
  private findMovers(state: Int32Array): boolean {
    const { locals, ready } = this;
    let [best, count, movers] = [Infinity, 0, 0];
    for (let actor = 0; actor < ready.length; actor++) {
      const facts = locals.factsWith(actor, state[actor]);
      if (facts[FACTS * state[actor] + WAIT] !== 0) continue;
      const rank = facts[FACTS * state[actor] + RANK];
      ready[count++] = actor;
      if (rank > best) continue;
      if (rank < best) movers = 0;
      best = rank;
      ready[count - 1] = ready[movers];
      ready[movers++] = actor;
    }
    this.movers = movers;
    // An actor of a fixed, worse rank cannot move as long as one of the set has not.
    this.sources = locals.ranksByMessage ? count : movers;
    return movers > 0;
  }

  /** Makes the persistent set with the fewest outcomes among those that grow from one mover, if there is one. */
  private choose(state: Int32Array): boolean {
    const { ready } = this;
    for (let at = 0; at < this.sources; at++) this.reaches[at] = this.footprints.reach(ready[at], state[ready[at]]);
    let [best, fewest] = [-1, Infinity];
    for (let seed = 0; seed < this.movers; seed++) {
      const outcomes = this.grow(seed, fewest);
      if (outcomes === 1) return true;
      if (outcomes < fewest) [best, fewest] = [seed, outcomes];
    }
    return best >= 0 && this.grow(best, Infinity) < Infinity;
  }

  /** Returns the outcomes of the set, or Infinity if there is no set with fewer than `limit`. */
  private grow(seed: number, limit: number): number {
    const { ready, steps, reaches, members, isMember, sources } = this;
    for (let at = 0; at < sources; at++) isMember[at] = 0;
    isMember[seed] = 1;
    members[0] = seed;
    this.size = 1;
    let outcomes = 0;
    for (let next = 0; next < this.size; next++) {
      const [actor, step] = [ready[members[next]], steps[members[next]]];
      outcomes += step.outcomes;
      if (step.preempts || outcomes >= limit) return Infinity;
      let { room } = step;
      for (let other = 0; other < sources; other++) {
        if (isMember[other]) continue;
        const messages = reaches[other].messages.get(actor) ?? 0;
        // Taking a message first would hide an overflow.
        const mayOverflow = messages > 0 && messages > room;
        if (!mayOverflow && !conflicts(actor, step, ready[other], reaches[other])) {
          room -= messages;
          continue;
        }
        if (other >= this.movers) return Infinity;
        isMember[other] = 1;
        members[this.size++] = other;
      }
    }
    return outcomes;
  }
}
