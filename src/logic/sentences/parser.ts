// Requirements in words:
//
//   sentence = ["after" event "," | "before" event "," | "between" event "and" event ","] ["whenever" chain ","] body
//   body     = "never" event ["within" time] | "always" condition [for] | condition for
//            | "eventually" chain ["within" time] | chain "within" time
//            | event "at" ("least" | "most") count ["within" time | ("every" | "in" "any") time]
//            | event ("only" ["within" time] | "no" "sooner" "than" time) "after" event
//   for      = "for" ["at" "least"] time          chain = event {"then" event}
//   event    = condition ["becomes" ("true" | "false")] | "action" name
//
// No word is reserved: each is a keyword only where a formula could not go on.
import { DtgError } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { shorten } from "../../base/text.js";
import type { Lexer, Token } from "../../syntax/lexer.js";
import type { FormulaParser } from "../parser.js";
import { printFormula } from "../printer.js";
import { ourSpelling, startsOperand } from "../spellings.js";
import { type Formula, hasModality, PRECEDENCE, type Property, partsOf, UNARY, withParts } from "../syntax.js";
import { misreadingOf } from "./misreadings.js";
import { nearestSentence, resemblesSentence } from "./nearest.js";
import { CONTINUATIONS, TIME_UNITS } from "./parts.js";
import { type Event, needsObserver, type Requirement } from "./requirement.js";
import { inputsOf, translate } from "./translate.js";

type Body = Pick<Requirement, "pattern" | "events" | "count" | "time">;
type Meaning = Pick<Property, "tree" | "translation" | "observed">;

const OPENERS = ["after", "before", "between", "whenever", "never"];

/** `always p || q` without its first word, which LTL would apply to `p` alone. */
function withoutLeadingOperator(formula: Formula): Formula | undefined {
  if (formula.kind === "pathPrefix") return formula.bound ? undefined : formula.operand;
  const [first, ...others] = partsOf(formula);
  const stripped = first && withoutLeadingOperator(first);
  return stripped && withParts(formula, [stripped, ...others]);
}

function meaningOf(requirement: Requirement): Meaning {
  const tree = translate(requirement);
  const translation = printFormula(tree);
  if (!needsObserver(requirement)) return { tree, translation };
  return { tree: inputsOf(requirement), translation, observed: requirement };
}

export class SentenceParser {
  private readonly start: Token;

  constructor(
    private readonly lexer: Lexer,
    private readonly formulas: FormulaParser,
  ) {
    this.start = lexer.peek();
  }

  /** A sentence, or else a formula. */
  entry(): Meaning {
    const { lexer } = this;
    const lead = ["always", "eventually"].find((word) => this.leads(word));
    const isSentence =
      OPENERS.some((word) => this.leads(word)) ||
      this.atKeyword("action", 0) ||
      (lead && (this.atKeyword("action", 1) || !lexer.is(lead)));
    if (isSentence) return this.finish(this.sentence());
    const tree = this.formulas.formula();
    const condition = lead ? withoutLeadingOperator(tree) : tree;
    const goesOn = CONTINUATIONS.some((word) => lexer.is(word));
    if (condition && (goesOn || (lead && !hasModality(condition)))) {
      const meaning = this.finish({ ...this.body(lead, this.eventOf(condition)), place: lexer.place(this.start) });
      return goesOn || tree.kind !== "pathPrefix" ? meaning : { ...meaning, tree };
    }
    if (lead && tree.kind === "implies" && tree.left.kind === "pathPrefix" && !hasModality(tree.left.operand))
      this.formulas.showReading(tree.place, `(${printFormula(tree.left)}) -> ${printFormula(tree.right)}`);
    const { kind, text } = lexer.peek();
    if (((kind === "word" && !ourSpelling(text)) || lexer.is(",")) && resemblesSentence(this.line()))
      throw this.nearMiss("an operator or the end of the formula");
    return { tree };
  }

  private sentence(): Requirement {
    const place = this.lexer.place();
    const scope = this.scope();
    const trigger = this.takeLead("whenever") ? this.trigger() : undefined;
    const lead = ["never", "always", "eventually"].find((word) => this.takeLead(word));
    return { ...scope, trigger, ...this.body(lead, this.event()), place };
  }

