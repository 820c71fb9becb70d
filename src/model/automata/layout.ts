// Where a network's values are: the variables in the fields of a state, then each process's location. Channels are
// numbered in the same way.
import type { Home } from "../js/frame.js";
import type { Network } from "../network.js";
import type { Expression, Variable } from "../nodes.js";
import { fixedOffsetOf, variableOf } from "../traverse.js";
import { sizeOf } from "../types.js";

export class NetworkLayout {
  readonly homes = new Map<Variable, Home>();

  constructor({ variables, processes, channels }: Network) {
    this.place("s", [...variables.map(({ variable }) => variable), ...processes.map(({ location }) => location)]);
    this.place("0", channels);
  }

  startOf(variable: Variable): number {
    return this.homes.get(variable)?.offset as number;
  }

  fieldsOf(variable: Variable): number[] {
    const start = this.startOf(variable);
    return Array.from({ length: sizeOf(variable.type) }, (_, at) => start + at);
  }

  /** The fields that a clock may be, or the numbers that a channel may. With a computed index, all of its variable's. */
  candidatesFor(expression: Expression): number[] {
    if (expression.kind === "sequence") return this.candidatesFor(expression.operands[expression.operands.length - 1]);
    if (expression.kind === "conditional")
      return [...new Set([expression.whenTrue, expression.whenFalse].flatMap((side) => this.candidatesFor(side)))];
    const [variable, offset] = [variableOf(expression) as Variable, fixedOffsetOf(expression)];
    return offset === undefined ? this.fieldsOf(variable) : [this.startOf(variable) + offset];
  }

  private place(js: string, variables: readonly Variable[]): void {
    let offset = 0;
    for (const variable of variables) {
      this.homes.set(variable, { js, offset });
      offset += sizeOf(variable.type);
    }
  }
}
