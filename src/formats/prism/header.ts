import { DtgError, type Place } from "../../base/errors.js";
import { requireSize } from "../../graph/edge-list.js";
import type { Line } from "../io/line.js";
import { readCount } from "../numbered.js";

/** What the first line of a .tra file says. PRISM gives counts there; Storm gives the kind of model, and no counts. */
export interface TransitionsHeader {
  readonly hasChoices: boolean;
  /** A POMDP has a fourth count, and one more column. */
  readonly hasObservations?: boolean;
  /** Infinity for Storm. */
  readonly states: number;
  readonly choices?: number;
  readonly entries?: number;
  readonly place: Place;
}

export const HEADER = "the first line is PRISM's counts (states [choices] transitions), or Storm's dtmc, ctmc or mdp";

const UNREAD_TYPES: readonly (readonly [RegExp, string])[] = [
  [/^(?:ma|markov ?automaton)$/i, "a Markov automaton"],
  [/^i(?:dtmc|mdp|pomdp)$|interval/i, "an interval model"],
  [/^(?:smg|stpg|csg|s2pg)$/i, "a stochastic game"],
  [/^parametric$/i, "a parametric model"],
];

export function unreadModel(what: string): DtgError {
  return new DtgError("model", `this is ${what}, which is not read`, {
    remedy: "export a DTMC, CTMC, MDP or POMDP whose probabilities are plain numbers",
  });
}

/** `type` is PRISM's or Storm's word for a kind of model or of value. */
export function requireReadable(type: string): void {
  for (const [pattern, what] of UNREAD_TYPES) if (pattern.test(type)) throw unreadModel(what);
}

export function isBlank(line: Line): boolean {
  return line.atEnd() || line.peek() === 35;
}

export function expectEnd(line: Line, remedy: string): void {
  if (!isBlank(line)) throw line.unexpected("the end of the line", remedy);
}

export function readCounts(line: Line): TransitionsHeader {
  const counts: number[] = [];
  while (counts.length < 2 || (counts.length < 4 && !isBlank(line))) counts.push(readCount(line, "a count", HEADER));
  expectEnd(line, HEADER);
  const hasChoices = counts.length > 2;
  return {
    hasChoices,
    hasObservations: counts.length === 4,
    states: counts[0],
    choices: hasChoices ? counts[1] : undefined,
    entries: counts[hasChoices ? 2 : 1],
    place: line.place(false),
  };
}

export function readHeader(line: Line): TransitionsHeader {
  const { at } = line;
  const type = line.rest().replace(/#.*/, "").trim().toLowerCase();
  requireReadable(type);
  if (/^states\s+\d+$/.test(type)) throw unreadModel("MRMC's form of a .tra file");
  if (/^(?:dtmc|ctmc|mdp)$/.test(type))
    return { hasChoices: type === "mdp", states: Infinity, place: line.place(false) };
  line.at = at;
  const header = readCounts(line);
  requireSize(header.states, header.entries ?? 0);
  return header;
}
