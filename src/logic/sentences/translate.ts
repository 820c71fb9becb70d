// The formula that a sentence becomes. An observer only remembers order and counts. Time stays in the formula's bounds,
// so a long deadline costs nothing, and `?` works as it does anywhere.
import { printFormula } from "../printer.js";
import type { Bound, BoundRelation, Formula } from "../syntax.js";
import {
  type Event,
  eventsOf,
  isPrecedence,
  needsObserver,
  type Requirement,
  restarts,
  startsOnce,
} from "./requirement.js";

/** The observer's propositions. */
export interface Signals<T> {
  /** An obligation starts at this step. */
  readonly start: T;
  /** What it demands has come, or what it forbids. */
  readonly hit: T;
  /** The subject of a precedence occurs, and its cause never has. */
  readonly uncaused: T;
  /** The cause has occurred since the start. */
  readonly caused: T;
  readonly closed: T;
}

export function eventText({ kind, condition }: Event): string {
  if (kind === "action" && condition.kind === "enabled") return `action ${condition.pattern}`;
  const text = printFormula(condition);
  if (kind === "holds") return text;
  return `${text.includes(" ") ? `(${text})` : text} ${kind}`;
}

export function chainText(events: readonly Event[]): string {
  return events.map(eventText).join(" then ");
}

/** Whether a scope runs from one occurrence of an event to the next. */
export function closesAsItOpens({ opens, closes }: Requirement): boolean {
  return opens !== undefined && closes !== undefined && eventText(opens) === eventText(closes);
}

function hitText({ pattern, events, count = 1 }: Requirement): string {
  const subject = chainText(events);
  const counted = (number: number): string =>
    `${/ \d+$/.test(subject) ? `(${subject})` : subject} ${number === 1 ? "once" : `${number} times`}`;
  if (isPrecedence(pattern)) return `${eventText(events[0])} occurs`;
  if (pattern === "always") return `${subject} ends`;
  if (pattern === "at least in any") return `${counted(count)} more`;
  if (pattern === "at least") return counted(count);
  return pattern.startsWith("at most") ? counted(count + 1) : `${subject} seen`;
}

function startText({ pattern, events, trigger, opens }: Requirement): string {
  const opening = opens ? eventText(opens) : "the start";
  const own = trigger ?? (restarts(pattern) ? events.slice(-1) : undefined);
  if (!own) return `at ${opening}`;
  if (trigger || pattern === "at most in any") return `at ${chainText(own)}${opens ? ` after ${opening}` : ""}`;
  return `at ${opening} or ${chainText(own)}`;
}

/** Names that say what they stand for, since formulas and traces show them. */
export function signalNames(requirement: Requirement): Signals<string> {
  const { events, closes } = requirement;
  const [subject, cause] = [events[0], events[events.length - 1]].map(eventText);
  return {
    start: startText(requirement),
    hit: hitText(requirement),
    uncaused: `${subject} before any ${cause}`,
    caused: `${cause} has occurred`,
    closed: closes ? `closed by ${eventText(closes)}` : "never closed",
  };
}

function boundOf({ time }: Requirement, relation: BoundRelation): Bound | undefined {
  return time && { relation, limit: time };
}

function modal(operator: "F" | "G", operand: Formula, bound?: Bound): Formula {
  return { kind: "modal", quantifier: "A", operator, operand, bound, place: operand.place };
}

function not(operand: Formula): Formula {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand, place: operand.place };
}

function joined(kind: "and" | "or", operands: readonly Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { kind, operands, place: operands[0].place };
}

function whenever(left: Formula, right: Formula): Formula {
  return modal("G", { kind: "implies", left, right, place: left.place });
}

/** `goal` comes, no later than any of `ends`. */
function demand(goal: Formula, ends: readonly Formula[], bound?: Bound): Formula {
  if (ends.length === 0) return modal("F", goal, bound);
  return { kind: "until", quantifier: "A", left: not(joined("or", ends)), right: goal, bound, place: goal.place };
}

/** `bad` does not come. To stop looking at `ends` lets a run that breaks off later have a verdict. */
function ban(bad: Formula, ends: readonly Formula[], bound?: Bound): Formula {
  if (ends.length === 0) return modal("G", not(bad), bound);
  return not({ kind: "until", quantifier: "E", left: not(joined("or", ends)), right: bad, bound, place: bad.place });
}

/** What must last is true `now`, which a bound of `<0` would not ask. */
function lasting({ time }: Requirement, now: Formula, throughout: Formula): Formula {
  const coversNow = !time || (time !== "?" && time.kind === "number" && time.value > 0);
  return coversNow ? throughout : joined("and", [now, throughout]);
}

function direct(requirement: Requirement): Formula {
  const { pattern, events, trigger } = requirement;
  const [{ condition }] = events;
  const body =
    pattern === "always"
      ? lasting(requirement, condition, modal("G", condition, boundOf(requirement, "<")))
      : (pattern === "never" ? ban : demand)(condition, [], boundOf(requirement, "<="));
  return trigger ? whenever(trigger[0].condition, body) : body;
}

function obligation(requirement: Requirement, signal: (name: keyof Signals<string>) => Formula): Formula {
  const [hit, ends] = [signal("hit"), requirement.closes ? [signal("closed")] : []];
  switch (requirement.pattern) {
    case "eventually":
    case "at least":
      return demand(hit, ends, boundOf(requirement, "<="));
    case "at least in any":
      return demand(joined("or", [hit, ...ends]), [], boundOf(requirement, "<="));
    case "never":
    case "at most":
      return ban(hit, ends, boundOf(requirement, "<="));
    case "always": {
      // An obligation that starts with the run is asked before the observer has read the first state.
      const start = signal("start");
      const now = startsOnce(requirement) ? ban(joined("and", [start, hit]), [start, ...ends]) : not(hit);
      return lasting(requirement, now, ban(hit, ends, boundOf(requirement, "<")));
    }
    case "at most in any":
      return ban(hit, ends, boundOf(requirement, "<"));
    case "only after":
      return ban(signal("uncaused"), [signal("caused"), ...ends]);
    default: {
      const mistimed = boundOf(requirement, requirement.pattern === "only within" ? ">" : "<");
      return joined("and", [ban(signal("uncaused"), ends), ban(hit, ends, mistimed)]);
    }
  }
}

/** A formula over the model's states, or over the observer's signals if the requirement needs one. */
export function translate(requirement: Requirement): Formula {
  if (!needsObserver(requirement)) return direct(requirement);
  const { opens, closes, place } = requirement;
  const names = signalNames(requirement);
  const signal = (name: keyof Signals<string>): Formula => ({ kind: "name", name: names[name], place });
  const body = obligation(requirement, signal);
  if (startsOnce(requirement)) return body;
  if (opens || !closes) return whenever(signal("start"), body);
  return ban(joined("and", [signal("start"), not(body)]), [signal("closed")]);
}

/**
 * What an observer needs of the model, as a formula that is bound like any other but never checked:
 * `EF<=time true`, and `EF condition` for each of `eventsOf`.
 */
export function inputsOf(requirement: Requirement): Formula {
  const { place } = requirement;
  const reach = (operand: Formula, bound?: Bound): Formula => {
    return { kind: "modal", quantifier: "E", operator: "F", operand, bound, place: operand.place };
  };
  const time = reach({ kind: "boolean", value: true, place }, boundOf(requirement, "<="));
  return joined("and", [time, ...eventsOf(requirement).map(({ condition }) => reach(condition))]);
}
