// Splits a formula over the actors that it names. `AG(f && g)` is `AG f && AG g`, with any bound and on any kind of path.
import { printFormula } from "../../logic/printer.js";
import { definitionOf, type ParsedSuite, type Property } from "../../logic/suite.js";
import { type Formula, formulasIn, isTemporalOperator, partsOf, withParts } from "../../logic/syntax.js";
import { isComparison } from "../../syntax/arithmetic.js";
import type { Onlooker } from "./observe.js";

function distributes(formula: Formula): boolean {
  if (formula.kind === "quantified") return formula.quantifier === "A";
  if (formula.kind === "modal") return formula.quantifier === "A" && formula.operator === "G";
  return formula.kind === "pathPrefix" && formula.operator === "G";
}

function split(formula: Formula, suite: ParsedSuite, suites: readonly ParsedSuite[]): Formula[] {
  if (formula.kind === "and") return formula.operands.flatMap((operand) => split(operand, suite, suites));
  if (distributes(formula)) return split(partsOf(formula)[0], suite, suites).map((part) => withParts(formula, [part]));
  const defined = formula.kind === "name" ? definitionOf(formula, suite, suites) : undefined;
  const parts = defined?.suite === suite ? split(defined.body, suite, suites) : [];
  return parts.length > 1 ? parts : [formula];
}

/** Whether it may have no value unless an earlier conjunct guards it. No guard reaches into a temporal operator. */
function mayNeedGuard(formula: Formula): boolean {
  if (isTemporalOperator(formula) && !distributes(formula)) return false;
  const computes = formula.kind === "chain" && !formula.links.every(({ operator }) => isComparison(operator));
  const picks = formula.kind === "index" && formula.index.kind !== "number";
  return computes || picks || formula.kind === "unary" || partsOf(formula).some(mayNeedGuard);
}

function asksBound(formula: Formula): boolean {
  return "bound" in formula && formula.bound !== undefined && "limit" in formula.bound && formula.bound.limit === "?";
}

/** Formulas that all hold exactly if the property does. One alone if it cannot be split. */
export function conjunctsOf(
  { tree, extremum, observed, startSkippedBy }: Property,
  suite: ParsedSuite,
  suites: readonly ParsedSuite[],
  onlooker: Onlooker,
): Formula[] {
  if (extremum || observed || startSkippedBy) return [tree];
  const conjuncts = split(tree, suite, suites);
  const written = conjuncts.map((conjunct) => onlooker.writtenOut(conjunct, suite));
  return written.some(mayNeedGuard) || formulasIn(written).some(asksBound) ? [tree] : conjuncts;
}

export interface FormulaShape {
  /** The same for formulas that differ only in their actors. */
  readonly text: string;
  /** In the order in which they first occur. */
  readonly actors: readonly string[];
}

/** Undefined if it may name actors in ways that a renaming would miss. */
export function shapeOf(conjunct: Formula, suite: ParsedSuite, onlooker: Onlooker): FormulaShape | undefined {
  const written = onlooker.writtenOut(conjunct, suite);
  const isOpaque = ({ kind }: Formula): boolean => kind === "enabled" || kind === "member" || kind === "call";
  if (onlooker.hasAmbiguousActor || formulasIn([written]).some(isOpaque)) return undefined;
  const actors: string[] = [];
  const anonymous = (formula: Formula): Formula => {
    const actor = formula.kind === "name" ? onlooker.actorOf(formula.name) : undefined;
    if (formula.kind !== "name" || actor === undefined) return withParts(formula, partsOf(formula).map(anonymous));
    if (!actors.includes(actor)) actors.push(actor);
    return { ...formula, name: `#${actors.indexOf(actor)}${formula.name.slice(actor.length)}` };
  };
  return { text: printFormula(anonymous(written)), actors };
}
