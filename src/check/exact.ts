// Whether a result on a graph of whole ticks is certain in dense time too.
//
// A path of the graph is a run of the model, so what paths witness is certain. That nothing has a witness is certain if
// any dense witness would round to one of the graph (Henzinger, Manna and Pnueli, "What Good Are Digital Clocks?").
// Rounding takes a threshold: a time goes up if its fraction is above it, and else down. That keeps the order of actions
// and each closed constraint on a difference of times, in a whole tree of runs at once. And the threshold can be chosen
// to keep one strict constraint, such as "the answer comes later than c".

import type { DenseTime } from "../graph/dense-time.js";
import type { Graph } from "../graph/graph.js";
import type { Judgement } from "../model/interpreter.js";
import { isTimed, type NormalForm, operandsOf, type Until } from "./bind/normal-form.js";
import { type CheckOptions, semanticsOf } from "./options.js";
import type { BoundProperty } from "./prepare.js";
import type { CheckResult } from "./results.js";

const NEVER = Infinity;
const UNCERTAIN: Judgement = { isCertain: [false, false], strictness: [NEVER, NEVER], isDiscrete: false };
const DISCRETE: Judgement = { isCertain: [true, true], strictness: [0, 0], isDiscrete: true };

function negated({ isCertain, strictness, isDiscrete }: Judgement): Judgement {
  return { isCertain: [isCertain[1], isCertain[0]], strictness: [strictness[1], strictness[0]], isDiscrete };
}

function conjunction(operands: readonly Judgement[]): Judgement {
  const all = (side: number): boolean => operands.every(({ isCertain }) => isCertain[side]);
  const worst = operands.reduce((most, { strictness }) => Math.max(most, strictness[0]), 0);
  return {
    isCertain: [all(0), all(1)],
    strictness: [worst, operands.reduce((sum, { strictness }) => sum + strictness[1], 0)],
    isDiscrete: operands.every(({ isDiscrete }) => isDiscrete),
  };
}

/** A window has forgotten whether its ends were strict, so only one that is written with closed ends counts. */
function closedEnds({ source, bound }: Until): number {
  const relation = "bound" in source ? source.bound?.relation : undefined;
  const wasOpen = "bound" in source && source.bound?.relation === "within" && source.bound.wasOpen;
  if (relation === "<" || relation === ">" || wasOpen) return NEVER;
  if (typeof bound === "string") return relation ? 1 : NEVER;
  const ends = Number(bound.from > 0) + Number(bound.to < Infinity);
  return ends === 0 || relation ? ends : NEVER;
}

function countsSteps(form: NormalForm): boolean {
  return (form.kind === "existsNext" && !form.leavesEntry) || (form.kind === "existsPath" && form.hasNext);
}

export class Exactness {
  private readonly judged = new Map<NormalForm, Judgement>();
  private readonly rounds: boolean;
  private readonly isDivergent: boolean;
  /** Whether a maximal path is a maximal run, and whether a maximal run rounds to a maximal path. */
  private readonly ends: { readonly areReal: boolean; readonly areAll: boolean };

  constructor(
    private readonly graph: Graph,
    private readonly dense: DenseTime,
    private readonly options: CheckOptions,
  ) {
    this.rounds = dense.has === "rounded runs";
    this.isDivergent = semanticsOf(options).paths === "divergent";
    const areAll = !dense.mayTimelock || this.isDivergent;
    this.ends = { areAll, areReal: areAll || this.rounds || (graph.deadlockCount === 0 && !graph.frontier) };
  }

  isExact(
    { form, measure, session }: BoundProperty,
    { verdict, value }: Pick<CheckResult, "verdict" | "value">,
  ): boolean {
    // Fairness asks what is enabled between two ticks.
    const isFair = session.planner.rules.actors !== undefined;
    const idles = this.options.deadlock === "idle" && this.dense.mayTimelock;
    if (verdict === "unknown" || isFair || idles || this.graph.parts.origin.folded) return false;
    if (this.dense.has === "regions") return !(this.isDivergent && this.dense.hidesDivergence) && this.isUntimed(form);
    if (this.dense.hasTimedPropositions) return false;
    const judgement = this.judge(form);
    // An extremum says that its value is reached, and that no other beyond it is. For a clock, that is strict.
    const strictness = judgement.strictness[1] + Number(measure?.cap !== undefined);
    const { isCertain } = measure ? this.existential(judgement.isCertain[1], strictness) : judgement;
    if (typeof value !== "number") return isCertain[Number(verdict === "holds")];
    return isCertain[0] && isCertain[1];
  }

  private isUntimed(top: NormalForm): boolean {
    const forms = new Set([top]);
    for (const form of forms) {
      if (countsSteps(form) || (form.kind === "until" && isTimed(form.bound))) return false;
      for (const operand of operandsOf(form)) forms.add(operand);
    }
    return true;
  }

  private judge(form: NormalForm): Judgement {
    const judgement =
      this.judged.get(form) ??
      this.derive(
        form,
        operandsOf(form).map((operand) => this.judge(operand)),
      );
    this.judged.set(form, judgement);
    return judgement;
  }

  private derive(form: NormalForm, operands: readonly Judgement[]): Judgement {
    if (countsSteps(form)) return UNCERTAIN;
    switch (form.kind) {
      case "constant":
        return DISCRETE;
      case "atom": {
        const { readsClocks, readsTransitions, judgement } = form.atom;
        if (judgement) return judgement;
        if (!readsClocks && !readsTransitions) return DISCRETE;
        // Whole ticks can be stuck where a strict comparison would let a shorter delay through.
        return readsTransitions && !this.rounds ? UNCERTAIN : { ...UNCERTAIN, isCertain: [true, true] };
      }
      case "not":
        return negated(operands[0]);
      // Only the step from an entry, whose successors are the initial states in dense time too.
      case "existsNext":
        return operands[0];
      case "and":
        return conjunction(operands);
      case "or":
        return negated(conjunction(operands.map(negated)));
      case "iff":
        return conjunction([0, 1].map((side) => negated(conjunction([operands[side], negated(operands[1 - side])]))));
      case "until":
        return this.until(form, operands);
      case "quantified":
        if (!this.isDivergent) return operands[0];
        return this.whereTimeDiverges(operands[0], form.quantifier === "A");
      default:
        return operands.every(({ isDiscrete }) => isDiscrete) ? this.maximalPath(0) : UNCERTAIN;
    }
  }

  /** Of a formula that is true where some witness starts. */
  private existential(isReal: boolean, strictness: number): Judgement {
    const isCertain = [this.rounds && strictness <= 1, isReal] as const;
    return { isCertain, strictness: [NEVER, strictness], isDiscrete: false };
  }

  private maximalPath(strictness: number): Judgement {
    return this.existential(this.ends.areReal, this.ends.areAll ? strictness : NEVER);
  }

  private whereTimeDiverges(operand: Judgement, isUniversal: boolean): Judgement {
    const diverges = this.existential(true, 0);
    return isUniversal ? negated(conjunction([negated(operand), diverges])) : conjunction([operand, diverges]);
  }

  /** What must hold all along a path must be discrete, since the graph does not show the times between two ticks. */
  private until(form: Until, [hold, goal]: readonly Judgement[]): Judgement {
    const ends = closedEnds(form);
    if (!hold.isDiscrete) return UNCERTAIN;
    if (form.quantifier === "E") return this.existential(goal.isCertain[1], ends < NEVER ? goal.strictness[1] : NEVER);
    // To miss a closed window is a strict constraint at each of its ends.
    return goal.isDiscrete ? negated(this.maximalPath(ends)) : UNCERTAIN;
  }
}
