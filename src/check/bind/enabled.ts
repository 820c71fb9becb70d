// The atom `enabled("pattern")`: the states with a transition whose action matches.

import { quote, suggest } from "../../base/text.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { numberedNames } from "../../graph/names.js";

const MOST_ACTIONS_SUGGESTED = 10_000;

/** `*` is any text and `?` any character; a backslash makes either plain. It never backtracks further than the last `*`. */
export function wildcardMatcher(pattern: string): (text: string) => boolean {
  const tokens = pattern.match(/\\[*?]|./gsu) ?? [];
  return (text) => {
    const characters = [...text];
    let [token, star, starAt] = [0, -1, 0];
    for (let at = 0; at < characters.length; ) {
      if (tokens[token] === "*") [star, starAt] = [token++, at];
      else if (tokens[token] === "?" || tokens[token]?.replace(/^\\(?=.)/, "") === characters[at])
        [token, at] = [token + 1, at + 1];
      else if (star >= 0) [token, at] = [star + 1, ++starAt];
      else return false;
    }
    return tokens.slice(token).every((rest) => rest === "*");
  };
}

/** Where each `|` outside brackets parts a multi-action, such as `send(1)|tick`. */
function partsOfAction(action: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at <= action.length; at++) {
    depth += Number(action[at] === "(") - Number(action[at] === ")");
    if (at < action.length && (action[at] !== "|" || depth > 0)) continue;
    parts.push(action.slice(start, at).trim());
    start = at + 1;
  }
  return parts;
}

/** `a.fail(1)`, `a.fail(1) resumes` and CADP's `SEND !1` without their arguments. In `Train(0).go` the brackets are part of the name. */
function withoutArguments(action: string): string {
  const end = action.lastIndexOf(")");
  const rest = action.slice(end + 1);
  if (rest !== "" && rest[0] !== " ") return action.split(" !", 1)[0];
  for (let [at, depth] = [end, 0]; at > 0; at--) {
    depth += Number(action[at] === ")") - Number(action[at] === "(");
    if (depth === 0) return (action.slice(0, at).trimEnd() + rest).split(" !", 1)[0];
  }
  return action;
}

/** A pattern names an action with or without its arguments, and also as one part of a multi-action. */
export function actionMatcher(pattern: string): (action: string) => boolean {
  const matches = wildcardMatcher(pattern);
  return (action) =>
    matches(action) ||
    (/[(|!]/.test(action) && partsOfAction(action).some((part) => matches(part) || matches(withoutArguments(part))));
}

/** For each of the graph's actions, 1 if the pattern matches it. */
export function matchingActions(graph: Graph, pattern: string): Uint8Array {
  const names = graph.parts.actions?.().names ?? numberedNames(0);
  const matches = actionMatcher(pattern);
  return Uint8Array.from({ length: names.count }, (_, action) => Number(matches(names.at(action).normalize())));
}

/** A graph declares no actions, and their absence may be the very thing checked, so no match is only a warning. */
export function enabledStates(graph: Graph, pattern: string, warn: (text: string) => void): Bits {
  const { names, ids } = graph.parts.actions?.() ?? { names: numberedNames(0), ids: [] };
  const isWanted = matchingActions(graph, pattern);
  const bits = emptyBits(graph.stateCount);
  const { sources } = graph.parts.edges;
  for (let edge = 0; edge < ids.length; edge++) if (ids[edge] >= 0 && isWanted[ids[edge]]) add(bits, sources[edge]);
  if (isWanted.includes(1)) return bits;
  const known = Array.from({ length: Math.min(names.count, MOST_ACTIONS_SUGGESTED) }, (_, action) => names.at(action));
  if (graph.parts.origin.folded) {
    warn(`no action of the folded graph matches ${quote(pattern)}; folding drops those that take no time`);
    return bits;
  }
  warn(
    `no action matches ${quote(pattern)}, so it is never enabled or taken${graph.frontier ? " in the explored part" : ""}; ${suggest(pattern, known, known.length > 0 ? "* stands for any text" : "the graph has no actions")}`,
  );
  return bits;
}
