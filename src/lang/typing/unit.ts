// What all the parts of one model's typing share: its errors, its global names, and the values of its constants.
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Place } from "../../base/errors.js";
import { Effects } from "../../model/effects.js";
import { Functions } from "../../model/js/functions.js";
import { Fault } from "../../model/js/runtime.js";
import type { Constant, Expression, Node, Routine, Table } from "../../model/nodes.js";
import { partsOf } from "../../model/traverse.js";
import { isAggregate, type Type } from "../../model/types.js";
import { modelError, notConstant, Problems } from "./errors.js";
import { Scope } from "./scope.js";

const NEVER_CONSTANT = new Set<Node["kind"]>([
  "assign",
  "assert",
  "context",
  "choice",
  "send",
  "isInstance",
  "reset",
  "sequence",
]);

export function constantOf(values: readonly number[], type: Type, place: Place): Constant | Table {
  return isAggregate(type)
    ? { kind: "table", values, type, place }
    : { kind: "constant", value: values[0], type, place };
}

export abstract class TypingUnit {
  readonly problems = new Problems();
  readonly globals = new Scope();
  readonly warnings: Diagnostic[] = [];
  /** Those that a constant may call. */
  readonly routines: Routine[] = [];
  readonly effects = new Effects(this.routines);
  protected readonly functions = new Functions(this.effects);

  /** In the language's own words. */
  abstract typeText(type: Type): string;

  isConstant(node: Node): boolean {
    if (node.kind === "constant") return true;
    if (node.kind === "variable") return node.variable.storage === "bound";
    if (NEVER_CONSTANT.has(node.kind) || (node.kind === "call" && !this.isPure(node.routine))) return false;
    return partsOf(node).every((part) => this.isConstant(part));
  }

  /** The single values of a constant. A fault on the way refuses the model. */
  evaluate(expression: Expression, place: Place): readonly number[] {
    if (!this.isConstant(expression)) throw notConstant(place);
    try {
      return this.functions.evaluate(expression);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw modelError(error.message, this.functions.tables.sites[error.site], "change the constant");
    }
  }

  /** Whether a routine's result depends on its arguments alone. */
  protected isPure(_routine: number): boolean {
    return false;
  }
}
