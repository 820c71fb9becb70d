// From a date to the second at which it begins, counted from 1970. That is NaN for a date that does not exist.
import { DtgError } from "../../base/errors.js";

export const DAY = 86_400;

/** Where dates without a year are counted from. It is a leap year, so that each of them exists. */
const LEAP_YEAR = 2000;

/** As POSIX reads two digits. */
export function fullYear(digits: number): number {
  return digits + (digits < 69 ? 2000 : 1900);
}

export class Calendar {
  /** The last date, as yyyymmdd, and its midnight. */
  private date = -1;
  private midnight = 0;
  /** For dates without a year: the last month, the years since the first row, and those of them with a 29 February. */
  private month = 0;
  private year = 0;
  private readonly isLeap = new Map<number, boolean>();
  private yearStart = 0;

  constructor(private readonly warn: (text: string) => void) {}

  ofMonth(year: number, month: number, day: number): number {
    if (!(month >= 1 && month <= 12 && day <= 31)) return Number.NaN;
    const date = year * 10_000 + month * 100 + day;
    if (date === this.date) return this.midnight;
    const moment = new Date(0);
    const midnight = moment.setUTCFullYear(year, month - 1, day) / 1000;
    this.date = date;
    this.midnight = moment.getUTCDate() === day ? midnight : Number.NaN;
    return this.midnight;
  }

  ofYear(year: number, day: number): number {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    return day >= 1 && day <= (isLeap ? 366 : 365) ? this.ofMonth(year, 1, 1) + (day - 1) * DAY : Number.NaN;
  }

  /** ISO 8601: a week starts on Monday, and belongs to the year of its Thursday. */
  ofWeek(year: number, week: number, weekday: number): number {
    // 1 January 1970 was a Thursday.
    const firstThursday = 1 + ((((-this.ofYear(year, 1) / DAY) % 7) + 7) % 7);
    const thursday = this.ofYear(year, firstThursday + 7 * (week - 1));
    return weekday >= 1 && weekday <= 7 ? thursday + (weekday - 4) * DAY : Number.NaN;
  }

  /** As in syslog. The year turns between December and January, and has a leap day only if a row shows it. */
  withoutYear(month: number, day: number): number {
    const midnight = this.ofMonth(LEAP_YEAR, month, day);
    if (Number.isNaN(midnight)) return midnight;
    if (month === 2 && day === 29) this.meetLeapDay();
    if (month !== this.month) this.enter(month);
    return this.yearStart + midnight - (month > 2 && !this.isLeap.get(this.year) ? DAY : 0);
  }

  private enter(month: number): void {
    const last = this.month;
    this.month = month;
    if (last === 12 && month === 1) this.yearStart += this.lengthOf(this.year++);
    if (last === 1 && month === 12) this.yearStart -= this.lengthOf(--this.year);
    if (last > 0) this.warnOfGuess(last, month);
    if (month > 2 && !this.isLeap.has(this.year)) this.isLeap.set(this.year, false);
  }

  private warnOfGuess(last: number, month: number): void {
    const warn = (guess: string): void => this.warn(`the dates have no year, so ${guess}`);
    if (Math.abs(month - last) === 11) {
      warn("January is taken to follow December");
      return;
    }
    if (month < last) warn("a row of an earlier month is taken to be of the same year");
    const passesFebruary = Math.min(last, month) <= 2 && Math.max(last, month) > 2;
    if (passesFebruary && !this.isLeap.get(this.year)) warn("February is taken to have 28 days");
  }

  private lengthOf(year: number): number {
    return (this.isLeap.get(year) ? 366 : 365) * DAY;
  }

  private meetLeapDay(): void {
    if (this.isLeap.get(this.year) === false) {
      throw new DtgError("model", "29 February comes after a later date, and the dates have no year", {
        remedy: "write the year, or sort the rows by time",
      });
    }
    this.isLeap.set(this.year, true);
  }
}
