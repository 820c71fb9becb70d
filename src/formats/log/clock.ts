// From each row's time to the whole number of units since the row before. All arithmetic is on whole numbers.
import { DtgError } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { plural, quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import { Decimal, NAME_THE_MARK, type Notation, Numerals, PLACES, POWERS } from "./numeral.js";
import type { LogOptions } from "./options.js";
import { Timestamps } from "./timestamp.js";
import type { Roles } from "./titles.js";
import { parseUnit, type Scale, scaleOf, type TimeUnit } from "./units.js";

const ONE = POWERS[PLACES];
/** Such as 20250314 or 20250314060059. */
const JOINED_DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:\d{4}|\d{6}|\d{9})?(?:[.,]\d+)?$/;

type Kind =
  "a number" | "a time of day" | "a time of day with a zone" | "a timestamp without a zone" | "a timestamp with a zone";

export class Clock {
  readonly unit: TimeUnit | undefined;
  private readonly numerals: Numerals;
  private readonly stamps: Timestamps;
  private readonly dates: Timestamps;
  private readonly now = new Decimal();
  private kind: Kind | undefined;
  private scale: Scale = { places: 0, factor: 1, ticks: 1 };
  private hasDate = false;
  /** What the first time has beyond a whole tick. */
  private firstRest = 0;
  /** The ticks of the last time's fraction, and those by which that time lies past its unit, plus half a unit. */
  private fractionTicks = 0;
  private carried = 0;
  private rounded = 0;
  private firstRounded = 0;
  /** A warning that the numbers may not be the times that were meant. */
  private suspicion: string | undefined;

  constructor(
    private readonly roles: Roles,
    private readonly options: LogOptions & Notation,
  ) {
    this.unit = options.timeUnit === undefined ? undefined : parseUnit(options.timeUnit);
    this.numerals = new Numerals(options);
    this.stamps = new Timestamps(options.dateOrder);
    this.dates = new Timestamps(options.dateOrder);
  }

  /** A row's cell in the column of dates, which only a time of day needs. */
  takeDate(bytes: Uint8Array, start: number, end: number): void {
    if (!this.dates.read(bytes, start, end) || !this.dates.hasDate) throw notA("date", textOf(bytes, start, end));
    this.hasDate = true;
  }

  /** Whether this time is one of day, beside a column of dates. */
  needsDate(bytes: Uint8Array, start: number, end: number): boolean {
    return this.roles.date >= 0 && /^\d+:/.test(textOf(bytes, start, end));
  }

  /** The units since the last row; 0 for the first. */
  advance(bytes: Uint8Array, start: number, end: number, line: number): number {
    const { now, numerals } = this;
    const isNumber = numerals.read(bytes, start, end, line);
    const time = isNumber ? this.signed(bytes, start, end, line) : this.stamp(bytes, start, end);
    const kind = isNumber ? "a number" : this.kindOfStamp();
    if (this.kind === undefined) this.begin(kind, time, textOf(bytes, start, end));
    if (kind !== this.kind) {
      throw new DtgError("model", `${quote(textOf(bytes, start, end))} is ${kind}, and the first time ${this.kind}`, {
        remedy: "write all times in one way",
      });
    }
    const wholes = (time.high - now.high) * ONE + (time.whole - now.whole);
    if (wholes < 0 || (wholes === 0 && time.fraction < now.fraction)) throw this.backwards(textOf(bytes, start, end));
    const { places, factor, ticks } = this.scale;
    const tick = POWERS[PLACES - places];
    const floor = Math.floor(time.fraction / tick);
    const rest = time.fraction - floor * tick;
    const fractionTicks = rest < this.firstRest ? floor - 1 : floor;
    const passed = this.carried + (wholes * POWERS[places] + (fractionTicks - this.fractionTicks)) * factor;
    const units = Math.floor(passed / ticks);
    if (units > LIMITS.duration || passed > 2 ** 52) throw this.tooLong(textOf(bytes, start, end));
    this.carried = passed - units * ticks;
    if (2 * this.carried !== ticks || rest !== this.firstRest || time.isCut) {
      if (!this.options.roundTimes) throw this.notWhole(textOf(bytes, start, end));
      if (this.rounded++ === 0) this.firstRounded = line;
    }
    this.fractionTicks = fractionTicks;
    this.moveTo(time);
    return units;
  }

  /** The warnings, once every row has been read. */
  finish(): string[] {
    const doubt = this.doubt();
    if (doubt) throw doubt;
    const rounding = `${plural(this.rounded, "time")} had to be rounded to the nearest unit, the first in line ${this.firstRounded}, so a gap can be off by up to one unit`;
    return [...(this.rounded > 0 ? [rounding] : []), ...(this.suspicion ? [this.suspicion] : [])];
  }

  private moveTo({ high, whole, fraction }: Decimal): void {
    this.now.high = high;
    this.now.whole = whole;
    this.now.fraction = fraction;
  }

