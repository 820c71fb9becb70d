// The tokens of Tina's .net format. A name is letters, digits, _ and ', or any text in braces.
import { DtgError, type Place } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import { placeIn, rangeIn, type Source } from "../../syntax/source.js";

export interface TinaToken {
  readonly kind: "keyword" | "name" | "symbol" | "end";
  readonly text: string;
  readonly place: Place;
}

const KEYWORDS = ["net", "tr", "pl", "pr", "lb", "nt"];
const BLANK = /[\s\u200b]*(?:#.*)?/y;
const WORD = /[\p{L}\p{M}\p{N}_']+/uy;
const SYMBOL = /->|\?-|!-|[[\](),:*?!<>]/y;

export class Tokens {
  private line = 0;
  private column = 0;
  private count = 0;
  private lastEnd: Place;
  ahead: TinaToken;

  constructor(private readonly source: Source) {
    this.lastEnd = placeIn(source, 0, 0);
    this.ahead = this.scan();
  }

  next(): TinaToken {
    const token = this.ahead;
    this.lastEnd = placeIn(this.source, Math.min(this.line, this.source.lines.length - 1), this.column);
    this.ahead = this.scan();
    return token;
  }

  atName(): boolean {
    return this.ahead.kind === "name";
  }

  at(...symbols: string[]): boolean {
    return this.ahead.kind === "symbol" && symbols.includes(this.ahead.text);
  }

  accept(symbol: string): boolean {
    return this.at(symbol) && this.next() !== undefined;
  }

  expect(symbols: string[], remedy: string): string {
    if (this.at(...symbols)) return this.next().text;
    throw this.unexpected(symbols.map(quote).join(" or "), remedy);
  }

  name(what: string): TinaToken {
    if (this.atName()) return this.next();
    const { kind, text, place } = this.ahead;
    const isReserved = kind === "keyword" && place.line === this.lastEnd.line;
    throw this.unexpected(what, isReserved ? `${text} is a keyword: write {${text}}` : "add it");
  }

  /** Points at the end of the declaration if it is that which comes too soon. */
  private unexpected(expected: string, remedy: string): DtgError {
    const { text, kind, place } = this.ahead;
    const hasEnded = kind === "end" || place.line !== this.lastEnd.line;
    return new DtgError("syntax", `expected ${expected}, found ${hasEnded ? "the end of the line" : quote(text)}`, {
      place: hasEnded ? this.lastEnd : place,
      remedy,
    });
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.column;
    const text = pattern.exec(this.source.lines[this.line])?.[0];
    this.column += text?.length ?? 0;
    return text;
  }

  private scan(): TinaToken {
    const { lines } = this.source;
    for (; this.line < lines.length; this.line++, this.column = 0) {
      this.take(BLANK);
      if (this.column >= lines[this.line].length) continue;
      const { line, column } = this;
      const token = this.token(placeIn(this.source, line, column));
      return this.line === line ? { ...token, place: rangeIn(this.source, line, column, this.column) } : token;
    }
    return { kind: "end", text: "", place: this.lastEnd };
  }

  private token(place: Place): TinaToken {
    if (++this.count > LIMITS.tokens) throw pastLimit("too many tokens", LIMITS.tokens, "make the net smaller", place);
    const word = this.take(WORD);
    if (word) return { kind: KEYWORDS.includes(word) ? "keyword" : "name", text: word, place };
    const symbol = this.take(SYMBOL);
    if (symbol) return { kind: "symbol", text: symbol, place };
    const rest = this.source.lines[this.line].slice(this.column);
    if (rest[0] === "{") return { kind: "name", text: this.braced(place), place };
    throw new DtgError("syntax", `unexpected character ${quote(String.fromCodePoint(rest.codePointAt(0) ?? 0))}`, {
      place,
      remedy: /^[.-]\d/.test(rest)
        ? "numbers are whole and not negative, and a name with this character goes in braces"
        : "put a name with such a character in braces, as in {gate.1}",
    });
  }

  /** Only a note may run over a line that starts a declaration, so that a forgotten brace swallows none. */
  private braced(place: Place): string {
    const { lines } = this.source;
    const isNote = /^\s*nt\s/.test(lines[this.line]);
    let text = "";
    for (this.column++; this.line < lines.length; this.line++, this.column = 0) {
      const line = lines[this.line];
      while (this.column < line.length) {
        const character = line[this.column++];
        if (character === "}") return text;
        text += character === "\\" && /[{}\\]/.test(line[this.column] ?? "") ? line[this.column++] : character;
      }
      if (!isNote && KEYWORDS.includes(lines[this.line + 1]?.trim().split(/\s/)[0])) break;
      text += "\n";
    }
    throw new DtgError("syntax", "this brace is never closed", { place, remedy: "add a }" });
  }
}
