// Sentences that fit the grammar, but would not mean what they seem to.

import { quote } from "../../base/text.js";
import { printFormula } from "../printer.js";
import type { Formula } from "../syntax.js";
import { isPrecedence, type Requirement, restarts } from "./requirement.js";
import { chainText, eventText } from "./translate.js";

interface Misreading {
  readonly reason: string;
  readonly remedy: string;
}

/** Nothing for a count or a precedence, which no plain response would keep. */
function responseText(pattern: Requirement["pattern"], subject: string, limit: string | undefined): string | undefined {
  if (pattern === "never") return `never ${subject}${limit ? ` within ${limit}` : ""}`;
  if (pattern === "always") return `${subject} for ${limit}`;
  if (pattern === "eventually") return limit ? `${subject} within ${limit}` : `eventually ${subject}`;
  return undefined;
}

/** In `p -> q within 5` the time would cover the implication, which is true wherever `p` is false. */
function bareImplication({ pattern, events, time }: Requirement, bracketed: WeakSet<Formula>): Misreading | undefined {
  if (pattern === "always" && !time) return undefined;
  for (const { condition } of events) {
    if ((condition.kind !== "implies" && condition.kind !== "leadsTo") || bracketed.has(condition)) continue;
    const [left, right] = [condition.left, condition.right].map(printFormula);
    const response = responseText(pattern, right, time === "?" ? time : time && printFormula(time));
    return {
      reason: `the words would apply to the whole of ${quote(printFormula(condition))}`,
      remedy: `put that in brackets if it is meant${response ? `, or write, for example: whenever ${left}, ${response}` : ""}`,
    };
  }
  return undefined;
}

/** A state that sets off `whenever p` would count in what is then asked of `p`. */
function ownTrigger({ pattern, events, time, trigger = [] }: Requirement): Misreading | undefined {
  const subject = chainText(events);
  if (chainText(trigger.slice(-1)) !== subject || pattern.startsWith("at")) return undefined;
  if (pattern !== "always") {
    return {
      reason: `the step that has ${quote(subject)} would itself count as the next one`,
      remedy: `write: ${subject} at ${pattern === "never" ? "most" : "least"} once every 5`,
    };
  }
  if (!time || trigger.length > 1) return undefined;
  return {
    reason: `each state with ${quote(subject)} would start the time again`,
    remedy: `begin with: whenever ${subject} becomes true`,
  };
}

export function misreadingOf(requirement: Requirement, bracketed: WeakSet<Formula>): Misreading | undefined {
  const { pattern, events, time, trigger, opens } = requirement;
  if (pattern === "always" && events[0].kind !== "holds") {
    const reason = `${quote(eventText(events[0]))} is over in an instant, so it cannot last`;
    return { reason, remedy: "name a condition here" };
  }
  if (trigger && (restarts(pattern) || isPrecedence(pattern))) {
    const remedy = `limit it with a scope: after ${chainText(trigger.slice(-1))}, …`;
    return { reason: '"whenever" does not go with this pattern', remedy };
  }
  if (pattern === "at most" && time && !trigger && !opens) {
    const remedy = 'write "in any", or begin with "after true,"';
    return { reason: "this could mean from the start, or in any such time", remedy };
  }
  return bareImplication(requirement, bracketed) ?? ownTrigger(requirement);
}
