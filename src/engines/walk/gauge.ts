// How far a state is from a condition: 0 where it holds, the gap for a comparison, the sum for a conjunction and the least
// for a disjunction (Korel, "Automated software test data generation"). The code holds numbers only.
import { actionMatcher } from "../../check/bind/enabled.js";
import { type Linker, LONGEST_INLINE } from "../../check/bind/linker.js";
import type { Meaning } from "../../check/bind/meaning.js";
import type { Comparison, Condition } from "./conditions.js";
import type { View } from "./view.js";

/** Both read the view's state. */
export interface Gauge {
  readonly holds: (state: 0, element: 0) => number;
  readonly distance: (state: 0, element: 0) => number;
}

const FARTHEST = 1e9;

/** By how much `difference` misses 0, as code. */
function gapCode(operator: Comparison, difference: string): string {
  if (operator === "==") return `Math.abs(${difference})`;
  if (operator === "!=") return `+(${difference} === 0)`;
  const slack = operator.length === 1 ? " + 1" : "";
  return `Math.max(0, ${operator[0] === "<" ? "" : "0 - "}${difference}${slack})`;
}

export class Gauges {
  private readonly fields: string;
  private readonly label: string;

  constructor(
    private readonly view: View,
    private readonly linker: Linker,
  ) {
    this.fields = linker.link(view.state);
    this.label = linker.link(() => view.label());
  }

  of(condition: Condition): Gauge {
    const { linker } = this;
    return { holds: linker.compile(this.code(condition, false)), distance: linker.compile(this.code(condition, true)) };
  }

  private code(condition: Condition, isDistance: boolean): string {
    const test = (js: string): string => (isDistance ? `(${js} ? 0 : 1)` : js);
    switch (condition.kind) {
      case "and":
      case "or": {
        const operands = condition.operands.map((operand) => this.code(operand, isDistance));
        return this.joined(operands, condition.kind === "and", isDistance);
      }
      case "comparison": {
        const { operator } = condition;
        const [left, right] = [this.valueCode(condition.left), this.valueCode(condition.right)];
        return isDistance ? gapCode(operator, `(${left} - ${right})`) : `(${left} ${operator} ${right})`;
      }
      case "test":
        return test(`${condition.value ? "" : "!"}${this.valueCode(condition.meaning)}`);
      default: {
        const count = `${this.linker.link(this.counter(condition))}()`;
        const wantsNone = (condition.kind === "stuck") === condition.value;
        return wantsNone ? (isDistance ? count : `(${count} === 0)`) : test(`(${count} > 0)`);
      }
    }
  }

  /** Long code is halved into functions, since V8 optimises none that is long. */
  private joined(operands: readonly string[], isConjunction: boolean, isDistance: boolean): string {
    const length = operands.reduce((sum, js) => sum + js.length, 0);
    if (length > LONGEST_INLINE && operands.length > 2) {
      const half = operands.length >> 1;
      const halves = [operands.slice(0, half), operands.slice(half)];
      const calls = halves.map((some) => this.joined(some, isConjunction, isDistance));
      return this.linker.shortened(this.joined(calls, isConjunction, isDistance));
    }
    if (!isDistance) return `(${operands.join(isConjunction ? " && " : " || ") || Number(isConjunction)})`;
    return isConjunction ? `(${operands.join(" + ") || 0})` : `Math.min(${[FARTHEST, ...operands]})`;
  }

  private valueCode({ linear, term }: Meaning): string {
    if (linear?.kind !== "sum") return term?.parts ? `(${term.js})` : `(${this.label}(), ${term?.js})`;
    const fields = (parts: readonly number[], sign: string): string[] =>
      parts.map((field) => ` ${sign} ${this.fields}[${field}]`);
    const terms = [...fields(linear.plus, "+"), ...fields(linear.minus, "-")];
    return this.linker.shortened(`(${linear.constant}${terms.join("")})`);
  }

  /** Counts the transitions that the condition is about. */
  private counter(condition: Condition & { readonly kind: "enabled" | "stuck" }): () => number {
    const { view } = this;
    if (condition.kind === "stuck" && !condition.mayWait) return () => view.transitions().count;
    const matches = condition.kind === "enabled" ? actionMatcher(condition.pattern) : () => true;
    const known: boolean[] = [];
    return () => {
      const outgoing = view.transitions();
      let count = 0;
      for (let transition = 0; transition < outgoing.count; transition++) {
        const action = outgoing.action(transition);
        if (action < 0) continue;
        known[action] ??= matches(view.model.actionName(action).normalize());
        if (known[action]) count++;
      }
      return count;
    };
  }
}
