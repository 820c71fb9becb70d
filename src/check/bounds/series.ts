// Formulas that differ only in a bound under another modality, like a thousand `AG(req -> AF<=c ack)`. They share the
// inner pass, but each would search the graph for its `AG`. Monotonicity lets one tightest bound answer them all.
import { DtgError } from "../../base/errors.js";
import type { Work } from "../../base/work.js";
import { type NormalForm, operandsOf, type Until } from "../bind/normal-form.js";
import { polarityOf } from "../bind/polarity.js";
import type { Session } from "../run/session.js";
import type { Consumer } from "../run/tasks.js";
import { isCheap, stableSteps, tightest } from "./tightest.js";

const FEWEST_MEMBERS = 6;
const MOST_PARTS = 200;

interface Series {
  /** With `?` for the bound that varies. */
  readonly template: NormalForm;
  readonly limits: Map<NormalForm, number>;
}

function limitOf({ bound }: Until): number | undefined {
  if (typeof bound === "string" || (bound.from === 0) === (bound.to === Infinity)) return undefined;
  const limit = bound.from || bound.to;
  return limit >= 0 && limit < Number.MAX_SAFE_INTEGER ? limit : undefined;
}

function withParameter(form: NormalForm, limit: number): NormalForm {
  const operands = operandsOf(form).map((operand) => withParameter(operand, limit));
  if (form.kind === "along") return { ...form, hold: operands[0], goal: operands[1] };
  if (form.kind !== "until")
    return "operands" in form ? { ...form, operands } : "operand" in form ? { ...form, operand: operands[0] } : form;
  const varies = typeof form.bound !== "string" && limitOf(form) === limit;
  return {
    ...form,
    hold: operands[0],
    goal: operands[1],
    bound: varies ? (form.bound.to === Infinity ? ">=" : "<=") : form.bound,
  };
}

/** What tells a form from others of its kind with the same operands. */
function detailOf(form: NormalForm): string | boolean | undefined {
  if (form.kind === "until") return form.quantifier + JSON.stringify(form.bound);
  if (form.kind === "along") return form.direction + JSON.stringify(form.bound);
  if (form.kind === "neighbour") return String(form.direction);
  if (form.kind === "quantified") return form.quantifier;
  if (form.kind === "existsPath") return form.automaton.key;
  return form.kind === "existsNext" ? form.repeatsDeadlocks : form.kind === "constant" && form.value;
}

function shapeOf(form: NormalForm): string {
  if (form.kind === "atom") return form.atom.key;
  return `${form.kind}${detailOf(form)}(${operandsOf(form).map(shapeOf)})`;
}

function limitsIn(form: NormalForm): Set<number> {
  const parts = [form];
  for (const part of parts) {
    if (parts.length + operandsOf(part).length > MOST_PARTS) return new Set();
    parts.push(...operandsOf(part));
  }
  return new Set(parts.flatMap((part) => (part.kind === "until" ? (limitOf(part) ?? []) : [])));
}

function isWorthSolving({ template, limits }: Series): boolean {
  try {
    return new Set(limits.values()).size >= FEWEST_MEMBERS && !isCheap(template);
  } catch (error) {
    // It is not monotone.
    if (error instanceof DtgError) return false;
    throw error;
  }
}

/** The consumers that settle whole series, and the formulas that they will settle by calling `settle`. */
export function seriesConsumers(
  session: Session,
  forms: readonly NormalForm[],
  settle: (form: NormalForm, holds: boolean) => void,
): { consumers: Consumer[]; covered: Set<NormalForm> } {
  const byShape = new Map<string, Series>();
  for (const form of forms.length < FEWEST_MEMBERS ? [] : forms) {
    for (const limit of polarityOf(form) === 0 ? limitsIn(form) : []) {
      const template = withParameter(form, limit);
      const shape = shapeOf(template);
      const series = byShape.get(shape) ?? { template, limits: new Map() };
      byShape.set(shape, series);
      series.limits.set(form, limit);
    }
  }
  const covered = new Set<NormalForm>();
  const consumers: Consumer[] = [];
  for (const series of byShape.values()) {
    const { template, limits } = series;
    for (const form of limits.keys()) if (covered.has(form)) limits.delete(form);
    if (!isWorthSolving(series)) continue;
    for (const form of limits.keys()) covered.add(form);
    function* use(): Work<void> {
      const value = yield* tightest(
        session,
        template,
        [...limits.values()].reduce((left, right) => Math.max(left, right)),
      );
      for (const [form, limit] of limits) settle(form, value !== null && (limit - value) * polarityOf(template) >= 0);
    }
    consumers.push({ steps: stableSteps(session.planner, template), use });
  }
  return { consumers, covered };
}
