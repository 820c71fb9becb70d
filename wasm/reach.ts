// The existential operators of CTL, backwards over the predecessor lists.
import {
  DURATIONS,
  FINISHED,
  keepInstant,
  list,
  nextArcs,
  offerSources,
  planRound,
  SOURCES,
  SWEEP,
  startSearch,
  startSweep,
  takeAlone,
  takeBatch,
} from "./frontier.js";
import { fillInts, type Int, type Ints, lowestBit, type Narrow } from "./platform/javascript.js";
import { add, countMembers, firstRun, has, subtract, unite, withoutFirstRun, wordsFor } from "./sets.js";

/** `EX goal`. With `timedOnly`, only transitions that can take time count. */
export function existsNext(
  offsets: Ints,
  sources: Ints,
  max: Narrow,
  timedOnly: boolean,
  goal: Ints,
  states: Int,
  out: Ints,
): void {
  fillInts(out, wordsFor(states), 0);
  for (let word = 0, words = wordsFor(states); word < words; word++) {
    // The predecessor lists of consecutive states are one stretch.
    for (let bits = goal[word]; bits !== 0; bits = withoutFirstRun(bits)) {
      const target = (word << 5) + lowestBit(bits);
      for (let edge = offsets[target], end = offsets[target + firstRun(bits)]; edge < end; edge++) {
        if (!timedOnly || max[edge] !== 0) add(out, sources[edge]);
      }
    }
  }
}

/**
 * One round, in one lane, of the search for the states that reach the seeds. With `instantOnly`, only transitions that
 * can take no time count. It stops once `stopAt` is out of `open` (-1 for none).
 */
export function reachRound(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  instantOnly: boolean,
  isSweep: boolean,
  stopAt: Int,
  open: Ints,
  found: Ints,
  frontier: Ints,
): void {
  if (isSweep) startSweep(frontier);
  const lastColumn = instantOnly ? DURATIONS : SOURCES;
  while (takeBatch(offsets, sources, min, lastColumn, open, found, frontier) > 0 && (stopAt < 0 || has(open, stopAt))) {
    while (true) {
      const count = nextArcs(sources, min, lastColumn, found, frontier);
      if (count === 0) break;
      offerSources(open, found, frontier, instantOnly ? keepInstant(frontier, count) : count);
    }
    while (stopAt < 0 || has(open, stopAt)) {
      const state = takeAlone(offsets, open, frontier);
      if (state < 0) break;
      for (let edge = offsets[state], end = offsets[state + 1]; edge < end; edge++) {
        if ((!instantOnly || min[edge] === 0) && has(open, sources[edge])) list(frontier, sources[edge]);
      }
    }
  }
}

/** `E(hold U goal)`, as a whole search in one lane; returns the number of states found. `out` may be `goal`. */
export function existsUntil(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  instantOnly: boolean,
  hold: Ints,
  goal: Ints,
  states: Int,
  out: Ints,
  open: Ints,
  found: Ints,
  frontier: Ints,
): Int {
  startSearch(hold, goal, states, 1, open, found, frontier);
  for (let round = planRound(open, found, frontier); round !== FINISHED; round = planRound(open, found, frontier)) {
    reachRound(offsets, sources, min, instantOnly, round === SWEEP, -1, open, found, frontier);
  }
  unite(out, hold, goal, states);
  subtract(out, out, open, states);
  return countMembers(out, states);
}
