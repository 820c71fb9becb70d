// The least logic that a formula needs. A formula that is not recognised gets a stronger one, which is always safe.
import { printFormula } from "../../logic/printer.js";
import { type Formula, hasModality, hasPathOperator, isTemporalOperator, partsOf } from "../../logic/syntax.js";
import { LOGICS, type Logic } from "../../model/reduce/observation.js";

const isCondition = (formula: Formula): boolean => !hasModality(formula);

/** Whether it speaks of one path, without a quantifier. */
function isPath(formula: Formula): boolean {
  const isOwn = !isTemporalOperator(formula) || formula.kind === "pathPrefix" || formula.kind === "pathInfix";
  return isOwn && partsOf(formula).every(isPath);
}

/** Whether it says of all paths what a path formula says of one. `AG(p -> AF q)` does, and `AF AG p` does not. */
function isOfAllPaths(formula: Formula): boolean {
  if (isCondition(formula)) return true;
  const parts = partsOf(formula);
  if (formula.kind === "and") return parts.every(isOfAllPaths);
  if (formula.kind === "or") return parts.filter(hasModality).length === 1 && parts.every(isOfAllPaths);
  if (formula.kind === "implies") return isCondition(formula.left) && isOfAllPaths(formula.right);
  if (formula.kind === "leadsTo") return parts.every(isCondition);
  if (!("quantifier" in formula) || formula.quantifier !== "A") return false;
  return parts.every(isPath) || (formula.kind === "modal" && formula.operator === "G" && isOfAllPaths(formula.operand));
}

function isReachability(formula: Formula): boolean {
  if (!partsOf(formula).every(isCondition)) return false;
  if (formula.kind === "modal") return ["AG", "EF"].includes(formula.quantifier + formula.operator);
  if (formula.kind !== "until" || formula.quantifier !== "E" || formula.left.kind !== "not") return false;
  // E[!p U p] is EF p, unless its bound asks for a later time than the first.
  const isEarly = !formula.bound || formula.bound.relation.startsWith("<");
  return isEarly && printFormula(formula.left.operand) === printFormula(formula.right);
}

/** Of a formula that is asked in the initial state, and has its definitions written out. */
export function logicOf(formula: Formula): Logic {
  if (isCondition(formula) || isReachability(formula)) return "reachability";
  const parts = partsOf(formula);
  const isQuantifiedPath = "quantifier" in formula && parts.every(isPath);
  if (isPath(formula) || isQuantifiedPath || (isTemporalOperator(formula) && isOfAllPaths(formula))) return "linear";
  const joinsVerdicts = ["and", "or", "not", "implies", "iff"].includes(formula.kind);
  if (!joinsVerdicts || hasPathOperator(formula)) return "branching";
  const logics = parts.map(logicOf);
  return LOGICS.findLast((logic) => logics.includes(logic)) as Logic;
}
