// A state variable that every routine writes before it reads it is dead between two steps. It then becomes a local of each
// routine, and stays zero in the state. A delay or a call ends what is known to be written, so no value crosses either.
import type { Expression, Node, Routine, Statement, Variable } from "../../nodes.js";
import { nodesIn, rewritten } from "../../traverse.js";
import { holds, isAggregate } from "../../types.js";

type WrittenVariables = ReadonlySet<Variable>;

function interrupts(nodes: readonly Node[]): boolean {
  return nodes.some(({ kind }) => kind === "call" || kind === "delay");
}

/** Finds the variables that may be read before they are written. */
class Exposure {
  readonly exposed = new Set<Variable>();

  after(statements: readonly Statement[], before: WrittenVariables): WrittenVariables {
    return statements.reduce((written, statement) => this.statement(statement, written), before);
  }

  private statement(statement: Statement, before: WrittenVariables): WrittenVariables {
    if (statement.kind === "evaluate") return this.evaluate(statement.expression, before);
    if (statement.kind === "if") {
      const written = this.read([statement.condition], before);
      const [first, second] = [this.after(statement.whenTrue, written), this.after(statement.whenFalse, written)];
      return new Set([...first].filter((variable) => second.has(variable)));
    }
    if (statement.kind !== "loop" && statement.kind !== "switch") return this.read([statement], before);
    // What is sure wherever a round or a case may start or end.
    const sure = interrupts(nodesIn([statement])) ? new Set<Variable>() : before;
    if (statement.kind === "loop") {
      this.read([...[statement.condition ?? []].flat(), ...statement.updates], sure);
      this.after(statement.body, sure);
    } else {
      this.read([statement.value], sure);
      for (const { body } of statement.cases) this.after(body, sure);
    }
    return sure;
  }

  private evaluate(expression: Expression, before: WrittenVariables): WrittenVariables {
    if (expression.kind !== "assign" || expression.previous || expression.target.kind !== "variable")
      return this.read([expression], before);
    return new Set(this.read([expression.value], before)).add(expression.target.variable);
  }

  private read(roots: readonly Node[], before: WrittenVariables): WrittenVariables {
    const nodes = nodesIn(roots);
    const written = interrupts(nodes) ? new Set<Variable>() : before;
    for (const node of nodes)
      if (node.kind === "variable" && !written.has(node.variable)) this.exposed.add(node.variable);
    return written;
  }
}

export function scratchAmong(variables: readonly Variable[], routines: readonly Routine[]): Variable[] {
  const exposure = new Exposure();
  for (const { body } of routines) exposure.after(body, new Set());
  return variables.filter(
    (variable) => !exposure.exposed.has(variable) && !isAggregate(variable.type) && !holds(variable.type, "timer"),
  );
}

export function withLocalsFor(scratch: readonly Variable[], routine: Routine): Routine {
  if (scratch.length === 0) return routine;
  const locals = new Map<Variable, Variable>();
  const body = rewritten(routine.body, (node) => {
    if (node.kind !== "variable" || !scratch.includes(node.variable)) return node;
    if (!locals.has(node.variable)) locals.set(node.variable, { ...node.variable, storage: "local" });
    return { ...node, variable: locals.get(node.variable) as Variable };
  });
  const declarations = [...locals.values()].map(
    (variable): Statement => ({ kind: "declare", variable, place: variable.place }),
  );
  return { ...routine, body: [...declarations, ...body] };
}
