import type { Diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { quote, shorten } from "../base/text.js";
import { inSlices, lazy, type Work } from "../base/work.js";
import type { Bits } from "../graph/arrays.js";
import { add, emptyBits, has, nextMember } from "../graph/bits.js";
import { printFormula } from "../logic/printer.js";
import type { Property } from "../logic/suite.js";
import type { Ask } from "../model/interpreter.js";
import { Approximator } from "./bind/approximate.js";
import type { Measure } from "./bind/measure.js";
import type { NormalForm } from "./bind/normal-form.js";
import { polarityOf } from "./bind/polarity.js";
import { withoutEntry } from "./initial-states.js";
import type { CheckOptions } from "./options.js";
import { reachableStates } from "./reachable.js";
import type { CheckResult } from "./results.js";
import type { Session } from "./run/session.js";
import type { Consumer } from "./run/tasks.js";
import { traceTo } from "./trace/reach.js";

/** `sup{f}: e` or `inf{f}: e` on its way to a result. The states that count are those in which `EF f` looks for `f`. */
export class ExtremumCheck {
  private outcome: Omit<CheckResult, "name" | "formula"> = { holds: false, verdict: "fails", value: null };

  constructor(
    private readonly session: Session,
    private readonly property: Property,
    private readonly condition: NormalForm,
    private readonly measure: Measure,
    private readonly options: CheckOptions,
    private readonly ask: Ask,
  ) {
    if (polarityOf(condition) === 0) return;
    throw new DtgError("syntax", `the condition of ${measure.operator} cannot have a ? bound`, {
      place: condition.source.place,
      remedy: "give the bound a number",
    });
  }

  consumers(): Consumer[] {
    const { planner, graph, evaluator } = this.session;
    const sure = graph.frontier ? new Approximator(graph.frontier).read(this.condition, "sure") : this.condition;
    const counted = planner.plan.and(planner.states(sure), planner.surelyDivergent());
    return [{ steps: [counted], use: () => this.solve(evaluator.set(counted)) }];
  }

  vacuityConsumers(): Consumer[] {
    return [];
  }

  warnings(): Diagnostic[] {
    return [];
  }

  result(): CheckResult {
    const { name, formula } = this.property;
    return { name, formula, extremum: this.measure.operator, ...this.outcome };
  }

  private *solve(satisfying: Bits): Work<void> {
    const { graph } = this.session;
    const { count, sat, trace } = this.options;
    const isSup = this.measure.operator === "sup";
    const reachable = yield* reachableStates(graph);
    const [value, attaining] = yield* this.extreme(
      withoutEntry(
        graph,
        reachable.map((word, at) => word & satisfying[at]),
      ),
    );
    if (graph.frontier?.some((word, at) => (word & reachable[at]) !== 0)) {
      const valueRange = isSup ? ([value ?? -Infinity, Infinity] as const) : ([-Infinity, value ?? Infinity] as const);
      this.outcome = { holds: false, verdict: "unknown", valueRange };
      return;
    }
    const states = graph.stateSet(attaining);
    const text = shorten(printFormula(this.measure.expression), 100);
    const mark = `${text} is ${value}, its ${isSup ? "greatest" : "least"} value`;
    const { cap = Infinity } = this.measure;
    const traceNote = `no trace, since the states do not tell ${text} above ${cap}; compare it with the value to get one`;
    this.outcome = {
      holds: value !== null,
      verdict: value === null ? "fails" : "holds",
      value,
      ...((count || sat) && { satisfyingCount: states.size }),
      ...(sat && { satisfying: states }),
      ...(trace && value !== null && (value > cap ? { traceNote } : yield* traceTo(graph, attaining, mark, "witness"))),
    };
  }

  private reader(): Measure["valueIn"] {
    const { valueIn, cap = Infinity, aboveCap } = this.measure;
    if (!aboveCap) return valueIn;
    const beyond = lazy(() => aboveCap(this.ask));
    return (state) => {
      const value = valueIn(state);
      return value > cap ? beyond() : value;
    };
  }

  /** The extreme value, and the states that have it. */
  private *extreme(states: Bits): Work<[value: number | null, attaining: Bits]> {
    const { graph } = this.session;
    const { operator, expression } = this.measure;
    const valueIn = this.reader();
    const sign = operator === "sup" ? 1 : -1;
    const attaining = emptyBits(graph.stateCount);
    let [best, first] = [-Infinity, 0];
    yield* inSlices(graph.stateCount, (start, end) => {
      for (let state = start; state < end; state++) {
        if (!has(states, state)) continue;
        const value = sign * valueIn(state);
        if (value < best) continue;
        if (Number.isNaN(value)) {
          const reason = `${quote(printFormula(expression))} is not a number in state ${graph.stateName(state)}`;
          throw new DtgError("model", reason, { place: expression.place, remedy: `leave it out with ${operator}{…}` });
        }
        if (value > best) [best, first] = [value, state];
        add(attaining, state);
      }
    });
    // Those before the first with the best value had only the best so far.
    attaining.fill(0, 0, first >> 5)[first >> 5] &= -1 << first;
    return [nextMember(attaining, 0) < 0 ? null : sign * best + 0, attaining];
  }
}
