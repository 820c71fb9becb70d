// In Tina's format a node exists once it is mentioned, so a misspelt name makes a second node, and no error.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { misspellings } from "../../base/misspelling.js";
import { quote } from "../../base/text.js";
import type { NetNode } from "../../model/net.js";
import type { NetBuilder } from "./builder.js";

/** How the file names a node. */
export interface Mentions {
  count: number;
  /** Whether a `pl` or `tr` is about it. */
  isDeclared: boolean;
}

/** `oddities` has, for each node that may be a slip, what is odd about it. */
function warningsOf(
  nodes: readonly NetNode[],
  mentions: readonly Mentions[],
  oddities: readonly (string | undefined)[],
): Diagnostic[] {
  const suspects = [...nodes.keys()].filter((index) => oddities[index]);
  // Where both names look odd, the slip is the rarer one, or else the later.
  const rareFirst = suspects.sort((left, right) => mentions[left].count - mentions[right].count || right - left);
  const names = nodes.map(({ name }) => name);
  return misspellings(names, rareFirst).map(([slip, meant]) => {
    const { name, declaredAt } = nodes[slip];
    return diagnostic(
      "possible-slip",
      `${quote(name)} ${oddities[slip]}; did you mean ${quote(names[meant])}?`,
      declaredAt,
    );
  });
}

export function misspeltPlaces({ places, transitions }: NetBuilder, mentions: readonly Mentions[]): Diagnostic[] {
  const [fed, used] = [new Set<number>(), new Set<number>()];
  for (const { arcs } of transitions) {
    for (const [place, { input, output, read, inhibitor }] of arcs) {
      if (output > 0) fed.add(place);
      if (input > 0 || read > 0 || inhibitor < Infinity) used.add(place);
    }
  }
  const mostAreDeclared = 2 * mentions.filter(({ isDeclared }) => isDeclared).length > places.length;
  const oddities = places.map(({ tokens }, place) => {
    const { count, isDeclared } = mentions[place];
    if (!fed.has(place) && !used.has(place)) return "is a place without arcs";
    if (!fed.has(place) && tokens === 0) return "is a place that never gets a token";
    if (count === 1) return "is a place that is named only here";
    return mostAreDeclared && !isDeclared ? "is a place that no pl declares" : undefined;
  });
  return warningsOf(places, mentions, oddities);
}

export function misspeltTransitions({ transitions }: NetBuilder, mentions: readonly Mentions[]): Diagnostic[] {
  const oddities = transitions.map(({ arcs }, transition) => {
    const { count, isDeclared } = mentions[transition];
    if (arcs.size === 0) return "is a transition without arcs";
    return count === 1 && !isDeclared ? "is a transition that is named only here" : undefined;
  });
  return warningsOf(transitions, mentions, oddities);
}
