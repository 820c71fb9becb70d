import { DtgError, type DtgErrorCode, type Place } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { quote } from "../../base/text.js";
import { unescapeText } from "../../syntax/literals.js";

const LF = 10;
const CR = 13;
const QUOTE = 34;
const BACKSLASH = 92;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;

/** A table of the bytes that end a bare word. Space and the control characters always do. */
export function wordEnds(characters: string): Uint8Array {
  const table = new Uint8Array(256).fill(1, 0, 33);
  for (const character of characters) table[character.charCodeAt(0)] = 1;
  return table;
}

export function textOf(bytes: Uint8Array, start: number, end: number): string {
  return host.textOf(bytes, start, end);
}

/** A cursor in one line of bytes, which always has its line end. A word it reads is a range of bytes, not a string. */
export class Line {
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  lineStart = 0;
  number = 0;
  /** The last word read. */
  word: Uint8Array = this.bytes;
  start = 0;
  end = 0;

  constructor(readonly file: string) {}

  /** Skips blanks, and returns the next byte. */
  peek(): number {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] === 32 || bytes[at] === 9) at++;
    this.at = at;
    return bytes[at];
  }

  atEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR;
  }

  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(character: string, remedy: string): void {
    if (!this.accept(character.charCodeAt(0))) throw this.unexpected(`"${character}"`, remedy);
  }

  /** Reads a quoted word, or a bare one up to a byte in `ends` or to `->`. Says whether there was one. */
  readWord(ends: Uint8Array): boolean {
    if (this.peek() === QUOTE) return this.readQuoted();
    const { bytes } = this;
    let { at } = this;
    while (ends[bytes[at]] === 0 && !(bytes[at] === 45 && bytes[at + 1] === 62)) at++;
    this.setWord(bytes, this.at, at);
    this.at = at;
    return at > this.start;
  }

  setWord(word: Uint8Array, start: number, end: number): void {
    this.word = word;
    this.start = start;
    this.end = end;
  }

  wordText(): string {
    return textOf(this.word, this.start, this.end);
  }

  /** Whether the last word is this lower-case keyword, in any case. */
  wordIs(keyword: string): boolean {
    if (this.end - this.start !== keyword.length) return false;
    for (let at = 0; at < keyword.length; at++)
      if ((this.word[this.start + at] | 32) !== keyword.charCodeAt(at)) return false;
    return true;
  }

  /** Reads a number in any decimal spelling, or gives NaN. */
  readNumber(): number {
    this.peek();
    const { bytes } = this;
    let { at } = this;
    let value = 0;
    for (; (bytes[at] - 48) >>> 0 < 10; at++) value = value * 10 + bytes[at] - 48;
    if (at > this.at && bytes[at] !== 46 && (bytes[at] | 32) !== 101) {
      this.at = at;
      return value;
    }
    const match = NUMBER.exec(textOf(bytes, this.at, this.lineEnd(this.at + 400)));
    this.at += match?.[0].length ?? 0;
    return Number(match?.[0]);
  }

  /** The rest of the line, which the cursor then has passed. */
  rest(): string {
    const start = this.at;
    this.at = this.lineEnd();
    return textOf(this.bytes, start, this.at);
  }

  nextLine(): void {
    const end = this.lineEnd();
    this.at = end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
  }

  place(withColumn = true): Place {
    const { file, number, bytes, lineStart, at } = this;
    const text = textOf(bytes, lineStart, this.lineEnd(at + 200));
    return { file, line: number, text, column: withColumn ? textOf(bytes, lineStart, at).length + 1 : undefined };
  }

  error(reason: string, remedy: string, code: DtgErrorCode = "syntax"): DtgError {
    return new DtgError(code, reason, { place: this.place(), remedy });
  }

  unexpected(expected: string, remedy: string): DtgError {
    const found = this.atEnd() ? "the end of the line" : quote(textOf(this.bytes, this.at, this.lineEnd(this.at + 20)));
    return this.error(`expected ${expected}, found ${found}`, remedy);
  }

  lineEnd(limit = Infinity): number {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] !== LF && bytes[at] !== CR && at < limit) at++;
    return at;
  }

  private readQuoted(): boolean {
    const { bytes } = this;
    let hasEscape = false;
    let at = this.at + 1;
    for (; bytes[at] !== QUOTE; at++) {
      if (bytes[at] === BACKSLASH) [hasEscape, at] = [true, at + 1];
      if (bytes[at] === LF || bytes[at] === CR)
        throw this.error("this quote is never closed", 'add a " on the same line');
    }
    const word = hasEscape ? host.bytesOf(unescapeText(textOf(bytes, this.at + 1, at))) : undefined;
    if (word) this.setWord(word, 0, word.length);
    else this.setWord(bytes, this.at + 1, at);
    this.at = at + 1;
    return true;
  }
}
