// Whether a formula holds only because what would set it off never comes.

import type { Diagnostic } from "../base/diagnostic.js";
import { listSome, quote } from "../base/text.js";
import { printFormula } from "../logic/printer.js";
import { hasModality } from "../logic/syntax.js";
import { type FormOf, isTemporal, type NormalForm, negate, operandsOf } from "./bind/normal-form.js";
import { inSomeInitialState, stepWithoutEntry } from "./initial-states.js";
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

/** Written with `!`, and not merely a name or an `AG` whose normal form is a negation. */
function isNegated(form: NormalForm): boolean {
  return form.source.kind === "not" && !form.definedAs;
}

function guardsOf({ operands, source }: FormOf<"and" | "or" | "iff">): readonly NormalForm[] {
  if (source.kind === "implies") return [operands[0]];
  return operands.filter(operands.some(isTemporal) ? (operand) => !isTemporal(operand) : isNegated);
}

/**
 * The `f` of `f -> g`, `!f || g` or `!f || AF g`. The exclusion `!a || !b` has two, `a` and `b`: that they never come
 * together is what it asks.
 */
function premisesOf(form: NormalForm): NormalForm[] {
  if (form.kind !== "or") return [];
  const operands = guardsOf(form).map(opposite);
  if (operands.length <= 1 || operands.length === form.operands.length) return operands;
  const source = {
    kind: "and",
    operands: operands.map((operand) => operand.source),
    place: form.source.place,
  } as const;
  return [{ kind: "and", operands, source }];
}

/** For each response `AG(f -> g)` that a formula demands, its premises. It is vacuous if one of them never comes. */
export function responsesIn(form: NormalForm): NormalForm[][] {
  const bodies = conjunctsOf(form).flatMap((conjunct) => {
    const dual = conjunct.kind === "not" ? conjunct.operand : undefined;
    const isAlways = dual?.kind === "until" && dual.quantifier === "E" && dual.hold.kind === "constant";
    return isAlways && dual.goal.kind === "not" ? conjunctsOf(dual.goal.operand) : [];
  });
  return bodies.map(premisesOf).filter((premises) => premises.length > 0);
}

function triggersOf(session: Session, form: NormalForm, parameter: number): Trigger[][] {
  const { planner } = session;
  const { plan } = planner;
  const counted = stepWithoutEntry(session, planner.divergent);
  const triggerOf = (premise: NormalForm): Trigger => ({
    text: printFormula(premise.source),
    isMet: planner.reachability.initially(plan.all, plan.and(planner.states(premise, parameter), counted)),
  });
  return responsesIn(form).map((premises) => premises.map(triggerOf));
}

/** Such as `N > 2`, which switches a formula off on purpose. */
function isConstant(form: NormalForm): boolean {
  return form.kind === "atom" ? form.atom.isConstant === true : operandsOf(form).every(isConstant);
}

/** The `f` of a whole formula `f -> AF g` or `!f || AF g`, which speaks of the initial state alone, and has often lost an `AG`. */
function initialTrigger(session: Session, form: NormalForm, parameter: number): Trigger | undefined {
  const [whole, ...others] = conjunctsOf(form);
  if (others.length > 0 || whole.kind !== "or" || whole.operands.length !== 2) return undefined;
  const guard = whole.source.kind === "implies" ? 0 : whole.operands.findIndex(isNegated);
  if (guard < 0 || !isTemporal(whole.operands[1 - guard])) return undefined;
  const trigger = opposite(whole.operands[guard]);
  const { source } = trigger;
  const isInvariant = source.kind === "modal" && source.operator === "G" && !hasModality(source.operand);
  if (isTemporal(trigger) ? !isInvariant : isConstant(trigger)) return undefined;
  return { text: printFormula(source), isMet: inSomeInitialState(session, session.planner.states(trigger, parameter)) };
}

/** Of a formula that holds. */
export class Vacuity {
  private readonly responses: readonly Trigger[][];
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
    const triggers = this.initial ? [this.initial] : this.responses.flat();
    return triggers.flatMap(({ isMet }) => this.session.initial.consumersFor(isMet));
  }

  /** Asked once the consumers have run. */
  warnings(name: string): Diagnostic[] {
    const { session, initial, responses } = this;
    const isIdle = ({ isMet }: Trigger): boolean => !session.initial.value(isMet);
    if (initial && isIdle(initial)) {
      const cause = `${quote(initial.text)} is false in the initial state`;
      return [
        {
          code: "vacuous",
          message: `${quote(name)} holds vacuously: ${cause}; to ask in every state, write AG(… -> …)`,
          property: name,
        },
      ];
    }
    const idle = [...new Set(responses.flatMap((triggers) => triggers.filter(isIdle).map(({ text }) => quote(text))))];
    if (idle.length === 0) return [];
    const extent = responses.every((triggers) => triggers.some(isIdle)) ? "vacuously" : "in part vacuously";
    const searched = session.graph.frontier ? "explored" : "reachable";
    return [
      {
        code: "vacuous",
        message: `${quote(name)} holds ${extent}: no ${searched} state satisfies ${listSome(idle)}`,
        property: name,
      },
    ];
  }
}
