// Signs that a log's times are not what its user takes them for.
import { DtgError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { quote } from "../../base/text.js";
import { type Cells, cellText } from "./cells.js";
import type { Numerals } from "./numeral.js";
import type { Roles } from "./titles.js";

/** A column whose title names a part of a time, but which is not read as one. That matters once its value changes. */
export class IgnoredColumn {
  /** The line in which it first does, or 0. */
  changesIn = 0;
  private readonly first: Uint8Array;

  constructor(
    private readonly title: string,
    private readonly column: number,
    firstRow: Cells,
  ) {
    this.first = host.bytesOf(cellText(firstRow, column));
  }

  watch(cells: Cells, line: number): void {
    if (this.changesIn > 0 || !cells.select(this.column)) return;
    const { first } = this;
    let isSame = cells.end - cells.start === first.length;
    for (let at = 0; isSame && at < first.length; at++) isSame = cells.bytes[cells.start + at] === first[at];
    if (!isSame) this.changesIn = line;
  }

  warning(): string | undefined {
    if (this.changesIn === 0) return undefined;
    return `the column ${quote(this.title)} changes in line ${this.changesIn}, but is no part of the times; if it should be, write whole timestamps`;
  }
}

const FORMATS = { hhmm: "%H%M", hhmmss: "%H%M%S", hhmmssSSS: "%H%M%S%L" };

/** Numbers that may all be times of day without their colons, such as 095959. */
export class JoinedClocks {
  private firstHour = -1;
  private firstMinute = -1;
  /** Whether some gap is another as a time of day than as a number. */
  private differs = false;

  private constructor(
    private readonly first: string,
    private readonly form: keyof typeof FORMATS,
    private readonly hasDates: boolean,
  ) {}

  /** Short numbers are mostly counts, so they need a leading zero, or a date beside them. */
  static startingWith(first: string, { date, day }: Roles): JoinedClocks | undefined {
    const digits = /^\d*/.exec(first)?.[0].length ?? 0;
    const hasDates = date >= 0 || day >= 0;
    if (digits < 3 || digits === 7 || digits > 9 || !(hasDates || first[0] === "0" || digits === 6)) return undefined;
    return new JoinedClocks(first, digits <= 4 ? "hhmm" : digits <= 6 ? "hhmmss" : "hhmmssSSS", hasDates);
  }

  /** Says whether this number too may be a time of day. */
  admits({ whole, high, isNegative }: Numerals): boolean {
    const clock = this.form === "hhmm" ? whole * 100 : this.form === "hhmmss" ? whole : Math.floor(whole / 1000);
    const [hour, minute] = [Math.floor(clock / 10_000), Math.floor(clock / 100) % 100];
    if (this.firstHour < 0) [this.firstHour, this.firstMinute] = [hour, minute];
    this.differs ||= hour !== this.firstHour || (minute !== this.firstMinute && this.form !== "hhmm");
    return !isNegative && high === 0 && hour < 24 && minute < 60 && clock % 100 < 60;
  }

  remedy(): string {
    return `if it is ${this.form}, give --time-format ${FORMATS[this.form]} and a --time-unit; if it counts, put its unit in its title, as in "time (ms)"`;
  }

  /** A warning; or, beside a date, a refusal. */
  finish(ignored: readonly IgnoredColumn[]): string | undefined {
    if (!this.differs && !ignored.some(({ changesIn }) => changesIn > 0)) return undefined;
    const doubt = `the time ${quote(this.first)} could be a plain number or a time of day`;
    if (this.hasDates) throw new DtgError("model", doubt, { remedy: this.remedy() });
    return `${doubt}, and is read as a number; ${this.remedy()}`;
  }
}
