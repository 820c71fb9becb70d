// Notices, by fingerprints, when a walk comes back to a state by a loop that counts as a path.
import { NO_ACTOR } from "../../check/ltl/fairness.js";
import { KeyTable } from "../../graph/key-table.js";
import type { Trail } from "./trail.js";

export interface PathRules {
  readonly isDivergent: boolean;
  readonly isFair: boolean;
  /** Whether time passes in a deadlock. */
  readonly idles: boolean;
}

export class Loops {
  /** How many states it has been shown. */
  visits = 0;
  private readonly seen = new KeyTable(3);
  private readonly key = new Int32Array(3);
  /** For each entry of `seen`, its first visit and the time of that. */
  private readonly firstVisits: number[] = [];
  private readonly firstTimes: number[] = [];
  /** For each actor, the last visit at which it was enabled, and since which it has been so without moving. */
  private readonly lastEnabled: number[] = [];
  private readonly waitingSince: number[] = [];

  /** A loop that takes time counts only if it starts at `earliest` or later. */
  constructor(
    private readonly trail: Trail,
    private readonly rules: PathRules,
    private readonly earliest = 0,
  ) {}

  /** To be called in each state. Gives the visit at which a loop starts that ends here, or -1. */
  visit(observer = 0): number {
    const { trail, rules, key, firstVisits, firstTimes } = this;
    const [visit, { time }] = [this.visits++, trail];
    const longestWait = rules.isFair ? this.longestWait(visit) : Infinity;
    key[0] = trail.fingerprint[0];
    key[1] = trail.fingerprint[1];
    key[2] = observer;
    const entry = this.seen.intern(key, 0);
    if (entry === firstVisits.length || (firstTimes[entry] < this.earliest && time > firstTimes[entry])) {
      firstVisits[entry] = visit;
      firstTimes[entry] = time;
      return -1;
    }
    const takesTime = time > firstTimes[entry] || (rules.idles && trail.outgoing.count === 0);
    return (takesTime || !rules.isDivergent) && longestWait > firstVisits[entry] ? firstVisits[entry] : -1;
  }

  /** The earliest visit since which some actor has been enabled all along, and has not moved. */
  private longestWait(visit: number): number {
    const { trail, lastEnabled, waitingSince } = this;
    const mover = trail.actorOf(trail.lastAction);
    let earliest = Infinity;
    for (let transition = 0; transition < trail.outgoing.count; transition++) {
      const actor = trail.actorOf(trail.outgoing.action(transition));
      if (actor === NO_ACTOR || lastEnabled[actor] === visit) continue;
      if (actor === mover || lastEnabled[actor] !== visit - 1) waitingSince[actor] = visit;
      lastEnabled[actor] = visit;
      earliest = Math.min(earliest, waitingSince[actor]);
    }
    return earliest;
  }
}
