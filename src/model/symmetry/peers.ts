// Which of the actors that a formula names it treats alike, as `a.leads || b.leads` does. They need not stay fixed: if
// swapping two leaves each condition as it was, up to the order of commutative operands, no condition can see the swap.
import { printFormula } from "../../logic/printer.js";
import { type Formula, formulasIn, partsOf, withParts } from "../../logic/syntax.js";
import { classesOf } from "./families.js";

const MOST_ACTORS = 64;
/** What they mean depends on names in ways that a swap would miss. */
const OPAQUE = new Set<Formula["kind"]>(["member", "call", "each", "enabled", "past", "since"]);

export interface Vocabulary {
  /** The actor that a name is, or whose variable it is. */
  actorOf(name: string): string | undefined;
  /** Whether a name stands for a real, of which a sum depends on the order. */
  isReal(name: string): boolean;
}

function isResponse(formula: Formula): boolean {
  if (formula.kind === "and") return formula.operands.some(isResponse);
  return formula.kind === "implies" || (formula.kind === "or" && formula.operands.some(({ kind }) => kind === "not"));
}

/** The test for vacuity looks at the trigger of each response, so that must be symmetric by itself. */
function piecesOf(formula: Formula): Formula[] {
  if (formula.kind === "not") return piecesOf(formula.operand);
  if (!isResponse(formula)) return [formula];
  return formula.kind === "and" ? formula.operands.flatMap(piecesOf) : [...partsOf(formula)];
}

function mayHaveNoValue(formula: Formula): boolean {
  if (formula.kind === "index") return formula.index.kind !== "number";
  return formula.kind === "chain" && formula.links.some(({ operator }) => operator === "/" || operator === "%");
}

/** The sets of two or more. */
export function peersIn(conditions: readonly Formula[], actors: readonly string[], vocabulary: Vocabulary): string[][] {
  const formulas = formulasIn(conditions);
  if (actors.length > MOST_ACTORS || formulas.some((formula) => OPAQUE.has(formula.kind) || mayHaveNoValue(formula)))
    return [];
  const hasReals = formulas.some(
    (formula) =>
      (formula.kind === "name" && vocabulary.isReal(formula.name)) ||
      (formula.kind === "number" && formula.isReal) ||
      (formula.kind === "unary" && (formula.operator === "float" || formula.operator === "double")),
  );
  const commutes = (formula: Formula): boolean => {
    if (formula.kind !== "chain") return formula.kind === "and" || formula.kind === "or" || formula.kind === "iff";
    const operators = formula.links.map(({ operator }) => operator);
    return `${operators}` === "==" || `${operators}` === "!=" || (!hasReals && operators.every((some) => some === "+"));
  };
  const operandsOf = (formula: Formula): readonly Formula[] =>
    formula.kind === "and" || formula.kind === "or"
      ? formula.operands.flatMap((operand) => (operand.kind === formula.kind ? operandsOf(operand) : operand))
      : partsOf(formula);

  const words = new Map<string, number>();
  const pieces = conditions.flatMap(piecesOf);
  const spelling = (one: string, other: string): string => {
    const known = new Map<Formula, string>();
    const textOf = (formula: Formula): string => {
      if (formula.kind === "name") {
        const actor = vocabulary.actorOf(formula.name) ?? "";
        return JSON.stringify(
          (actor === one ? other : actor === other ? one : actor) + formula.name.slice(actor.length),
        );
      }
      const parts = operandsOf(formula).map(wordOf);
      if (commutes(formula))
        return `${formula.kind === "chain" ? formula.links[0].operator : formula.kind}(${parts.sort()})`;
      return printFormula(
        withParts(
          formula,
          parts.map((name) => ({ kind: "name", name, place: formula.place })),
        ),
      );
    };
    const wordOf = (formula: Formula): string => {
      if (known.has(formula)) return known.get(formula) as string;
      const text = textOf(formula);
      if (!words.has(text)) words.set(text, words.size);
      known.set(formula, `w${words.get(text)}`);
      return wordOf(formula);
    };
    return `${pieces.map(wordOf)}`;
  };
  const unswapped = spelling("", "");
  return classesOf(actors, (one, other) => spelling(one, other) === unswapped).filter(({ length }) => length > 1);
}
