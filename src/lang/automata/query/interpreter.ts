// Gives the conditions of a formula their values in a network's graph, and says how far they hold in dense time.
import { DtgError } from "../../../base/errors.js";
import { formatCount, quote } from "../../../base/text.js";
import type { Bits, StateIndex } from "../../../graph/arrays.js";
import { has } from "../../../graph/bits.js";
import type { Graph } from "../../../graph/graph.js";
import { printFormula } from "../../../logic/printer.js";
import type { ParsedSuite, Property } from "../../../logic/suite.js";
import type { Formula } from "../../../logic/syntax.js";
import { type ClockCondition, conditionOf, isStrict, negated } from "../../../model/automata/conditions.js";
import { Accesses } from "../../../model/automata/orders/accesses.js";
import type { ConditionTyper } from "../../../model/automata/orders/ample-sets.js";
import type {
  Annotation,
  Ask,
  GivenTerm,
  Interpretation,
  Interpreted,
  Interpreter,
  Judgement,
  PlainTrace,
  Query,
} from "../../../model/interpreter.js";
import { Fault } from "../../../model/js/runtime.js";
import type { Expression } from "../../../model/nodes.js";
import { modelError } from "../../typing/errors.js";
import { boundsNeeded, clockUnder, metaNeeded } from "./bounds.js";
import { extremeAboveCap } from "./clock-extrema.js";
import { liveStates } from "./deadlocks.js";
import { sparingLaterStates } from "./early-witness.js";
import type { QueriedModel } from "./network.js";
import { annotatedSteps } from "./traces.js";
import { type Leaf, type Translation, translate, typedAlone } from "./translate.js";

const LOAD_WITH_FORMULAS = "give the formulas as variablesFor when you load the model";

/** Where whole ticks are stuck, a strict comparison may still let a shorter delay through. */
function judgementOf(condition: ClockCondition, isClosed: boolean): Judgement {
  const [whenFalse, whenTrue] = [negated(condition), condition].map(
    ({ comparisons, seeksDeadlock, shunsDeadlock }) => ({
      isCertain: isClosed || !seeksDeadlock,
      strictness: seeksDeadlock || shunsDeadlock ? Infinity : comparisons.filter(isStrict).length,
    }),
  );
  return {
    isCertain: [whenFalse.isCertain, whenTrue.isCertain],
    strictness: [whenFalse.strictness, whenTrue.strictness],
    isDiscrete: false,
  };
}

export class NetworkInterpreter implements Interpreter, ConditionTyper {
  private readonly live = new WeakMap<Graph, Bits>();

  constructor(readonly model: QueriedModel) {}

  interpret(query: Query, on: Interpreted): Interpretation {
    const { network } = this.model;
    const translation = translate(network, query.property, query.suite, query.suites);
    this.requireAnswerable(translation, query);
    const { asked, property, leaves } = translation;
    const terms = new Map([...leaves].map(([formula, leaf]) => [formula, this.term(formula, leaf, on)]));
    const { extremum } = property;
    if (!extremum) return { property, terms: sparingLaterStates({ property, terms }, on.graph, query.options) };
    const clock = clockUnder(network, translation);
    const term = terms.get(extremum.expression) as GivenTerm;
    if (clock !== undefined)
      terms.set(extremum.expression, this.clockTerm(term, clock, { ...query, property: asked }, on));
    return { property, terms };
  }

  fieldsRead(property: Property, suite: ParsedSuite, suites: readonly ParsedSuite[]): number[] {
    const { network } = this.model;
    try {
      const values = [...translate(network, property, suite, suites).leaves.values()].map(({ value }) => value);
      return [...new Accesses(network, values).reads];
    } catch (error) {
      // It has no meaning here, so it is never evaluated.
      if (error instanceof DtgError) return [];
      throw error;
    }
  }

