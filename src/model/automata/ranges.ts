// Which values an expression can take, by interval arithmetic over all the assignments of a model. A clock that is
// compared with a variable is capped by this, and would otherwise have to count to the end of the variable's type.
import { lazy } from "../../base/work.js";
import { isComparison, worksOnBits } from "../../syntax/arithmetic.js";
import type { Effects } from "../effects.js";
import { LARGEST_CLOCK } from "../js/runtime.js";
import type { Network } from "../network.js";
import type { Constraint, Expression, Node, Variable } from "../nodes.js";
import { nodesIn, variableOf, wholeOf } from "../traverse.js";
import { contains, exactly, holds, INT32, type Interval, isAggregate } from "../types.js";

const ANY_VALUE: Interval = INT32;
const DEEPEST = 200;

export function hull(intervals: readonly Interval[]): Interval {
  return intervals.reduce((left, right) => ({
    least: Math.min(left.least, right.least),
    most: Math.max(left.most, right.most),
  }));
}

/** Operators whose extremes lie at the ends of their operands' intervals. */
const MONOTONE: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  // A negative count is a fault, and gives no value.
  "<<": (left, right) => left * 2 ** Math.max(0, right),
  ">>": (left, right) => left >> Math.max(0, right),
  min: Math.min,
  max: Math.max,
};

function estimateBits(operator: string, left: Interval, right: Interval): Interval {
  const masks = [left, right].filter(({ least }) => least >= 0).map(({ most }) => most);
  if (operator === "&" && masks.length > 0) return { least: 0, most: Math.min(...masks) };
  const { least, most } = hull([left, right]);
  const span = 2 ** (32 - Math.clz32(Math.max(most, -least - 1)));
  return { least: least < 0 ? -span : 0, most: span - 1 };
}

export function estimateOperation(operator: string, left: Interval, right: Interval): Interval {
  if (operator === "/" || operator === "%") {
    const { least, most } = operator === "/" ? left : right;
    const magnitude = Math.max(-least, most);
    return { least: -magnitude, most: magnitude };
  }
  if (["&", "|", "^"].includes(operator)) return estimateBits(operator, left, right);
  if (operator === "pow") {
    const magnitude = Math.max(1, -left.least, left.most) ** Math.max(0, right.most);
    return magnitude > ANY_VALUE.most ? ANY_VALUE : { least: left.least < 0 ? -magnitude : 0, most: magnitude };
  }
  // A count is taken modulo 32.
  if ((operator === "<<" || operator === ">>") && right.most > 31)
    return operator === ">>" ? hull([left, exactly(0)]) : ANY_VALUE;
  const apply = MONOTONE[operator];
  if (!apply) return ANY_VALUE;
  const corners = [left.least, left.most].flatMap((first) => [apply(first, right.least), apply(first, right.most)]);
  const result = hull(corners.map(exactly));
  return contains(ANY_VALUE, result) ? result : ANY_VALUE;
}

/** What a variable may get its value from. */
type Source = Interval | Expression | Variable;

class Estimator {
  private readonly known = new Map<Variable, Interval>();

  /** A fine one also follows shifts, operators on bits, `sum` and `abs`. */
  constructor(
    private readonly sources: ReadonlyMap<Variable, readonly Source[]>,
    private readonly isFine: boolean,
  ) {}

  /** `depth` counts the estimates that wait for this one. */
  of(source: Source, depth: number): Interval {
    if ("least" in source) return source;
    if ("storage" in source) return this.ofVariable(source, depth);
    const declared = source.type.kind === "int" ? source.type : ANY_VALUE;
    const { least, most } = depth < DEEPEST ? this.ofExpression(source, depth + 1) : declared;
    return { least: Math.max(least, declared.least), most: Math.min(most, declared.most) };
  }

  private ofVariable(variable: Variable, depth: number): Interval {
    const { known } = this;
    if (!known.has(variable)) {
      // What a variable that depends on itself is taken to be.
      known.set(variable, ANY_VALUE);
      const sources = this.sources.get(variable);
      if (sources) known.set(variable, hull(sources.map((source) => this.of(source, depth))));
    }
    return known.get(variable) as Interval;
  }

