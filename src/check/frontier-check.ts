import type { Diagnostic } from "../base/diagnostic.js";
import type { Work } from "../base/work.js";
import type { Explanation } from "../evidence/trace.js";
import type { Property } from "../logic/suite.js";
import type { NormalForm, Reading } from "./bind/normal-form.js";
import { polarityOf } from "./bind/polarity.js";
import type { CheckOptions } from "./options.js";
import { explainResult, PropertyCheck } from "./property-check.js";
import type { CheckResult } from "./results.js";
import type { Session } from "./run/session.js";
import type { Consumer } from "./run/tasks.js";

/** One property on a graph with a frontier. Both readings are checked, and what they agree on is certain. */
export class FrontierCheck {
  private readonly sure: PropertyCheck;
  private readonly possible: PropertyCheck;
  private explanation: Explanation = {};

  constructor(
    private readonly session: Session,
    property: Property,
    read: (reading: Reading) => NormalForm,
    private readonly options: CheckOptions,
  ) {
    this.sure = new PropertyCheck(session, property, read("sure"), { ...options, trace: false });
    this.possible = new PropertyCheck(session, property, read("possible"), { count: options.count || options.sat });
  }

  consumers(): Consumer[] {
    return [...this.sure.consumers(), ...this.possible.consumers()];
  }

  /** Asked once the consumers have run. */
  *explain(): Work<void> {
    const result = this.result();
    if (!this.options.trace || result.verdict === "unknown") return;
    // A path that shows the sure reading true, or the possible one false, never goes beyond the frontier.
    this.explanation = yield* explainResult(this.session, result, (holds) => (holds ? this.sure : this.possible).form);
  }

  vacuityConsumers(): Consumer[] {
    return this.result().holds ? this.sure.vacuityConsumers() : [];
  }

  result(): CheckResult {
    const [sure, possible] = [this.sure.result(), this.possible.result()];
    const { name, formula, satisfyingCount } = sure;
    if (sure.value !== possible.value)
      return { name, formula, holds: false, verdict: "unknown", valueRange: this.range(sure.value, possible.value) };
    return {
      ...sure,
      ...(sure.holds !== possible.holds && { verdict: "unknown" }),
      ...(satisfyingCount !== undefined && { unknownCount: (possible.satisfyingCount ?? 0) - satisfyingCount }),
      ...this.explanation,
    };
  }

  warnings(): Diagnostic[] {
    return this.sure.warnings();
  }

  private range(sure: CheckResult["value"], possible: CheckResult["value"]): [number, number] {
    return polarityOf(this.sure.form) > 0 ? [possible ?? 0, sure ?? Infinity] : [sure ?? 0, possible ?? Infinity];
  }
}
