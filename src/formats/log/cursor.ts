import { latin1Bytes } from "../../base/bytes.js";
import { isDigit } from "./numeral.js";

export const [SPACE, PLUS, COMMA, MINUS, POINT, SLASH, COLON] = latin1Bytes(" +,-./:");

function isLetter(byte: number): boolean {
  return ((byte | 32) - 97) >>> 0 < 26;
}

/** A place in one cell's bytes. */
export class Cursor {
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  end = 0;
  /** Of the number last read. */
  digits = 0;

  /** NaN if there is none. */
  number(mostDigits = 6): number {
    const { bytes } = this;
    let { at } = this;
    const end = Math.min(this.end, at + mostDigits);
    let value = 0;
    for (; at < end && isDigit(bytes[at]); at++) value = value * 10 + bytes[at] - 48;
    this.digits = at - this.at;
    this.at = at;
    return this.digits > 0 ? value : Number.NaN;
  }

  next(): number {
    return this.at < this.end ? this.bytes[this.at] : -1;
  }

  accept(byte: number): boolean {
    if (this.next() !== byte) return false;
    this.at++;
    return true;
  }

  skipSpaces(): void {
    while (this.next() === SPACE) this.at++;
  }

  /** In either case. */
  acceptWord(word: string): boolean {
    if (this.at + word.length > this.end) return false;
    for (let at = 0; at < word.length; at++) if ((this.bytes[this.at + at] | 32) !== word.charCodeAt(at)) return false;
    this.at += word.length;
    return true;
  }

  /** The letters that come next, as their `wordCode`; 0 if there are none. */
  word(): number {
    let code = 0;
    while (isLetter(this.next())) code = code * 32 + (this.bytes[this.at++] & 31);
    return code;
  }
}

/** A short word as a number, so that it can be looked up without making a string. */
export function wordCode(word: string): number {
  return [...word].reduce((code, letter) => code * 32 + (letter.charCodeAt(0) & 31), 0);
}