  private ofExpression(expression: Expression, depth: number): Interval {
    const of = (part: Expression): Interval => this.of(part, depth);
    switch (expression.kind) {
      case "constant":
        return exactly(expression.value);
      case "variable":
      case "element":
      case "member": {
        const whole = wholeOf(expression);
        if (whole.kind === "table") return hull(whole.values.map(exactly));
        return whole.kind === "variable" ? this.ofVariable(whole.variable, depth) : ANY_VALUE;
      }
      case "unary": {
        if (expression.operator !== "abs" || !this.isFine) return ANY_VALUE;
        const values = of(expression.operand);
        return estimateOperation("max", values, estimateOperation("-", exactly(0), values));
      }
      case "binary": {
        const { operator, left, right } = expression;
        const isFollowed = !isComparison(operator) && (this.isFine || !worksOnBits(operator));
        return isFollowed ? estimateOperation(operator, of(left), of(right)) : ANY_VALUE;
      }
      case "sum":
        return this.isFine
          ? expression.operands.reduce((sum, term) => estimateOperation("+", sum, of(term)), exactly(0))
          : ANY_VALUE;
      case "sequence":
        return of(expression.operands[expression.operands.length - 1]);
      case "conditional":
        return hull([expression.whenTrue, expression.whenFalse].map(of));
      case "check":
        return of(expression.operand);
      case "let":
        for (const { variable, value } of expression.bindings) this.known.set(variable, of(value as Expression));
        return of(expression.body);
      case "assign":
        return expression.previous ? ANY_VALUE : of(expression.value);
      case "reset":
        return of(expression.value);
      default:
        return ANY_VALUE;
    }
  }
}

/** Locals have none, so they are taken to be anything. */
function sourcesIn(network: Network, effects: Effects): Map<Variable, Source[]> {
  const { variables, routines, processes, beforeUpdate, afterUpdate } = network;
  const sources = new Map<Variable, Source[]>();
  const add = (variable: Variable | undefined, source: Source): void => {
    if (!variable || variable.storage === "local") return;
    if (!sources.has(variable)) sources.set(variable, []);
    sources.get(variable)?.push(source);
  };
  for (const { variable, initial } of variables) add(variable, hull(initial.map(exactly)));
  // A number comes with whatever value its argument has. Of a clock, only what it is set to is followed.
  for (const parameter of routines.flatMap(({ parameters }) => parameters))
    if (holds(parameter.type, "int")) add(parameter, ANY_VALUE);
  const code: Node[] = [
    ...routines.flatMap(({ body }) => body),
    ...processes.flatMap(({ edges }) => edges.flatMap(({ updates }) => updates)),
    ...beforeUpdate,
    ...afterUpdate,
  ];
  for (const node of nodesIn(code)) {
    if (node.kind === "reset") add(variableOf(node.clock), node.value);
    if (node.kind === "assign")
      add(variableOf(node.target), node.previous || isAggregate(node.target.type) ? ANY_VALUE : node.value);
    if (node.kind === "call")
      for (const [argument, parameter] of effects.writtenArguments(node)) add(variableOf(argument), parameter);
  }
  return sources;
}

export class Ranges {
  private readonly estimators: () => readonly Estimator[];

  constructor(network: Network, effects: Effects) {
    this.estimators = lazy(() => {
      const sources = sourcesIn(network, effects);
      return [new Estimator(sources, false), new Estimator(sources, true)];
    });
  }

  /** The largest value of its clock that a constraint can tell from those above. */
  boundOf({ bound, addend }: Constraint, isCoarse = false): number {
    if (bound.kind === "constant" && !addend) return asCap(bound.value);
    return this.cap(
      (estimator) =>
        addend ? estimateOperation("-", estimator.of(bound, 0), estimator.of(addend, 0)) : estimator.of(bound, 0),
      isCoarse,
    );
  }

  /** The largest value to which a clock in this variable is set. */
  largestReset(variable: Variable): number {
    return this.cap((estimator) => estimator.of(variable, 0));
  }

  /** Saved traces number their states by the coarse bound, so it stays wherever it is one. */
  private cap(estimate: (estimator: Estimator) => Interval, isCoarse = false): number {
    const [coarse, fine] = this.estimators();
    const { most } = estimate(coarse);
    return asCap(most < LARGEST_CLOCK || isCoarse ? most : estimate(fine).most);
  }
}

function asCap(value: number): number {
  return Math.min(LARGEST_CLOCK, Math.max(0, value));
}
