// Formulas, by precedence climbing. docs/reference/formulas.md has the grammar.
import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import type { DtgError, Place } from "../base/errors.js";
import { quote, shorten } from "../base/text.js";
import type { Dialect, Lexer } from "../syntax/lexer.js";
import { isWord, numberOf } from "../syntax/literals.js";
import { BoundParser } from "./bounds.js";
import { OperandParser } from "./operands.js";
import { PathParser } from "./path-parser.js";
import { needsQuotes, printFormula } from "./printer.js";
import { CONTINUATIONS, TIME_UNITS } from "./sentences/parts.js";
import {
  actsAsPrefix,
  boxOrDiamondAt,
  INFIX_SPELLINGS,
  isSinceAt,
  MODEST_INFIX_SPELLINGS,
  ourSpelling,
  pastPrefixAt,
  pathInfixAt,
  startsOperand,
} from "./spellings.js";
import {
  type BinaryOperator,
  type Bound,
  type CastType,
  type Formula,
  type FormulaOf,
  fireableName,
  hasModality,
  isBitwise,
  type Link,
  PATH_INFIX,
  PRECEDENCE,
  PREFIX,
  partsOf,
  type Quantifier,
  UNARY,
} from "./syntax.js";

const SYMBOLS = /-->|<->|<=>|->|=>|&&|\|\||\/\\|\\\/|<<|>>|[<>=!]=|\.\.|[-+*/%&|^~!<>=?:;,.()[\]{}]/y;
export const TCTL: Dialect = { symbols: SYMBOLS, hashComments: true };
export const AFRA: Dialect = { symbols: SYMBOLS, barePoints: true };

const CASTS = ["byte", "short", "int", "float", "double"];
const COMPARISON = PRECEDENCE["=="];
/** PRISM's `<=>` binds more tightly than its `=>`, where our `<->` binds more loosely than `->`. */
const PRISM_IFF = PRECEDENCE["->"] + 0.5;

type Modal = FormulaOf<"modal">;
type Wrap = (operand: Formula) => Formula;

/** For a time that is written as in prose: `AF<=2s done`, or `AG(p -> q within 5)`. */
function remedyForTime(lexer: Lexer): string | undefined {
  const { previous, source } = lexer;
  if (lexer.is("within")) return '"within" belongs to a sentence; in a formula, write AF<=5 q for "q within 5"';
  const isUnit =
    previous &&
    TIME_UNITS.test(previous.text) &&
    /\d\s?$/.test(source.lines[previous.line].slice(0, previous.column).slice(-2));
  return isUnit ? "write a bound's number alone, in the model's unit of time" : undefined;
}

export class FormulaParser {
  private readonly bounds: BoundParser;
  private readonly operands: OperandParser;
  private readonly paths: PathParser;
  readonly bracketed = new WeakSet<Formula>();
  private readonly needlesslyQuoted = new WeakSet<Formula>();
  /** Inside `E[…]`, the form of PRISM and NuSMV, and after `LTLSPEC`, `=` compares. */
  equalsCompares = false;
  /** Directly inside a quantifier's brackets, where an until is the loosest operator. */
  private untilSplits = false;

  /** In Afra's files `!` binds as in Java, and `->` groups to the left. */
  constructor(
    private readonly lexer: Lexer,
    private readonly isAfra: boolean,
    private readonly warnings: Diagnostic[],
  ) {
    this.bounds = new BoundParser(lexer, (loosest) => this.formula(loosest));
    this.operands = new OperandParser(lexer, (loosest) => this.formula(loosest));
    this.paths = new PathParser(lexer, this.bounds, this);
  }

  formula(loosest = 1): Formula {
    const { lexer } = this;
    return lexer.nested(() => {
      let left = this.prefix(loosest);
      while (this.infixLevel() >= loosest) {
        lexer.wrap();
        left = pathInfixAt(lexer)
          ? this.paths.infix(left)
          : isSinceAt(lexer)
            ? this.paths.since(left)
            : this.infix(left);
        this.paths.warnIfBesideUntil(left);
      }
      return left;
    });
  }

  /** Like the lexer's, but knows the operators that people misspell. */
  unexpected(expected: string, remedy?: string): DtgError {
    const { lexer } = this;
    const { kind, text } = lexer.peek();
    const ours = kind === "word" ? ourSpelling(text) : undefined;
    if (kind === "word" && text === "T") return this.pastOperator(text, "!(!f since !g)");
    return lexer.unexpected(expected, ours ? `write ${ours}` : (remedyForTime(lexer) ?? remedy));
  }

