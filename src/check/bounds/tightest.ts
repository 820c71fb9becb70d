// The tightest value of `?`, by search. The passes that do not depend on `?` are made once and kept meanwhile, so a
// probe costs comparisons, and a search of the graph only where `?` lies under another modality.
import { pastLimit } from "../../base/limits.js";
import type { Work } from "../../base/work.js";
import { nextMember } from "../../graph/bits.js";
import { type NormalForm, operandsOf } from "../bind/normal-form.js";
import { polarityOf } from "../bind/polarity.js";
import type { StepId } from "../plan/plan.js";
import type { Planner } from "../plan/planner.js";
import type { Session } from "../run/session.js";

/** Larger than any finite time. */
export const HUGE = Number.MAX_VALUE;

export function boundTooLarge(): Error {
  return pastLimit("the tightest bound is too large to be exact", Number.MAX_SAFE_INTEGER, "use a larger unit of time");
}

/** Whether the `?` is this formula's own bound, and is nowhere below. */
export function isDirect(form: NormalForm): form is NormalForm & { kind: "until"; bound: string } {
  return (
    form.kind === "until" &&
    typeof form.bound === "string" &&
    operandsOf(form).every((operand) => polarityOf(operand) === 0)
  );
}

/** The largest parts of a formula's plan that are the same for every value. */
export function stableSteps(planner: Planner, form: NormalForm): StepId[] {
  const steps = new Set([planner.divergent]);
  const forms = new Set([form]);
  for (const part of forms) {
    if (polarityOf(part) === 0) steps.add(planner.states(part));
    else if (isDirect(part)) steps.add(planner.parameterTimes(part));
    else for (const operand of operandsOf(part)) forms.add(operand);
  }
  return [...steps];
}

/** The least value that passes a monotone test, or Infinity. The search spreads out from `hint`. */
function* least(passes: (value: number) => Work<boolean>, hint: number): Work<number> {
  let [failing, passing] = [-1, Infinity];
  if (hint < Infinity && (yield* passes(hint))) passing = hint;
  else if (!(yield* passes(HUGE))) return Infinity;
  else if (hint < Infinity) failing = hint;
  for (let stride = 1; passing - failing > 1; stride *= 4) {
    if (failing === Number.MAX_SAFE_INTEGER) throw boundTooLarge();
    const middle = failing + Math.floor((passing - failing) / 2);
    const probe =
      passing === Infinity
        ? Math.min(failing + stride, Number.MAX_SAFE_INTEGER)
        : failing < 0
          ? Math.max(middle, passing - stride)
          : middle;
    if (yield* passes(probe)) passing = probe;
    else failing = probe;
  }
  return passing;
}

function isConnective(form: NormalForm): boolean {
  return ["not", "and", "or", "quantified"].includes(form.kind);
}

/** Whether a new value costs only comparisons and set operations. */
export function isCheap(form: NormalForm): boolean {
  return polarityOf(form) === 0 || isDirect(form) || (isConnective(form) && operandsOf(form).every(isCheap));
}

/**
 * The verdict, if every state could be reached in time. For `AG(req -> AF<=? ack)` that needs no search of the graph,
 * and its tightest value is nearly always the true one, which two real probes then confirm.
 */
function* optimistic(session: Session, form: NormalForm, value: number): Work<boolean> {
  const { planner, evaluator, initial } = session;
  if (isCheap(form)) return (yield* initial.compute(planner.states(form, value))) === 1;
  if (form.kind === "not") return !(yield* optimistic(session, form.operand, value));
  if (form.kind === "quantified" || (form.kind === "existsNext" && form.leavesEntry))
    return yield* optimistic(session, form.operand, value);
  if (form.kind === "and" || form.kind === "or") {
    const decisive = form.kind === "or";
    for (const operand of form.operands) if ((yield* optimistic(session, operand, value)) === decisive) return decisive;
    return !decisive;
  }
  if (form.kind !== "until" || !isCheap(form.goal)) return false;
  const goal = planner.states(form.goal, value);
  return yield* evaluator.reading([goal], () => nextMember(evaluator.set(goal), 0) >= 0);
}

/**
 * The least or the greatest value that makes the formula hold, whichever is the tight one; null if none does.
 * The search goes no further than `ceiling`, and the result is right only about the values up to that.
 */
export function* tightest(session: Session, form: NormalForm, ceiling = Infinity): Work<number | null> {
  const loosens = polarityOf(form) > 0;
  const hint = yield* least(function* (value) {
    return value > ceiling || (yield* optimistic(session, form, value)) === loosens;
  }, 0);
  const turn = yield* least(function* (value) {
    return value > ceiling || ((yield* session.initial.compute(session.planner.states(form, value))) === 1) === loosens;
  }, hint);
  if (loosens) return turn === Infinity ? null : turn;
  return turn === 0 ? null : turn - 1;
}
