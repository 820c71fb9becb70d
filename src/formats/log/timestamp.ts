// Dates and times of day. The usual form is read directly, and any other by a format; see time-format.ts.
//   [DATE (T | space)] hh:mm[:ss[.fraction]] [AM | PM] [ZONE],  or a DATE alone
//   DATE is year-month-day, day.month.year, or with --date-order any other; its marks are - / or .
import { latin1Bytes } from "../../base/bytes.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import { Calendar, DAY, fullYear } from "./calendar.js";
import { COLON, COMMA, Cursor, MINUS, POINT, SLASH, SPACE, wordCode } from "./cursor.js";
import { Decimal, PLACES, POWERS } from "./numeral.js";
import type { LogOptions } from "./options.js";
import { type FormatPiece, knownFormats, type TimeFormat, WIDTHS } from "./time-format.js";
import { Zones } from "./zones.js";

const [OPEN_LIST, CLOSE_LIST] = latin1Bytes("[]");

/** From a name, or its first three or four letters, to its number. */
function numbered(names: string): Map<number, number> {
  const forms = (name: string): number[] => [name, name.slice(0, 3), name.slice(0, 4)].map(wordCode);
  return new Map(names.split(" ").flatMap((name, at) => forms(name).map((code) => [code, at + 1])));
}

const MONTHS = numbered("January February March April May June July August September October November December");
const WEEKDAYS = numbered("Monday Tuesday Wednesday Thursday Friday Saturday Sunday");

export function isMonthName(text: string): boolean {
  return /^[a-z]+$/i.test(text) && MONTHS.has(wordCode(text));
}

/** The parts are seconds: since 1970 if there is a date, and otherwise since midnight. */
export class Timestamps extends Decimal {
  hasDate = false;
  hasClock = false;
  hasZone = false;
  /** Whether it is two numbers, such as 12:30, that no format explains. */
  lacksSeconds = false;
  /** At which the last date began. */
  midnight = 0;
  private readonly cursor = new Cursor();
  private readonly zones = new Zones();
  private readonly calendar: Calendar;
  private start = 0;
  /** The user's, or else the known one that the last cell had. */
  private format: TimeFormat | undefined;
  private known: readonly TimeFormat[] | undefined;
  /** The fields of the cell, which are -1 until they are read. */
  private year = -1;
  private month = -1;
  private week = -1;
  private day = -1;
  private hour = -1;
  private minute = -1;
  private second = -1;
  /** 0 for AM and 12 for PM. */
  private half = -1;
  private offset = 0;

  constructor(
    private readonly order: LogOptions["dateOrder"],
    private readonly warn: (text: string) => void,
    private readonly given?: TimeFormat,
  ) {
    super();
    this.calendar = new Calendar(warn);
    this.format = given;
  }

