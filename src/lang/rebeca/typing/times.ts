// The absolute times that a model can read. Reading one puts the clock into the actor's state, which then may never
// repeat. That is needless where the clock cancels out, as in `now - currentMessageArrival`.
import type { Place } from "../../../base/errors.js";
import type { Context } from "../../../model/nodes.js";
import { INT32 } from "../../../model/types.js";
import { isComparison } from "../../../syntax/arithmetic.js";
import type { ChainNode } from "../../../syntax/tree.js";
import { type Expression, hasForm } from "../syntax/tree.js";
import { builtInCalled, type Caller } from "./caller.js";
import type { Typed } from "./types.js";

const TIMES = ["now", "currentMessageArrival", "currentMessageDeadline"] as const;

export type TimeKeyword = (typeof TIMES)[number];

/** With `isRelative` it is counted from now. */
export function typedTime(time: TimeKeyword, isRelative: boolean, place: Place): Typed {
  const context = (name: Context["name"]): Typed => ({ kind: "context", name, type: INT32, place });
  if (time === "currentMessageDeadline") return context(isRelative ? "timeLeft" : "deadline");
  const now: Typed = isRelative ? { kind: "constant", value: 0, type: INT32, place } : context("now");
  return time === "now"
    ? now
    : { kind: "binary", operator: "-", left: now, right: context("waited"), type: INT32, place };
}

/** `now()` is one too. None is, where the model has given its name to something of its own. */
export function timeOf(typer: Caller, expression: Expression): TimeKeyword | undefined {
  if (hasForm(expression, "call"))
    return builtInCalled(typer, expression) === "now" && expression.args.length === 0 ? "now" : undefined;
  if (expression.kind !== "name" || !TIMES.includes(expression.name as TimeKeyword)) return undefined;
  return typer.scope.find(expression.name) ? undefined : (expression.name as TimeKeyword);
}

/** The times that a sum or a comparison adds and subtracts, if it would be the same at any other moment. */
export function cancellingTimes(typer: Caller, chain: ChainNode<Expression>): Expression[] {
  const times: Expression[] = [];
  let balance = 0;
  const add = (term: Expression, sign: number): void => {
    if (timeOf(typer, term)) {
      times.push(term);
      balance += sign;
    } else if (term.kind === "unary" && /^[-+]$/.test(term.operator)) {
      add(term.operand, term.operator === "-" ? -sign : sign);
    } else if (term.kind === "chain" && /^[-+]$/.test(term.links[0].operator)) {
      add(term.first, sign);
      for (const { operator, operand } of term.links) add(operand, operator === "-" ? -sign : sign);
    }
  };
  const [{ operator, operand }] = chain.links;
  add(isComparison(operator) ? chain.first : chain, 1);
  if (isComparison(operator)) add(operand, -1);
  return balance === 0 && times.some((time) => timeOf(typer, time) !== "now") ? times : [];
}
