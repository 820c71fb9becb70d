// The types to which Java's operators apply, and in which they compute.
import type { Place } from "../../../base/errors.js";
import { fitted, isComparison, operation, worksOnBits } from "../../../syntax/arithmetic.js";
import { modelError } from "../../compiler/code.js";
import {
  BOOLEAN,
  type Code,
  INT,
  isActor,
  isBoolean,
  isNumber,
  isWhole,
  mismatch,
  promoted,
  type Type,
  typeText,
} from "./types.js";

function resultType(operator: string, left: Type, right: Type): Type | undefined {
  const both = (test: typeof isNumber): boolean => test(left) && test(right);
  if (/^(?:&&?|\|\|?|\^|[=!]=)$/.test(operator) && both(isBoolean)) return BOOLEAN;
  if (/^[=!]=$/.test(operator) && both(isActor)) return BOOLEAN;
  if (worksOnBits(operator)) return both(isWhole) ? INT : undefined;
  if (operator === "&&" || operator === "||" || !both(isNumber)) return undefined;
  return isComparison(operator) ? BOOLEAN : promoted(left, right);
}

/** `site` numbers the place. */
export function binary(operator: string, left: Code, right: Code, place: Place, site: () => number): Code {
  const type = resultType(operator, left.type, right.type);
  if (!type) {
    const reason = `"${operator}" does not apply to ${typeText(left.type)} and ${typeText(right.type)}`;
    throw modelError(reason, place, "check the types of its operands");
  }
  // Beside a float an int is rounded to one, in a comparison too.
  const isInFloats = promoted(left.type, right.type).name === "float";
  const [one, other] = [left, right].map(({ js }) => (isInFloats ? fitted(js, "float") : js));
  const js = operation(operator, one, other, type.name, {
    divisor: (value) => `r.divisor(${value}, ${site()})`,
  });
  return { js, type, isConstant: left.isConstant && right.isConstant };
}

export function unary(operator: string, { js, type, isConstant }: Code, place: Place): Code {
  if (operator === "!") {
    if (!isBoolean(type)) throw mismatch(type, "boolean", place);
    return { js: `(+!${js})`, type, isConstant };
  }
  if (!(operator === "~" ? isWhole : isNumber)(type))
    throw mismatch(type, operator === "~" ? "a whole number" : "a number", place);
  const result = promoted(type, type);
  return { js: fitted(`${operator}(${js})`, result.name), type: result, isConstant };
}
