// How each operator is computed, under each reading of paths. docs/internals/algorithms.md derives these rules.
import type { StateIndex } from "../../graph/arrays.js";
import type { Quantifier } from "../../logic/syntax.js";
import { storedAtom } from "../bind/atoms.js";
import {
  type FormOf,
  isTemporal,
  type NormalForm,
  type Reading,
  type Until,
  type Window,
  windowOf,
} from "../bind/normal-form.js";
import { alongStep, neighbourStep } from "../chain/along.js";
import { chainsOf, FORWARDS, requireChains } from "../chain/chains.js";
import type { Pace } from "../ltl/cycles.js";
import type { CountedPaths } from "../ltl/search.js";
import { existsPathStep, fairCyclesStep } from "../ltl/steps.js";
import { type SweepPhase, type SweepSets, sweepInputs } from "../passes/sweep-sets.js";
import type { Horizon, Plan, StepId } from "./plan.js";
import { Reachability } from "./reachability.js";

/** An until whose operands are planned. */
export interface UntilOperands {
  readonly quantifier: Quantifier;
  readonly hold: StepId;
  readonly goal: StepId;
  /** The states from which a path counts as going on. */
  readonly divergent: StepId;
}

export class Planner {
  readonly isDivergent: boolean;
  /** Whether some maximal paths do not count, for being unfair or for not letting time diverge. */
  readonly isRestricted: boolean;
  readonly deadlocks: StepId;
  /** Each of these states has one transition, a loop of duration 1, which stands for whatever follows. */
  readonly frontier: StepId;
  /** The states in which a path starts at all, or may if it reaches the frontier. */
  readonly divergent: StepId;
  readonly reachability: Reachability;
  private readonly horizons = new WeakMap<NormalForm, Horizon>();
  private readonly planned = new WeakMap<NormalForm, { readonly parameter: number; readonly step: StepId }>();

  constructor(
    readonly plan: Plan,
    readonly rules: CountedPaths,
  ) {
    const { deadlocks, deadlockCount, frontier } = rules.graph;
    this.reachability = new Reachability(plan, rules.graph);
    this.isDivergent = rules.isDivergent;
    this.isRestricted = rules.isDivergent || rules.actors !== undefined;
    this.deadlocks = deadlockCount > 0 ? plan.atom(storedAtom("deadlock", deadlocks)) : plan.none;
    this.frontier = frontier ? plan.atom(storedAtom("frontier", frontier)) : plan.none;
    // Fairness alone rules out no state, since any finite path can go on fairly.
    this.divergent = this.isDivergent ? this.divergesWithin(plan.all) : plan.all;
  }

  /** The states that satisfy a formula, with `parameter` for its `?`. */
  states(form: NormalForm, parameter = 0): StepId {
    const known = this.planned.get(form);
    if (known?.parameter === parameter) return known.step;
    const step = this.planStates(form, parameter);
    this.planned.set(form, { parameter, step });
    return step;
  }

  /**
   * In the sure reading a path fails where it would go on from the frontier. In the possible one it succeeds there, at
   * any time from then on, since it can wait in the loop.
   */
  operands(form: Until, parameter: number): UntilOperands {
    const { plan, frontier } = this;
    const { quantifier, reading } = form;
    const [hold, goal] = [this.states(form.hold, parameter), this.states(form.goal, parameter)];
    const operands = { quantifier, hold, goal, divergent: this.divergent };
    if (!reading) return operands;
    // A witness, or a counterexample, must be sure to count as a path.
    const needsRealPath = this.isDivergent && (quantifier === "E") === (reading === "sure");
    const divergent = needsRealPath ? this.surelyDivergent() : this.divergent;
    if (reading === "sure") return { ...operands, divergent, hold: plan.and(hold, plan.not(frontier)) };
    return { ...operands, divergent, goal: plan.or(goal, needsRealPath ? frontier : plan.and(frontier, hold)) };
  }

  /** The successors that make an `EX` true. */
  nextGoal({ operand, reading, leavesEntry }: FormOf<"existsNext">, parameter: number): StepId {
    const states = this.states(operand, parameter);
    return leavesEntry ? states : this.plan.and(states, this.live(reading));
  }

  /** The states in which a path starts, whatever lies beyond the frontier. */
  surelyDivergent(): StepId {
    return this.isDivergent ? this.divergesWithin(this.plan.not(this.frontier)) : this.plan.all;
  }

  window({ bound }: Pick<Until, "bound">, parameter: number): Window {
    return typeof bound === "string" ? windowOf(bound, parameter) : bound;
  }

