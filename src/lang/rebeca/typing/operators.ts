// The types to which Java's operators apply, and in which they compute.
import type { Place } from "../../../base/errors.js";
import type { Binary } from "../../../model/nodes.js";
import { BOOLEAN, INT32, type Type } from "../../../model/types.js";
import { isComparison, worksOnBits } from "../../../syntax/arithmetic.js";
import { modelError } from "../../typing/errors.js";
import { castTo, isActor, isBoolean, isNumber, isWhole, mismatch, promoted, type Typed, typeText } from "./types.js";

function resultIfAny(operator: string, left: Type, right: Type): Type | undefined {
  const both = (test: typeof isNumber): boolean => test(left) && test(right);
  if (/^(?:&&?|\|\|?|\^|[=!]=)$/.test(operator) && both(isBoolean)) return BOOLEAN;
  if (/^[=!]=$/.test(operator) && both(isActor)) return BOOLEAN;
  if (worksOnBits(operator)) return both(isWhole) ? INT32 : undefined;
  if (operator === "&&" || operator === "||" || !both(isNumber)) return undefined;
  return isComparison(operator) ? BOOLEAN : promoted(left, right);
}

export function resultType(operator: string, left: Type, right: Type, place: Place): Type {
  const type = resultIfAny(operator, left, right);
  if (type) return type;
  const reason = `"${operator}" does not apply to ${typeText(left)} and ${typeText(right)}`;
  throw modelError(reason, place, "check the types of its operands");
}

/** Any but `&&` and `||`. */
export function binary(operator: string, first: Typed, second: Typed, place: Place): Typed {
  const type = resultType(operator, first.type, second.type, place);
  // Beside a float an int is rounded to one, in a comparison too.
  const common = promoted(first.type, second.type);
  const [left, right] = common.kind === "real" ? [castTo(common, first), castTo(common, second)] : [first, second];
  return { kind: "binary", operator: operator as Binary["operator"], left, right, type, place };
}

export function unary(operator: string, operand: Typed, place: Place): Typed {
  const { type } = operand;
  if (operator === "!") {
    if (!isBoolean(type)) throw mismatch(type, "boolean", place);
    return { kind: "unary", operator, operand, type, place };
  }
  if (!(operator === "~" ? isWhole : isNumber)(type))
    throw mismatch(type, operator === "~" ? "a whole number" : "a number", place);
  if (operator === "~") return binary("^", operand, { kind: "constant", value: -1, type: INT32, place }, place);
  const result = promoted(type, type);
  return operator === "-" ? { kind: "unary", operator, operand, type: result, place } : castTo(result, operand);
}
