// Which of a log's columns hold its times, its events and its cases.
import { DtgError } from "../../base/errors.js";
import { nearestName, quote } from "../../base/text.js";
import type { LogOptions } from "./options.js";
import { type Span, spanNamed } from "./units.js";

/** The first of these that a title matches decides. */
const TIME_TITLES = [
  /^(?:time|timestamp|datetime)$/,
  /^(?:t|ts|elapsed|elapsedtime|timeelapsed)$/,
  /^date$/,
  /timestamp$|^(?:(?:event|log|unix|epoch|asc)time|time(?:unix|utc|generated|created)|epoch)$/,
];

export interface Roles {
  readonly titles: readonly string[];
  readonly time: number;
  /** What the time's title says that it counts, in seconds. */
  readonly unit: Span | undefined;
  /** The columns with these titles, or -1. */
  readonly date: number;
  readonly day: number;
  readonly month: number;
  readonly year: number;
  readonly zone: number;
  /** More columns whose titles speak of a date, or of a time of day. */
  readonly otherDates: readonly number[];
  readonly clocks: readonly number[];
  /** The column that tells cases apart, or -1. */
  readonly case: number;
}

/** In "tenths of seconds" and the like, the last word is not the unit. */
const PART_OF_UNIT = /^(?:of|deci|centi|pico|femto|kilo|[cdfkp])$/;

/** `Time (ms)`, `time_mS` and `timeMilliSeconds` are all the name `time` with a unit. */
function partsOf(title: string): { name: string; unit?: Span } {
  const spaced = title.slice(0, 100).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const words = wordsOf(spaced);
  // Neither "10 ms" nor "h:m:s" is the name of a unit.
  const mayHaveUnit = words.length > 1 && !/\d|:.*:/.test(title) && !PART_OF_UNIT.test(words[words.length - 2]);
  for (const length of mayHaveUnit ? [2, 1] : []) {
    const unit = spanNamed(words.slice(-length).join(""));
    if (unit) return { name: words.slice(0, -length).join(""), unit };
  }
  return { name: wordsOf(spaced.replace(/[([](?!\d+[)\]]).*/s, "")).join("") };
}

export function isEventTitle(title: string, eventColumn: string | undefined): boolean {
  return eventColumn === undefined ? /^(?:event|action)$/i.test(title) : title === eventColumn.normalize();
}

/** The first object of a log may belong to no case, and so lack its key. */
export function withCase(titles: readonly string[], options: LogOptions): readonly string[] {
  return options.case === undefined ? titles : [...new Set([...titles, options.case.normalize()])];
}

/** Undefined if no column holds times. */
export function rolesOf(titles: readonly string[], options: LogOptions): Roles | undefined {
  const { timeColumn } = options;
  const parts = titles.map(partsOf);
  const matching = (pattern: RegExp): number[] => [...parts.keys()].filter((at) => pattern.test(parts[at].name));
  const [time, rival] =
    timeColumn === undefined
      ? (TIME_TITLES.map(matching).find((found) => found.length > 0) ?? [])
      : [...titles.keys()].filter((at) => titles[at] === timeColumn.normalize());
  if (time === undefined) return undefined;
  if (rival !== undefined) {
    throw new DtgError("model", `both ${quote(titles[time])} and ${quote(titles[rival])} could hold the times`, {
      remedy: "name one with --time-column, or rename the other",
    });
  }
  const others = (pattern: RegExp): number[] => matching(pattern).filter((at) => at !== time);
  const other = (pattern: RegExp): number => others(pattern)[0] ?? -1;
  // "Start Time" goes with "Start Date".
  const twin = others(/date$/).find((at) => parts[at].name === parts[time].name.replace(/time$/, "date"));
  const date = twin ?? other(/^date$/);
  return {
    titles,
    time,
    unit: parts[time].unit,
    date,
    day: other(/^day$/),
    month: other(/^month$/),
    year: other(/^year$/),
    zone: other(/^(?:timezone|tz|utcoffset|ampm)$/),
    otherDates: others(/^dat(?:e|um)|(?<!up|vali|candi)date$|^(?:weekday|dayof\w+|doy)$/).filter((at) => at !== date),
    clocks: others(/^(?:hour|minute)$|time$|^timeofday$/),
    case: options.case === undefined ? -1 : titles.indexOf(options.case.normalize()),
  };
}

export function noColumn(title: string, flag: string, titles: Iterable<string>): DtgError {
  const { nearest, isNear } = nearestName(
    title,
    [...titles].filter((other) => other !== title),
  );
  return new DtgError("model", `the log has no column ${quote(title)}`, {
    remedy: nearest && isNear ? `did you mean ${quote(nearest)}?` : `give ${flag} the title exactly as the log has it`,
  });
}

export function noTimes(timeColumn: string | undefined, titles: Iterable<string>): DtgError {
  if (timeColumn !== undefined) return noColumn(timeColumn, "--time-column", titles);
  return new DtgError("model", "the log has no column of times", {
    remedy: 'call one "time" or name it with --time-column; the cells of a table are separated by , ; | or tabs',
  });
}
