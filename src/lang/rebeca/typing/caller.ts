import type { Place } from "../../../base/errors.js";
import { plural, quote } from "../../../base/text.js";
import type { Type } from "../../../model/types.js";
import { modelError } from "../../typing/errors.js";
import type { ExpressionTyper } from "../../typing/expressions.js";
import { type Call, type Expression, hasForm, type Rebeca } from "../syntax/tree.js";
import type { RoutineFrame } from "./frame.js";
import type { Typed } from "./types.js";
import type { RebecaUnit } from "./unit.js";

/** The typer of the expression in which a call stands. */
export interface Caller extends ExpressionTyper<Rebeca, RoutineFrame> {
  readonly unit: RebecaUnit;
}

export function isNamed(expression: Expression | undefined, name: string): boolean {
  return expression?.kind === "name" && expression.name === name;
}

/** The name of the function that this calls, unless the class has a routine of that name. */
export function builtInCalled({ enclosing }: Caller, expression: Expression): string | undefined {
  if (!hasForm(expression, "call")) return undefined;
  const { name, receiver, after, deadline } = expression;
  return receiver || after || deadline || enclosing?.signature.owner.routinesNamed(name).length ? undefined : name;
}

export function wrongCount(name: string, wanted: number, given: number, place: Place): Error {
  return modelError(
    `${quote(name)} takes ${plural(wanted, "argument")}, not ${given}`,
    place,
    "give one for each parameter",
  );
}

export function convertArguments(
  typer: Caller,
  { name, args, place }: Pick<Call, "name" | "args" | "place">,
  parameters: readonly Type[],
): Typed[] {
  if (args.length !== parameters.length) throw wrongCount(name, parameters.length, args.length, place);
  return args.map((argument, index) => typer.convert(argument, parameters[index]));
}