  /** The states with a path inside `within` on which time grows without limit. */
  divergesWithin(within: StepId): StepId {
    return this.plan.pass("existsUntil", [within, this.cycles(within, "timed")]);
  }

  /** If paths are restricted: the states from which one that counts ends, or goes round for ever, inside `within`. */
  endless(within: StepId): StepId {
    const { plan } = this;
    if (this.isDivergent) return this.cycles(within, "timed");
    return plan.or(plan.and(this.deadlocks, within), this.cycles(within, "any"));
  }

  /** The states from which a path that counts stays inside `within` and lets no more time pass, and the deadlocks. */
  standstills(within: StepId): StepId {
    return this.isDivergent ? this.plan.none : this.plan.or(this.deadlocks, this.cycles(within, "instant"));
  }

  /** The `SearchSets` of a path formula. */
  searchSets({ operands, reading }: FormOf<"existsPath">, parameter: number): StepId[] {
    const hopeful = reading === "possible" ? this.frontier : this.plan.none;
    return [this.live(reading), hopeful, ...operands.map((literal) => this.states(literal, parameter))];
  }

  untimed({ quantifier, hold, goal, divergent }: UntilOperands): StepId {
    const { plan } = this;
    if (quantifier === "E") return this.reachability.everywhere(hold, plan.and(goal, divergent));
    if (!this.isRestricted) return plan.pass("allUntil", [hold, goal]);
    const waiting = plan.not(goal);
    const failed = plan.or(this.broken(plan.or(hold, goal), divergent), this.endless(waiting));
    return plan.not(plan.pass("existsUntil", [waiting, failed]));
  }

  /** The states in which a path breaks `hold`. */
  broken(hold: StepId, divergent: StepId): StepId {
    return this.plan.and(this.plan.not(hold), divergent);
  }

  /**
   * For each state, the least `c` for which `U<=c` holds if `isUpper`, else the greatest for which `U>=c` does.
   */
  times(operands: UntilOperands, isUpper: boolean, horizon: Horizon): StepId {
    return isUpper ? this.leastUpperBounds(operands, horizon) : this.greatestLowerBounds(operands, horizon);
  }

  /** The times of an until with a `?` bound, which serve every value that will be tried. */
  parameterTimes(form: Until, parameter = 0): StepId {
    const horizon = this.horizons.get(form) ?? { time: Infinity };
    return this.times(this.operands(form, parameter), String(form.bound).startsWith("<"), horizon);
  }

  /** The formula as asked about in the initial state, so that an outermost search can stop when it gets there. */
  focused(formula: NormalForm, state: StateIndex): NormalForm {
    if (formula.kind === "not" || formula.kind === "quantified")
      return { ...formula, operand: this.focused(formula.operand, state) };
    if (formula.kind === "and" || formula.kind === "or") {
      const focus = (operand: NormalForm): NormalForm => (isTemporal(operand) ? this.focused(operand, state) : operand);
      return { ...formula, operands: formula.operands.map(focus) };
    }
    // A copy, since a definition shares its normal form with formulas that need all states.
    const copy = { ...formula };
    if (copy.kind === "existsPath" || (copy.kind === "until" && copy.quantifier === "E"))
      this.horizons.set(copy, { time: 0, state });
    return copy;
  }

  private live(reading: Reading | undefined): StepId {
    return reading === "sure" ? this.surelyDivergent() : this.divergent;
  }

  /** Each cycle of this pace inside `within` that counts passes through one of these states. */
  private cycles(within: StepId, pace: Pace): StepId {
    if (this.rules.actors) return this.plan.atom(fairCyclesStep(this.rules, pace), [within]);
    return this.plan.pass(pace === "instant" ? "instantCycles" : "timedCycles", [within]);
  }

  private leastUpperBounds(operands: UntilOperands, horizon: Horizon): StepId {
    const { plan } = this;
    const { quantifier, hold, goal, divergent } = operands;
    if (quantifier === "E") return plan.earliest([hold, plan.and(goal, divergent)], horizon);
    if (!this.isRestricted) return plan.pass("worst", [hold, goal]);
    return plan.pass("latest", [plan.not(goal), divergent, plan.not(this.untimed(operands))]);
  }

  private greatestLowerBounds(operands: UntilOperands, horizon: Horizon): StepId {
    const { plan } = this;
    const { quantifier, hold, goal, divergent } = operands;
    if (quantifier === "E") return plan.pass("latest", [hold, plan.and(goal, divergent)]);
    const until = this.untimed(operands);
    const fatal = this.isRestricted
      ? plan.or(
          plan.or(this.broken(hold, divergent), this.standstills(plan.all)),
          plan.pass("existsTimedNext", [plan.not(until)]),
        )
      : plan.not(plan.pass("allUntilLater", [hold, until]));
    return plan.earliest([plan.all, fatal, plan.not(until)], horizon);
  }