  annotate<State>(
    trace: PlainTrace<State>,
    states: readonly StateIndex[],
    { graph, fieldsOf }: Interpreted,
  ): Annotation<State> {
    const { abstraction } = this.model;
    const { folded, expanded } = graph.parts.origin;
    const fields = states.map((state) => fieldsOf(state).slice());
    const steps = annotatedSteps(this.model, trace.steps, fields, {
      isFolded: folded === true,
      hasRepeats: trace.repeats !== undefined,
    });
    return { steps, graph: { ...abstraction, ...(expanded !== undefined && { expanded }) } };
  }

  typed(condition: Formula): readonly Expression[] | undefined {
    return typedAlone(this.model.network, condition);
  }

  private requireAnswerable(translation: Translation, { options }: Query): void {
    const { network, caps, abstraction } = this.model;
    const { counting, property } = translation;
    const refuse = (reason: string, remedy: string, { place } = property.tree): DtgError =>
      new DtgError("usage", reason, { place, remedy });
    if (abstraction.time === "regions" && counting)
      throw refuse(
        "regions keep neither durations nor steps",
        "leave out --time regions, or use a clock for the bound",
        counting,
      );
    if (abstraction.time === "regions" && options.paths === "divergent" && !abstraction.metronome)
      throw refuse("these regions do not tell where time diverges", 'load the model with paths: "divergent"');
    const forgotten = metaNeeded(network, translation).find((name) => !abstraction.meta?.includes(name));
    if (forgotten) throw refuse(`this graph does not keep the meta variable ${quote(forgotten)}`, LOAD_WITH_FORMULAS);
    for (const [clock, bound] of boundsNeeded(network, translation)) {
      if (bound <= caps.least[clock]) continue;
      const reason = `this graph does not keep the clock ${quote(network.clocks[clock].name)} up to ${formatCount(bound)}`;
      throw refuse(reason, LOAD_WITH_FORMULAS);
    }
  }

  private term(formula: Formula, { value, isMeasure }: Leaf, on: Interpreted): GivenTerm {
    const { network } = this.model;
    const condition = conditionOf(value);
    const live = condition.seeksDeadlock || condition.shunsDeadlock ? this.liveIn(on) : undefined;
    const evaluate = isMeasure ? network.functions.value(value) : network.functions.test(value);
    const variables = [...network.effects.of([value]).reads].filter(({ storage }) => storage === "state");
    const runtime = network.newRuntime();
    const read = (state: StateIndex): number => {
      runtime.rounds = runtime.depth = 0;
      try {
        return evaluate(runtime, on.fieldsOf(state), live && Number(!has(live, state)));
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        const reason = `${quote(printFormula(formula))} has no value in state ${on.graph.stateName(state)}: ${error.message}`;
        throw modelError(reason, formula.place, "guard it with a condition, as in n > 0 && a[n - 1] == 0");
      }
    };
    return {
      key: `${isMeasure} ${evaluate}`,
      type: isMeasure ? "real" : "boolean",
      read,
      parts: live ? undefined : variables.flatMap((variable) => network.layout.fieldsOf(variable)),
      judgement: value.type.kind === "condition" ? judgementOf(condition, !network.strictness) : undefined,
    };
  }

  private liveIn({ graph, fieldsOf }: Interpreted): Bits {
    const live = this.live.get(graph) ?? liveStates(graph, this.model, fieldsOf);
    this.live.set(graph, live);
    return live;
  }

  /** Between two whole numbers a clock comes as near to either as one likes. */
  private clockTerm(field: GivenTerm, clock: number, query: Query, { graph }: Interpreted): GivenTerm {
    const cap = this.model.caps.least[clock];
    const isSup = query.property.extremum?.operator === "sup";
    const read = (state: StateIndex): number => {
      const doubled = field.read(state);
      if (doubled > 2 * cap) return cap + 1;
      return isSup ? Math.ceil(doubled / 2) : Math.floor(doubled / 2);
    };
    const aboveCap = (ask: Ask): number => extremeAboveCap(graph, query, cap, this.model.abstraction.time, ask);
    return { key: `${field.key} ${query.property.formula}`, type: "real", read, cap, aboveCap };
  }
}
