// The universal untils. Each state counts its transitions that are not yet known to lead into the result, and joins
// the result when none is left. A deadlock, or a state that can stay outside forever, never does. O(V + E).
import {
  DURATIONS,
  keepInstant,
  LIST,
  LISTED,
  list,
  nextArcs,
  nextBatch,
  SOURCES,
  TARGETS,
  takeAlone,
} from "./frontier.js";
import {
  clearNarrow,
  extendTime,
  type Int,
  type Ints,
  lowestBit,
  type Narrow,
  narrowInts,
  type Times,
  zeroBit,
} from "./platform/javascript.js";
import { bitAt, firstRun, withoutFirstRun, wordsFor } from "./sets.js";

// Which transitions to count.
export const EVERY: Int = 0;
export const INSTANT: Int = 1;
export const TIMED: Int = 2;

/** Gives each state its out-degree as its count, or else 0. `counts` is padded like a set. */
export function startCounts(counts: Narrow, outDegrees: Ints, fromDegrees: boolean, states: Int): void {
  if (fromDegrees) narrowInts(counts, outDegrees, states);
  else clearNarrow(counts, wordsFor(states) << 5);
}

/** Adds `step` to a state's count for each of its transitions of one `kind` into `targets`. Returns their number. */
export function tally(
  offsets: Ints,
  sources: Ints,
  durations: Narrow,
  kind: Int,
  targets: Ints,
  step: Int,
  states: Int,
  counts: Narrow,
): Int {
  const flip = kind === TIMED ? 1 : 0;
  let total = 0;
  for (let word = 0, words = wordsFor(states); word < words; word++) {
    for (let bits = targets[word]; bits !== 0; bits = withoutFirstRun(bits)) {
      const target = (word << 5) + lowestBit(bits);
      const first = offsets[target];
      const end = offsets[target + firstRun(bits)];
      if (kind === EVERY) {
        for (let edge = first; edge < end; edge++) {
          const source = sources[edge];
          counts[source] = counts[source] + step;
        }
        total += end - first;
        continue;
      }
      for (let edge = first; edge < end; edge++) {
        if (zeroBit(durations[edge]) === flip) continue;
        const source = sources[edge];
        counts[source] = counts[source] + step;
        total++;
      }
    }
  }
  return total;
}

/** Counts off one transition of each of the first SOURCES, and lists those that have none left. @inline */
function countOff(counts: Narrow, frontier: Ints, count: Int): void {
  let listed = frontier[LISTED];
  for (let at = 0; at < count; at++) {
    const source = frontier[SOURCES + at];
    const left = counts[source] - 1;
    counts[source] = left;
    frontier[LIST + listed] = source;
    listed += zeroBit(left);
  }
  frontier[LISTED] = listed;
}

/** @inline */
function countOffOne(counts: Narrow, frontier: Ints, source: Int): void {
  const left = counts[source] - 1;
  counts[source] = left;
  if (left === 0) list(frontier, source);
}

/** Goes on with a search until no state in `open` has a count of 0. With `instantOnly`, a duration of 0 alone counts. */
export function settle(
  offsets: Ints,
  sources: Ints,
  durations: Narrow,
  instantOnly: boolean,
  counts: Narrow,
  open: Ints,
  found: Ints,
  frontier: Ints,
): void {
  const lastColumn = instantOnly ? DURATIONS : SOURCES;
  while (nextBatch(offsets, sources, durations, lastColumn, open, found, frontier)) {
    while (true) {
      const count = nextArcs(sources, durations, lastColumn, found, frontier);
      if (count === 0) break;
      countOff(counts, frontier, instantOnly ? keepInstant(frontier, count) : count);
    }
    for (let state = takeAlone(offsets, open, frontier); state >= 0; state = takeAlone(offsets, open, frontier)) {
      for (let edge = offsets[state], end = offsets[state + 1]; edge < end; edge++) {
        if (!instantOnly || durations[edge] === 0) countOffOne(counts, frontier, sources[edge]);
      }
    }
  }
}

/** Keeps the arcs that have a maximum and leave a state of `waiting`, and returns their number. */
function keepBounded(waiting: Ints, frontier: Ints, count: Int): Int {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const source = frontier[SOURCES + at];
    const duration = frontier[DURATIONS + at];
    frontier[SOURCES + kept] = source;
    frontier[DURATIONS + kept] = duration;
    frontier[TARGETS + kept] = frontier[TARGETS + at];
    kept += bitAt(waiting, source) & ~(duration >> 31);
  }
  return kept;
}

/**
 * Like `settle`, and raises the time of each `waiting` state to that of its longest path to a seed. A state with an
 * unbounded transition stays open. Returns false, at once, if a time is too large for `times`.
 */
export function settleLongest(
  offsets: Ints,
  sources: Ints,
  max: Narrow,
  waiting: Ints,
  times: Times,
  counts: Narrow,
  open: Ints,
  found: Ints,
  frontier: Ints,
): boolean {
  while (nextBatch(offsets, sources, max, TARGETS, open, found, frontier)) {
    while (true) {
      const count = nextArcs(sources, max, TARGETS, found, frontier);
      if (count === 0) break;
      const kept = keepBounded(waiting, frontier, count);
      for (let at = 0; at < kept; at++) {
        if (!extendTime(times, frontier[SOURCES + at], frontier[TARGETS + at], frontier[DURATIONS + at])) return false;
      }
      countOff(counts, frontier, kept);
    }
    for (let state = takeAlone(offsets, open, frontier); state >= 0; state = takeAlone(offsets, open, frontier)) {
      for (let edge = offsets[state], end = offsets[state + 1]; edge < end; edge++) {
        const source = sources[edge];
        if (max[edge] < 0 || bitAt(waiting, source) === 0) continue;
        if (!extendTime(times, source, state, max[edge])) return false;
        countOffOne(counts, frontier, source);
      }
    }
  }
  return true;
}
