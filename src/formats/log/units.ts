// Units of time, as exact decimals.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { PLACES } from "./numeral.js";

/** `count / 10^places`. */
export interface Span {
  readonly count: number;
  readonly places: number;
}

const SPANS: readonly (readonly [names: RegExp, seconds: Span])[] = [
  [/^(?:ns|nanos?|nanosec(?:ond)?s?|nsec(?:ond)?s?)$/i, { count: 1, places: 9 }],
  [/^(?:[u\u00b5\u03bc]s|micros?|microsec(?:ond)?s?|[u\u00b5\u03bc]sec(?:ond)?s?)$/i, { count: 1, places: 6 }],
  [/^(?:ms|millis?|millisec(?:ond)?s?|msec(?:ond)?s?)$/i, { count: 1, places: 3 }],
  [/^(?:s|secs?|seconds?)$/i, { count: 1, places: 0 }],
  [/^(?:mins?|minutes?)$/i, { count: 60, places: 0 }],
  [/^(?:h|hrs?|hours?)$/i, { count: 3600, places: 0 }],
  [/^(?:d|days?)$/i, { count: 86_400, places: 0 }],
];

/** In seconds. */
export function spanNamed(name: string): Span | undefined {
  return SPANS.find(([names]) => names.test(name))?.[1];
}

export interface TimeUnit {
  readonly text: string;
  /** In seconds if the unit has a name, and otherwise in whatever the column counts. */
  readonly span: Span;
  readonly isNamed: boolean;
}

export function parseUnit(given: string | number): TimeUnit {
  const text = String(given).trim();
  const [, whole, fraction = "", exponent = "0", name] =
    /^(\d*)(?:[.,](\d+))?(?:e([-+]?\d{1,2}))? ?(\p{L}*)$/iu.exec(text) ?? [];
  const named = name ? spanNamed(name) : { count: 1, places: 0 };
  const count = text && named && name !== undefined ? Number(whole + fraction || 1) * named.count : 0;
  if (named && count > 0)
    return { text, span: { count, places: fraction.length - Number(exponent) + named.places }, isNamed: name !== "" };
  throw new DtgError("usage", `${quote(text)} is not a unit of time`, {
    remedy: "give ns, us, ms, s, min, h or d, a multiple such as 10ms, or a number such as 0.001",
  });
}

/**
 * How to turn a column's numbers into units: times `factor * 10^places`, they are ticks, of which `ticks` make a unit.
 * That is an even number, so that half a unit is whole too.
 */
export interface Scale {
  readonly places: number;
  readonly factor: number;
  readonly ticks: number;
}

/** `column` is what 1 in the column stands for, in the same measure as the unit. */
export function scaleOf({ span, text }: TimeUnit, column: Span): Scale {
  const shift = span.places - column.places;
  // In a column of minutes or more a unit need not be a decimal, so more of its digits count.
  const places = Math.max(column.count > 1 ? 6 : 0, shift) + 1;
  const ticks = span.count * Number(`1e${places - shift}`);
  if (places <= PLACES && ticks < 2 ** 52) return { places, factor: column.count, ticks };
  throw new DtgError("usage", `the unit ${quote(text)} is too far from what the log's times count`, {
    remedy: "give a unit nearer to the gaps between its rows",
  });
}
