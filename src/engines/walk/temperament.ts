// How one walk chooses among transitions. A walk that chooses evenly stays among the typical states, so each draws its own
// likes and dislikes (Groce et al., "Swarm Testing"), and between them they get to the extremes.
import type { Random } from "../../generate/random.js";
import { finished, mixed } from "../../graph/hash-index.js";
import type { Trail } from "./trail.js";

/** The logarithm of how much likelier the best-liked action is than the worst. At the last they are priorities. */
const SPREADS = [0, 0, 3, 8, 25, 200];
/** Likewise for an action that the last step has enabled, which makes a walk follow one thread, or if negative all of them. */
const NOVELTIES = [0, 0, 0, 3, 30, -3];
/** The power by which an action loses with each time that it was taken, which drives a walk into new parts of a model. */
const CURIOSITIES = [0, 0, 1, 4, 4];
/** The chance of taking the same action again. */
const HABITS = [0, 0, 0.5, 0.95, 0.999];

export class Temperament {
  private salt = 0;
  private spread = 0;
  private novelty = 1;
  private habit = 0;
  private curiosity = 0;
  private weights: Float64Array = new Float64Array(16);
  // By action + 1. Each entry of `likings` is valid if `likedIn` has the present mood.
  private readonly likings: number[] = [];
  private readonly likedIn: number[] = [];
  private readonly lastOffered: number[] = [];
  private mood = 0;
  private offers = 0;

  constructor(private readonly trail: Trail) {}

  draw(random: Random): void {
    const pick = (values: readonly number[]): number => values[random.below(values.length)];
    [this.salt, this.spread, this.habit] = [random.word(), pick(SPREADS), pick(HABITS)];
    this.novelty = Math.exp(pick(NOVELTIES));
    this.curiosity = pick(CURIOSITIES);
    this.mood++;
    this.offers += 2;
  }

  /** With `distances`, one of the transitions that have the least. */
  choose(random: Random, distances?: Float64Array): number {
    const { outgoing, lastAction } = this.trail;
    const { count } = outgoing;
    if (count > this.weights.length) this.weights = new Float64Array(2 * count);
    const { weights, lastOffered } = this;
    let least = Infinity;
    for (let at = 0; distances && at < count; at++) if (distances[at] < least) least = distances[at];
    const repeats = this.habit > 0 && chance(random) < this.habit;
    const offer = ++this.offers;
    let [total, repeated] = [0, 0];
    for (let at = 0; at < count; at++) {
      const action = outgoing.action(at);
      let weight = this.likingOf(action) * (lastOffered[action + 1] >= offer - 1 ? 1 : this.novelty);
      for (let power = 0; power < this.curiosity; power++) weight /= 1 + this.trail.timesTaken(action);
      lastOffered[action + 1] = offer;
      weights[at] = distances && distances[at] > least ? 0 : weight;
      total += weights[at];
      if (action === lastAction) repeated += weights[at];
    }
    const only = repeats && repeated > 0;
    let [rest, chosen] = [chance(random) * (only ? repeated : total), 0];
    for (let at = 0; at < count && rest >= 0; at++) {
      if (weights[at] === 0 || (only && outgoing.action(at) !== lastAction)) continue;
      rest -= weights[at];
      chosen = at;
    }
    return chosen;
  }

  private likingOf(action: number): number {
    const { likings, likedIn } = this;
    while (likedIn.length <= action + 1) {
      likedIn.push(0);
      likings.push(1);
      this.lastOffered.push(0);
    }
    if (likedIn[action + 1] !== this.mood) {
      const rank = finished(mixed(mixed(this.salt, 1), this.trail.keyOf(action))) / 2 ** 32;
      likings[action + 1] = Math.exp(this.spread * rank);
      likedIn[action + 1] = this.mood;
    }
    return likings[action + 1];
  }
}

/** From 0 up to 1. */
export function chance(random: Random): number {
  return (random.word() >>> 0) / 2 ** 32;
}
