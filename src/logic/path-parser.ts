// LTL's operators, and the inside of `A(…)`, where tools disagree most about precedence. docs/reference/ltl.md has the rules.
import { DtgError, type Place } from "../base/errors.js";
import type { Lexer } from "../syntax/lexer.js";
import type { BoundParser } from "./bounds.js";
import { printFormula } from "./printer.js";
import { boxOrDiamondAt, isSinceAt, pathInfixAt, pathPrefixesAt } from "./spellings.js";
import {
  type Formula,
  type FormulaOf,
  hasPathOperator,
  isBitwise,
  type PathInfix,
  type PathPrefix,
  PREFIX,
  partsOf,
  type Quantifier,
} from "./syntax.js";

type Head = Pick<FormulaOf<"pathPrefix">, "operator" | "bound" | "place">;

/** What the parser of whole formulas does for this one. */
interface Host {
  formula(loosest?: number): Formula;
  readonly bracketed: WeakSet<Formula>;
  showReading(place: Place, reading: string): void;
}

function applied(heads: readonly Head[], operand: Formula): Formula {
  return heads.reduceRight((inner: Formula, head) => ({ kind: "pathPrefix", ...head, operand: inner }), operand);
}

export class PathParser {
  constructor(
    private readonly lexer: Lexer,
    private readonly bounds: BoundParser,
    private readonly host: Host,
  ) {}

  /** `G f`, `[] f` or Afra's `U(f, g)`, if one starts here. Its operand binds at least as tightly as `loosest`. */
  prefixed(loosest: number): Formula | undefined {
    const heads = this.heads();
    if (heads.length > 0) return this.onFirstOperand(heads, this.host.formula(loosest));
    const { lexer, host } = this;
    const operator = pathInfixAt(lexer);
    if (!operator || !lexer.is("(", 1)) return undefined;
    const place = lexer.place(lexer.next());
    lexer.next();
    const left = host.formula();
    lexer.expect(",", `write ${operator}(f, g), or f ${operator} g`);
    const formula: Formula = { kind: "pathInfix", operator, left, right: host.formula(), place };
    lexer.expect(")");
    host.bracketed.add(formula);
    return formula;
  }

  /** `left U right`, anywhere but directly inside a quantifier's brackets. */
  infix(left: Formula): Formula {
    const formula = this.joined(left, PREFIX);
    if (this.isAmbiguous(formula)) this.host.showReading(formula.place, printFormula(formula));
    return formula;
  }

  /** `left since right`. It binds as `U` does outside a quantifier's brackets. */
  since(left: Formula): Formula {
    const { lexer, host } = this;
    const place = lexer.place(lexer.next());
    const bound = this.bounds.optional();
    const right = host.formula(PREFIX);
    if (isSinceAt(lexer) || (left.kind === "pathInfix" && !host.bracketed.has(left))) {
      const remedy = "add brackets, as in p since (q since r) or (p since q) since r";
      throw new DtgError("syntax", "tools differ on how this since groups", { place, remedy });
    }
    return { kind: "since", left, right, bound, place };
  }

  /** `p && q U r` is `p && (q U r)` in Spin and NuSMV, but not in PRISM. */
  warnIfBesideUntil(formula: Formula): void {
    if (partsOf(formula).some((part) => part.kind === "pathInfix" && !this.host.bracketed.has(part)))
      this.host.showReading(formula.place, printFormula(formula));
  }

  /** `A G F p` or `AGF p`, if one starts here. */
  unbracketed(loosest: number): Formula | undefined {
    const { lexer } = this;
    const { text } = lexer.peek();
    const isFused = /^[EA][XFG]{2,}$/.test(text);
    if (!(isFused ? pathPrefixesAt(lexer, 0, text.slice(1)) : /^[EA]$/.test(text) && pathPrefixesAt(lexer, 1)))
      return undefined;
    const place = lexer.place(lexer.next());
    const heads = isFused ? this.headsOf(text.slice(1), place) : this.heads();
    const operand = applied(heads, this.host.formula(loosest));
    return this.withQuantifier(text[0] as Quantifier, operand, false, place);
  }

  /** What stands between a quantifier's brackets. The host must leave an until there to this. */
  quantified(quantifier: Quantifier, isSquare: boolean, place: Place): Formula {
    const { lexer, host } = this;
    const isLetter = /^[XFG]_?$/.test(lexer.peek().text);
    const heads: Head[] = [];
    for (let more = this.heads(); more.length > 0; more = this.heads()) heads.push(...more);
    const rest = host.formula();
    const hasUntil = pathInfixAt(lexer) !== undefined;
    const reachesToTheEnd = isSquare && isLetter && !hasUntil && !this.hasBarePathOperator(rest);
    let operand = reachesToTheEnd ? applied(heads, rest) : this.onFirstOperand(heads, rest);
    // `A [ G p & q ]` has one reading in the tools that take it, and so has `A(G F p -> G F q)`.
    const looksLikeCtl = isLetter && heads.length === 1 && !hasPathOperator(rest);
    let isDoubtful = heads.length > 0 && this.isJoint(rest) && isSquare !== looksLikeCtl;
    if (hasUntil) {
      const until = this.joined(operand, 1);
      isDoubtful = this.isDoubtfulUntil(until, isSquare);
      operand = until;
    }
    const formula = this.withQuantifier(quantifier, operand, isSquare, place);
    if (isDoubtful) host.showReading(place, printFormula(formula));
    return formula;
  }

