// Which of a log's columns hold its times and its events.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { type Span, spanNamed } from "./units.js";

/** The first of these that a title matches decides. */
const TIME_TITLES = [/^(?:time|timestamp|datetime)$/, /^(?:t|ts|elapsed|elapsedtime|timeelapsed)$/, /^date$/];

export interface Roles {
  readonly titles: readonly string[];
  readonly time: number;
  /** What the time's title says that it counts, in seconds. */
  readonly unit: Span | undefined;
  /** A column of dates beside it, or -1. */
  readonly date: number;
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

export function isEventTitle(title: string): boolean {
  return /^(?:event|action)$/i.test(title);
}

/** Undefined if no column holds times. */
export function rolesOf(titles: readonly string[], timeColumn: string | undefined): Roles | undefined {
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
  const date = matching(/^date$/).find((at) => at !== time) ?? -1;
  return { titles, time, unit: parts[time].unit, date };
}

export function noTimes(timeColumn: string | undefined): DtgError {
  return new DtgError("model", `the log has no column ${timeColumn === undefined ? "of times" : quote(timeColumn)}`, {
    remedy:
      timeColumn === undefined
        ? 'call one "time" or name it with --time-column; the cells of a table are separated by , ; | or tabs'
        : "give --time-column the title exactly as the log has it",
  });
}
