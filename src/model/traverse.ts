// The one way to visit or to rewrite the parts of a node, and what follows from it directly.
import type { Expression, Node, Variable } from "./nodes.js";
import { type ArrayType, contains, exactly, type StructType, sizeOf } from "./types.js";

type Part = Node | readonly Node[] | undefined;
type PartNames<Of> = { [Name in keyof Of]-?: Of[Name] extends Part ? Name : never }[keyof Of];

/** In the order of their evaluation. */
const PARTS: { readonly [Kind in Node["kind"]]: readonly PartNames<Node & { readonly kind: Kind }>[] } = {
  constant: [],
  table: [],
  variable: [],
  element: ["array", "index"],
  member: ["struct"],
  list: ["items"],
  unary: ["operand"],
  binary: ["left", "right"],
  all: ["operands"],
  any: ["operands"],
  sum: ["operands"],
  sequence: ["operands"],
  conditional: ["condition", "whenTrue", "whenFalse"],
  cast: ["operand"],
  check: ["operand"],
  let: ["bindings", "body"],
  assign: ["target", "value"],
  call: ["args"],
  assert: ["condition", "values"],
  ambiguity: ["operand", "other"],
  context: [],
  choice: ["options"],
  send: ["receiver", "args", "after", "deadline"],
  isInstance: ["operand"],
  constraint: ["clock", "addend", "bound"],
  reset: ["clock", "value"],
  declare: ["value"],
  evaluate: ["expression"],
  if: ["condition", "whenTrue", "whenFalse"],
  loop: ["condition", "body", "updates"],
  each: ["body"],
  switch: ["value", "cases"],
  case: ["body"],
  break: [],
  continue: [],
  return: ["value"],
  delay: ["time"],
  fail: [],
};

function partNamed(node: Node, name: string): Part {
  return (node as unknown as Record<string, Part>)[name];
}

export function partsOf(node: Node): Node[] {
  const parts: Node[] = [];
  for (const name of PARTS[node.kind]) {
    const part = partNamed(node, name);
    if (part && "kind" in part) parts.push(part);
    else if (part) for (const item of part) parts.push(item);
  }
  return parts;
}

/** The nodes and all that lie within them, each before its parts. */
export function nodesIn(roots: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const part of partsOf(node).reverse()) pending.push(part);
  }
  return nodes;
}

/** What takes a node's place: an expression for an expression, and any number of statements for a statement. */
export type Rewrite = (node: Node) => Node | readonly Node[];

/** A copy in which `rewrite` has replaced each node, after its parts. */
export function rewritten<Root extends Node>(roots: readonly Root[], rewrite: Rewrite): Root[] {
  return roots.flatMap((root) => {
    const copy: Record<string, unknown> = { ...root };
    for (const name of PARTS[root.kind]) {
      const part = partNamed(root, name);
      if (part) copy[name] = "kind" in part ? rewritten([part], rewrite)[0] : rewritten(part, rewrite);
    }
    return rewrite(copy as unknown as Node);
  }) as Root[];
}

/** A copy in which `replace` has replaced each direct part, which goes no deeper by itself. */
export function withOwnParts<Whole extends Node>(node: Whole, replace: (part: Node) => Node): Whole {
  const copy: Record<string, unknown> = { ...node };
  for (const name of PARTS[node.kind]) {
    const part = partNamed(node, name);
    if (part) copy[name] = "kind" in part ? replace(part) : part.map(replace);
  }
  return copy as unknown as Whole;
}

/** What an element or a member is part of. Any other expression stands for itself. */
export function wholeOf(expression: Expression): Expression {
  if (expression.kind === "element") return wholeOf(expression.array);
  return expression.kind === "member" ? wholeOf(expression.struct) : expression;
}

/** The variable that an expression is, or is part of. */
export function variableOf(expression: Expression): Variable | undefined {
  const whole = wholeOf(expression);
  return whole.kind === "variable" ? whole.variable : undefined;
}

/** Where a part starts within its variable or table, if that is known before the model runs. */
export function fixedOffsetOf(expression: Expression): number | undefined {
  if (expression.kind === "variable" || expression.kind === "table") return 0;
  if (expression.kind === "member") {
    const { struct, field } = expression;
    const start = fixedOffsetOf(struct);
    return start === undefined ? undefined : start + (struct.type as StructType).fields[field].offset;
  }
  if (expression.kind !== "element") return undefined;
  const { array, index } = expression;
  const [start, { indices, element }] = [fixedOffsetOf(array), array.type as ArrayType];
  if (start === undefined || index.kind !== "constant" || !contains(indices, exactly(index.value))) return undefined;
  return start + (index.value - indices.least) * sizeOf(element);
}
