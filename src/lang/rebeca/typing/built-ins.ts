// The functions that every model has: `assertion`, `pow`, `sqrt`, and those on timers.

import { BOOLEAN, INT32, isAggregate, STOPPED, VOID } from "../../../model/types.js";
import { modelError } from "../../typing/errors.js";
import { type Call, type Expression, hasForm } from "../syntax/tree.js";
import { builtInCalled, type Caller, convertArguments, wrongCount } from "./caller.js";
import { castTo, DOUBLE, mismatch, TIMER, type Typed } from "./types.js";

/** What `+` joins into a text. As in Java, what stands before the first text is a sum. None if there is no text. */
function joinedParts(expression: Expression): Expression[] | undefined {
  if (hasForm(expression, "text")) return [expression];
  if (hasForm(expression, "readings")) return joinedParts(expression.narrow);
  if (expression.kind !== "chain" || !/^[-+]$/.test(expression.links[0].operator)) return undefined;
  const { first, links } = expression;
  const operands = [first, ...links.map(({ operand }) => operand)];
  const parts = operands.map(joinedParts);
  const start = parts.findIndex((part) => part);
  if (start < 0) return undefined;
  const minus = links.slice(Math.max(0, start - 1)).find(({ operator }) => operator === "-");
  if (minus) throw modelError('"-" does not apply to a text', minus.place, "put the difference in brackets");
  const sum = start > 1 ? [{ ...expression, links: links.slice(0, start - 1) }] : operands.slice(0, start);
  return [...sum, ...operands.flatMap((operand, at) => (at < start ? [] : (parts[at] ?? [operand])))];
}

export function assertion(typer: Caller, call: Call): Typed {
  const { args, place } = call;
  const { linker } = typer.frame(place);
  const parts = args.length === 2 ? joinedParts(args[1]) : undefined;
  if (args.length === 2 && !parts)
    throw modelError("expected a text", args[1].place, 'write, for example, assertion(n < 5, "n is " + n)');
  const [condition] = convertArguments(typer, { ...call, args: parts ? args.slice(0, 1) : args }, [BOOLEAN]);
  const values: Typed[] = [];
  const text = parts?.map((part) => {
    if (hasForm(part, "text")) return part.text;
    const { clockHorizon } = linker;
    const value = typer.typed(part);
    if (isAggregate(value.type) || value.type === VOID) throw mismatch(value.type, "a single value", part.place);
    if (linker.clockHorizon === clockHorizon) return values.push(value) - 1;
    // A message is no reason to put the clock into the state.
    linker.clockHorizon = clockHorizon;
    return "(see the trace)";
  });
  return { kind: "assert", condition, values, text, type: VOID, place };
}

function mathematical(typer: Caller, call: Call, operator: "pow" | "sqrt"): Typed {
  const [left, right] = convertArguments(typer, call, operator === "pow" ? [DOUBLE, DOUBLE] : [DOUBLE]);
  const common = { type: DOUBLE, place: call.place };
  return operator === "pow"
    ? { kind: "binary", operator, left, right, ...common }
    : { kind: "unary", operator, operand: left, ...common };
}

function timerOf(typer: Caller, { name, args, place }: Call): Typed {
  if (args.length !== 1) throw wrongCount(name, 1, args.length, place);
  const { value, isAssignable } = typer.locate(args[0], true);
  if (value.type !== TIMER || !isAssignable) throw mismatch(value.type, "a Timer variable", args[0].place);
  return value;
}

/** None if it is a routine of the model that is called. */
export function typedBuiltIn(typer: Caller, call: Call): Typed | undefined {
  const { place } = call;
  const name = builtInCalled(typer, call);
  if (name === "pow" || name === "sqrt") return mathematical(typer, call, name);
  if (name === "getTimerValue") return castTo(INT32, timerOf(typer, call), place);
  if (name !== "startTimer" && name !== "stopTimer") return undefined;
  const value: Typed = { kind: "constant", value: name === "startTimer" ? 0 : STOPPED, type: TIMER, place };
  return { kind: "assign", target: timerOf(typer, call), value, type: VOID, place };
}