  /** The number just read, with its sign in the whole parts. */
  private signed(bytes: Uint8Array, start: number, end: number, line: number): Decimal {
    const { numerals } = this;
    if (numerals.high >= ONE) throw notA("time", textOf(bytes, start, end));
    if (numerals.hasExponent && numerals.high * ONE + numerals.whole >= 1e11)
      this.suspicion ??= `the time ${quote(textOf(bytes, start, end))} in line ${line} may have lost digits in a spreadsheet`;
    if (!numerals.isNegative) return numerals;
    numerals.high = 0 - numerals.high;
    numerals.whole = 0 - numerals.whole - Math.sign(numerals.fraction);
    if (numerals.fraction > 0) numerals.fraction = ONE - numerals.fraction;
    return numerals;
  }

  private stamp(bytes: Uint8Array, start: number, end: number): Decimal {
    const { stamps } = this;
    if (!stamps.read(bytes, start, end)) throw notA("time", textOf(bytes, start, end));
    if (stamps.hasDate) return stamps;
    if (this.hasDate) stamps.whole += this.dates.midnight;
    else if (!stamps.hasSeconds) {
      throw new DtgError(
        "model",
        `${quote(textOf(bytes, start, end))} could be hours and minutes, or minutes and seconds`,
        {
          remedy: "write it as hh:mm:ss",
        },
      );
    }
    stamps.hasDate = this.hasDate;
    return stamps;
  }

  private kindOfStamp(): Kind {
    const { hasDate, hasZone } = this.stamps;
    if (hasDate) return hasZone ? "a timestamp with a zone" : "a timestamp without a zone";
    return hasZone ? "a time of day with a zone" : "a time of day";
  }

  private begin(kind: Kind, time: Decimal, text: string): void {
    this.kind = kind;
    if (!this.roles.unit && JOINED_DATE.test(text))
      this.suspicion = `the time ${quote(text)} is read as a plain number; if it is a date, write it as 2025-01-31T08:00:00`;
    this.scale = this.scaleFor(kind);
    const tick = POWERS[PLACES - this.scale.places];
    this.fractionTicks = Math.floor(time.fraction / tick);
    this.firstRest = time.fraction - this.fractionTicks * tick;
    this.carried = this.scale.ticks / 2;
    this.moveTo(time);
  }

  private scaleFor(kind: Kind): Scale {
    const { unit = parseUnit(1), roles } = this;
    const same = { count: 1, places: 0 };
    if (kind !== "a number" && !unit.isNamed) {
      throw new DtgError("usage", "the log has timestamps, so the bounds in formulas need a unit", {
        remedy: "say what 1 is, as in --time-unit s or --time-unit 10ms",
      });
    }
    if (kind !== "a number" || !unit.isNamed) return scaleOf(unit, same);
    if (roles.unit) return scaleOf(unit, roles.unit);
    const title = roles.titles[roles.time];
    throw new DtgError(
      "usage",
      `the column ${quote(title)} does not say what it counts, so it cannot be turned into ${unit.text}`,
      {
        remedy: `leave --time-unit out if it counts ${unit.text}; else give a number, such as 0.001 for ms of seconds, or call it ${quote(`${title} (s)`)}`,
      },
    );
  }

  private doubt(): DtgError | undefined {
    const doubt = this.numerals.doubt();
    return doubt === undefined ? undefined : new DtgError("model", doubt, { remedy: NAME_THE_MARK });
  }

  private backwards(text: string): DtgError {
    const cause = this.kind?.startsWith("a time of day")
      ? "; past midnight, add the date"
      : this.kind === "a timestamp without a zone"
        ? "; if the clocks were put back, add the zone"
        : "";
    const remedy = `sort the rows by time, oldest first${cause}`;
    return (
      this.doubt() ?? new DtgError("model", `time goes backwards: ${quote(text)} is before the row above`, { remedy })
    );
  }

  private tooLong(text: string): DtgError {
    const remedy = "give a larger --time-unit, or split the log here";
    return pastLimit(`too many units of time pass before ${quote(text)}`, LIMITS.duration, remedy);
  }

  private notWhole(text: string): DtgError {
    const [unit, example] = [this.unit?.text ?? "1", this.unit?.isNamed ? "ms or us" : "0.1 or 0.001"];
    const reason = `${quote(text)} is not a whole number of units of ${unit} after the first row`;
    const remedy = `give a smaller --time-unit, such as ${example}, and write bounds in it; or give --round-times`;
    return this.doubt() ?? new DtgError("model", reason, { remedy });
  }
}

function notA(what: "date" | "time", text: string): DtgError {
  return new DtgError("model", `${quote(text)} is not a ${what}`, {
    remedy:
      what === "date"
        ? "write it as 2025-01-31"
        : "write a number, or a timestamp such as 2025-01-31T08:00:00.250Z; thousands separators need --decimal-mark",
  });
}
