// Persistent sets by closure (Valmari, "Stubborn Sets for Reduced State Space Generation"). A language divides its
// transitions among units, and says which units each one needs. In a set that holds all that its units need, the steps
// of other units neither enable a step of the set, nor disable one, nor change its result. So its steps are persistent.
import type { Model, Successors } from "../../explore/model.js";
import type { AmpleSets, Demands } from "./ample.js";
import { Recorder } from "./recorder.js";

export interface Dependence {
  /** How many there are. One may have no transitions, and only stand for those that it needs. */
  readonly units: number;
  unitOf(action: number): number;
  /** Whether a step is invisible, and descends. */
  mayGoFirst(action: number): boolean;
  /** `canMove` says whether the unit has a transition in this state. */
  needs(unit: number, state: Int32Array, canMove: boolean): readonly number[];
  /** A state keeps all its transitions if one of them sets this field. */
  readonly faultField?: number;
  /**
   * For a model without findings or time, a unit that needs all with a visible step. A set that holds it serves for
   * reachability as it is: a run that changes a condition has a step of the set, which moves to the front without
   * passing a visible one, and leaves a shorter run.
   */
  readonly visible?: number;
}

export class StubbornSets implements AmpleSets {
  private readonly recorder = new Recorder();
  /** By unit, in the state at hand: its transitions, and whether no set with it is worth growing. */
  private readonly moves: Int32Array;
  private readonly isBarred: Uint8Array;
  /** The set at hand, and for each unit whether it is in there. */
  private readonly members: Int32Array;
  private size = 0;
  private readonly isMember: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly dependence: Dependence,
    private readonly demands: Demands,
  ) {
    const { units } = dependence;
    [this.moves, this.members] = [new Int32Array(units), new Int32Array(units)];
    [this.isBarred, this.isMember] = [new Uint8Array(units), new Uint8Array(units)];
  }

  successors(state: Int32Array, out: Successors): void {
    const { recorder, dependence, isMember } = this;
    this.model.successors(state, recorder.start(state));
    if (recorder.isStopped) out.stop();
    const { faultField } = dependence;
    const isReduced =
      recorder.count > 1 && (faultField === undefined || !recorder.hasSet(faultField)) && this.choose(state);
    for (let at = 0; at < recorder.count; at++) if (!isReduced || isMember[this.unitAt(at)]) recorder.replay(at, out);
  }

  private unitAt(transition: number): number {
    return this.dependence.unitOf(this.recorder.actionOf(transition));
  }

  /** Makes the set with the fewest transitions, unless that has them all. */
  private choose(state: Int32Array): boolean {
    const { recorder, dependence, moves, isBarred, demands } = this;
    const { count } = recorder;
    for (let at = 0; at < count; at++) moves[this.unitAt(at)]++;
    let [best, fewest] = [-1, demands.isBranching ? 2 : count];
    const visible = demands.isReachability ? dependence.visible : undefined;
    const towardsVisible = visible === undefined ? Infinity : this.grow(visible, state, fewest);
    if (towardsVisible > 0 && towardsVisible < fewest) [best, fewest] = [visible as number, towardsVisible];
    // With nothing towards a visible step, only deadlocks are left to find, and any persistent set leads to them.
    for (let at = 0; at < count && towardsVisible > 0; at++)
      if (!dependence.mayGoFirst(recorder.actionOf(at))) isBarred[this.unitAt(at)] = 1;
    for (let at = 0; at < count && fewest > 1; at++) {
      const seed = this.unitAt(at);
      const transitions = this.grow(seed, state, fewest);
      if (transitions < fewest) [best, fewest] = [seed, transitions];
      // A later set with this unit would hold the whole of this one.
      isBarred[seed] = 1;
    }
    for (let at = 0; at < count; at++) isBarred[this.unitAt(at)] = 0;
    if (best >= 0 && (this.members[0] !== best || this.size === 0)) this.grow(best, state, Infinity);
    for (let at = 0; at < count; at++) moves[this.unitAt(at)] = 0;
    return best >= 0;
  }

  /** Returns the transitions of the set. It is left empty, with Infinity, if it has `limit` or a barred unit. */
  private grow(seed: number, state: Int32Array, limit: number): number {
    const { dependence, members, isMember, moves, isBarred } = this;
    this.clear();
    if (isBarred[seed] || moves[seed] >= limit) return Infinity;
    isMember[seed] = 1;
    members[this.size++] = seed;
    let transitions = moves[seed];
    for (let next = 0; next < this.size; next++) {
      const needed = dependence.needs(members[next], state, moves[members[next]] > 0);
      for (let at = 0; at < needed.length; at++) {
        const unit = needed[at];
        if (isMember[unit]) continue;
        transitions += moves[unit];
        if (isBarred[unit] || transitions >= limit) {
          this.clear();
          return Infinity;
        }
        isMember[unit] = 1;
        members[this.size++] = unit;
      }
    }
    return transitions;
  }

  private clear(): void {
    while (this.size > 0) this.isMember[this.members[--this.size]] = 0;
  }
}
