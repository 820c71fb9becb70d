// What formulas mean by a log's texts and events, where that differs from a model's.

import { DtgError } from "../../base/errors.js";
import { nearestName, quote } from "../../base/text.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits, nextMember } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { wildcardMatcher } from "./enabled.js";

const MOST_TEXTS_SUGGESTED = 1000;

/**
 * The number of a text that is compared with a column, or -1 if the name is another column's. A log declares no texts,
 * and that one never occurs may be the very thing checked.
 */
export function loggedText(graph: Graph, name: string, warn: (text: string) => void): number {
  const { columns, actors: texts } = graph.parts.variables;
  const [column, index] = [columns.get(name), texts.indexOf(name)];
  if (index >= 0 || (column && (column.type === "actor" || !column.open))) return index;
  const { nearest, isNear } = nearestName(name, texts.slice(0, MOST_TEXTS_SUGGESTED));
  warn(`${quote(name)} never occurs in the log${nearest && isNear ? `; did you mean ${quote(nearest)}?` : ""}`);
  return texts.length;
}

/** A log has no choices, so there an action counts as enabled in the row in which it happens. */
export function rowsWithEvent(graph: Graph, pattern: string, warn: (text: string) => void): Bits {
  const { variables, origin } = graph.parts;
  const eventOf = variables.columns.get(origin.log?.events ?? "")?.open?.();
  if (!eventOf) {
    throw new DtgError("name", `the log has no events, which enabled(${quote(pattern)}) asks about`, {
      remedy: "call their column event or action",
    });
  }
  const matches = wildcardMatcher(pattern);
  const isWanted = variables.actors.map((text) => matches(text.normalize()));
  const bits = emptyBits(graph.stateCount);
  for (let state = 0; state < graph.stateCount; state++) {
    const event = eventOf(state, 0);
    if (event >= 0 && isWanted[event]) add(bits, state);
  }
  if (nextMember(bits, 0) < 0) warn(`no event of the log matches ${quote(pattern)}`);
  return bits;
}
