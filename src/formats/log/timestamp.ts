// Dates and times of day: ISO 8601, and what spreadsheets make of it.
//   [DATE (T | space)] hh:mm[:ss[.fraction]] [AM | PM] [Z | UTC | GMT] [(+ | -) hh[[:]mm]],  or a DATE alone
//   DATE is year-month-day, day.month.year, or with --date-order any other; its marks are - / or .
import { latin1Bytes } from "../../base/bytes.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import { Decimal, isDigit } from "./numeral.js";
import type { LogOptions } from "./options.js";

const [SPACE, PLUS, COMMA, MINUS, POINT, SLASH, COLON] = latin1Bytes(" +,-./:");
const DAY = 86_400;

/** The parts are seconds: since 1970 if there is a date, and otherwise since midnight. */
export class Timestamps extends Decimal {
  hasDate = false;
  hasSeconds = false;
  hasZone = false;
  /** At which the last date began. */
  midnight = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private start = 0;
  private at = 0;
  private end = 0;
  /** Of the number last read. */
  private digits = 0;
  /** The last date, as yyyymmdd. */
  private date = -1;

  constructor(private readonly order: LogOptions["dateOrder"]) {
    super();
  }

  /** Says whether the cell is a date, a time of day, or both. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    this.bytes = bytes;
    this.start = this.at = start;
    this.end = end;
    this.fraction = 0;
    this.isCut = this.hasSeconds = this.hasZone = false;
    let hour = this.number();
    this.hasDate = this.next() !== COLON;
    if (this.hasDate) {
      if (!this.readDate(hour)) return false;
      this.whole = this.midnight;
      if (this.at === end) return true;
      this.accept(COMMA);
      if (!this.acceptWord("t") && !this.accept(SPACE)) return false;
      hour = this.number();
    }
    this.whole = (this.hasDate ? this.midnight : 0) + this.timeOfDay(hour) - this.zone();
    return this.at === end && !Number.isNaN(this.whole);
  }

  private readDate(first: number): boolean {
    const isYearFirst = this.digits === 4;
    const mark = this.next();
    if (mark !== MINUS && mark !== SLASH && mark !== POINT) return false;
    this.at++;
    const second = this.number();
    const third = this.accept(mark) ? this.number() : Number.NaN;
    if (Number.isNaN(first + second + third)) return false;
    if (isYearFirst) return this.setDate(first, second, third);
    if (this.digits !== 4 && this.digits !== 2) return false;
    const order = this.order ?? (mark === POINT && this.digits === 4 ? "dmy" : undefined);
    if (!order) {
      const text = quote(textOf(this.bytes, this.start, this.end));
      throw new DtgError("model", `dates such as ${text} can have the day or the month first`, {
        remedy: "give --date-order dmy or --date-order mdy, or write dates as 2025-01-31",
      });
    }
    const year = this.digits === 2 ? 2000 + third : third;
    return order === "dmy" ? this.setDate(year, second, first) : this.setDate(year, first, second);
  }

  private setDate(year: number, month: number, day: number): boolean {
    if (month < 1 || month > 12 || day > 31) return false;
    const date = year * 10_000 + month * 100 + day;
    if (date === this.date) return true;
    const moment = new Date(0);
    this.midnight = moment.setUTCFullYear(year, month - 1, day) / 1000;
    this.date = date;
    return moment.getUTCDate() === day;
  }

  /** NaN if there is none. Without a date, hours may run past a day, as a stopwatch's do. */
  private timeOfDay(hour: number): number {
    const minute = this.accept(COLON) ? this.sixtieths() : Number.NaN;
    this.hasSeconds = this.accept(COLON);
    const second = this.hasSeconds ? this.sixtieths() : 0;
    if (this.hasSeconds && (this.accept(POINT) || this.accept(COMMA)))
      this.at = this.readFraction(this.bytes, this.at, this.end);
    this.accept(SPACE);
    const isAfternoon = this.acceptWord("pm");
    const hasHalf = isAfternoon || this.acceptWord("am");
    const seconds = (hasHalf ? (hour % 12) + (isAfternoon ? 12 : 0) : hour) * 3600 + minute * 60 + second;
    return (hasHalf && hour > 12) || (this.hasDate && seconds > DAY) ? Number.NaN : seconds;
  }

  /** In seconds ahead of UTC. */
  private zone(): number {
    this.accept(SPACE);
    this.hasZone = this.acceptWord("z") || this.acceptWord("utc") || this.acceptWord("gmt");
    const sign = this.accept(PLUS) ? 1 : this.accept(MINUS) ? -1 : 0;
    if (sign === 0) return 0;
    this.hasZone = true;
    const first = this.number();
    const isJoined = this.digits === 4;
    const hours = isJoined ? Math.floor(first / 100) : first;
    const minutes = isJoined ? first % 100 : this.accept(COLON) ? this.sixtieths() : 0;
    return hours < 24 && minutes < 60 ? sign * (hours * 3600 + minutes * 60) : Number.NaN;
  }

  private sixtieths(): number {
    const value = this.number();
    return this.digits === 2 && value < 60 ? value : Number.NaN;
  }

  private number(): number {
    const { bytes, end } = this;
    let { at } = this;
    let value = 0;
    for (; at < end && isDigit(bytes[at]); at++) value = value * 10 + bytes[at] - 48;
    this.digits = at - this.at;
    this.at = at;
    return this.digits > 0 && this.digits <= 6 ? value : Number.NaN;
  }

  private next(): number {
    return this.at < this.end ? this.bytes[this.at] : -1;
  }

  private accept(byte: number): boolean {
    if (this.next() !== byte) return false;
    this.at++;
    return true;
  }

  private acceptWord(word: string): boolean {
    if (this.at + word.length > this.end) return false;
    for (let at = 0; at < word.length; at++) if ((this.bytes[this.at + at] | 32) !== word.charCodeAt(at)) return false;
    this.at += word.length;
    return true;
  }
}
