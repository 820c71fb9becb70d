// Decimal numbers as people and spreadsheets write them, read from bytes without loss.
import { latin1Bytes } from "../../base/bytes.js";
import { quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import type { LogOptions } from "./options.js";

const [PLUS, COMMA, MINUS, POINT, ZERO, LETTER_E] = latin1Bytes("+,-.0e");

/** So many digits are exact in a double. */
export const PLACES = 15;
export const POWERS: readonly number[] = Array.from({ length: PLACES + 1 }, (_, power) => Number(`1e${power}`));

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

/** `high * 10^15 + whole + fraction / 10^15`, in which each part is whole, and so exact. */
export class Decimal {
  high = 0;
  whole = 0;
  fraction = 0;
  /** Whether a digit other than 0 lies beyond the fraction. */
  isCut = false;

  /** Returns where the digits end. */
  readFraction(bytes: Uint8Array, start: number, end: number): number {
    let at = start;
    let fraction = 0;
    for (; at < end && at - start < PLACES && isDigit(bytes[at]); at++) fraction = fraction * 10 + (bytes[at] - ZERO);
    this.fraction = fraction * POWERS[PLACES - (at - start)];
    for (; at < end && isDigit(bytes[at]); at++) this.isCut ||= bytes[at] !== ZERO;
    return at;
  }
}

export interface Notation extends Pick<LogOptions, "decimalMark"> {
  /** As in a table with semicolons, which comes from where 1.250 can be over a thousand. */
  readonly pointMayGroup?: boolean;
}

/** The same number without its exponent. */
function withoutExponent(text: string): string | undefined {
  const [, sign, whole, fraction = "", exponent] = /^([-+]?)(\d*)(?:[.,](\d*))?e([-+]?\d{1,3})$/i.exec(text) ?? [];
  if (exponent === undefined) return undefined;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, "0");
  return `${sign}${digits.slice(0, Math.max(1, point))}.${digits.slice(Math.max(1, point))}0`;
}

/** Reads the numbers of one column. The parts are those of the last number's magnitude. */
export class Numerals extends Decimal {
  isNegative = false;
  /** Whether the last number was written with a decimal mark or an exponent. */
  hasMark = false;
  hasExponent = false;
  private places = 0;
  /** For the comma and the point: the first number that could be read in two ways, or null once one has shown the way. */
  private readonly ambiguous: (string | null | undefined)[] = [undefined, undefined];
  private readonly groupMark: number;

  constructor(private readonly notation: Notation) {
    super();
    this.groupMark = notation.decimalMark ? { point: COMMA, comma: POINT }[notation.decimalMark] : -1;
  }

  /** Says whether the cell is a number. */
  read(bytes: Uint8Array, start: number, end: number, line: number, groupMark = this.groupMark): boolean {
    this.isNegative = bytes[start] === MINUS;
    const first = this.isNegative || bytes[start] === PLUS ? start + 1 : start;
    const markAt = this.readWhole(bytes, first, end, groupMark);
    const mark = bytes[markAt];
    this.fraction = 0;
    this.isCut = this.hasExponent = false;
    this.hasMark = markAt < end && (mark === POINT || mark === COMMA) && mark !== groupMark;
    const at = this.hasMark ? this.readFraction(bytes, markAt + 1, end) : markAt;
    this.places = this.hasMark ? at - markAt - 1 : 0;
    if (markAt === first && this.places === 0) return false;
    if (at < end) return (bytes[at] | 32) === LETTER_E && this.readExponent(textOf(bytes, start, end), line);
    if (!this.hasMark || this.groupMark >= 0 || (mark === POINT && !this.notation.pointMayGroup)) return true;
    const which = Number(mark === POINT);
    if (this.places !== 3 || this.whole === 0 || markAt - first > 3) this.ambiguous[which] = null;
    else if (this.ambiguous[which] === undefined)
      this.ambiguous[which] = `${quote(textOf(bytes, start, end))} in line ${line}`;
    return true;
  }

  /** The double nearest to the number last read, which must be this cell. */
  value(bytes: Uint8Array, start: number, end: number): number {
    const { whole, places } = this;
    if (this.high === 0 && this.fraction === 0 && !this.isCut) return this.isNegative ? 0 - whole : whole;
    if (this.high === 0 && places <= PLACES && whole < POWERS[PLACES - places]) {
      const magnitude = (whole * POWERS[places] + this.fraction / POWERS[PLACES - places]) / POWERS[places];
      return this.isNegative ? -magnitude : magnitude;
    }
    const text = textOf(bytes, start, end);
    return Number(
      (this.groupMark < 0 ? text : text.replaceAll(String.fromCharCode(this.groupMark), "")).replace(",", "."),
    );
  }

  /** Set while no number of the column has shown whether its mark starts a fraction. */
  doubt(): string | undefined {
    const number = this.ambiguous.find(Boolean);
    return number ? `${number} could be a fraction or have a thousands separator` : undefined;
  }

  private readWhole(bytes: Uint8Array, first: number, end: number, groupMark: number): number {
    let at = first;
    let whole = 0;
    let high = 0;
    for (; at < end; at++) {
      if (isDigit(bytes[at])) {
        if (whole >= 1e14) {
          const top = Math.floor(whole / 1e14);
          high = high * 10 + top;
          whole -= top * 1e14;
        } else high *= 10;
        whole = whole * 10 + (bytes[at] - ZERO);
      } else if (bytes[at] !== groupMark || whole === 0 || !isGroup(bytes, at + 1, end)) break;
    }
    this.whole = whole;
    this.high = high;
    return at;
  }

  private readExponent(text: string, line: number): boolean {
    const plain = withoutExponent(text);
    if (plain === undefined) return false;
    const ambiguous = [...this.ambiguous];
    this.read(latin1Bytes(plain), 0, plain.length, line, -1);
    this.ambiguous.splice(0, 2, ...ambiguous);
    this.hasExponent = true;
    return true;
  }
}

function isGroup(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at - start === 3;
}

export const NAME_THE_MARK = "give --decimal-mark point or --decimal-mark comma";