  private pastOperator(word: string, meaning: string): DtgError {
    return this.lexer.unsupported(`the past-time operator ${word}`, `write ${meaning}`);
  }

  private close(bracket: string, remedy?: string): void {
    if (!this.lexer.accept(bracket)) throw this.unexpected(`"${bracket}"`, remedy);
  }

  /** The operator ahead, in our spelling; empty if there is none. */
  private infixAhead(): string {
    const { kind, text } = this.lexer.peek();
    if (kind === "symbol" && text === "=") {
      if (this.equalsCompares) return "==";
      throw this.lexer.error('"=" does not compare', 'write "=="');
    }
    if (kind === "string") return "";
    return INFIX_SPELLINGS.get(text) ?? MODEST_INFIX_SPELLINGS.get(text) ?? (kind === "symbol" ? text : "");
  }

  private infixLevel(): number {
    if (pathInfixAt(this.lexer)) return this.untilSplits ? 0 : PATH_INFIX;
    if (isSinceAt(this.lexer)) return PATH_INFIX;
    return this.lexer.is("<=>") ? PRISM_IFF : (PRECEDENCE[this.infixAhead()] ?? 0);
  }

  private infix(left: Formula): Formula {
    const { lexer } = this;
    const [operator, level] = [this.infixAhead(), this.infixLevel()];
    if (level > PREFIX) return this.chain(left, level);
    const token = lexer.next();
    const place = lexer.place(token);
    switch (operator) {
      case "&&":
      case "||": {
        const operands = [left, this.formula(level + 1)];
        while (this.infixAhead() === operator && lexer.next()) operands.push(this.formula(level + 1));
        return { kind: operator === "&&" ? "and" : "or", operands, place };
      }
      case "->": {
        const groupsLeft = this.isAfra || token.text === "imply";
        return { kind: "implies", left, right: this.formula(groupsLeft ? PRISM_IFF : level), place };
      }
      case "<->": {
        const iff: Formula = { kind: "iff", left, right: this.formula(Math.floor(level) + 1), place };
        const implication = partsOf(iff).find((part) => part.kind === "implies" && !this.bracketed.has(part));
        if (implication) this.showReading(place, `(${printFormula(implication)}) as an operand of <->`);
        return iff;
      }
      case "-->":
        return { kind: "leadsTo", left, bound: this.bounds.afterLeadsTo(), right: this.formula(level), place };
      default: {
        const whenTrue = this.formula();
        this.close(":");
        return { kind: "conditional", condition: left, left: whenTrue, right: this.formula(level), place };
      }
    }
  }

  private chain(first: Formula, level: number): Formula {
    const { lexer } = this;
    const links: Link[] = [];
    const marked = (part: Formula): Formula =>
      level === COMPARISON && part.kind === "name" && this.needlesslyQuoted.has(part)
        ? { ...part, hasNeedlessQuotes: true }
        : part;
    while (this.infixLevel() === level) {
      const operator = this.infixAhead() as BinaryOperator;
      const place = lexer.place(lexer.next());
      links.push({ operator, operand: marked(this.formula(level + 1)), place });
    }
    return { kind: "chain", first: marked(first), links, place: links[0].place };
  }

  private prefix(loosest: number): Formula {
    const { lexer } = this;
    const place = lexer.place();
    if (lexer.is("!") || (lexer.is("not") && startsOperand(lexer, 1))) {
      const isJava = lexer.next().text === "!" && this.isAfra;
      const operand = this.formula(isJava ? UNARY : Math.max(loosest, PREFIX));
      return this.onFirstOperand(operand, (first) => ({ kind: "not", operand: first, place }));
    }
    if (lexer.accept("+")) return this.formula(UNARY);
    if (lexer.is("-") || lexer.is("~")) {
      return { kind: "unary", operator: lexer.next().text as "-" | "~", operand: this.formula(UNARY), place };
    }
    if (lexer.is("(") && CASTS.some((type) => lexer.is(type, 1)) && lexer.is(")", 2)) {
      const [, type] = [lexer.next(), lexer.next(), lexer.next()];
      return { kind: "unary", operator: type.text as CastType, operand: this.formula(UNARY), place };
    }
    const own = this.operands.each() ?? (this.operands.atProcess() && this.operands.withSelectors(this.primary(place)));
    if (own) return own;
    const tightest = loosest > PREFIX ? Math.max(loosest, COMPARISON) : PREFIX;
    const mayBeOperator = lexer.peek().kind === "word" && !lexer.is(".", 1);
    const temporal =
      this.paths.prefixed(tightest) ??
      (mayBeOperator ? (this.temporal(loosest, place) ?? this.paths.unbracketed(tightest)) : undefined);
    return temporal ?? this.operands.withSelectors(this.primary(place));
  }

