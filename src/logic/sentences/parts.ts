// What a sentence says. docs/reference/requirements.md gives the meanings.
import type { Place } from "../../base/errors.js";

/** Something that is so, or not, at each step of a run. An action's `condition` is `enabled("its pattern")`. */
export interface EventOver<Formula> {
  readonly kind: "holds" | "becomes true" | "becomes false" | "action";
  readonly condition: Formula;
}

export type Pattern =
  | "never"
  | "always"
  | "eventually"
  | "at least"
  | "at most"
  | "at least in any"
  | "at most in any"
  | "only after"
  | "only within"
  | "no sooner";

export interface RequirementOver<Formula> {
  readonly pattern: Pattern;
  /** The subject. The rest of a chain follows it, or the cause of a precedence. */
  readonly events: readonly EventOver<Formula>[];
  readonly count?: number;
  readonly time?: Formula | "?";
  /** What follows `whenever`: one event, or a chain. */
  readonly trigger?: readonly EventOver<Formula>[];
  /** The ends of the scope. */
  readonly opens?: EventOver<Formula>;
  readonly closes?: EventOver<Formula>;
  readonly place: Place;
}

/** The words that may follow a condition. */
export const CONTINUATIONS = ["within", "for", "then", "at", "only", "no", "becomes"];

/** What people write after a time, which takes none. */
export const TIME_UNITS = /^(?:[mun]?s|(?:milli)?seconds?|minutes?|ticks?|units?|time|steps?)$/;
