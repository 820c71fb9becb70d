export interface LogOptions {
  /** The title of a log's column of times, if it is not called time, timestamp or the like. */
  readonly timeColumn?: string;
  /** What 1 in a formula's bound is in a log: a span such as `ms` or `10s`, or a number in the column's own unit. */
  readonly timeUnit?: string | number;
  /** How a log's times are written, in the notation of strftime: `%d.%m.%Y %H:%M`. The usual forms need none. */
  readonly timeFormat?: string;
  /** Puts a log's rows in the order of their times. By default a time that goes backwards is refused. */
  readonly sort?: boolean;
  /** The title of a column that tells a log's cases apart, such as requests. Each is checked as a run of its own. */
  readonly case?: string;
  /** The title of a log's column of events, if it is not called event or action. */
  readonly eventColumn?: string;
  /** Rounds a log's times to the nearest unit, with a warning. By default a time between two units is refused. */
  readonly roundTimes?: boolean;
  /** How to read a log's date such as 01/02/2025. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  /** What starts a fraction in a log's numbers. The other mark then separates thousands. */
  readonly decimalMark?: "point" | "comma";
  /** Whether a log's empty cell keeps the value above it, or is 0, false or null. */
  readonly emptyCells?: "keep" | "zero";
  /** The log is the whole run, so its last row is a deadlock and not a frontier. */
  readonly ended?: boolean;
}

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const EMPTY_CELLS = ["keep", "zero"] as const;
