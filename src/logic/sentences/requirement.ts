import type { Formula } from "../syntax.js";
import type { EventOver, Pattern, RequirementOver } from "./parts.js";

export type Event = EventOver<Formula>;
export type Requirement = RequirementOver<Formula>;

export function eventsOf({ events, trigger, opens, closes }: Requirement): Event[] {
  return [...events, ...[trigger, opens, closes].flatMap((event) => event ?? [])];
}

export function isPrecedence(pattern: Pattern): boolean {
  return pattern === "only after" || pattern === "only within" || pattern === "no sooner";
}

/** Whether the pattern's time is measured from occurrences of its own events, and not only from where its scope opens. */
export function restarts(pattern: Pattern): boolean {
  return pattern.endsWith("in any") || pattern === "only within" || pattern === "no sooner";
}

/** Whether there is just one obligation, which starts with the run. */
export function startsOnce({ pattern, trigger, opens }: Requirement): boolean {
  return !trigger && !opens && !restarts(pattern);
}

/** Whether it takes a memory of the run so far, which a formula over the model's states does not have. */
export function needsObserver(requirement: Requirement): boolean {
  const { pattern, events, trigger = [], opens, closes } = requirement;
  const isSimple = ["never", "always", "eventually"].includes(pattern) && !opens && !closes;
  const hasChain = events.length > 1 || trigger.length > 1;
  return !isSimple || hasChain || eventsOf(requirement).some(({ kind }) => kind !== "holds");
}
