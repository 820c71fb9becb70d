// The searches of this folder, as steps of a plan.

import type { Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import type { Atom } from "../bind/atom.js";
import type { Automaton } from "./automaton.js";
import { type Cycles, findCycles, type Pace } from "./cycles.js";
import { type CountedPaths, statesWithPath } from "./search.js";

function keyOf({ isDivergent, actors }: CountedPaths): string {
  return `${isDivergent ? "divergent" : "maximal"} ${actors ? "fair" : "any"}`;
}

export function fairCycles({ graph, actors, engine }: CountedPaths, within: Bits, pace: Pace): Work<Cycles> {
  return findCycles(graph, within, { pace, actors }, engine);
}

/** The states on fair cycles inside its one input. */
export function fairCyclesStep(rules: CountedPaths, pace: Pace): Atom {
  return {
    key: `fair cycles ${pace}`,
    *states([within]): Work<Bits> {
      return (yield* fairCycles(rules, within, pace)).accepting;
    },
  };
}

/** Its inputs are the `SearchSets`. */
export function existsPathStep(rules: CountedPaths, automaton: Automaton, root: StateIndex | undefined): Atom {
  return {
    key: `path ${keyOf(rules)} ${root} ${automaton.key}`,
    states: (sets) => statesWithPath(rules, automaton, sets, root),
  };
}
