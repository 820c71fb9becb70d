// What can be done with a clock: a number is added to it, and it is compared with one.
import type { Place } from "../../../base/errors.js";
import { MIRRORED } from "../../../model/automata/conditions.js";
import type { Relation } from "../../../model/nodes.js";
import { CONDITION, INT32 } from "../../../model/types.js";
import { isComparison } from "../../../syntax/arithmetic.js";
import { modelError } from "../../typing/errors.js";
import { unsupported } from "../syntax/refusals.js";
import { numberAt, type Typed } from "./types.js";

/** A value of type `clock`, as the clock alone and what is added to it. */
export function clockAndAddend(value: Typed): { clock: Typed; addend?: Typed } {
  if (value.kind === "binary") return { clock: value.left, addend: value.right };
  if (value.kind === "sequence") {
    const { clock, addend } = clockAndAddend(value.operands[value.operands.length - 1]);
    return { clock: { ...value, operands: value.operands.with(-1, clock) }, addend };
  }
  if (value.kind !== "conditional") return { clock: value };
  const [first, second] = [value.whenTrue, value.whenFalse].map(clockAndAddend);
  const [whenTrue, whenFalse] = [first, second].map(({ addend }) => addend ?? numberAt(value.place, 0));
  return {
    clock: { ...value, whenTrue: first.clock, whenFalse: second.clock },
    addend: (first.addend ?? second.addend) && { ...value, whenTrue, whenFalse, type: INT32 },
  };
}

function plus(earlier: Typed | undefined, operator: string, number: Typed, place: Place): Typed {
  const term: Typed =
    operator === "+"
      ? number
      : { kind: "binary", operator: "-", left: numberAt(place, 0), right: number, type: INT32, place };
  if (!earlier) return term;
  return {
    kind: "sum",
    operands: [...(earlier.kind === "sum" ? earlier.operands : [earlier]), term],
    type: INT32,
    place,
  };
}

/** One of the two operands is a clock. */
export function clockOperation(operator: string, left: Typed, right: Typed, place: Place): Typed {
  if (left.type.kind === "clock" && right.type.kind === "clock") throw unsupported("clock differences", place);
  const [timed, number] = left.type.kind === "clock" ? [left, right] : [right, left];
  const adds = operator === "+" || (operator === "-" && timed === left);
  if (!(adds || isComparison(operator)) || number.type.kind !== "int")
    throw modelError(
      "a clock can only be compared with a whole number, or set to one",
      place,
      "put the clock alone on one side",
    );
  const { clock, addend } = clockAndAddend(timed);
  if (adds)
    return {
      kind: "binary",
      operator: "+",
      left: clock,
      right: plus(addend, operator, number, place),
      type: timed.type,
      place,
    };
  const relation = timed === right ? MIRRORED[operator as Relation] : (operator as Relation);
  return { kind: "constraint", clock, addend, relation, bound: number, type: CONDITION, place };
}