  private scope(): Pick<Requirement, "opens" | "closes"> {
    if (this.takeLead("after")) return { opens: this.clause() };
    if (this.takeLead("before")) return { closes: this.clause() };
    if (!this.takeLead("between")) return {};
    const opens = this.atKeyword("action", 0) ? this.event() : this.eventOf(this.upToAnd("||"));
    this.expect("and");
    return { opens, closes: this.clause() };
  }

  /** A condition in which the word `and` is no operator. */
  private upToAnd(symbol: "||" | "&&"): Formula {
    const operand = (): Formula => (symbol === "||" ? this.upToAnd("&&") : this.formulas.formula(PRECEDENCE["&&"] + 1));
    const operands = [operand()];
    while (this.lexer.accept(symbol) || (symbol === "||" && this.lexer.accept("or"))) operands.push(operand());
    if (operands.length === 1) return operands[0];
    return { kind: symbol === "||" ? "or" : "and", operands, place: operands[0].place };
  }

  private trigger(): Event[] {
    const events = this.chain(this.event());
    this.expect(",");
    if (this.atKeyword("then", 0)) this.lexer.next();
    return events;
  }

  private chain(first: Event): Event[] {
    const events = [first];
    while (this.lexer.accept("then")) {
      if (events.push(this.event()) > LIMITS.chain)
        throw pastLimit("this chain is too long", LIMITS.chain, "split it", this.lexer.place());
    }
    return events;
  }

  private clause(): Event {
    const event = this.event();
    this.expect(",");
    return event;
  }

  private body(lead: string | undefined, subject: Event): Body {
    const { lexer } = this;
    const events = [subject];
    if (lead === "never") return { pattern: "never", events, time: this.within() };
    if (lead === "always" || (!lead && lexer.is("for"))) return { pattern: "always", events, time: this.duration() };
    if (!lead && lexer.accept("at")) return this.counted(events);
    if (!lead && (lexer.is("only") || lexer.is("no"))) return this.precedence(subject);
    const chain = this.chain(subject);
    const time = this.within();
    if (!lead && !time) throw this.missingTime(subject);
    if (!lead && this.startsWithNot(subject)) throw this.doubtAboutNot(subject);
    return { pattern: "eventually", events: chain, time };
  }

  private missingTime({ condition }: Event): DtgError {
    const { lexer } = this;
    const expected = 'a time, as in "within 5"';
    if (lexer.peek().kind !== "end" || hasModality(condition)) return this.nearMiss(expected);
    const text = shorten(lexer.textSince(this.start), 200);
    const untimed = text.replace(/^(?:.*,\s*)?/, "$&eventually ");
    return lexer.unexpected(expected, `say when: "${text} within 5", with 0 for at once; or "${untimed}"`);
  }

  private startsWithNot({ kind, condition }: Event): boolean {
    const { line = 1, column = 1 } = condition.place;
    return kind === "holds" && condition.kind === "not" && this.lexer.source.lines[line - 1][column - 1] === "n";
  }

  private doubtAboutNot({ condition }: Event): DtgError {
    const text = printFormula(partsOf(condition)[0]);
    return new DtgError("syntax", '"not … within" can be read in two ways', {
      place: condition.place,
      remedy: `write "never ${text} within …" if it must not happen, or "${printFormula(condition)} within …" if it must end`,
    });
  }

  private counted(events: readonly Event[]): Body {
    const { lexer } = this;
    const pattern = lexer.accept("least") ? "at least" : lexer.accept("most") && "at most";
    if (!pattern) throw this.nearMiss('"least" or "most"');
    const count = lexer.accept("once") ? 1 : lexer.accept("twice") ? 2 : this.times();
    if (lexer.accept("in")) this.expect("any");
    else if (!lexer.accept("every")) return { pattern, events, count, time: this.within() };
    return { pattern: `${pattern} in any`, events, count, time: this.time() };
  }