  /** As a CTL operator if it is one. `A(X p)` is not, since it differs from `AX p` at a deadlock; `A [ X p ]` is. */
  private withQuantifier(quantifier: Quantifier, operand: Formula, isSquare: boolean, place: Place): Formula {
    if (!this.host.bracketed.has(operand) && !partsOf(operand).some(hasPathOperator)) {
      if (operand.kind === "pathPrefix" && (isSquare || operand.operator !== "X"))
        return { ...operand, kind: "modal", quantifier, place };
      if (operand.kind === "pathInfix" && operand.operator === "U")
        return { kind: "until", quantifier, left: operand.left, bound: operand.bound, right: operand.right, place };
    }
    return { kind: "quantified", quantifier, operand, place };
  }

  /** An until splits a quantifier's brackets, as in CTL and PRISM. Refused where a user of LTL would expect otherwise. */
  private isDoubtfulUntil(until: FormulaOf<"pathInfix">, isSquare: boolean): boolean {
    if (until.operator === "U" && !partsOf(until).some(hasPathOperator)) return false;
    if (!partsOf(until).some((part) => this.isJoint(part))) return this.isAmbiguous(until);
    if (isSquare) return true;
    const { operator, place } = until;
    throw new DtgError("syntax", `tools differ on how far this ${operator} reaches`, {
      place,
      remedy: `add brackets, as in p && (q ${operator} r) or (p && q) ${operator} r`,
    });
  }

  /** Spin reads `[] p U q` as `[] (p U q)`, and NuSMV `p & q U r` as `p & (q U r)`. */
  private isAmbiguous({ left, right }: FormulaOf<"pathInfix">): boolean {
    const isPrefixed = left.kind === "pathPrefix" && left.operator !== "X" && !this.host.bracketed.has(left);
    const followsSince = left.kind === "since" && !this.host.bracketed.has(left);
    return isPrefixed || followsSince || this.isJoint(left) || this.isJoint(right);
  }

  private joined(left: Formula, loosest: number): FormulaOf<"pathInfix"> {
    const { lexer, bounds } = this;
    const operator = pathInfixAt(lexer) as PathInfix;
    const token = lexer.next();
    const bound = token.text === "BU" ? bounds.range() : bounds.optional();
    if (bound && operator !== "U") throw lexer.error(`${operator} takes no bound`, "write it with U and G", token);
    const right = this.host.formula(loosest);
    if (pathInfixAt(lexer))
      throw lexer.error("tools differ on how these untils group", "add brackets, as in p U (q U r) or (p U q) U r");
    return { kind: "pathInfix", operator, left, right, bound, place: lexer.place(token) };
  }

  /** Takes one word or symbol that stands for prefix operators, and its bound. */
  private heads(): Head[] {
    const { lexer } = this;
    const operators = pathPrefixesAt(lexer);
    if (!operators) return [];
    if (boxOrDiamondAt(lexer) && lexer.peek().text.length === 1) lexer.next();
    const token = lexer.next();
    const heads = this.headsOf(operators, lexer.place(token));
    const bound = heads.length === 1 ? this.bounds.optional() : undefined;
    if (bound && operators === "X") throw lexer.error("X takes no bound", "use F", token);
    return bound ? [{ ...heads[0], bound }] : heads;
  }

  private headsOf(operators: string, place: Place): Head[] {
    return Array.from(operators, (operator) => {
      this.lexer.wrap();
      return { operator: operator as PathPrefix, place };
    });
  }

  /** Whether it is operands joined by connectives, without brackets round it. */
  private isJoint(formula: Formula): boolean {
    const isConnective = ["and", "or", "implies", "iff", "leadsTo", "conditional"].includes(formula.kind);
    return (isConnective || isBitwise(formula)) && !this.host.bracketed.has(formula);
  }

  private hasBarePathOperator(formula: Formula): boolean {
    if (this.host.bracketed.has(formula)) return false;
    if (!this.isJoint(formula) && formula.kind !== "not") return hasPathOperator(formula);
    return partsOf(formula).some((part) => this.hasBarePathOperator(part));
  }

  private onFirstOperand(heads: readonly Head[], formula: Formula): Formula {
    if (heads.length === 0 || !this.isJoint(formula)) return applied(heads, formula);
    const first = this.onFirstOperand(heads, partsOf(formula)[0]);
    if (formula.kind === "chain") return { ...formula, first };
    if (formula.kind === "conditional") return { ...formula, condition: first };
    if ("operands" in formula) return { ...formula, operands: formula.operands.with(0, first) };
    return "left" in formula ? { ...formula, left: first } : formula;
  }
}
