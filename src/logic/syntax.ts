import type { Place } from "../base/errors.js";
import { quoteText } from "../syntax/literals.js";
import {
  C_PRECEDENCE,
  type Link as ChainLink,
  type ChainNode,
  type ConditionalNode,
  type IndexNode,
  type MemberNode,
  type NameNode,
  type NumberNode,
  type UnaryNode,
} from "../syntax/tree.js";
import type { RequirementOver } from "./sentences/parts.js";

export type Quantifier = "E" | "A";
export type PathPrefix = "X" | "F" | "G";
export type PathInfix = "U" | "W" | "R";
export type PastPrefix = "once" | "historically" | "previous";
export type BoundRelation = "<" | "<=" | "=" | ">=" | ">";

/** A limit is a constant expression, or `?`. */
export type Bound =
  | { readonly relation: BoundRelation; readonly limit: Formula | "?" }
  /** An open end is kept as the whole number next to it. */
  | { readonly relation: "within"; readonly from: Formula; readonly to: Formula; readonly wasOpen?: boolean };

type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = Comparison | "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type CastType = "byte" | "short" | "int" | "float" | "double";

export type Link = ChainLink<Formula, BinaryOperator>;

/** Formulas and the expressions in them are one tree, since only names and their types tell them apart. */
export type Formula = { readonly place: Place } & (
  | { readonly kind: "boolean"; readonly value: boolean }
  | NumberNode
  | { readonly kind: "null" | "deadlock" }
  | (NameNode & {
      /** What its own file calls an atom whose name is ours. */
      readonly shownAs?: string;
      /** Tells the text in `mode == "idle"` from a variable called idle. */
      readonly hasNeedlessQuotes?: boolean;
    })
  | { readonly kind: "enabled"; readonly pattern: string }
  | IndexNode<Formula>
  | MemberNode<Formula>
  /** Such as `Train(0)` or `Gate.front()`. This and `each` have a meaning only in a language that interprets them. */
  | { readonly kind: "call"; readonly callee: Formula; readonly args: readonly Formula[] }
  | {
      readonly kind: "each";
      readonly operator: "forall" | "exists" | "sum";
      readonly variable: string;
      /** The name of a type, or the two ends. */
      readonly range: readonly Formula[];
      readonly operand: Formula;
    }
  | UnaryNode<Formula, "-" | "~" | CastType>
  | ChainNode<Formula, BinaryOperator>
  | ConditionalNode<Formula>
  | { readonly kind: "not"; readonly operand: Formula }
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] }
  | { readonly kind: "implies" | "iff"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "leadsTo"; readonly left: Formula; readonly right: Formula; readonly bound?: Bound }
  | {
      readonly kind: "modal";
      readonly quantifier: Quantifier;
      readonly operator: PathPrefix;
      readonly operand: Formula;
      readonly bound?: Bound;
    }
  | {
      readonly kind: "until";
      readonly quantifier: Quantifier;
      readonly left: Formula;
      readonly right: Formula;
      readonly bound?: Bound;
    }
  | { readonly kind: "quantified"; readonly quantifier: Quantifier; readonly operand: Formula }
  | { readonly kind: "pathPrefix"; readonly operator: PathPrefix; readonly operand: Formula; readonly bound?: Bound }
  | {
      readonly kind: "pathInfix";
      readonly operator: PathInfix;
      readonly left: Formula;
      readonly right: Formula;
      readonly bound?: Bound;
    }
  | { readonly kind: "past"; readonly operator: PastPrefix; readonly operand: Formula; readonly bound?: Bound }
  | { readonly kind: "since"; readonly left: Formula; readonly right: Formula; readonly bound?: Bound }
);

export type FormulaOf<Kind extends Formula["kind"]> = Formula & { readonly kind: Kind };

/** How tightly each infix operator binds. `!` and the modalities stand at PREFIX in formulas, at UNARY in Java. */
export const PRECEDENCE: Readonly<Record<string, number>> = {
  "-->": 1,
  "<->": 2,
  "->": 3,
  "?": 4,
  ...C_PRECEDENCE,
};
export const PREFIX = 7;
/** Of `since`; and of `U`, `W` and `R`, except directly inside a quantifier's brackets. */
export const PATH_INFIX = PREFIX - 0.5;
export const UNARY = 16;

