import type { Diagnostic } from "../base/diagnostic.js";
import type { Work } from "../base/work.js";
import { type Explanation, LONG_TIME } from "../evidence/trace.js";
import { has } from "../graph/bits.js";
import type { Property } from "../logic/suite.js";
import type { NormalForm } from "./bind/normal-form.js";
import { polarityOf } from "./bind/polarity.js";
import { HUGE, stableSteps, tightest } from "./bounds/tightest.js";
import { asWritten, withoutEntry } from "./initial-states.js";
import type { CheckOptions } from "./options.js";
import type { StepId } from "./plan/plan.js";
import type { CheckResult } from "./results.js";
import type { Session } from "./run/session.js";
import type { Consumer } from "./run/tasks.js";
import { explain, hasPath } from "./trace/explain.js";
import { Vacuity } from "./vacuity.js";

/** Up to this many passes are kept for a trace; more are made again as the trace needs them. */
const MOST_PASSES_KEPT = 16;

export function parameterFor(form: NormalForm, value: number | null): number {
  return Math.min(HUGE, value ?? (polarityOf(form) > 0 ? HUGE : 0));
}

/** The trace of a result. `formFor` gives the form in which to show that the property holds, or that it does not. */
export function* explainResult(
  session: Session,
  { holds, value }: Pick<CheckResult, "holds" | "value">,
  formFor: (holds: boolean) => NormalForm,
): Work<Explanation> {
  const form = formFor(holds);
  if (value === undefined) return yield* explain(session, form, 0);
  const [polarity, parameter] = [polarityOf(form), parameterFor(form, value)];
  // Where no path can show that the value suffices, one can show that the next tighter value does not.
  const showsTighter = value !== null && value < Infinity && value - polarity >= 0 && !hasPath(form, true);
  const bound = showsTighter ? value - polarity : parameter === HUGE ? LONG_TIME : parameter;
  const { trace, ...note } = yield* explain(session, showsTighter ? formFor(false) : form, bound);
  return { ...(trace && { trace: { bound, ...trace } }), ...note };
}

/** One property on its way from its normal form to a result. */
export class PropertyCheck {
  private parameter = 0;
  private details: Partial<CheckResult> = {};
  private vacuity: Vacuity | undefined;

  constructor(
    private readonly session: Session,
    private readonly property: Property,
    readonly form: NormalForm,
    private readonly options: CheckOptions,
  ) {}

  consumers(): Consumer[] {
    const { planner, initial } = this.session;
    const { count, sat, trace } = this.options;
    if (polarityOf(this.form) !== 0) return [{ steps: stableSteps(planner, this.form), use: () => this.solve() }];
    if (!count && !sat && !trace) return initial.consumersFor(this.root());
    return [{ steps: this.stepsToKeep(), use: () => this.examine() }];
  }

  /** Takes a verdict that was found elsewhere, in place of its consumers. */
  settle(holds: boolean): void {
    this.details = { holds };
  }

  /** Asked once the verdict is known, since only a formula that holds can hold vacuously. */
  vacuityConsumers(): Consumer[] {
    if (this.holds()) this.vacuity = new Vacuity(this.session, asWritten(this.form), this.parameter);
    return this.vacuity?.consumers() ?? [];
  }

  result(): CheckResult {
    const { name, formula } = this.property;
    const holds = this.holds();
    return { name, formula, holds, verdict: holds ? "holds" : "fails", ...this.details };
  }

  warnings(): Diagnostic[] {
    return this.vacuity?.warnings(this.property.name) ?? [];
  }

  private root(): StepId {
    return this.session.planner.states(this.form, this.parameter);
  }

  /** The states to count. It is the root, unless there are several initial states. */
  private satisfying(): StepId {
    return this.session.planner.states(asWritten(this.form), this.parameter);
  }

  private holds(): boolean {
    return this.details.holds ?? this.session.initial.value(this.root()) === 1;
  }

  private stepsToKeep(): StepId[] {
    const { steps } = this.session.planner.plan;
    const tops = [...new Set([this.root(), this.satisfying()])];
    const below = new Set(tops);
    if (this.options.trace) for (const step of below) for (const input of steps[step].inputs) below.add(input);
    const isFew =
      below.size < 16 * MOST_PASSES_KEPT &&
      [...below].filter((step) => steps[step].op === "pass").length <= MOST_PASSES_KEPT;
    return isFew ? [...below] : tops;
  }

  private *solve(): Work<void> {
    const { form, session, options } = this;
    const value = yield* tightest(session, form);
    this.parameter = parameterFor(form, value);
    this.details = { holds: value !== null, value };
    if (options.count || options.sat) yield* session.evaluator.reading([this.satisfying()], () => this.collectStates());
    if (!options.trace) return;
    this.details = { ...this.details, ...(yield* explainResult(session, this.result(), () => form)) };
  }

  private *examine(): Work<void> {
    const { session, options } = this;
    this.details = { holds: has(session.evaluator.set(this.root()), session.graph.initial) };
    if (options.count || options.sat) this.collectStates();
    if (options.trace) this.details = { ...this.details, ...(yield* explain(session, this.form, 0)) };
  }

  private collectStates(): void {
    const { graph, evaluator } = this.session;
    const satisfying = graph.stateSet(withoutEntry(graph, evaluator.set(this.satisfying()).slice()));
    this.details = { ...this.details, satisfyingCount: satisfying.size, ...(this.options.sat && { satisfying }) };
  }
}
