// Whether a formula holds only because what would set it off never comes.

import { listSome, quote } from "../base/text.js";
import { printFormula } from "../logic/printer.js";
import { hasModality } from "../logic/syntax.js";
import { isTemporal, type NormalForm, negate, operandsOf } from "./bind/normal-form.js";
import type { StepId } from "./plan/plan.js";
import type { Session } from "./run/session.js";
import type { Consumer } from "./run/tasks.js";

interface Trigger {
  readonly text: string;
  /** Right for the initial state only. */
  readonly isMet: StepId;
}

function conjunctsOf(form: NormalForm): readonly NormalForm[] {
  if (form.kind === "quantified" && form.quantifier === "A") return conjunctsOf(form.operand);
  return form.kind === "and" ? form.operands.flatMap(conjunctsOf) : [form];
}

function opposite(form: NormalForm): NormalForm {
  return form.kind === "not" ? form.operand : negate(form);
}

/** The `f` of `f -> g`, or of `!f || AF g`. */
function triggerOf(form: NormalForm): NormalForm[] {
  if (form.kind !== "or") return [];
  const guards =
    form.source.kind === "implies" ? [form.operands[0]] : form.operands.filter((operand) => !isTemporal(operand));
  if (guards.length === 0 || guards.length === form.operands.length) return [];
  const operands = guards.map(opposite);
  const source = {
    kind: "and",
    operands: operands.map((operand) => operand.source),
    place: form.source.place,
  } as const;
  return operands.length === 1 ? operands : [{ kind: "and", operands, source }];
}

/** The triggers of the responses `AG(f -> g)` that a formula demands. */
function triggersOf({ planner }: Session, form: NormalForm, parameter: number): Trigger[] {
  const { plan, divergent } = planner;
  const bodies = conjunctsOf(form).flatMap((conjunct) => {
    const dual = conjunct.kind === "not" ? conjunct.operand : undefined;
    const isAlways = dual?.kind === "until" && dual.quantifier === "E" && dual.hold.kind === "constant";
    return isAlways && dual.goal.kind === "not" ? conjunctsOf(dual.goal.operand) : [];
  });
  return bodies.flatMap(triggerOf).map((trigger) => ({
    text: printFormula(trigger.source),
    isMet: planner.reachability.initially(plan.all, plan.and(planner.states(trigger, parameter), divergent)),
  }));
}

/** Such as `N > 2`, which switches a formula off on purpose. */
function isConstant(form: NormalForm): boolean {
  return form.kind === "atom" ? form.atom.isConstant === true : operandsOf(form).every(isConstant);
}

/** The `f` of a whole formula `f -> AF g`, which speaks of the initial state alone, and has often lost an `AG`. */
function initialTrigger({ planner }: Session, form: NormalForm, parameter: number): Trigger | undefined {
  const [whole, ...others] = conjunctsOf(form);
  if (others.length > 0 || whole.kind !== "or" || whole.source.kind !== "implies" || !isTemporal(whole.operands[1]))
    return undefined;
  const trigger = opposite(whole.operands[0]);
  const { source } = trigger;
  const isInvariant = source.kind === "modal" && source.operator === "G" && !hasModality(source.operand);
  if (isTemporal(trigger) ? !isInvariant : isConstant(trigger)) return undefined;
  return { text: printFormula(source), isMet: planner.states(trigger, parameter) };
}

/** Of a formula that holds. */
export class Vacuity {
  private readonly responses: readonly Trigger[];
  private readonly initial: Trigger | undefined;

  constructor(
    private readonly session: Session,
    form: NormalForm,
    parameter: number,
  ) {
    this.responses = triggersOf(session, form, parameter);
    this.initial = initialTrigger(session, form, parameter);
  }

  consumers(): Consumer[] {
    const triggers = this.initial ? [this.initial] : this.responses;
    return triggers.flatMap(({ isMet }) => this.session.initial.consumersFor(isMet));
  }

  /** Asked once the consumers have run. */
  warnings(name: string): string[] {
    const { session, initial, responses } = this;
    const isIdle = ({ isMet }: Trigger): boolean => !session.initial.value(isMet);
    if (initial && isIdle(initial)) {
      const cause = `${quote(initial.text)} is false in the initial state`;
      return [`${quote(name)} holds vacuously: ${cause}; to ask in every state, write AG(… -> …)`];
    }
    const idle = responses.filter(isIdle).map(({ text }) => quote(text));
    if (idle.length === 0) return [];
    const extent = idle.length < responses.length ? "in part vacuously" : "vacuously";
    const searched = session.graph.frontier ? "explored" : "reachable";
    return [`${quote(name)} holds ${extent}: no ${searched} state satisfies ${listSome(idle)}`];
  }
}
