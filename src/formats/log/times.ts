// From a row's cells to its time: a number, or a timestamp in seconds. The first row settles how all are read.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import { DAY } from "./calendar.js";
import { type Cells, cellText } from "./cells.js";
import { Dates } from "./dates.js";
import { IgnoredColumn, JoinedClocks } from "./misreads.js";
import { type Decimal, NAME_THE_MARK, type Notation, Numerals, PLACES, POWERS } from "./numeral.js";
import type { LogOptions } from "./options.js";
import { parseFormat, SECONDS, splitFormat, type TimeFormat } from "./time-format.js";
import { Timestamps } from "./timestamp.js";
import type { Roles } from "./titles.js";
import { parseUnit, type Scale, type Span, scaleOf, type TimeUnit } from "./units.js";

const ONE = POWERS[PLACES];
const SAME: Span = { count: 1, places: 0 };
/** Such as 20250314 or 20250314060059. */
const JOINED_DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:\d{4}|\d{6}|\d{9})?(?:[.,]\d+)?$/;
/** No time of day is so large a number, even as hhmmss with milliseconds, so this counts from an epoch. */
const LEAST_EPOCH_TIME = 3e8;

type Kind =
  "a number" | "a time of day" | "a time of day with a zone" | "a timestamp without a zone" | "a timestamp with a zone";

export class Times {
  readonly unit: TimeUnit | undefined;
  private readonly warnings = new Set<string>();
  private readonly warn = (text: string): void => void this.warnings.add(text);
  private readonly numerals: Numerals;
  private readonly format: TimeFormat | undefined;
  /** What 1 stands for in a column of numbers, if that is known. */
  private readonly counted: Span | undefined;
  private stamps: Timestamps;
  private mayBeNumbers: boolean;
  private kind: Kind | undefined;
  private dates: Dates | undefined;
  private joinedClocks: JoinedClocks | undefined;
  private ignored: IgnoredColumn[] = [];
  private hasLostDigits = false;
  private lastSeconds = 0;

  constructor(
    private readonly roles: Roles,
    private readonly options: Omit<LogOptions, "emptyCells"> & Notation,
  ) {
    const { timeUnit, timeFormat } = options;
    this.unit = timeUnit === undefined ? undefined : parseUnit(timeUnit);
    this.format = timeFormat === undefined || timeFormat === SECONDS ? undefined : parseFormat(timeFormat);
    this.counted = timeFormat === SECONDS ? SAME : roles.unit;
    this.mayBeNumbers = !this.format;
    this.numerals = new Numerals(options);
    this.stamps = new Timestamps(options.dateOrder, this.warn, this.format);
  }

  /** The result is overwritten by the next. */
  read(cells: Cells, line: number): Decimal {
    const { titles, time } = this.roles;
    if (!cells.select(time))
      throw new DtgError("model", `this row has no ${quote(titles[time])}`, { remedy: "give every row its time" });
    if (this.kind === undefined) return this.readFirst(cells, line);
    const value = this.timeIn(cells, line);
    const kind = this.kindOf(value);
    if (kind !== this.kind) {
      throw new DtgError("model", `${quote(cellText(cells, time))} is ${kind}, and the first time ${this.kind}`, {
        remedy: "write all times in one way",
      });
    }
    for (const column of this.ignored) column.watch(cells, line);
    if (this.options.sort && value === this.stamps && !this.stamps.hasDate) this.watchMidnight(value.whole);
    return value;
  }

  /** Known once the first row is read. */
  scale(): Scale {
    const { unit = parseUnit(1), counted, kind, roles } = this;
    if (kind !== "a number" && !unit.isNamed) {
      throw new DtgError("usage", "the log has timestamps, so the bounds in formulas need a unit", {
        remedy: "say what 1 is, as in --time-unit s or --time-unit 10ms",
      });
    }
    if (kind !== "a number" || !unit.isNamed) return scaleOf(unit, SAME);
    if (counted) return scaleOf(unit, counted);
    const title = roles.titles[roles.time];
    const reason = `the column ${quote(title)} does not say what it counts, so it cannot be turned into ${unit.text}`;
    const otherwise = `leave --time-unit out if it counts ${unit.text}; give --time-format %s if it counts seconds; else give a number, such as 0.001, or call it ${quote(`${title} (ms)`)}`;
    throw new DtgError("usage", reason, { remedy: this.joinedClocks?.remedy() ?? otherwise });
  }

  /** The warnings, once every row has been read. */
  finish(): string[] {
    const doubt = this.doubt();
    if (doubt) throw doubt;
    const { joinedClocks, ignored } = this;
    const misreads = [joinedClocks?.finish(ignored), ...ignored.map((column) => column.warning())];
    return [...this.warnings, ...misreads.filter((warning) => warning !== undefined)];
  }

  /** The likelier cause of any fault in the times so far. */
  doubt(): DtgError | undefined {
    const doubt = this.numerals.doubt();
    return doubt === undefined ? undefined : new DtgError("model", doubt, { remedy: NAME_THE_MARK });
  }

  /** What else may make times seem to go backwards. */
  remedyForBackwards(): string | undefined {
    if (this.kind?.startsWith("a time of day")) return "past midnight, add the date";
    if (this.kind === "a timestamp without a zone") return "if the clocks were put back, add the zone";
    return this.joinedClocks?.remedy();
  }

