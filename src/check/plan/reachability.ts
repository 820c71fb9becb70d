// `E(hold U goal)`, with the shortcuts that hold where every state is reachable, as in any explored graph.
import type { Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits, nextMember } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { factsOf } from "../passes/facts.js";
import type { Plan, StepId } from "./plan.js";

/** With this many searches for `EF` in a plan, one more that may spare the rest is worth making. */
const WORTH_A_HOME = 2;

export class Reachability {
  private readonly searches = new Map<StepId, StepId>();

  constructor(
    private readonly plan: Plan,
    private readonly graph: Graph,
  ) {}

  /**
   * In every state. A state that can get back to the initial one can reach any goal, so those states are found once
   * for all goals. In a model that can always start over, `EF` then needs no search.
   */
  everywhere(hold: StepId, goal: StepId): StepId {
    const { plan, searches } = this;
    if (hold !== plan.all) return plan.pass("existsUntil", [hold, goal]);
    const known = searches.get(goal);
    if (known !== undefined) return known;
    const hasHome = searches.size >= WORTH_A_HOME && factsOf(this.graph).isRooted();
    const home = hasHome ? [plan.pass("existsUntil", [hold, this.initialIfAny(plan.all)])] : [];
    const search = plan.pass("existsUntil", [hold, goal, ...home]);
    searches.set(goal, search);
    return search;
  }

  /** Right for the initial state only. */
  initially(hold: StepId, goal: StepId): StepId {
    const { plan, graph } = this;
    if (hold === plan.all && factsOf(graph).isRooted()) return this.initialIfAny(goal);
    return plan.pass("existsUntil", [hold, goal], [graph.initial]);
  }

  /** The initial state, unless `set` is empty. */
  private initialIfAny(set: StepId): StepId {
    const { stateCount, initial } = this.graph;
    function* states([members]: readonly Bits[]): Work<Bits> {
      yield;
      const bits = emptyBits(stateCount);
      if (nextMember(members, 0) >= 0) add(bits, initial);
      return bits;
    }
    return this.plan.atom({ key: "initial if any", states }, [set]);
  }
}
