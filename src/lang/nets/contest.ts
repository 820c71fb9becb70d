// The Model Checking Contest's formulas as a suite: property-set/property has an <id>, which names the result, and a
// <formula> of CTL or LTL over token counts and fireable transitions, or a <place-bound>.
import type { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { DEAD_MARKING } from "../../graph/variables.js";
import { extremumProperty } from "../../logic/extremum.js";
import { printFormula } from "../../logic/printer.js";
import { ParsedSuite } from "../../logic/suite.js";
import {
  type BinaryOperator,
  type Formula,
  fireableName,
  hasPathOperator,
  type PathPrefix,
  partsOf,
  type Quantifier,
} from "../../logic/syntax.js";
import type { Source } from "../../syntax/source.js";
import { readXml, type XmlElement } from "../xml.js";
import { wholeNumber } from "./builder.js";

const PREFIXES = new Map<string, PathPrefix>([
  ["next", "X"],
  ["finally", "F"],
  ["globally", "G"],
]);
const COMPARISONS = new Map<string, BinaryOperator>([
  ["integer-le", "<="],
  ["integer-lt", "<"],
  ["integer-ge", ">="],
  ["integer-gt", ">"],
  ["integer-eq", "=="],
  ["integer-ne", "!="],
]);
const MIRRORED = new Map<BinaryOperator, BinaryOperator>([
  ["<", ">"],
  ["<=", ">="],
  [">=", "<="],
  [">", "<"],
]);
const CONNECTIVES = ["negation", "conjunction", "disjunction"];

/** Exactly `count` children, or without it at least one. */
function operandsOf(element: XmlElement, count?: number): XmlElement[] {
  const { children, name } = element;
  if (count === undefined ? children.length > 0 : children.length === count) return children;
  throw element.error(`<${name}> has ${children.length} elements in it`, `give it ${count ?? "at least one"}`);
}

function namesIn(element: XmlElement, kind: "place" | "transition"): Formula[] {
  return operandsOf(element).map((child) => {
    if (child.name !== kind) throw child.error(`<${element.name}> cannot hold a <${child.name}>`, `use <${kind}>`);
    const id = child.text.trim();
    return { kind: "name", name: kind === "place" ? id : fireableName(id), place: child.place };
  });
}

function chain([first, ...rest]: readonly Formula[], operator: BinaryOperator): Formula {
  const links = rest.map((operand) => ({ operator, operand, place: operand.place }));
  return links.length > 0 ? { kind: "chain", first, links, place: first.place } : first;
}

function junction(kind: "and" | "or", operands: readonly Formula[]): Formula {
  return operands.length > 1 ? { kind, operands, place: operands[0].place } : operands[0];
}

/** Whether some quantifier is not CTL's, with exactly one path operator. */
function isBeyondCtl(formula: Formula): boolean {
  return formula.kind === "quantified" || partsOf(formula).some(isBeyondCtl);
}

function quantified(quantifier: Quantifier, operand: Formula, isLtl: boolean): Formula {
  const { place } = operand;
  if (!isLtl && !partsOf(operand).some(hasPathOperator)) {
    if (operand.kind === "pathPrefix") return { ...operand, kind: "modal", quantifier };
    if (operand.kind === "pathInfix")
      return { kind: "until", quantifier, left: operand.left, right: operand.right, place };
  }
  return { kind: "quantified", quantifier, operand, place };
}

function misplacedBound(bound: XmlElement): DtgError {
  const remedy = "let it stand alone, or compare it with an <integer-constant> outside all path quantifiers";
  return bound.error("<place-bound> is not supported here", remedy);
}

/** The greatest sum is at most 3 if every reachable one is. */
function boundComparison(element: XmlElement, operator: BinaryOperator): Formula {
  const { place } = element;
  const sides = operandsOf(element, 2);
  const isBoundFirst = sides[0].name === "place-bound";
  const [bound, limit] = isBoundFirst ? sides : [sides[1], sides[0]];
  if (limit.name !== "integer-constant") throw misplacedBound(bound);
  const sum = chain(namesIn(bound, "place"), "+");
  const compared = (relation: BinaryOperator): Formula => {
    const operand = chain([sum, formulaOf(limit, false)], relation);
    return relation.startsWith("<")
      ? { kind: "modal", quantifier: "A", operator: "G", operand, place }
      : { kind: "modal", quantifier: "E", operator: "F", operand, place };
  };
  if (operator === "==") return junction("and", [compared("<="), compared(">=")]);
  if (operator === "!=") return junction("or", [compared("<"), compared(">")]);
  return compared(isBoundFirst ? operator : (MIRRORED.get(operator) as BinaryOperator));
}

/** `isInitial` says that the formula is judged in the initial marking only. */
function formulaOf(element: XmlElement, isLtl: boolean, isInitial = false): Formula {
  const { name, place } = element;
  const parts = (count?: number, parent = element): Formula[] =>
    operandsOf(parent, count).map((child) => formulaOf(child, isLtl, isInitial && CONNECTIVES.includes(name)));
  const [prefix, comparison] = [PREFIXES.get(name), COMPARISONS.get(name)];
  if (prefix) return { kind: "pathPrefix", operator: prefix, operand: parts(1)[0], place };
  if (comparison && isInitial && element.all("place-bound").length > 0) return boundComparison(element, comparison);
  if (comparison) return chain(parts(2), comparison);
  switch (name) {
    case "all-paths":
    case "exists-path":
      return quantified(name === "all-paths" ? "A" : "E", parts(1)[0], isLtl);
    case "until": {
      operandsOf(element, 2);
      const [left, right] = ["before", "reach"].map((side) => parts(1, element.required(side))[0]);
      return { kind: "pathInfix", operator: "U", left, right, place };
    }
    case "negation":
      return { kind: "not", operand: parts(1)[0], place };
    case "conjunction":
    case "disjunction":
      return junction(name === "conjunction" ? "and" : "or", parts());
    case "is-fireable":
      return junction("or", namesIn(element, "transition"));
    case "tokens-count":
      return chain(namesIn(element, "place"), "+");
    case "integer-sum":
      return chain(parts(), "+");
    case "integer-difference":
      return chain(parts(2), "-");
    case "integer-constant":
      return { kind: "number", value: wholeNumber(element.text, "the constant", place), isReal: false, place };
    case "true":
    case "false":
      return { kind: "boolean", value: name === "true", place };
    case "deadlock":
      return { kind: "name", name: DEAD_MARKING, shownAs: "deadlock", place };
    case "place-bound":
      throw misplacedBound(element);
    default:
      throw element.error(`<${name}> is not supported here`, "leave this property out, or write it in a .tctl suite");
  }
}

export function readSuite(source: Source): ParsedSuite {
  const root = readXml(source);
  if (root.name !== "property-set")
    throw root.error(`this XML is no suite: its root is ${quote(root.name)}`, "give the model first, then its suites");
  const entries = root.children.map((property) => {
    if (property.name !== "property") throw property.error(`<${property.name}> is no property`, "remove it");
    const [body] = operandsOf(property.required("formula"), 1);
    const tree = body.name === "place-bound" ? undefined : formulaOf(body, false, true);
    return { id: property.required("id").text.trim() || undefined, body, tree, place: property.place };
  });
  // Where a marking is dead, `all-paths next` means one thing in CTL and another in LTL. Only its company tells which.
  const hasLtl = entries.some(({ tree }) => tree && isBeyondCtl(tree));
  const suite = new ParsedSuite();
  for (const { id, body, tree, place } of entries) {
    if (tree) {
      const examination = id?.match(/[CL]TL(?!.*[CL]TL)/)?.[0] ?? (hasLtl ? "LTL" : "CTL");
      const formula = examination === "LTL" ? formulaOf(body, true, true) : tree;
      suite.add(id, printFormula(formula), formula, place);
    } else {
      const expression = chain(namesIn(body, "place"), "+");
      suite.addExtremum(extremumProperty({ operator: "sup", expression }, undefined, id), place);
    }
  }
  return suite;
}