  private times(): number {
    const { lexer } = this;
    const { kind, text } = lexer.peek();
    if (kind !== "number" || !/^0*[1-9]\d*$/.test(text)) throw this.nearMiss("a count of 1 or more");
    if (Number(text) > LIMITS.count)
      throw pastLimit("this count is too large", LIMITS.count, "lower it", lexer.place());
    lexer.next();
    if (!lexer.accept("time")) this.expect("times");
    return Number(text);
  }

  private precedence(subject: Event): Body {
    const isLate = this.lexer.next().text === "no";
    if (isLate) for (const word of ["sooner", "than"]) this.expect(word);
    const time = isLate ? this.time() : this.within();
    this.expect("after");
    const pattern = isLate ? "no sooner" : time ? "only within" : "only after";
    return { pattern, events: [subject, this.event()], time };
  }

  private within(): Requirement["time"] {
    return this.lexer.accept("within") ? this.time() : undefined;
  }

  private duration(): Requirement["time"] {
    if (!this.lexer.accept("for")) return undefined;
    if (this.lexer.accept("at")) this.expect("least");
    return this.time();
  }

  private time(): Formula | "?" {
    const { lexer } = this;
    if (lexer.accept("?")) return "?";
    if (!["number", "word"].includes(lexer.peek().kind) && !lexer.is("(")) throw this.nearMiss("a time");
    const time = this.formulas.formula(PRECEDENCE["+"]);
    if (TIME_UNITS.test(lexer.peek().text))
      throw lexer.error("a time takes no unit", "write the number alone, in the model's unit of time");
    return time;
  }

  private event(): Event {
    const { lexer } = this;
    if (lexer.peek().kind === "end") throw this.nearMiss("a condition");
    if (!this.atKeyword("action", 0)) return this.eventOf(this.formulas.formula());
    lexer.next();
    const place = lexer.place();
    if (/^[\w.]*[*?]/.test(lexer.source.lines[lexer.peek().line].slice(lexer.peek().column)))
      throw lexer.error("a pattern of actions needs quotes", 'write, for example: action "gate.*"');
    const pattern = lexer.peek().kind === "string" ? lexer.next().text : printFormula(this.formulas.formula(UNARY));
    return { kind: "action", condition: { kind: "enabled", pattern, place } };
  }

  private eventOf(condition: Formula): Event {
    const { lexer } = this;
    if (!lexer.accept("becomes")) return { kind: "holds", condition };
    if (lexer.accept("true")) return { kind: "becomes true", condition };
    if (lexer.accept("false")) return { kind: "becomes false", condition };
    throw lexer.unexpected('"true" or "false"', "write a change of value as in: level == 3 becomes true");
  }

  private finish(requirement: Requirement): Meaning {
    const { lexer } = this;
    lexer.accept(".");
    if (lexer.peek().kind !== "end" && !lexer.is(";")) throw this.nearMiss("the end of the sentence");
    const misreading = misreadingOf(requirement, this.formulas.bracketed);
    if (misreading) throw lexer.error(misreading.reason, misreading.remedy, this.start);
    return meaningOf(requirement);
  }

  private atKeyword(keyword: string, distance: number): boolean {
    const { lexer } = this;
    const isBeforeOperand = lexer.is(keyword, distance) && startsOperand(lexer, distance + 1);
    return isBeforeOperand && !CONTINUATIONS.some((word) => lexer.is(word, distance + 1));
  }

  /** Whether this word, perhaps with a capital, stands before an operand, where it cannot be a name. */
  private leads(word: string): boolean {
    const { lexer } = this;
    const isWord = lexer.is(word) || lexer.is(word[0].toUpperCase() + word.slice(1));
    return (
      isWord && (startsOperand(lexer, 1) || (lexer.is("release", 1) && CONTINUATIONS.includes(lexer.peek(2).text)))
    );
  }

  private takeLead(word: string): boolean {
    const found = this.leads(word);
    if (found) this.lexer.next();
    return found;
  }

  private expect(text: string): void {
    if (!this.lexer.accept(text)) throw this.nearMiss(`"${text}"`);
  }

  private line(): string {
    return this.lexer.source.lines[this.start.line].slice(this.start.column);
  }

  private nearMiss(expected: string): DtgError {
    return this.lexer.unexpected(expected, `the nearest sentence is: ${nearestSentence(this.line())}`);
  }
}