  /** Says whether the cell is a date, a time of day, or both. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const isBracketed = !this.given && bytes[start] === OPEN_LIST && bytes[end - 1] === CLOSE_LIST;
    this.cursor.bytes = bytes;
    this.start = isBracketed ? start + 1 : start;
    this.cursor.end = isBracketed ? end - 1 : end;
    if (this.format && this.readAs(this.format)) return true;
    if (this.given) return false;
    this.format = undefined;
    if (this.readUsual()) return true;
    this.known ??= knownFormats(this.order);
    this.format = this.known.find((format) => this.readAs(format));
    return this.format !== undefined;
  }

  private restart(): void {
    this.cursor.at = this.start;
    this.year = this.month = this.week = this.day = this.hour = this.minute = this.second = this.half = -1;
    this.fraction = this.offset = 0;
    this.isCut = this.hasZone = this.lacksSeconds = false;
  }

  private readUsual(): boolean {
    const { cursor } = this;
    this.restart();
    let hour = cursor.number();
    if (cursor.next() !== COLON) {
      if (!this.readDate(hour)) return false;
      if (cursor.at === cursor.end) return this.settle();
      cursor.accept(COMMA);
      if (!cursor.acceptWord("t") && !cursor.accept(SPACE)) return false;
      hour = cursor.number();
    }
    if (!this.readClock(hour)) return false;
    this.lacksSeconds = this.second < 0;
    return this.readZone() && this.settle();
  }

  private readDate(first: number): boolean {
    const { cursor } = this;
    const firstDigits = cursor.digits;
    const mark = cursor.next();
    if (mark !== MINUS && mark !== SLASH && mark !== POINT) return false;
    cursor.at++;
    const second = cursor.number();
    const third = cursor.accept(mark) ? cursor.number() : Number.NaN;
    if (Number.isNaN(first + second + third)) return false;
    if (firstDigits === 4) return this.setDate(first, second, third);
    if (this.order === "ymd") return firstDigits === 2 && this.setDate(fullYear(first), second, third);
    if (cursor.digits !== 4 && cursor.digits !== 2) return false;
    const order = this.order ?? (mark === POINT && cursor.digits === 4 ? "dmy" : undefined);
    if (!order) {
      const text = quote(textOf(cursor.bytes, this.start, cursor.end));
      throw new DtgError("model", `dates such as ${text} can have the day or the month first`, {
        remedy: "give --date-order dmy, mdy or ymd, or write dates as 2025-01-31",
      });
    }
    const year = cursor.digits === 2 ? fullYear(third) : third;
    return order === "dmy" ? this.setDate(year, second, first) : this.setDate(year, first, second);
  }

  private setDate(year: number, month: number, day: number): true {
    this.year = year;
    this.month = month;
    this.day = day;
    return true;
  }

  private readClock(hour: number): boolean {
    const { cursor } = this;
    this.hour = hour;
    if (!cursor.accept(COLON)) return false;
    this.minute = cursor.number();
    if (cursor.digits !== 2) return false;
    if (cursor.accept(COLON)) {
      this.second = cursor.number();
      if (cursor.digits !== 2) return false;
      this.acceptFraction();
    }
    const { at } = cursor;
    cursor.accept(SPACE);
    if (!this.readHalf()) cursor.at = at;
    return true;
  }

  private acceptFraction(): void {
    const { cursor } = this;
    if (cursor.accept(POINT) || cursor.accept(COMMA))
      cursor.at = this.readFraction(cursor.bytes, cursor.at, cursor.end);
  }

  private readHalf(): boolean {
    this.half = this.cursor.acceptWord("pm") ? 12 : this.cursor.acceptWord("am") ? 0 : -1;
    return this.half >= 0;
  }

  private readZone(): true {
    if (this.hasZone || this.cursor.at === this.cursor.end) return true;
    this.offset = this.zones.read(this.cursor);
    this.hasZone = this.zones.isGiven;
    return true;
  }

  private readAs(format: TimeFormat): boolean {
    this.restart();
    for (let at = 0; at < format.length; at++) if (!this.readPart(format, at)) return false;
    return this.settle();
  }

  private readPart(format: TimeFormat, at: number): boolean {
    const { cursor } = this;
    const part = format[at];
    if (typeof part === "number") {
      if (!cursor.accept(part)) return false;
      if (part === SPACE && format[at + 1] !== SPACE) cursor.skipSpaces();
      return true;
    }
    switch (part) {
      case "a":
        return WEEKDAYS.has(cursor.word());
      case "b":
        this.month = MONTHS.get(cursor.word()) ?? -1;
        return this.month > 0;
      case "f": {
        const start = cursor.at;
        cursor.at = this.readFraction(cursor.bytes, start, cursor.end);
        return cursor.at > start;
      }
      case "p":
        return this.readHalf();
      case "z":
        return this.readZone();
      case "T":
        return this.readClock(cursor.number());
    }
    const value = cursor.number(WIDTHS[part]);
    // Where numbers touch, only their widths tell them apart.
    const isFixed =
      isNumber(format[at - 1]) || isNumber(format[at + 1]) || "YGy".includes(part) || (!this.given && part !== "d");
    if (cursor.digits < (isFixed ? WIDTHS[part] : 1)) return false;
    this.setField(part, value);
    // As in ISO 8601, the last part of a time of day may have a fraction.
    if ((at + 1 === format.length || format[at + 1] === "z") && "HMS".includes(part)) this.acceptFraction();
    return true;
  }

  private setField(directive: string, value: number): void {
    if (directive === "Y" || directive === "G") this.year = value;
    else if (directive === "y") this.year = fullYear(value);
    else if (directive === "m") this.month = value;
    else if (directive === "V") this.week = value;
    else if (directive === "H" || directive === "I") this.hour = value;
    else if (directive === "M") this.minute = value;
    else if (directive === "S") this.second = value;
    else if (directive === "L") this.fraction = value * POWERS[PLACES - 3];
    else this.day = value;
  }

  /** From the fields to seconds. Says whether they are the whole cell, and a time that exists. */
  private settle(): boolean {
    if (this.cursor.at < this.cursor.end) return false;
    this.hasDate = this.day >= 0;
    this.hasClock = this.hour >= 0 || this.second >= 0;
    const seconds = this.secondsOfDay();
    // Without a date, hours may run past a day, as a stopwatch's do.
    if (Number.isNaN(seconds + this.hour) || (this.hasDate && seconds > DAY)) return false;
    if (this.hasDate) this.midnight = this.startOfDate();
    this.whole = (this.hasDate ? this.midnight : 0) + seconds - this.offset;
    return !Number.isNaN(this.whole);
  }

  private startOfDate(): number {
    const { calendar, year, month, week, day } = this;
    if (week >= 0) return calendar.ofWeek(year, week, day);
    if (year < 0) return month < 0 ? day * DAY : calendar.withoutYear(month, day);
    return month < 0 ? calendar.ofYear(year, day) : calendar.ofMonth(year, month, day);
  }

  private secondsOfDay(): number {
    const { hour, minute, second, half } = this;
    // In some zones a leap second ends a quarter of an hour.
    const isLeap = second === 60 && minute % 15 === 14;
    if (minute > 59 || (second > 59 && !isLeap) || (half >= 0 && hour > 12)) return Number.NaN;
    if (isLeap) {
      this.warn("a leap second takes no time, as in Unix time");
      this.fraction = 0;
    }
    const hours = half >= 0 ? (hour % 12) + half : Math.max(0, hour);
    const seconds = hours * 3600 + Math.max(0, minute) * 60;
    return seconds + (second >= 0 ? second : this.scaleFraction(minute >= 0 ? 60 : 3600));
  }

  /** Turns the fraction of a minute or an hour into seconds, and returns the whole ones. */
  private scaleFraction(seconds: number): number {
    if (this.fraction === 0) return 0;
    const [scaled, one] = [BigInt(this.fraction) * BigInt(seconds), BigInt(POWERS[PLACES])];
    this.fraction = Number(scaled % one);
    return Number(scaled / one);
  }
}

function isNumber(part: FormatPiece | undefined): boolean {
  return typeof part === "string" && part in WIDTHS;
}