  /** Unsorted, a log that passes midnight is refused. Sorted, its end would come first. */
  private watchMidnight(seconds: number): void {
    if (Math.abs(seconds - this.lastSeconds) > DAY / 2)
      this.warn("the times are sorted as if all were of one day; if they pass midnight, add the date");
    this.lastSeconds = seconds;
  }

  private readFirst(cells: Cells, line: number): Decimal {
    const { roles, counted } = this;
    const text = cellText(cells, roles.time);
    const isJoinedDate = this.mayBeNumbers && !counted && JOINED_DATE.test(text);
    if (isJoinedDate && this.unit?.isNamed) this.mayBeNumbers = false;
    else if (isJoinedDate)
      this.warn(`the time ${quote(text)} is read as a plain number; if it is a date, give a --time-unit such as s`);
    if (!this.mayBeNumbers || !this.numerals.read(cells.bytes, cells.start, cells.end, line)) this.findDates(cells);
    else if (!counted) this.joinedClocks = JoinedClocks.startingWith(text, roles);
    cells.select(roles.time);
    const value = this.timeIn(cells, line);
    this.kind = this.kindOf(value);
    this.lastSeconds = value.whole;
    const unused = this.partsLacking(value, cells).filter((at) => at >= 0 && !this.dates?.columns.includes(at));
    this.ignored = unused.map((at) => new IgnoredColumn(roles.titles[at], at, cells));
    return value;
  }

  /** A time of day takes its date from other columns. The user's format may cover those too. */
  private findDates(cells: Cells): void {
    const { roles, format, warn } = this;
    const order = this.options.dateOrder;
    const fits = this.stamps.read(cells.bytes, cells.start, cells.end);
    const [dateFormat, clockFormat] = (!fits && format && splitFormat(format)) || [];
    if (fits ? this.stamps.hasDate : !clockFormat) return;
    const dates = new Dates(roles, cells, order, warn, dateFormat);
    if (dates.columns.length === 0) return;
    this.dates = dates;
    if (clockFormat) this.stamps = new Timestamps(order, warn, clockFormat);
  }

  /** The columns whose titles name a part of a time that the first one lacks. */
  private partsLacking(value: Decimal, cells: Cells): number[] {
    const { date, day, month, year, otherDates, clocks, zone } = this.roles;
    const dates = [date, day, month, year, ...otherDates];
    const { stamps } = this;
    if (value !== stamps) return value.high > 0 || value.whole >= LEAST_EPOCH_TIME ? [] : dates;
    const isClock = (at: number): boolean => /^\d\d?(?::\d\d|$)/.test(cellText(cells, at));
    return [
      ...(stamps.hasDate ? [] : dates),
      ...(stamps.hasClock ? [] : clocks.filter(isClock)),
      ...(stamps.hasZone ? [] : [zone]),
    ];
  }

  /** The time's cell is the one selected. */
  private timeIn(cells: Cells, line: number): Decimal {
    const { bytes, start, end } = cells;
    const { stamps, dates } = this;
    if (this.mayBeNumbers && this.numerals.read(bytes, start, end, line)) return this.signed(bytes, start, end, line);
    if (!stamps.read(bytes, start, end)) throw this.notATime(textOf(bytes, start, end));
    if (stamps.hasDate) return stamps;
    if (dates) {
      stamps.whole += dates.midnightOf(cells);
      stamps.hasDate = true;
    } else if (stamps.lacksSeconds) {
      const reason = `${quote(textOf(bytes, start, end))} could be hours and minutes, or minutes and seconds`;
      throw new DtgError("model", reason, { remedy: "give --time-format %H:%M or --time-format %M:%S" });
    }
    return stamps;
  }

  /** The number just read, with its sign in the whole parts. */
  private signed(bytes: Uint8Array, start: number, end: number, line: number): Decimal {
    const { numerals } = this;
    if (numerals.high >= ONE) throw this.notATime(textOf(bytes, start, end));
    if (numerals.hasExponent && !this.hasLostDigits && numerals.high * ONE + numerals.whole >= 1e11) {
      this.hasLostDigits = true;
      this.warn(`the time ${quote(textOf(bytes, start, end))} in line ${line} may have lost digits in a spreadsheet`);
    }
    if (this.joinedClocks && !this.joinedClocks.admits(numerals)) this.joinedClocks = undefined;
    if (!numerals.isNegative) return numerals;
    numerals.high = 0 - numerals.high;
    numerals.whole = 0 - numerals.whole - Math.sign(numerals.fraction);
    if (numerals.fraction > 0) numerals.fraction = ONE - numerals.fraction;
    return numerals;
  }

  private kindOf(value: Decimal): Kind {
    const { hasDate, hasZone } = this.stamps;
    if (value !== this.stamps) return "a number";
    if (hasDate) return hasZone ? "a timestamp with a zone" : "a timestamp without a zone";
    return hasZone ? "a time of day with a zone" : "a time of day";
  }

  private notATime(text: string): DtgError {
    const { timeFormat } = this.options;
    if (timeFormat !== undefined) {
      return new DtgError("model", `${quote(text)} is not a time in the format ${quote(timeFormat)}`, {
        remedy: "make --time-format match the whole cell",
      });
    }
    return new DtgError("model", `${quote(text)} is not a time`, {
      remedy:
        "write it as 2025-01-31T08:00:00.250Z, or give a --time-format such as '%d.%m.%Y %H:%M:%S'; thousands separators need --decimal-mark",
    });
  }
}
