// In dense time even the shortest delay leads to a new state. Some sentences can tell, and then the size of a tick matters.

import type { Event, Requirement } from "../../logic/sentences/requirement.js";
import type { Inputs } from "./observer.js";

/** Whether a link can be met by the state that met the one before. A delay is then its "later state". */
function mayAdvanceInDelay(chain: readonly Event[], { statesOf }: Inputs): boolean {
  return chain.slice(1).some((link, at) => {
    if (link.kind !== "holds") return false;
    const [before, states] = [statesOf(chain[at]), statesOf(link)];
    const flip = chain[at].kind === "becomes false" ? -1 : 0;
    return chain[at].kind === "action" || states.some((word, index) => (word & (before[index] ^ flip)) !== 0);
  });
}

/** Whether `whenever` may start in a state that counts the event which led to it. After a delay it no longer does. */
function mayLoseEventInDelay({ pattern, events, trigger }: Requirement): boolean {
  if (trigger?.length !== 1 || trigger[0].kind !== "holds") return false;
  return pattern === "at least" || (pattern === "eventually" && events[0].kind !== "holds");
}

export function dependsOnTicks(requirement: Requirement, inputs: Inputs, holds: boolean): boolean {
  const { pattern, events, trigger = [] } = requirement;
  if (mayAdvanceInDelay(trigger, inputs) || (pattern === "eventually" && mayAdvanceInDelay(events, inputs)))
    return true;
  return holds && mayLoseEventInDelay(requirement);
}
