// `sup` and `inf` of a clock. Above its cap a state does not tell the clock's value, but the graph still does: it is the
// cap and the time that has passed since, along a path on which the clock stays above the cap.
import { DtgError } from "../../../base/errors.js";
import { formatCount } from "../../../base/text.js";
import type { Graph } from "../../../graph/graph.js";
import type { BinaryOperator, Extremum, Formula } from "../../../logic/syntax.js";
import type { Abstraction } from "../../../model/automata/model.js";
import type { Ask, Query } from "../../../model/interpreter.js";

/**
 * What to take for the clock in the states that count and in which it is above `cap`, of which there must be one. That
 * is the clock's cap in every location, and it is never set to more.
 */
export function extremeAboveCap(
  graph: Graph,
  { property, suite, suites }: Query,
  cap: number,
  time: Abstraction["time"],
  ask: Ask,
): number {
  const { operator, expression } = property.extremum as Extremum;
  const { place } = expression;
  const is = (relation: BinaryOperator): Formula => {
    const operand = { kind: "number", value: cap, isReal: false, place } as const;
    return { kind: "chain", first: expression, links: [{ operator: relation, operand, place }], place };
  };
  const both = (...operands: Formula[]): Formula => ({ kind: "and", operands, place });
  const reach = (operand: Formula): ReturnType<Ask> => {
    const tree: Formula = { kind: "modal", quantifier: "E", operator: "F", operand, place };
    const formulas = suites.map((other) =>
      other.withProperties(other === suite ? [{ name: "", formula: "", tree }] : []),
    );
    return ask(graph, formulas);
  };
  const isSup = operator === "sup";
  if (graph.frontier) return isSup ? cap + 1 : Infinity;
  if (!isSup && reach(both(is("<="), property.tree)).holds) return Infinity;
  if (time === "regions") {
    const reason = `regions do not tell a clock's values above its largest constant, ${formatCount(cap)}`;
    throw new DtgError("limit", reason, { place, remedy: "use --time integer" });
  }
  const [left, right] = [is(isSup ? ">" : ">="), both(is(">"), property.tree)];
  const bound = { relation: isSup ? ">=" : "<=", limit: "?" } as const;
  const { value } = reach(both(is(isSup ? ">" : "=="), { kind: "until", quantifier: "E", left, right, bound, place }));
  return cap + Number(isSup) + (value ?? 0);
}
