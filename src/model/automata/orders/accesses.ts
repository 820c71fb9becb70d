// The fields of a state that some code may read and write. A part with constant indices counts apart from its variable.
import type { Expression, Node, Variable } from "../../nodes.js";
import { fixedOffsetOf, partsOf, variableOf } from "../../traverse.js";
import { sizeOf } from "../../types.js";
import type { CompiledNetwork } from "../compiled.js";

export class Accesses {
  /** All that is mentioned, and so also what is only written. */
  readonly reads = new Set<number>();
  readonly writes = new Set<number>();

  constructor(
    private readonly network: CompiledNetwork,
    nodes: readonly (Node | undefined)[],
  ) {
    for (const node of nodes) if (node) this.visit(node);
  }

  private visit(node: Node): void {
    if (node.kind === "assign") this.note(this.writes, node.target);
    if (node.kind === "reset") this.note(this.writes, node.clock);
    if (node.kind === "call") {
      const { reads, writes } = this.network.effects.of([node]);
      for (const variable of [...reads, ...writes]) this.noteAll(this.reads, variable);
      for (const variable of writes) this.noteAll(this.writes, variable);
    }
    const isPart = node.kind === "variable" || node.kind === "element" || node.kind === "member";
    if (isPart && fixedOffsetOf(node) !== undefined) this.note(this.reads, node);
    else for (const part of partsOf(node)) this.visit(part);
  }

  private note(fields: Set<number>, part: Expression): void {
    const [variable, offset] = [variableOf(part), fixedOffsetOf(part)];
    if (variable?.storage === "state" && offset !== undefined) {
      const start = this.network.layout.startOf(variable) + offset;
      for (let at = 0; at < sizeOf(part.type); at++) fields.add(start + at);
    } else if (variable) this.noteAll(fields, variable);
    // Such as either side of a conditional.
    else for (const whole of this.network.effects.of([part]).reads) this.noteAll(fields, whole);
  }

  private noteAll(fields: Set<number>, variable: Variable): void {
    if (variable.storage === "state") for (const field of this.network.layout.fieldsOf(variable)) fields.add(field);
  }
}
