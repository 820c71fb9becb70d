// Takes out the checks of ranges and indices that cannot fail, since one that may fail needs all that it reads. It follows
// intervals through each routine. On entry a variable may have any value of its type, so what is shown holds whatever a
// slice has put there. Only assignments and the conditions of `if` and `?:` tell more, until the variable may change.
import { isComparison } from "../../../syntax/arithmetic.js";
import type { Effects } from "../../effects.js";
import type { Assign, Binary, Expression, Node, Relation, Routine, Variable } from "../../nodes.js";
import { nodesIn, variableOf, withOwnParts } from "../../traverse.js";
import { type ArrayType, contains, exactly, INT32, type Interval, type Type } from "../../types.js";
import { MIRRORED, NEGATED } from "../conditions.js";
import { estimateOperation, hull } from "../ranges.js";

type Known = Map<Variable, Interval>;

function rangeOf(type: Type): Interval {
  return type.kind === "int" ? type : INT32;
}

function common(left: Interval, right: Interval): Interval {
  return { least: Math.max(left.least, right.least), most: Math.min(left.most, right.most) };
}

function either(left: Known, right: Known): Known {
  const shared = [...left].filter(([variable]) => right.has(variable));
  return new Map(shared.map(([variable, values]) => [variable, hull([values, right.get(variable) as Interval])]));
}

/** Those of `values` that may stand in the relation to one of `others`. */
function narrowed(values: Interval, relation: Relation, others: Interval): Interval {
  const { least, most } = values;
  if (relation === "==") return common(values, others);
  if (relation === "!=") {
    const isExcluded = (end: number): number => Number(contains(exactly(end), others));
    return { least: least + isExcluded(least), most: most - isExcluded(most) };
  }
  const gap = Number(relation === "<" || relation === ">");
  return common(values, relation[0] === "<" ? { least, most: others.most - gap } : { least: others.least + gap, most });
}

/** Closer than the estimate for caps, which saved traces depend on. */
function resultOf(operator: Binary["operator"], left: Interval, right: Interval): Interval {
  const { least, most } = estimateOperation(operator, left, right);
  if (operator === "%") return { least: left.least < 0 ? least + 1 : 0, most: most - 1 };
  if (operator !== "/" || left.least < 0 || right.least < 1)
    return contains(INT32, { least, most }) ? { least, most } : INT32;
  return { least: 0, most: Math.floor(left.most / right.least) };
}

class IntervalFlow {
  private known: Known = new Map();
  /** Of the expressions that `visit` has given. */
  private readonly values = new Map<Node, Interval>();

  constructor(private readonly effects: Effects) {}

  readonly visit = <Some extends Node>(node: Some): Some => {
    const result = this.withParts(node);
    if (!("type" in result)) return result as Some;
    const values = common(this.estimate(result), rangeOf(result.type));
    const safe = this.unchecked(result);
    this.values.set(safe, values);
    return safe as Some;
  };

  private withParts(node: Node): Node {
    const { visit } = this;
    switch (node.kind) {
      case "if": {
        const condition = visit(node.condition);
        const [whenTrue, whenFalse] = this.branch(condition, (holds) =>
          (holds ? node.whenTrue : node.whenFalse).map(visit),
        );
        return { ...node, condition, whenTrue, whenFalse };
      }
      case "conditional": {
        const condition = visit(node.condition);
        const [whenTrue, whenFalse] = this.branch(condition, (holds) => visit(holds ? node.whenTrue : node.whenFalse));
        return { ...node, condition, whenTrue, whenFalse };
      }
      // A part may be left out.
      case "all":
      case "any":
      case "assert":
      case "ambiguity":
        return withOwnParts(node, (part) => {
          const before = new Map(this.known);
          const result = visit(part);
          this.known = either(before, this.known);
          return result;
        });
      // A part may be reached from anywhere within.
      case "loop":
      case "each":
      case "switch": {
        const result = withOwnParts(node, (part) => {
          this.known.clear();
          return visit(part);
        });
        this.known.clear();
        return result;
      }
      case "assign":
        return this.assign(node);
      default: {
        const result = withOwnParts(node, visit);
        if (result.kind === "declare") this.learn(result.variable, this.of(result.value ?? result));
        if (result.kind === "call" && this.effects.ofRoutine(result.routine).writes.size > 0) this.known.clear();
        return result;
      }
    }
  }

