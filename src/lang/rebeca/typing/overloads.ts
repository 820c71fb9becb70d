// Which of the methods of one name a call means. As in Java, it is the most specific of those that fit.
import { quote } from "../../../base/text.js";
import { shapeOf, type Type } from "../../../model/types.js";
import { modelError } from "../../typing/errors.js";
import { type Call, PRIMITIVES } from "../syntax/tree.js";
import { type Caller, convertArguments } from "./caller.js";
import type { Signature } from "./classes.js";
import { isActor, isNumber, isWhole, nameOf, type Typed, typeText } from "./types.js";
import type { RebecaUnit } from "./unit.js";

function widens(unit: RebecaUnit, from: Type, to: Type): boolean {
  if (isNumber(from) && isNumber(to)) return PRIMITIVES.indexOf(nameOf(from)) <= PRIMITIVES.indexOf(nameOf(to));
  return isActor(from) && isActor(to) ? unit.isSubtype(nameOf(from), nameOf(to)) : typeText(from) === typeText(to);
}

/** A store also narrows a number without a cast, unless that drops a fraction. */
function converts(unit: RebecaUnit, from: Type, to: Type): boolean {
  return widens(unit, from, to) || (isNumber(from) && isNumber(to) && (isWhole(from) || !isWhole(to)));
}

export function resolveCall(
  typer: Caller,
  call: Call,
  candidates: readonly Signature[],
): { signature: Signature; values: Typed[] } {
  const { unit } = typer;
  const { name, args, place } = call;
  const [only] = candidates;
  if (candidates.length === 1) return { signature: only, values: convertArguments(typer, call, only.parameters) };
  // A list has no type until it has a parameter.
  const given = args.map((argument) => (argument.kind === "list" ? undefined : typer.typed(argument)));
  const fitting = (fits: typeof widens): Signature[] =>
    candidates.filter(
      ({ parameters }) =>
        parameters.length === args.length &&
        args.every((argument, at) =>
          argument.kind === "list"
            ? shapeOf(parameters[at])[0] === argument.items.length
            : fits(unit, (given[at] as Typed).type, parameters[at]),
        ),
    );
  const applicable = [fitting(widens), fitting(converts)].find(({ length }) => length > 0) ?? [];
  const signature = applicable.find(({ parameters }) =>
    applicable.every((other) => parameters.every((type, at) => widens(unit, type, other.parameters[at]))),
  );
  if (!signature) {
    const choices = (applicable.length > 0 ? applicable : candidates).map(({ slot }) => slot).join(" or ");
    const reason = `${applicable.length > 0 ? "more than one" : "no"} method ${quote(name)} fits these arguments`;
    throw modelError(reason, place, `give them the types of ${choices}`);
  }
  const values = signature.parameters.map((type, at) => {
    const value = given[at];
    return value ? typer.converted(value, type, args[at].place) : typer.convert(args[at], type);
  });
  return { signature, values };
}
