// Code as text, with some variables and constants replaced. Pieces of code that are spelt alike do the same. The operands
// of a commutative operator are sorted, unless one may fault or change something, so `forall` reads alike in any order.
import type { Constant, Constraint, Expression, Node, Routine, Variable } from "../../nodes.js";
import { nodesIn } from "../../traverse.js";
import { contains, exactly, type Type } from "../../types.js";

export interface Substitution {
  /** For those that outlast a routine. */
  variable(variable: Variable): number;
  constant(constant: Constant): number;
  /** How far the constraint makes its clock count. */
  cap(constraint: Constraint): number;
}

const HARMLESS = new Set<Node["kind"]>([
  "constant",
  "table",
  "variable",
  "member",
  "unary",
  "all",
  "any",
  "sum",
  "conditional",
  "cast",
  "context",
  "constraint",
]);
/** A message may name a process, and the type of a result follows from its operands. */
const UNSPELT = new Set(["place", "type", "message", "text"]);

function isHarmlessAlone(node: Node): boolean {
  if (node.kind === "binary") return !["/", "%", "pow"].includes(node.operator);
  if (node.kind !== "element") return HARMLESS.has(node.kind);
  const { array, index } = node;
  const values = index.kind === "constant" ? exactly(index.value) : index.kind === "variable" && index.type;
  return array.type.kind === "array" && values !== false && "least" in values && contains(array.type.indices, values);
}

/** Whether it can neither fault nor change anything. */
export function isHarmless(expression: Expression): boolean {
  return nodesIn([expression]).every(isHarmlessAlone);
}

export function typeText(type: Type): string {
  return JSON.stringify(type, (key, value) => (key === "scalars" ? undefined : value));
}

function commutativeOf(node: Node): string | undefined {
  if (node.kind === "all" || node.kind === "any" || node.kind === "sum") return node.kind;
  if (node.kind !== "binary") return undefined;
  return node.operator === "+" ? "sum" : node.operator === "==" || node.operator === "!=" ? node.operator : undefined;
}

function operandsOf(root: Node, operator: string): Expression[] {
  const operands = root.kind === "binary" ? [root.left, root.right] : "operands" in root ? root.operands : [];
  const isAssociative = operator !== "==" && operator !== "!=";
  return operands.flatMap((part) =>
    isAssociative && commutativeOf(part) === operator ? operandsOf(part, operator) : part,
  );
}

export class Speller {
  private readonly calls = new Map<number, string>();
  private locals = new Map<Variable, number>();

  /** `words` gives each text a number, which stands for it within longer ones. */
  constructor(
    private readonly routines: readonly Routine[],
    private readonly substitution: Substitution,
    private readonly words: Map<string, number>,
  ) {}

  /** For nodes, and lists and records of them. */
  spell(code: unknown): string {
    const outer = this.locals;
    this.locals = new Map();
    const text = this.part(code);
    this.locals = outer;
    return text;
  }

  private part(code: unknown): string {
    if (typeof code !== "object" || code === null) return String(code);
    if ("storage" in code) return this.variable(code as Variable);
    const text = "kind" in code ? this.node(code as Node) : this.record(code);
    if (!this.words.has(text)) this.words.set(text, this.words.size);
    return `#${this.words.get(text)}`;
  }

  private record(code: object): string {
    const entries = Object.entries(code).filter(([key]) => !UNSPELT.has(key));
    return entries.map(([key, value]) => `${key}:${this.part(value)}`).join(" ");
  }

  private variable(variable: Variable): string {
    if (variable.storage === "state" || variable.storage === "fixed") return `v${this.substitution.variable(variable)}`;
    if (!this.locals.has(variable)) this.locals.set(variable, this.locals.size);
    return `${variable.storage}${this.locals.get(variable)}${typeText(variable.type)}`;
  }

  private node(node: Node): string {
    const operator = commutativeOf(node);
    if (operator && isHarmless(node as Expression))
      return `${operator}(${operandsOf(node, operator)
        .map((operand) => this.part(operand))
        .sort()})`;
    switch (node.kind) {
      case "constant":
        return String(this.substitution.constant(node));
      case "call":
        return `call ${this.routine(node.routine)} ${this.part(node.args)}`;
      case "constraint":
        return `${this.record(node)} ${this.substitution.cap(node)}`;
      case "cast":
      case "check":
      case "table":
      case "list":
        return `${this.record(node)} ${typeText(node.type)}`;
      default:
        return this.record(node);
    }
  }

  private routine(number: number): string {
    const { parameters, body } = this.routines[number];
    if (!this.calls.has(number)) this.calls.set(number, this.spell([parameters, body]));
    return this.calls.get(number) as string;
  }
}
