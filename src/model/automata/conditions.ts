// The clock constraints within a condition, from which come the caps and what is exact.
import type { Constraint, Expression, Relation } from "../nodes.js";

export interface ClockComparison {
  readonly constraint: Constraint;
  /** With the negations around it applied. */
  readonly relation: Relation;
  /** Whether it is under a disjunction, with the negations applied; `wouldBe` is the same once more negated. */
  readonly isAlternative: boolean;
  readonly wouldBeAlternative: boolean;
}

export interface ClockCondition {
  readonly comparisons: readonly ClockComparison[];
  /** Whether a deadlock can make it true, and whether one can make it false. Only queries mention `deadlock`. */
  readonly seeksDeadlock?: boolean;
  readonly shunsDeadlock?: boolean;
}

const NO_CLOCKS: ClockCondition = { comparisons: [] };
/** The same relation with its sides swapped. */
export const MIRRORED: Readonly<Record<Relation, Relation>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "==": "==",
  "!=": "!=",
};

export const NEGATED: Readonly<Record<Relation, Relation>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

export function negated({ comparisons, seeksDeadlock, shunsDeadlock }: ClockCondition): ClockCondition {
  return {
    comparisons: comparisons.map(({ constraint, relation, isAlternative, wouldBeAlternative }) => ({
      constraint,
      relation: NEGATED[relation],
      isAlternative: wouldBeAlternative,
      wouldBeAlternative: isAlternative,
    })),
    seeksDeadlock: shunsDeadlock,
    shunsDeadlock: seeksDeadlock,
  };
}

/** A choice that depends on no clock is no alternative, since a delay does not change it. */
function joined(kind: "all" | "any", parts: readonly ClockCondition[]): ClockCondition {
  const areSeveral = parts.filter(({ comparisons }) => comparisons.length > 0).length > 1;
  const mark = areSeveral && (kind === "any" ? { isAlternative: true } : { wouldBeAlternative: true });
  return {
    comparisons: parts.flatMap(({ comparisons }) => comparisons.map((comparison) => ({ ...comparison, ...mark }))),
    seeksDeadlock: parts.some((part) => part.seeksDeadlock),
    shunsDeadlock: parts.some((part) => part.shunsDeadlock),
  };
}

export function conditionOf(expression: Expression | undefined): ClockCondition {
  if (expression?.type.kind !== "condition") return NO_CLOCKS;
  switch (expression.kind) {
    case "constraint": {
      const { relation } = expression;
      return { comparisons: [{ constraint: expression, relation, isAlternative: false, wouldBeAlternative: false }] };
    }
    case "context":
      return { comparisons: [], seeksDeadlock: true };
    case "unary":
      return negated(conditionOf(expression.operand));
    case "all":
    case "any":
      return joined(expression.kind, expression.operands.map(conditionOf));
    case "conditional":
      return joined("any", [expression.whenTrue, expression.whenFalse].map(conditionOf));
    case "binary": {
      const sides = [expression.left, expression.right].map(conditionOf);
      return joined("any", [...sides.map(negated), ...sides]);
    }
    case "sequence":
      return conditionOf(expression.operands.at(-1));
    case "let":
      return conditionOf(expression.body);
    default:
      throw new Error(`a ${expression.kind} is no condition on clocks`);
  }
}

export function isStrict({ relation }: ClockComparison): boolean {
  return !["<=", ">=", "=="].includes(relation);
}

/** Whether it holds all through a delay at both of whose ends it holds. */
export function isConvex({ relation, isAlternative }: ClockComparison): boolean {
  return relation[0] === "<" || (relation !== "!=" && !isAlternative);
}