  /** Applies a prefix operator to the first operand of `a & b | c`, or else to the whole. */
  private onFirstOperand(formula: Formula, wrap: Wrap): Formula {
    if (!this.isBareBitwise(formula)) return wrap(formula);
    return { ...formula, first: this.onFirstOperand(formula.first, wrap) };
  }

  private isBareBitwise(formula: Formula): formula is FormulaOf<"chain"> {
    return isBitwise(formula) && !this.bracketed.has(formula);
  }

  showReading(place: Place, reading: string): void {
    this.warnings.push(
      diagnostic("ambiguous-syntax", `read as ${shorten(reading, 200)}; add brackets to say what you mean`, place),
    );
  }

  private temporal(loosest: number, place: Place): Formula | undefined {
    const { lexer, bounds } = this;
    const { text } = lexer.peek();
    const quantifier = text[0] as Quantifier;
    const modal = (operator: string, bound: Bound | undefined): Wrap => {
      return (operand) => ({
        kind: "modal",
        quantifier,
        operator: operator as Modal["operator"],
        operand,
        bound,
        place,
      });
    };
    if (/^[EA][XFG]$/.test(text) || (/^[EA][FG]_$/.test(text) && actsAsPrefix(lexer))) {
      lexer.next();
      if (text[1] === "X" || !bounds.atAfraBound()) return this.modalOperand(modal(text[1], this.bound(text)), loosest);
      lexer.expect("(");
      const formula = modal(text[1], bounds.afra())(this.formula());
      this.close(")");
      return formula;
    }
    if (/^[EA]B[FG]$/.test(text) && startsOperand(lexer, 1)) {
      lexer.next();
      return modal(text[2], bounds.range())(this.formula(Math.max(loosest, COMPARISON)));
    }
    if ((text === "EU" || text === "AU") && lexer.is("(", 1)) return this.afraUntil(quantifier, place);
    if (text === "E" || text === "A") {
      const operator = this.boxOrDiamond();
      if (operator) return this.uppaalOperand(modal(operator, bounds.optional()), place);
      if (lexer.is("(", 1) || lexer.is("[", 1)) return this.quantified(quantifier, place);
    }
    this.refuseForeignOperator(text);
    return this.past(loosest, place);
  }

  private past(loosest: number, place: Place): Formula | undefined {
    const { lexer } = this;
    const operator = pastPrefixAt(lexer);
    if (!operator) return undefined;
    const token = lexer.next();
    const bound = this.bounds.optional();
    if (bound && operator === "previous") throw lexer.error(`${token.text} takes no bound`, "use once", token);
    return this.modalOperand((operand) => ({ kind: "past", operator, operand, bound, place }), loosest);
  }

  private bound(operator: string): Bound | undefined {
    const start = this.lexer.peek();
    const bound = this.bounds.optional();
    if (!bound || operator[1] !== "X") return bound;
    throw this.lexer.error(`${operator} takes no bound`, `use ${operator[0]}F`, start);
  }

  /** `EF q & p` has always been `EF(q & p)`. Beside another modality, as in `EF p & EF q`, `&` is a connective. */
  private modalOperand(wrap: Wrap, loosest: number): Formula {
    const operand = this.formula(loosest > PREFIX ? Math.max(loosest, COMPARISON) : PREFIX);
    if (hasModality(operand)) return this.onFirstOperand(operand, wrap);
    const formula = wrap(operand);
    if (this.isBareBitwise(operand)) this.showReading(formula.place, printFormula(formula));
    return formula;
  }

  /** Takes `A[]` or `E<>`, and returns G or F. */
  private boxOrDiamond(): "G" | "F" | undefined {
    const { lexer } = this;
    const operator = boxOrDiamondAt(lexer, 1);
    if (operator) for (let count = lexer.peek(1).text.length === 2 ? 2 : 3; count > 0; count--) lexer.next();
    return operator;
  }

  /** As in UPPAAL, `A[] p imply q` is about the whole implication. */
  private uppaalOperand(wrap: Wrap, place: Place): Formula {
    const operand = this.formula(PRECEDENCE["<->"]);
    const formula = wrap(operand);
    const isJoint = ["and", "or", "chain"].includes(operand.kind) && !this.bracketed.has(operand);
    if (isJoint && hasModality(operand)) this.showReading(place, printFormula(formula));
    return formula;
  }

