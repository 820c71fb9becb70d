// Cuts a source into tokens.
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import { matchAt, numberAt, unescapeText, wordAt } from "./literals.js";
import { placeIn, type Source } from "./source.js";

export interface Token {
  readonly kind: "word" | "number" | "string" | "symbol" | "end";
  /** For a string, without its quotes and escapes. */
  readonly text: string;
  readonly line: number;
  readonly column: number;
  /** The column just after it. */
  readonly end: number;
}

export interface Dialect {
  /** A sticky pattern for the operators and punctuation. */
  readonly symbols: RegExp;
  /** A sticky pattern for the names that are not written as Java's are. */
  readonly words?: RegExp;
  /** Whether `2.` and `.5` are numbers. */
  readonly barePoints?: boolean;
  /** Whether `#` starts a comment, as `//` and `/*` always do. */
  readonly hashComments?: boolean;
}

const SPELLINGS: Readonly<Record<string, string>> = {
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
  "¬": "!",
  "∧": "&&",
  "∨": "||",
  "→": "->",
  "↔": "<->",
  "−": "-",
  "⇒": "->",
  "⇔": "<->",
  "◇": "<>",
  "◊": "<>",
  "□": "[]",
};
const SPACE = /[\s\u200b]*/y;

/**
 * Reads the lines from `line` to `last`. A comment that runs on past `last` moves it, and so does an indented line
 * inside brackets.
 */
export class Scanner {
  private column = 0;
  private openBrackets = 0;
  private lastEnd = { line: 0, column: 0, end: 0 };
  /** For each line with a comment to its end, where that starts. */
  private readonly comments = new Map<number, number>();

  constructor(
    private readonly source: Source,
    private readonly dialect: Dialect,
    private line: number,
    public last: number,
  ) {}

  scan(): Token {
    if (!this.skipBlanks()) return { kind: "end", text: "", ...this.lastEnd };
    const { line, column } = this;
    const text = this.source.lines[line];
    const take = (kind: Token["kind"], length: number, value: string): Token => {
      this.column += length;
      this.lastEnd = { line, column: this.column, end: this.column };
      return { kind, text: value, line, column, end: this.column };
    };
    if (text[column] === '"' || text[column] === "“") {
      const end = this.stringEnd(text, column);
      return take("string", end + 1 - column, unescapeText(text.slice(column + 1, end)));
    }
    if (SPELLINGS[text[column]]) return take("symbol", 1, SPELLINGS[text[column]]);
    if (text[column] === "∞") return take("word", 1, "inf");
    const word = (this.dialect.words && matchAt(this.dialect.words, text, column)) || wordAt(text, column);
    if (word) return take("word", word.length, word);
    const number = numberAt(text, column, this.dialect.barePoints);
    if (number) return take("number", number.length, number);
    const symbol = matchAt(this.dialect.symbols, text, column);
    if (symbol?.length === 1) this.openBrackets += Number("([".includes(symbol)) - Number(")]".includes(symbol));
    if (symbol) return take("symbol", symbol.length, symbol);
    const character = String.fromCodePoint(text.codePointAt(column) ?? 0);
    throw this.errorHere(`unexpected character ${quote(character)}`, "remove it, or put the name in double quotes");
  }

  /** The text that a sticky pattern matches next, in place of tokens. It may go on over several lines. */
  rawText(pattern: RegExp): string {
    const pieces: string[] = [];
    while (this.skipBlanks()) {
      const piece = matchAt(pattern, this.source.lines[this.line], this.column);
      if (!piece) break;
      pieces.push(piece);
      this.column += piece.length;
    }
    return pieces.join(" ");
  }

  /** The text from one token to another, on one line and without line comments. */
  textBetween(start: Token, end: Token): string {
    const lines = this.source.lines.slice(start.line, end.line + 1).map((text, index) => {
      const line = start.line + index;
      return text.slice(index === 0 ? start.column : 0, line === end.line ? end.end : this.comments.get(line)).trim();
    });
    return lines.filter(Boolean).join(" ");
  }

  private stringEnd(text: string, start: number): number {
    const closing = text[start] === '"' ? '"' : "”";
    for (let at = start + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) if (text[at] === closing) return at;
    throw this.errorHere("this quote is never closed", 'add a " on the same line');
  }

  /** Moves to the next token, and says whether there is one. */
  private skipBlanks(): boolean {
    while (this.line <= this.last || this.continues()) {
      const text = this.source.lines[this.line];
      this.column += matchAt(SPACE, text, this.column)?.length ?? 0;
      if (text.startsWith("/*", this.column)) {
        this.skipBlockComment();
      } else if (this.column >= text.length || this.atLineComment(text)) {
        if (this.column < text.length) this.comments.set(this.line, this.column);
        this.line++;
        this.column = 0;
      } else {
        return true;
      }
    }
    return false;
  }

  private continues(): boolean {
    if (this.openBrackets <= 0 || !/^\s+\S/.test(this.source.lines[this.line] ?? "")) return false;
    this.last = this.line;
    return true;
  }

  private atLineComment(text: string): boolean {
    return text.startsWith("//", this.column) || (this.dialect.hashComments === true && text[this.column] === "#");
  }

  private skipBlockComment(): void {
    for (let line = this.line; line < this.source.lines.length; line++) {
      const end = this.source.lines[line].indexOf("*/", line === this.line ? this.column + 2 : 0);
      if (end < 0) continue;
      this.line = line;
      this.last = Math.max(this.last, line);
      this.column = end + 2;
      return;
    }
    throw this.errorHere("this comment is never closed", "add */");
  }

  private errorHere(reason: string, remedy: string): DtgError {
    return new DtgError("syntax", reason, { place: placeIn(this.source, this.line, this.column), remedy });
  }
}
