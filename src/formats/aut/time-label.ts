import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { storedMax } from "../../graph/duration.js";

const DEFAULT_TIME_LABEL = "time +=*";

/** The actions of an mCRL2 multi-action, `a|b(x || y)`. */
function partsOf(label: string): string[] {
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of label.matchAll(/[()|]/g)) {
    if (mark !== "|") depth += mark === "(" ? 1 : -1;
    else if (depth === 0) {
      parts.push(label.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, label.slice(start)];
}

/** The duration that a label stands for, if any. The actions of a multi-action happen at once, so their times do not add. */
export function timeLabelReader(pattern: string): (label: string) => number | undefined {
  const timeOf = actionTimeReader(pattern);
  if (pattern.includes("|")) return timeOf;
  return (label) => {
    if (!label.includes("|")) return timeOf(label);
    const [time, other] = new Set(partsOf(label).flatMap((part) => timeOf(part) ?? []));
    if (other === undefined) return time;
    throw new DtgError("model", `the multi-action ${quote(label)} takes both ${time} and ${other}`, {
      remedy: "let time pass in one action, or equally in all",
    });
  };
}

/**
 * The reader for the default pattern. Release 0.1 knew no multi-actions, and wrote an action such as `go|time +=3` as it
 * was. So `doubt` is told of each that it may have written, and none of those is refused.
 */
export function defaultTimeReader(doubt: (text: string) => void): (label: string) => number | undefined {
  const timeOf = timeLabelReader(DEFAULT_TIME_LABEL);
  return (label) => {
    if (!label.includes("|") || startsLikeTimeStep(label)) return timeOf(label);
    try {
      const time = timeOf(label);
      if (time) doubt(`the multi-action ${quote(label)} takes ${time}; if it is one action, put _ before its "time"`);
      return time;
    } catch (error) {
      if (!(error instanceof DtgError)) throw error;
      doubt(`${quote(label)} is read as an action that takes no time, since ${error.reason}`);
      return undefined;
    }
  };
}

export function startsLikeTimeStep(label: string): boolean {
  return /^time\+=/i.test(label.replace(/\s/g, ""));
}

/** `*` is the number; without one a match is one unit. Spaces do not count. */
function actionTimeReader(pattern: string): (action: string) => number | undefined {
  const squeeze = (text: string): string => text.replace(/\s+/g, "").toLowerCase();
  const [prefix, suffix, extra] = squeeze(pattern).split("*");
  if (extra !== undefined)
    throw new DtgError("usage", `the time label ${quote(pattern)} has more than one *`, {
      remedy: "* stands for the duration, as in delay(*)",
    });
  return (label) => {
    const text = squeeze(label);
    if (suffix === undefined) return text === prefix ? 1 : undefined;
    if (!text.startsWith(prefix) || !text.endsWith(suffix)) return undefined;
    const number = text.slice(prefix.length, text.length - suffix.length);
    if (/^[-+]?\d+(?:\.\d+)?$/.test(number) && Number.isFinite(Number(number)))
      return storedMax(Number(number), Number(number));
    // `tick*` must not claim the action `ticket`.
    if (/^\p{L}/u.test(number) && /(?:^|[\p{L}_])$/u.test(prefix)) return undefined;
    throw new DtgError("model", `the time step ${quote(label)} has no valid duration`, {
      remedy: "a duration is a whole number, 0 or more",
    });
  };
}
