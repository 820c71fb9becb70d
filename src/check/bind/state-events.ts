// The atom `enabled("pattern")` where an event belongs to a state, in place of a transition.

import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits, nextMember } from "../../graph/bits.js";
import { conventionsOf } from "../../graph/conventions.js";
import type { Graph } from "../../graph/graph.js";
import { actionMatcher } from "./enabled.js";

/** Such a source has no choices, so an action counts as enabled in the state in which it happens. */
export function statesWithEvent(graph: Graph, pattern: string, warn: (text: string) => void): Bits {
  const { variables } = graph.parts;
  const { noun, stateEvents } = conventionsOf(graph);
  const eventOf = variables.columns.get(stateEvents?.variable ?? "")?.open?.();
  if (!eventOf) {
    throw new DtgError("name", `the ${noun} has no events, which enabled(${quote(pattern)}) asks about`, {
      remedy: stateEvents?.remedy,
    });
  }
  const matches = actionMatcher(pattern);
  const isWanted = variables.actors.map((text) => matches(text.normalize()));
  const bits = emptyBits(graph.stateCount);
  for (let state = 0; state < graph.stateCount; state++) {
    const event = eventOf(state, 0);
    if (event >= 0 && isWanted[event]) add(bits, state);
  }
  if (nextMember(bits, 0) < 0) warn(`no event of the ${noun} matches ${quote(pattern)}`);
  return bits;
}
