// The date of a time of day, from one column or several: `2025-03-14`, or `Mar` and `14`, or a count of days.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { grown } from "../../graph/arrays.js";
import { textOf } from "../io/line.js";
import { type Cells, cellText } from "./cells.js";
import { SPACE } from "./cursor.js";
import type { LogOptions } from "./options.js";
import { parseFormat, type TimeFormat } from "./time-format.js";
import { isMonthName, Timestamps } from "./timestamp.js";
import type { Roles } from "./titles.js";

/** The columns that make the date, as the first row shows. Without a format, there is one that has it whole. */
function layoutOf({ date, day, month, year }: Roles, first: Cells): { columns: number[]; format?: TimeFormat } {
  const find = (columns: number[], fits: (text: string) => boolean): number | undefined =>
    columns.find((column) => fits(cellText(first, column)));
  const isSmall = (text: string): boolean => /^\d{1,3}$/.test(text);
  const whole = find([date, day], (text) => /\d/.test(text) && !isSmall(text));
  const years = find([year], (text) => /^\d{4}$/.test(text));
  if (whole !== undefined) return { columns: [whole] };
  const days = find([day, date], isSmall);
  if (days === undefined) return { columns: date < 0 ? [] : [date] };
  const named = find([month, date], isMonthName);
  const months = named ?? find([month], isSmall);
  if (months === undefined) return { columns: [days], format: parseFormat("%j") };
  const format = `%d ${named === undefined ? "%m" : "%b"}`;
  if (years === undefined) return { columns: [days, months], format: parseFormat(format) };
  return { columns: [days, months, years], format: parseFormat(`${format} %Y`) };
}

export class Dates {
  readonly columns: readonly number[];
  private readonly stamps: Timestamps;
  /** The cells of the last date, with spaces between them. */
  private joined = new Uint8Array(32);
  private hasRead = false;

  constructor(
    roles: Roles,
    first: Cells,
    order: LogOptions["dateOrder"],
    warn: (text: string) => void,
    given: TimeFormat | undefined,
  ) {
    const { columns, format = given } = layoutOf(roles, first);
    this.columns = columns;
    this.stamps = new Timestamps(order, warn, format);
  }

  /** The second at which the row's date begins. A row without one has that of the row above. */
  midnightOf(cells: Cells): number {
    let length = 0;
    for (const column of this.columns) {
      if (!cells.select(column)) continue;
      const { bytes, start, end } = cells;
      if (length + end - start >= this.joined.length) this.joined = grown(this.joined, length + end - start + 1);
      if (length > 0) this.joined[length++] = SPACE;
      for (let at = start; at < end; at++) this.joined[length++] = bytes[at];
    }
    const { joined, stamps } = this;
    if (length === 0 && this.hasRead) return stamps.midnight;
    if (!stamps.read(joined, 0, length) || !stamps.hasDate) {
      throw new DtgError("model", `${quote(textOf(joined, 0, length))} is not a date`, {
        remedy: "write it as 2025-01-31, or give --date-order, or a --time-format such as '%m-%d %H:%M:%S'",
      });
    }
    this.hasRead = true;
    return stamps.midnight;
  }
}