  private planStates(form: NormalForm, parameter: number): StepId {
    const { plan } = this;
    const states = (operand: NormalForm): StepId => this.states(operand, parameter);
    switch (form.kind) {
      case "constant":
        return form.value ? plan.all : plan.none;
      case "atom":
        return plan.atom(form.atom);
      case "not":
        return plan.not(states(form.operand));
      case "and":
      case "or":
        return form.operands.map(states).reduce((left, right) => plan[form.kind as "and" | "or"](left, right));
      case "iff": {
        const [left, right] = form.operands.map(states);
        return plan.or(plan.and(left, right), plan.not(plan.or(left, right)));
      }
      case "existsNext": {
        const goal = this.nextGoal(form, parameter);
        const stepped = plan.pass("existsNext", [goal]);
        const next = form.repeatsDeadlocks ? plan.or(stepped, plan.and(this.deadlocks, goal)) : stepped;
        return form.reading === "sure" ? plan.and(next, plan.not(this.frontier)) : plan.or(next, this.frontier);
      }
      case "quantified":
        if (form.quantifier === "E") return plan.and(states(form.operand), this.live(form.reading));
        return plan.or(states(form.operand), plan.not(this.live(form.reading === "possible" ? "sure" : undefined)));
      case "existsPath": {
        const search = existsPathStep(this.rules, form.automaton, this.horizons.get(form)?.state);
        return plan.atom(search, this.searchSets(form, parameter));
      }
      case "until":
        return this.until(form, parameter);
      case "along":
        return this.along(form, parameter);
      case "neighbour": {
        const step = plan.atom(neighbourStep(requireChains(this.rules.graph), form.direction), [states(form.operand)]);
        if (form.direction !== FORWARDS) return step;
        return form.reading === "sure" ? plan.and(step, plan.not(this.frontier)) : plan.or(step, this.frontier);
      }
    }
  }

  /** The frontier counts as it does in `operands`, and the past does not depend on it. */
  private along(form: FormOf<"along">, parameter: number): StepId {
    const { plan } = this;
    const { from, to } = this.window(form, parameter);
    const [hold, goal] = [this.states(form.hold, parameter), this.states(form.goal, parameter)];
    const frontier = form.direction === FORWARDS ? this.frontier : plan.none;
    const inputs =
      form.reading === "possible"
        ? [hold, frontier === plan.none ? goal : plan.or(goal, plan.and(frontier, hold))]
        : [plan.and(hold, plan.not(frontier)), goal];
    return plan.atom(alongStep(requireChains(this.rules.graph), form.direction, from, to), inputs);
  }

  private until(form: Until, parameter: number): StepId {
    const { plan } = this;
    const operands = this.operands(form, parameter);
    const { from, to } = this.window(form, parameter);
    if (typeof form.bound === "string") {
      const times = this.parameterTimes(form, parameter);
      return to === Infinity ? plan.not(plan.atMost(times, from - 1)) : plan.atMost(times, to);
    }
    if (from === 0 && to === Infinity) {
      if (!this.horizons.has(form)) return this.untimed(operands);
      return this.reachability.initially(operands.hold, plan.and(operands.goal, operands.divergent));
    }
    if (to === Infinity) return plan.not(plan.atMost(this.times(operands, false, { time: from - 1 }), from - 1));
    if (from === 0) return plan.atMost(this.times(operands, true, { time: to }), to);
    // A sweep's work grows with the bound. A chain needs none, and there A and E agree.
    const chains = this.isDivergent ? undefined : chainsOf(this.rules.graph);
    if (typeof chains === "object")
      return plan.atom(alongStep(chains, FORWARDS, from, to), [operands.hold, operands.goal]);
    const swept = plan.pass("window", sweepInputs(this.sweepSets(operands)), [from, to]);
    return operands.quantifier === "E" ? swept : plan.not(swept);
  }

  /** What a sweep looks for. For `A` that is the paths that fail. */
  sweepSets({ quantifier, hold, goal, divergent }: UntilOperands): SweepSets<StepId> {
    const { plan } = this;
    if (quantifier === "E") {
      const open = { through: hold, base: plan.and(goal, divergent) };
      return { overdue: plan.none, open, early: { through: hold, base: plan.none } };
    }
    const failing = (through: StepId): SweepPhase<StepId> => {
      return { through, base: plan.and(through, plan.or(this.broken(hold, divergent), this.standstills(through))) };
    };
    return { overdue: divergent, open: failing(plan.not(goal)), early: failing(plan.all) };
  }
}