  /** `E(…)`, and PRISM's `E [ … ]`. */
  private quantified(quantifier: Quantifier, place: Place): Formula {
    const { lexer, equalsCompares, untilSplits } = this;
    lexer.next();
    const isSquare = lexer.next().text === "[";
    this.equalsCompares ||= isSquare;
    this.untilSplits = true;
    const formula = this.paths.quantified(quantifier, isSquare, place);
    [this.equalsCompares, this.untilSplits] = [equalsCompares, untilSplits];
    this.close(isSquare ? "]" : ")");
    return formula;
  }

  private afraUntil(quantifier: Quantifier, place: Place): Formula {
    const { lexer } = this;
    lexer.next();
    lexer.expect("(");
    const bound = this.bounds.afra();
    const left = this.formula();
    this.close(",");
    const right = this.formula();
    this.close(")");
    return { kind: "until", quantifier, left, right, bound, place };
  }

  /** A word that stands where only an operator can, and is none of ours. */
  private refuseForeignOperator(word: string): void {
    const { lexer } = this;
    const asksProbability =
      (lexer.is("=", 1) && lexer.is("?", 2)) ||
      (lexer.peek(2).kind === "number" && lexer.is("[", 3) && !lexer.is("[", 1));
    if (/^[PRS](?:min|max)?$/.test(word) && asksProbability)
      throw lexer.error("probabilities and rewards are not checked", "ask with E [ … ] or A [ … ], and ? for a time");
    const opensUntil =
      /^[ea]$/.test(word) &&
      lexer.is("[", 1) &&
      (lexer.is("U", 3) || (/^[XFG]$/.test(lexer.peek(2).text) && actsAsPrefix(lexer, 2)));
    const isInSentence = CONTINUATIONS.some((next) => lexer.is(next, 1));
    if (isInSentence || (!actsAsPrefix(lexer) && !opensUntil)) return;
    if (word === "Z" && startsOperand(lexer, 1)) throw this.pastOperator(word, "!previous !f");
    const ours = /^[xfg]+$/.test(word) && startsOperand(lexer, 1) ? word.toUpperCase() : ourSpelling(word);
    if (ours) throw lexer.error(`${quote(word)} is not an operator`, `write ${ours}`);
  }

  private primary(place: Place): Formula {
    const { lexer } = this;
    const { kind, text } = lexer.peek();
    if (lexer.accept("(")) {
      const { untilSplits } = this;
      this.untilSplits = false;
      const inner = this.formula();
      this.untilSplits = untilSplits;
      this.close(")");
      this.bracketed.add(inner);
      return inner;
    }
    if (kind === "symbol" || kind === "end") throw lexer.unexpected("a formula");
    lexer.next();
    if (kind === "number") return { kind: "number", ...numberOf(text), place };
    if (kind === "string") {
      const name: Formula = { kind: "name", name: text, place };
      if (isWord(text) && !needsQuotes(text)) this.needlesslyQuoted.add(name);
      return name;
    }
    if (text === "true" || text === "false") return { kind: "boolean", value: text === "true", place };
    if (text === "null" || text === "deadlock") return { kind: text, place };
    if (text === "enabled" && lexer.accept("(")) {
      if (lexer.peek().kind !== "string")
        throw lexer.unexpected("an action in double quotes", 'write, for example, enabled("send*")');
      const pattern = lexer.next().text;
      lexer.expect(")");
      return { kind: "enabled", pattern, place };
    }
    if (text === "fireable" && lexer.accept("(")) return this.fireable(place);
    let name = text;
    while (lexer.accept(".")) name += `.${lexer.expectWord("a variable's name")}`;
    return { kind: "name", name, place };
  }

  /** Of several transitions, any. */
  private fireable(place: Place): Formula {
    const { lexer } = this;
    const operands: Formula[] = [];
    do {
      if (lexer.peek().kind !== "string" && lexer.peek().kind !== "word")
        throw lexer.unexpected("a transition's name", 'write, for example, fireable("t1")');
      operands.push({ kind: "name", name: fireableName(lexer.next().text), place });
    } while (lexer.accept(","));
    lexer.expect(")", "put the transition's name in double quotes");
    if (operands.length === 1) return operands[0];
    const any: Formula = { kind: "or", operands, place };
    this.bracketed.add(any);
    return any;
  }
}
