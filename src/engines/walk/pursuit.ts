// Follows a walk through the legs of a goal, and says which next state looks best.
import type { Random } from "../../generate/random.js";
import { Acceptor, type PursuitStatus } from "./acceptor.js";
import type { Gauge } from "./gauge.js";
import { Loops, type PathRules } from "./loops.js";
import type { Leg } from "./routes.js";
import type { Trail } from "./trail.js";

type LegOf<Kind extends Leg<Gauge>["kind"]> = Leg<Gauge> & { readonly kind: Kind };

/** Added to the distance of a state that would end the leg. */
const OFF_ROUTE = 1e12;
/** The checker must find what it needs in a run that wanders, and is far slower than a walk. */
const LONGEST_WANDER = 2000;

export class Pursuit {
  private at = 0;
  /** For each leg up to the one at hand, the time at which it began. */
  private readonly since: number[] = [];
  private firstStep = 0;
  private wanders = 0;
  private loops: Loops | undefined;
  private acceptor: Acceptor | undefined;

  /** The trail must be at its start. */
  constructor(
    private readonly legs: readonly Leg<Gauge>[],
    private readonly trail: Trail,
    private readonly rules: PathRules,
    private readonly random: Random,
  ) {
    this.begin(0);
  }

  /** To be called once in each state of the walk. */
  read(): PursuitStatus {
    for (; this.at < this.legs.length; this.begin(this.at + 1)) {
      const progress = this.readLeg(this.legs[this.at]);
      if (progress === "lost") return this.fallBack();
      if (progress === "going") return this.trail.outgoing.count > 0 ? progress : "lost";
    }
    return "found";
  }

  /** Of the view's state, as the next one. Less is better. */
  distance(): number {
    const leg = this.legs[this.at];
    switch (leg.kind) {
      case "reach": {
        const distance = leg.target.distance(0, 0);
        return distance > 0 && leg.hold && !leg.hold.holds(0, 0) ? distance + OFF_ROUTE : distance;
      }
      case "step":
        return leg.target.distance(0, 0);
      case "avoid":
        return leg.safe.holds(0, 0) ? 0 : OFF_ROUTE;
      case "accept":
        return (this.acceptor as Acceptor).distance();
      default:
        return 0;
    }
  }

  /** Grows as long as the walk is making sure progress, which is while a bound runs out. */
  waited(): number {
    const leg = this.legs[this.at];
    const elapsed = this.trail.time - this.since[this.at];
    if (leg.kind === "reach") return Math.min(elapsed, leg.window.from);
    return leg.kind === "avoid" && leg.window.to < Infinity ? elapsed : 0;
  }

  private begin(at: number): void {
    const { trail, random } = this;
    const leg: Leg<Gauge> | undefined = this.legs[at];
    this.at = at;
    this.since[at] = trail.time;
    this.firstStep = trail.run.length;
    if (leg?.kind === "avoid") this.loops = new Loops(trail, this.rules, trail.time + leg.window.from);
    if (leg?.kind === "accept")
      this.acceptor = new Acceptor(leg.automaton, leg.literals, new Loops(trail, this.rules), random);
    if (leg?.kind === "wander") this.wanders = LONGEST_WANDER >> random.below(8);
  }

  /** A request that was answered in time leaves the walk free to wait for the next one. */
  private fallBack(): PursuitStatus {
    const free = this.legs.findLastIndex((leg, at) => at < this.at && leg.kind === "reach" && !leg.hold);
    if (free < 0 || this.trail.outgoing.count === 0) return "lost";
    this.at = free;
    return "going";
  }

  private readLeg(leg: Leg<Gauge>): PursuitStatus {
    const { run, outgoing } = this.trail;
    const steps = run.length - this.firstStep;
    switch (leg.kind) {
      case "reach":
        return this.reach(leg);
      case "avoid":
        return this.avoid(leg);
      case "accept":
        return this.accept(leg);
      case "step":
        return steps === 0 && outgoing.count > 0 ? "going" : leg.target.holds(0, 0) ? "found" : "lost";
      default:
        return steps >= this.wanders || outgoing.count === 0 ? "found" : "going";
    }
  }

  private reach({ hold, target, window }: LegOf<"reach">): PursuitStatus {
    const elapsed = this.trail.time - this.since[this.at];
    if (elapsed > window.to) return "lost";
    const isDue = elapsed >= window.from || (this.rules.idles && this.trail.outgoing.count === 0);
    if (isDue && target.holds(0, 0)) return "found";
    return !hold || hold.holds(0, 0) ? "going" : "lost";
  }

  private avoid({ safe, exit, window }: LegOf<"avoid">): PursuitStatus {
    const elapsed = this.trail.time - this.since[this.at];
    if (elapsed > window.to) return "found";
    if (elapsed >= window.from && !safe.holds(0, 0)) return "lost";
    if (exit.holds(0, 0)) return "found";
    if (this.trail.outgoing.count === 0) return this.rules.isDivergent && !this.rules.idles ? "lost" : "found";
    return (this.loops as Loops).visit() >= 0 ? "found" : "going";
  }

  private accept({ automaton }: LegOf<"accept">): PursuitStatus {
    const acceptor = this.acceptor as Acceptor;
    let progress = acceptor.read();
    // A deadlock repeats for ever.
    const repeats = this.trail.outgoing.count === 0 ? 8 * automaton.states.length : 0;
    for (let repeat = 0; repeat < repeats && progress === "going"; repeat++) progress = acceptor.read();
    return progress;
  }
}
