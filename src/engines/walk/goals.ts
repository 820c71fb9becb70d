// What the walks of one model look for. Every thread derives the same list from the same formulas.
import { isTemporal, type NormalForm, operandsOf } from "../../check/bind/normal-form.js";
import { Resolver } from "../../check/bind/resolve.js";
import { inInitialStates } from "../../check/initial-states.js";
import type { CheckOptions } from "../../check/options.js";
import type { ParsedSuite, Property } from "../../logic/suite.js";
import { type Gauge, Gauges } from "./gauge.js";
import { type Leg, type Route, RoutePlanner, toDivergence, WANDERING, withConditions } from "./routes.js";
import type { View } from "./view.js";

export interface Goal {
  /** The place of its formula among those of all the suites. */
  readonly formula: number;
  /** Whether the run would be a witness, or else a counterexample. */
  readonly holds: boolean;
  readonly legs: readonly Leg<Gauge>[];
  readonly isFair: boolean;
  /** Given if any run to a state of this kind will do. Every walk that has no other aim looks out for those. */
  readonly target?: Gauge;
  /** Whether the run's own transitions are all that the checker needs. */
  readonly isSelfContained: boolean;
}

function readsTransitions(form: NormalForm): boolean {
  if (form.kind !== "atom") return operandsOf(form).some(readsTransitions);
  return form.atom.readsTransitions === true || form.atom.judgement !== undefined;
}

/** Whether the formula says, of this value, that some state can be reached whose variables and propositions are right. */
function isPlainReachability(form: NormalForm, value: boolean): boolean {
  if (form.kind === "not") return isPlainReachability(form.operand, !value);
  if (form.kind !== "until" || form.quantifier !== "E" || !value) return false;
  return !operandsOf(form).some(isTemporal) && !readsTransitions(form);
}

function targetOf([first, ...further]: readonly Leg<Gauge>[]): Gauge | undefined {
  if (first?.kind !== "reach" || first.hold || further.length > 0) return undefined;
  return first.window.from === 0 && first.window.to === Infinity ? first.target : undefined;
}

/** The view must be in the initial state. */
export function goalsOf(view: View, suites: readonly ParsedSuite[], options: CheckOptions): Goal[] {
  const resolver = new Resolver(view.graph, suites, options.deadlock === "idle");
  const [planner, gauges] = [new RoutePlanner(resolver), new Gauges(view, resolver.linker)];
  const isDivergent = options.paths === "divergent";
  function goalsFor(entry: Property, suite: ParsedSuite, formula: number): Goal[] {
    const property = resolver.propertyOf(entry, suite, options);
    if (property.extremum) return [];
    const form = inInitialStates(view.graph, resolver.normalForm(property.tree, suite));
    const isFair = options.fair === true || property.fairBecause !== undefined;
    // The form of an observed sentence only lists its inputs.
    const routesTo = (holds: boolean): Route[] =>
      !property.observed ? planner.routes(form, holds) : holds ? [] : [WANDERING];
    return [true, false].flatMap((holds) =>
      routesTo(holds)
        .filter(({ start }) => gauges.of(start).holds(0, 0))
        .map((route) => {
          const legs = (isDivergent ? toDivergence(route) : route).legs.map((leg) =>
            withConditions(leg, (condition) => gauges.of(condition)),
          );
          const isSelfContained = !isDivergent && !isFair && !property.observed && isPlainReachability(form, holds);
          return { formula, holds, legs, isFair, target: targetOf(legs), isSelfContained };
        }),
    );
  }
  return suites
    .flatMap((suite) => suite.properties.map((entry) => ({ entry, suite })))
    .flatMap(({ entry, suite }, formula) => goalsFor(entry, suite, formula));
}
