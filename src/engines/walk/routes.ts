// The runs that could settle a formula. Each is described by its legs, which follow the formula's nesting.
import { ANY_TIME, isTemporal, type NormalForm, type Until, type Window } from "../../check/bind/normal-form.js";
import type { Resolver } from "../../check/bind/resolve.js";
import type { Automaton } from "../../check/ltl/automaton.js";
import { ALWAYS, type Condition, conditionOf, junction, NEVER } from "./conditions.js";

/** `C` is a condition, or its gauge. */
export type Leg<C> =
  /** To `target`, at a time in the window, and through `hold` if that is given. */
  | { readonly kind: "reach"; readonly hold?: C; readonly target: C; readonly window: Window }
  /** One step, to `target`. */
  | { readonly kind: "step"; readonly target: C }
  /** Stays `safe` while the window is open, until that closes, the path ends or loops, or it meets `exit`. */
  | { readonly kind: "avoid"; readonly safe: C; readonly exit: C; readonly window: Window }
  /** A path that the automaton accepts. */
  | { readonly kind: "accept"; readonly automaton: Automaton; readonly literals: readonly C[] }
  /** Any run, where no better guess can be made at what the checker needs. */
  | { readonly kind: "wander" };

export interface Route {
  /** Of the state in which the first leg starts. */
  readonly start: Condition;
  readonly legs: readonly Leg<Condition>[];
}

const MOST_ROUTES = 64;
export const WANDERING: Route = { start: ALWAYS, legs: [{ kind: "wander" }] };
const ANY_LOOP: Leg<Condition> = { kind: "avoid", safe: ALWAYS, exit: NEVER, window: ANY_TIME };

export class RoutePlanner {
  private readonly known = [new Map<NormalForm, Route[]>(), new Map<NormalForm, Route[]>()];

  constructor(private readonly resolver: Resolver) {}

  /** The ways in which a run may show that the formula has this value. None if that depends on all runs. */
  routes(form: NormalForm, value: boolean): Route[] {
    const known = this.known[Number(value)];
    const routes = known.get(form) ?? this.plan(form, value).slice(0, MOST_ROUTES);
    known.set(form, routes);
    return routes.filter(({ start }) => start !== NEVER);
  }

  private condition(form: NormalForm, value: boolean): Condition {
    return conditionOf(this.resolver, form, value);
  }

  /** From a state that a run has reached, all runs may be few, as they are near a deadlock. */
  private onwards(form: NormalForm): Route[] {
    const routes = this.routes(form, true);
    return routes.length > 0 || !isTemporal(form) ? routes : [{ ...WANDERING, start: this.condition(form, true) }];
  }

  private plan(form: NormalForm, value: boolean): Route[] {
    if (!isTemporal(form)) return [{ start: this.condition(form, value), legs: [] }];
    switch (form.kind) {
      case "not":
        return this.routes(form.operand, !value);
      case "quantified":
        return (form.quantifier === "E") === value ? this.routes(form.operand, value) : [];
      case "and":
      case "or":
        return this.junction(form.operands, (form.kind === "and") === value, value);
      case "existsNext":
        return value ? this.after(form.operand, (target) => ({ kind: "step", target })) : [];
      case "until":
        return (form.quantifier === "E") === value ? this.until(form) : [];
      case "existsPath": {
        const literals = form.operands.map((literal) => this.condition(literal, true));
        return value ? [{ start: ALWAYS, legs: [{ kind: "accept", automaton: form.automaton, literals }] }] : [];
      }
      default:
        return [];
    }
  }

  /** Of several temporal conjuncts each gets its own routes, and the checker sees their runs together. */
  private junction(operands: readonly NormalForm[], isConjunction: boolean, value: boolean): Route[] {
    const plain = operands.filter((operand) => !isTemporal(operand)).map((operand) => this.condition(operand, value));
    const start = junction(isConjunction, plain);
    const routes = operands.filter(isTemporal).flatMap((operand) => this.routes(operand, value));
    if (!isConjunction) return [{ start, legs: [] }, ...routes];
    return routes.map((route) => ({ ...route, start: junction(true, [start, route.start]) }));
  }

  private until({ quantifier, hold, goal, bound }: Until): Route[] {
    // A run shows that some `?` will do, but never which is the tightest. It can only show that none will.
    if (typeof bound === "string" && (quantifier === "E" || bound[0] !== "<")) return [];
    const window = typeof bound === "string" ? ANY_TIME : bound;
    if (quantifier === "E") {
      const through = this.condition(hold, true);
      return this.after(goal, (target) => ({
        kind: "reach",
        ...(through !== ALWAYS && { hold: through }),
        target,
        window,
      }));
    }
    const [safe, exit] = [this.condition(goal, false), isTemporal(hold) ? NEVER : this.condition(hold, false)];
    return [{ start: ALWAYS, legs: [{ kind: "avoid", safe, exit, window }] }];
  }

  private after(form: NormalForm, legTo: (target: Condition) => Leg<Condition>): Route[] {
    return this.onwards(form).map(({ start, legs }) => ({ start: ALWAYS, legs: [legTo(start), ...legs] }));
  }
}

/** Where only paths count on which time diverges, a run must go on to a loop. */
export function toDivergence({ start, legs }: Route): Route {
  const last = legs.at(-1);
  const loops =
    last?.kind === "wander" || (last?.kind === "avoid" && last.window.to === Infinity && last.exit === NEVER);
  return { start, legs: loops ? legs : [...legs, ANY_LOOP] };
}

export function withConditions<C>(leg: Leg<Condition>, convert: (condition: Condition) => C): Leg<C> {
  switch (leg.kind) {
    case "reach":
      return { ...leg, hold: leg.hold && convert(leg.hold), target: convert(leg.target) };
    case "step":
      return { ...leg, target: convert(leg.target) };
    case "avoid":
      return { ...leg, safe: convert(leg.safe), exit: convert(leg.exit) };
    case "accept":
      return { ...leg, literals: leg.literals.map(convert) };
    default:
      return leg;
  }
}
