// Formats of timestamps, in the notation of strftime. Libraries of dates keep only milliseconds and make an object of
// each timestamp, so formats are read here.
import { DtgError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { quote } from "../../base/text.js";
import type { LogOptions } from "./options.js";

/** A directive's letter, or a byte that stands for itself. */
export type FormatPiece = string | number;
export type TimeFormat = readonly FormatPiece[];

/** How many digits each directive that is a number has at most. */
export const WIDTHS: Readonly<Record<string, number>> = {
  Y: 4,
  G: 4,
  y: 2,
  m: 2,
  d: 2,
  j: 3,
  V: 2,
  u: 1,
  H: 2,
  I: 2,
  M: 2,
  S: 2,
  L: 3,
};
const OTHER_DIRECTIVES = "abfpzT";
const SYNONYMS: Readonly<Record<string, string>> = {
  A: "%a",
  B: "%b",
  h: "%b",
  e: "%d",
  k: "%H",
  l: "%I",
  N: "%f",
  Z: "%z",
  F: "%Y-%m-%d",
  D: "%m/%d/%y",
  R: "%H:%M",
};

/** The whole format for a number of seconds. */
export const SECONDS = "%s";

function partsOf(text: string): FormatPiece[] {
  return (text.match(/%.?|[^%]+/gsu) ?? []).flatMap((piece): FormatPiece[] => {
    if (piece[0] !== "%" || piece === "%%") return [...host.bytesOf(piece.replace("%%", "%"))];
    const letter = piece.slice(1);
    if (letter in SYNONYMS) return partsOf(SYNONYMS[letter]);
    if (letter in WIDTHS || (letter !== "" && OTHER_DIRECTIVES.includes(letter))) return [letter];
    throw faultyFormat(`a time format cannot have ${quote(piece)}`);
  });
}

function faultyFormat(reason: string): DtgError {
  return new DtgError("usage", reason, {
    remedy:
      "use %Y %y %m %b %d %j %a for the date and %H %I %p %M %S %f %L %z for the time, as in '%d.%m.%Y %H:%M:%S'; or %s alone",
  });
}

/** The directives of a date, and of a time of day, that leave no gap between their largest and their smallest. */
const WHOLE_DATE = /^(?:|d|dm|dmy|j|jy|GVu)$/;
const WHOLE_CLOCK = /^(?:|T|(?:H|Ip)(?:M(?:S[fL]?)?)?|MS[fL]?|S[fL]?)$/;

/** A user's format. */
export function parseFormat(text: string): TimeFormat {
  const format = partsOf(text.normalize());
  const letters = format.map((part) => (part === "Y" ? "y" : part === "b" ? "m" : part));
  const inOrder = (order: string): string =>
    [...order].flatMap((letter) => letters.filter((part) => part === letter)).join("");
  const [date, clock] = [inOrder("djmyGVu"), inOrder("THIpMSfL")];
  if (date + clock === "") throw faultyFormat(`the time format ${quote(text)} has no date and no time of day`);
  if (!WHOLE_DATE.test(date) || !WHOLE_CLOCK.test(clock) || (date !== "" && /^[MS]/.test(clock)))
    throw faultyFormat(`the time format ${quote(text)} lacks a part of its date or time of day, or has one twice`);
  return format;
}

/** Its date and its time of day, if it has them in that order, with a space between. */
export function splitFormat(format: TimeFormat): [date: TimeFormat, clock: TimeFormat] | undefined {
  const clock = format.findIndex((part) => part === "H" || part === "I" || part === "T");
  return format[clock - 1] === 32 ? [format.slice(0, clock - 1), format.slice(clock)] : undefined;
}

const ISO_DATES = ["%F", "%Y%m%d", "%G-W%V-%u", "%GW%V%u", "%Y-%j", "%Y%j"];
const ISO_CLOCKS = ["T%T", "T%H%M%S", "T%H%M", "T%H:%M", "T%H", " %T", " %H%M%S", "-%T", "-%H%M%S", "_%T", "_%H%M%S"];
const NAMED_DATES = [
  "%b %d %Y",
  "%b %d, %Y",
  "%d %b %Y",
  "%d/%b/%Y",
  "%d-%b-%Y",
  "%Y-%b-%d",
  "%Y %b %d",
  "%b %d",
  "%d %b",
];
const OTHERS = ["%b %d %T%z %Y", "%d %b %T%z %Y", "%Y%m%d%H%M%S", "%Y%m%d%H%M%S%L", "%Y%m%d%H%M", "%F-%H.%M.%S"];
const SHORT_DATES = { ymd: ["%y%m%d", "%y-%b-%d"], dmy: ["%d%m%y", "%d%m%Y", "%d-%b-%y"], mdy: ["%m%d%y", "%m%d%Y"] };

/** What programs write. No text fits two of them with different meanings. */
export function knownFormats(order: LogOptions["dateOrder"]): TimeFormat[] {
  const joined = (dates: readonly string[], clocks: readonly string[]): string[] =>
    dates.flatMap((date) => [date, ...clocks.map((clock) => `${date}${clock}%z`)]);
  const short = order ? SHORT_DATES[order] : [];
  const iso = ISO_DATES.filter((date) => date !== "%Y%m%d" || (order ?? "ymd") === "ymd");
  const named = [...joined(NAMED_DATES, [" %T", ", %T", ":%T"]), ...OTHERS.map((format) => `${format}%z`)];
  const all = [...joined([...iso, ...short], ISO_CLOCKS), ...named, "%a, %d-%b-%y %T%z"];
  return [...all, ...named.flatMap((format) => [`%a ${format}`, `%a, ${format}`])].map(partsOf);
}
