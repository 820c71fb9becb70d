// An expression in which the older compiler's cast reaches further. Both readings are computed, so that the warning
// comes only where their values differ: most such casts, like `(byte) (turn + 1) % 4`, are harmless.
import { diagnostic } from "../../../base/diagnostic.js";
import { DtgError } from "../../../base/errors.js";
import { nodesIn } from "../../../model/traverse.js";
import { isAggregate } from "../../../model/types.js";
import type { Expression, Readings } from "../syntax/tree.js";
import type { Caller } from "./caller.js";
import type { Typed } from "./types.js";

type Read = (expression: Expression) => Typed;

function hasEffect(expression: Typed): boolean {
  return nodesIn([expression]).some(({ kind }) => ["assign", "call", "send", "choice", "assert"].includes(kind));
}

/** None if its types do not fit, since the older compiler then computes nothing at all. */
function wideReading({ unit, enclosing }: Caller, wide: Expression, read: Read): Typed | undefined {
  const horizon = enclosing?.linker.clockHorizon ?? 0;
  unit.isInWideReading = true;
  try {
    return read(wide);
  } catch (error) {
    if (error instanceof DtgError) return undefined;
    throw error;
  } finally {
    unit.isInWideReading = false;
    // The comparison must not change the state space.
    if (enclosing) enclosing.linker.clockHorizon = horizon;
  }
}

export function typedReadings(typer: Caller, { narrow, wide, castPlace, place }: Readings, read: Read): Typed {
  const { unit } = typer;
  const operand = read(narrow);
  if (unit.isInWideReading || isAggregate(operand.type)) return operand;
  const second = wide && wideReading(typer, wide, read);
  if (wide && !second) return operand;
  // What has an effect cannot be computed twice.
  const other = second && !hasEffect(operand) ? second : undefined;
  const warning = diagnostic(
    "ambiguous-syntax",
    "this cast covers the next operand only; in Rebeca's compiler 2.23 it covers the rest " +
      `of the expression, and the value ${other ? "differs" : "may differ"}; add brackets to say which is meant`,
    castPlace,
  );
  return {
    kind: "ambiguity",
    operand,
    other,
    ambiguity: unit.ambiguities.push(warning) - 1,
    type: operand.type,
    place,
  };
}
