// UPPAAL lets an assignment change more than a variable or a part of one. Those forms are rewritten as they are parsed:
//   (c ? a : b) = 1   is   c ? (a = 1) : (b = 1)          ++(++a)   is   ++a, ++a
import type { AssignNode, IncrementNode } from "../../../syntax/tree.js";
import type { Expression } from "./tree.js";

export type TargetChange = AssignNode<Expression> | IncrementNode<Expression>;

export function isChange(expression: Expression): expression is TargetChange {
  return expression.kind === "assign" || expression.kind === "increment";
}

export function targetOf(change: TargetChange): Expression {
  return change.kind === "assign" ? change.left : change.operand;
}

/** Whether it surely changes nothing. */
export function isPure(expression: Expression): boolean {
  switch (expression.kind) {
    case "number":
    case "name":
      return true;
    case "member":
      return isPure(expression.owner);
    case "index":
      return isPure(expression.array) && isPure(expression.index);
    case "unary":
      return isPure(expression.operand);
    case "chain":
      return isPure(expression.first) && expression.links.every(({ operand }) => isPure(operand));
    case "conditional":
      return [expression.condition, expression.left, expression.right].every(isPure);
    default:
      return false;
  }
}

export function withPlainTarget(change: Expression): Expression {
  if (!isChange(change)) return change;
  const target = targetOf(change);
  const aimedAt = (other: Expression): Expression =>
    withPlainTarget(change.kind === "assign" ? { ...change, left: other } : { ...change, operand: other });
  if (target.kind === "conditional") return { ...target, left: aimedAt(target.left), right: aimedAt(target.right) };
  const parts = target.kind === "own" && target.form === "sequence" ? target.parts : [target];
  const last = parts[parts.length - 1];
  const isVariable = isChange(last) && (last.kind === "assign" || last.isPrefix);
  // The variable is found twice, so that must change nothing.
  if (!isVariable || !isPure(targetOf(last))) return change;
  return { kind: "own", form: "sequence", parts: [...parts, aimedAt(targetOf(last))], place: change.place };
}
