// Which variables a piece of code may read and write, through its calls too. Locals are left out.
import type { Call, Expression, Node, Routine, Variable } from "./nodes.js";
import { partsOf, variableOf } from "./traverse.js";

export interface VariableUse {
  readonly reads: ReadonlySet<Variable>;
  readonly writes: ReadonlySet<Variable>;
}

class EffectCollector implements VariableUse {
  readonly reads = new Set<Variable>();
  readonly writes = new Set<Variable>();

  constructor(private readonly effects: Effects) {}

  visit(node: Node): void {
    if (node.kind === "variable") note(this.reads, node.variable);
    else if (node.kind === "assign") this.store(node.target, node.value, node.previous !== undefined);
    else if (node.kind === "reset") this.store(node.clock, node.value, false);
    else for (const part of partsOf(node)) this.visit(part);
    if (node.kind === "call") this.call(node);
  }

  private store(target: Expression, value: Expression, isRead: boolean): void {
    if (isRead) this.visit(target);
    else this.find(target);
    this.visit(value);
    note(this.writes, variableOf(target));
  }

  private find(target: Expression): void {
    if (target.kind === "member") this.find(target.struct);
    if (target.kind !== "element") return;
    this.find(target.array);
    this.visit(target.index);
  }

  private call(call: Call): void {
    const { reads, writes } = this.effects.ofRoutine(call.routine);
    for (const [argument] of this.effects.writtenArguments(call)) note(this.writes, variableOf(argument));
    for (const variable of reads) if (variable.storage !== "reference") this.reads.add(variable);
    for (const variable of writes) if (variable.storage !== "reference") this.writes.add(variable);
  }
}

function note(variables: Set<Variable>, variable: Variable | undefined): void {
  if (variable && variable.storage !== "local" && variable.storage !== "bound") variables.add(variable);
}

/** Each routine may call only those before it. */
export class Effects {
  private readonly known: VariableUse[] = [];

  constructor(readonly routines: readonly Routine[]) {}

  of(nodes: readonly Node[]): VariableUse {
    const collector = new EffectCollector(this);
    for (const node of nodes) collector.visit(node);
    return collector;
  }

  /** Its reference parameters count too. */
  ofRoutine(number: number): VariableUse {
    while (this.known.length <= number) this.known.push(this.of(this.routines[this.known.length].body));
    return this.known[number];
  }

  /** The arguments that a call may change, each with its parameter. */
  writtenArguments({ routine, args }: Call): [Expression, Variable][] {
    const { writes } = this.ofRoutine(routine);
    const { parameters } = this.routines[routine];
    return args.flatMap((argument, at): [Expression, Variable][] =>
      writes.has(parameters[at]) ? [[argument, parameters[at]]] : [],
    );
  }
}