/** `fireable("t")` is a name like any other, which a net defines. */
export function fireableName(transition: string): string {
  return `fireable(${quoteText(transition)})`;
}

/** The direct parts of a formula, without its bound. */
export function partsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === "conditional") return [formula.condition, formula.left, formula.right];
  if (formula.kind === "index") return [formula.array, formula.index];
  if (formula.kind === "chain") return [formula.first, ...formula.links.map((link) => link.operand)];
  if (formula.kind === "member") return [formula.owner];
  if (formula.kind === "call") return [formula.callee, ...formula.args];
  if ("operands" in formula) return formula.operands;
  if ("operand" in formula) return [formula.operand];
  return "left" in formula ? [formula.left, formula.right] : [];
}

/** The formula with other parts, in the order of `partsOf`. */
export function withParts(formula: Formula, parts: readonly Formula[]): Formula {
  const [first, ...others] = parts;
  if (formula.kind === "conditional") return { ...formula, condition: first, left: others[0], right: others[1] };
  if (formula.kind === "index") return { ...formula, array: first, index: others[0] };
  if (formula.kind === "chain")
    return { ...formula, first, links: formula.links.map((link, at) => ({ ...link, operand: others[at] })) };
  if (formula.kind === "member") return { ...formula, owner: first };
  if (formula.kind === "call") return { ...formula, callee: first, args: others };
  if ("operands" in formula) return { ...formula, operands: parts };
  if ("operand" in formula) return { ...formula, operand: first };
  return "left" in formula ? { ...formula, left: first, right: others[0] } : formula;
}

function isPathOperator({ kind }: Formula): boolean {
  return kind === "pathPrefix" || kind === "pathInfix";
}

function hasQuantifier({ kind }: Formula): boolean {
  return kind === "modal" || kind === "until" || kind === "leadsTo" || kind === "quantified";
}

export function isTemporalOperator(formula: Formula): boolean {
  return hasQuantifier(formula) || isPathOperator(formula) || formula.kind === "past" || formula.kind === "since";
}

/** Whether it has a temporal operator of its own, and not only through a definition. */
export function hasModality(formula: Formula): boolean {
  return isTemporalOperator(formula) || partsOf(formula).some(hasModality);
}

/** Whether it has a path operator of its own that no quantifier of its own covers. */
export function hasPathOperator(formula: Formula): boolean {
  return isPathOperator(formula) || (!hasQuantifier(formula) && partsOf(formula).some(hasPathOperator));
}

/** A chain of `&`, `|` or `^`, which join conditions as well as numbers. */
export function isBitwise(formula: Formula): formula is FormulaOf<"chain"> {
  return formula.kind === "chain" && PRECEDENCE[formula.links[0].operator] < PRECEDENCE["=="];
}

export interface Extremum {
  readonly operator: "sup" | "inf";
  readonly expression: Formula;
}

export interface Property {
  readonly name: string;
  readonly formula: string;
  readonly tree: Formula;
  /** Given if it is checked with fairness whatever the options: why, for a warning. */
  readonly fairBecause?: string;
  /** The tool that it was written for, if that skips the initial state. A verdict that differs there gets a warning. */
  readonly startSkippedBy?: string;
  /** What is asked of the states that satisfy `tree`. */
  readonly extremum?: Extremum;
  /** What the entry means if `tree` turns out to be a number. */
  readonly ifNumber?: Property;
  /** Of a query that is a formula of ours too. It differs in precedence, and in that `A[0]` or `F(n)` is no modality. */
  readonly asAutomataRead?: Property;
  /** Of a sentence: the formula that it became. */
  readonly translation?: string;
  /** Of a sentence that needs an observer, for which `tree` only lists the inputs. */
  readonly observed?: RequirementOver<Formula>;
}

/** The formulas and all their parts, each once. */
export function formulasIn(roots: readonly Formula[]): Formula[] {
  const all = new Set(roots);
  for (const formula of all) for (const part of partsOf(formula)) all.add(part);
  return [...all];
}