  private assign(node: Assign): Assign {
    const target = this.visit(node.target);
    if (node.previous) this.learn(node.previous, this.of(target));
    const value = this.visit(node.value);
    const variable = variableOf(target);
    if (!variable || variable.storage === "reference") this.known.clear();
    else this.learn(variable, target.kind === "variable" ? this.of(value) : INT32);
    return { ...node, target, value };
  }

  /** A reference may change under another name. */
  private learn(variable: Variable, values: Interval): void {
    if (variable.storage !== "reference" && variable.type.kind === "int") this.known.set(variable, values);
  }

  private branch<Side>(condition: Expression, visitSide: (holds: boolean) => Side): Side[] {
    const before = this.known;
    const isPure = nodesIn([condition]).every(({ kind }) => kind !== "assign" && kind !== "call");
    const outcomes = [true, false].map((holds) => {
      this.known = new Map(before);
      if (isPure) this.assume(condition, holds);
      return { side: visitSide(holds), known: this.known };
    });
    this.known = either(outcomes[0].known, outcomes[1].known);
    return outcomes.map(({ side }) => side);
  }

  private assume(condition: Expression, holds: boolean): void {
    if (condition.kind === "unary" && condition.operator === "!") this.assume(condition.operand, !holds);
    else if (condition.kind === "all" || condition.kind === "any") {
      if (holds === (condition.kind === "all")) for (const operand of condition.operands) this.assume(operand, holds);
    } else if (condition.kind === "binary" && isComparison(condition.operator)) {
      const relation = holds ? (condition.operator as Relation) : NEGATED[condition.operator as Relation];
      this.restrict(condition.left, relation, this.of(condition.right));
      this.restrict(condition.right, MIRRORED[relation], this.of(condition.left));
    } else this.restrict(condition, holds ? "!=" : "==", exactly(0));
  }

  private restrict(side: Expression, relation: Relation, others: Interval): void {
    if (side.kind === "variable")
      this.learn(side.variable, narrowed(this.known.get(side.variable) ?? rangeOf(side.type), relation, others));
  }

  private of(visited: Node): Interval {
    return this.values.get(visited) ?? INT32;
  }

  private estimate(expression: Expression): Interval {
    switch (expression.kind) {
      case "constant":
        return exactly(expression.value);
      case "variable":
        return this.known.get(expression.variable) ?? INT32;
      case "binary": {
        const { operator, left, right } = expression;
        return isComparison(operator) ? INT32 : resultOf(operator, this.of(left), this.of(right));
      }
      case "sum":
        return expression.operands.reduce((sum, term) => resultOf("+", sum, this.of(term)), exactly(0));
      case "conditional":
        return hull([this.of(expression.whenTrue), this.of(expression.whenFalse)]);
      case "check":
        return this.of(expression.operand);
      default:
        return INT32;
    }
  }

  private unchecked(expression: Expression): Expression {
    if (
      expression.kind === "element" &&
      contains((expression.array.type as ArrayType).indices, this.of(expression.index))
    )
      return { ...expression, isLenient: true };
    if (expression.kind !== "check" || expression.type.kind !== "int") return expression;
    return contains(expression.type, this.of(expression.operand)) ? expression.operand : expression;
  }
}

/** For analysis alone: an element that is sure to exist is marked as lenient. */
export function withoutSafeChecks(effects: Effects): Routine[] {
  return effects.routines.map((routine) => ({ ...routine, body: routine.body.map(new IntervalFlow(effects).visit) }));
}
