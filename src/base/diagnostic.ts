// A warning as data. Code tells warnings apart by their codes, and never by their words.
import { type DtgError, describePlace, type Place } from "./errors.js";

/** The manual's table says what each means. A released code keeps its meaning, and later releases may add some. */
export type DiagnosticCode =
  // Of a file as it is read.
  | "encoding"
  | "incomplete"
  | "possible-slip"
  | "ambiguous-row"
  | "ambiguous-syntax"
  | "ambiguous-name"
  | "assumed"
  | "ignored"
  | "guessed-time"
  | "rounded-time"
  | "missing-value"
  | "open-interval"
  | "unchecked-query"
  // Of a formula as it is bound to a model.
  | "integer-division"
  | "atom-meaning"
  | "never-occurs"
  | "next-at-deadlock"
  | "no-time"
  // Of a graph, a search or a verdict.
  | "deadlocks"
  | "unreachable"
  | "no-path"
  | "fairness"
  | "vacuous"
  | "skipped-start"
  | "folded-away"
  | "region-times"
  | "limit"
  | "findings-in-part"
  | "stopped-at-finding"
  // Of a command.
  | "no-effect"
  | "not-kept"
  | "stored";

export interface Diagnostic {
  readonly code: DiagnosticCode;
  /** Without the place. */
  readonly message: string;
  readonly place?: Place;
  /** The name of the property that it concerns; of the first, if several share it. */
  readonly property?: string;
}

export interface Warned {
  readonly warnings: readonly string[];
  /** The same warnings as data, in the same order. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A file may be one line, which a report must not repeat for each warning. */
const LONGEST_LINE_KEPT = 1000;

/** Their strings were released without a place. */
const WORDED_WITHOUT_PLACE: readonly DiagnosticCode[] = [
  "integer-division",
  "atom-meaning",
  "never-occurs",
  "next-at-deadlock",
  "no-time",
];

export function diagnostic(code: DiagnosticCode, message: string, place?: Place): Diagnostic {
  if (!place) return { code, message };
  const { text, ...position } = place;
  return { code, message, place: text !== undefined && text.length > LONGEST_LINE_KEPT ? position : place };
}

/** For a limit that has ended one search, while others may go on. */
export function limitWarning({ reason, remedy }: Pick<DtgError, "reason" | "remedy">): Diagnostic {
  return diagnostic("limit", remedy ? `${reason}; ${remedy}` : reason);
}

/** For a snapshot or an older journal, which keeps the string alone. */
export function storedWarning(text: string): Diagnostic {
  return diagnostic("stored", text);
}

/** Its string in a list of `warnings`. */
export function warningText({ code, message, place }: Diagnostic): string {
  return place && !WORDED_WITHOUT_PLACE.includes(code) ? `${describePlace(place)}: ${message}` : message;
}

export function warned(diagnostics: readonly Diagnostic[]): Warned {
  return { warnings: diagnostics.map(warningText), diagnostics };
}

/** The first of each that read alike. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const firsts = new Map<string, Diagnostic>();
  for (const one of diagnostics) if (!firsts.has(warningText(one))) firsts.set(warningText(one), one);
  return [...firsts.values()];
}
