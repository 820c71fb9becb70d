// Takes an array or a struct apart into a variable for each single value, if the code only ever names those one by one
// and with constant indices. Each then has its field to itself, so the code means what it did.
import type { Expression, Node, Routine, Variable } from "../../nodes.js";
import { fixedOffsetOf, nodesIn, variableOf, withOwnParts } from "../../traverse.js";
import { isAggregate, leavesOf } from "../../types.js";

/** The variable and the offset, if the node is one single value of an array or a struct. */
function leafAt(node: Node): [Variable, number] | undefined {
  if ((node.kind !== "element" && node.kind !== "member") || isAggregate(node.type)) return undefined;
  const [variable, offset] = [variableOf(node), fixedOffsetOf(node)];
  return variable && offset !== undefined ? [variable, offset] : undefined;
}

export interface CodeInPieces {
  /** In the order of their fields. */
  readonly variables: readonly Variable[];
  readonly routines: readonly Routine[];
}

export function inPieces(variables: readonly Variable[], routines: readonly Routine[]): CodeInPieces {
  const otherUses = new Map<Variable, number>();
  const count = (variable: Variable, change: number): void =>
    void otherUses.set(variable, (otherUses.get(variable) ?? 0) + change);
  for (const node of nodesIn(routines.flatMap(({ body }) => body))) {
    if (node.kind === "variable") count(node.variable, 1);
    const leaf = leafAt(node);
    if (leaf) count(leaf[0], -1);
  }
  const pieces = new Map(
    variables
      .filter((variable) => isAggregate(variable.type) && otherUses.get(variable) === 0)
      .map((whole) => [
        whole,
        leavesOf(whole.type, whole.name).map(({ type, path }) => ({ ...whole, type, name: path })),
      ]),
  );
  if (pieces.size === 0) return { variables, routines };
  const apart = <Some extends Node>(node: Some): Some => {
    const leaf = leafAt(node);
    const variable = leaf && pieces.get(leaf[0])?.[leaf[1]];
    if (!variable) return withOwnParts(node, apart);
    return { kind: "variable", variable, type: (node as Expression).type, place: node.place } as Some;
  };
  return {
    variables: variables.flatMap((variable) => pieces.get(variable) ?? variable),
    routines: routines.map((routine) => ({ ...routine, body: routine.body.map(apart) })),
  };
}
