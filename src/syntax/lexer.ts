// A parser's view of the tokens: looking ahead, taking them, refusing them, and the limits on their number and nesting.
import { DtgError, type Place } from "../base/errors.js";
import { LIMITS, pastLimit } from "../base/limits.js";
import { quote } from "../base/text.js";
import { type Dialect, Scanner, type Token } from "./scanner.js";
import { rangeIn, type Source } from "./source.js";

export type { Dialect, Token };

/** Reads the lines `first` to `last` of a source, making tokens only as the parser asks for them. */
export class Lexer {
  /** The last token that was taken. */
  previous: Token | undefined;
  private readonly scanner: Scanner;
  private ahead: Token[] = [];
  private head = 0;
  private taken = 0;
  private depth = 0;
  private deepest = 0;

  constructor(
    readonly source: Source,
    dialect: Dialect,
    first = 0,
    last = source.lines.length - 1,
  ) {
    this.scanner = new Scanner(source, dialect, first, last);
  }

  /** The last line to read, which an open comment or bracket may have moved. */
  get last(): number {
    return this.scanner.last;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= this.head + distance) this.ahead.push(this.scanner.scan());
    return this.ahead[this.head + distance];
  }

  next(): Token {
    const token = this.peek();
    this.previous = token;
    if (++this.head > 64) [this.ahead, this.head] = [this.ahead.slice(this.head), 0];
    if (++this.taken > LIMITS.tokens)
      throw pastLimit("too many tokens", LIMITS.tokens, "split the text", this.place(token));
    return token;
  }

  /** Whether a token is this word or symbol. */
  is(text: string, distance = 0): boolean {
    const token = this.peek(distance);
    return token.text === text && token.kind !== "string";
  }

  accept(text: string): boolean {
    const found = this.is(text);
    if (found) this.next();
    return found;
  }

  expect(text: string, remedy?: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`, remedy);
  }

  expectWord(what: string): string {
    if (this.peek().kind !== "word") throw this.unexpected(what);
    return this.next().text;
  }

  /** Items separated by commas, up to and including `closing`. */
  listUntil<T>(closing: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closing)) {
      if (items.length > 0) this.expect(",", `put "," or "${closing}" here`);
      items.push(item());
    }
    return items;
  }

  /** See `Scanner.rawText`. No token may have been looked at since the last that was taken. */
  rawText(pattern: RegExp): string {
    return this.scanner.rawText(pattern);
  }

  /** From a token to the last that was taken, on one line. */
  textSince(start: Token): string {
    return this.scanner.textBetween(start, this.previous ?? start);
  }

  place(token: Token = this.peek()): Place {
    return rangeIn(this.source, token.line, token.column, token.end);
  }

  error(reason: string, remedy?: string, token: Token = this.peek()): DtgError {
    return new DtgError("syntax", reason, { place: this.place(token), remedy });
  }

  unsupported(what: string, remedy: string): DtgError {
    return this.error(`${what} is not supported`, remedy);
  }

  unexpected(expected: string, remedy = `put ${expected} here, or look for a slip just before`): DtgError {
    const token = this.peek();
    return this.error(`expected ${expected}, found ${token.kind === "end" ? "the end" : quote(token.text)}`, remedy);
  }

  /** Runs a parsing step one level down, or with 0 beside the last. Levels are limited, so that no stack overflows. */
  nested<T>(parse: () => T, levels = 1): T {
    const deepest = this.descend(levels);
    return this.ascend(parse(), deepest, levels);
  }

  /** The halves of `nested`, for steps that every level has, whose frames would otherwise fill the stack. */
  descend(levels = 1): number {
    const { deepest } = this;
    this.depth += levels;
    this.deepest = this.depth - 1;
    this.wrap();
    return deepest;
  }

  ascend<T>(parsed: T, deepest: number, levels = 1): T {
    this.depth -= levels;
    this.deepest = Math.max(deepest, this.deepest);
    return parsed;
  }

  /** Notes that what this step has parsed so far has become an operand, and so lies a level deeper. */
  wrap(): void {
    if (++this.deepest <= LIMITS.nesting) return;
    throw pastLimit("nested too deeply", LIMITS.nesting, "write it with fewer levels", this.place());
  }
}
