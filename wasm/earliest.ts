// For `E(hold U<=c goal)`: the earliest time to `goal` through `hold`.
//
// Dijkstra's algorithm, backwards from `goal`, one instant at a time. It keeps no tentative times: a state is queued
// once for each transition and the first arrival wins, so the only test on the way is one bit in `open`, which fits
// the cache where an array of times would not. Transitions that take no time bypass the queue. The states of an
// instant are a frontier (frontier.ts), so they are expanded in any order, and on several threads if they are many.
import {
  BATCH,
  BATCH_LASTS,
  DURATIONS,
  FINISHED,
  FROM_LIST,
  foundBase,
  IS_SWEEPING,
  LANE,
  LIST,
  LISTED,
  MARKED,
  MOST_ARCS_ALONE,
  nextArcs,
  offerSources,
  planRound,
  SOURCES,
  SWEEP,
  spill,
  startSweep,
  TARGETS,
  takeBatch,
} from "./frontier.js";
import {
  endlessIn,
  type Int,
  type Ints,
  lowestBit,
  type Narrow,
  nonZero32,
  type Time,
  type Times,
} from "./platform/javascript.js";
import { has, lowBits, remove } from "./sets.js";
import { advance, CLOCK, drain, FIRST_HEAD, HEAD, HEADS_END, nextBucket, schedule, setClock, timeOf } from "./wheel.js";

// What `earliestAlone` may return besides FINISHED and SWEEP.
export const DRAIN: Int = 3;
export const TOO_LATE: Int = 4;

/** Up to this many states are quicker one by one than as a batch. */
const FEW: Int = 24;

/** Moves the arcs that take time to the start of DURATIONS, with their sources in TARGETS. Returns their number. */
function splitTimed(frontier: Ints, count: Int): Int {
  // A state that is no longer open takes their place among the SOURCES.
  const closed = frontier[BATCH];
  let timed = 0;
  for (let first = 0; first < count; first += 32) {
    let bits = nonZero32(frontier, DURATIONS + first) & lowBits(count - first);
    for (; bits !== 0; bits &= (bits - 1) | 0) {
      const at = first + lowestBit(bits);
      frontier[TARGETS + timed] = frontier[SOURCES + at];
      frontier[DURATIONS + timed++] = frontier[DURATIONS + at];
      frontier[SOURCES + at] = closed;
    }
  }
  return timed;
}

function allTakeTime(frontier: Ints, count: Int): boolean {
  for (let first = 0; first < count; first += 32) {
    if ((~nonZero32(frontier, DURATIONS + first) & lowBits(count - first)) !== 0) return false;
  }
  return true;
}

/** Keeps the arcs whose source, in `column`, has the bit `wanted` in the set that starts at `base`. */
function keepWhere(frontier: Ints, column: Int, count: Int, sets: Ints, base: Int, wanted: Int): Int {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const source = frontier[column + at];
    frontier[TARGETS + kept] = source;
    frontier[DURATIONS + kept] = frontier[DURATIONS + at];
    kept += ~((sets[base + (source >> 5)] >> source) ^ wanted) & 1;
  }
  return kept;
}

/** Schedules the open sources of the arcs that take time, and offers those of the others. */
function relax(count: Int, open: Ints, found: Ints, frontier: Ints, wheel: Ints): void {
  const isMixed = !allTakeTime(frontier, count);
  const timed = isMixed ? splitTimed(frontier, count) : count;
  if (isMixed) offerSources(open, found, frontier, count);
  const column = isMixed ? TARGETS : SOURCES;
  // A sweep asks the lane's own marks what is closed. They know less than `open`, but no other lane writes to them.
  const later =
    frontier[IS_SWEEPING] !== 0
      ? keepWhere(frontier, column, timed, found, foundBase(frontier), 0)
      : keepWhere(frontier, column, timed, open, 0, 1);
  const head = FIRST_HEAD + frontier[LANE] * HEAD;
  const clock = wheel[CLOCK];
  for (let at = 0; at < later; at++) {
    schedule(wheel, head, clock, (clock + frontier[DURATIONS + at]) | 0, frontier[TARGETS + at]);
  }
}

function stampBatch(times: Times, now: Time, frontier: Ints, taken: Int): void {
  for (let at = 0; at < taken; at++) {
    for (let state = frontier[BATCH + at], last = frontier[BATCH_LASTS + at]; state <= last; state++)
      times[state] = now;
  }
}

/** One lane's part of a round: a SWEEP, a DRAIN, or else the list. */
export function earliestRound(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  round: Int,
  keepsTimes: boolean,
  times: Times,
  open: Ints,
  found: Ints,
  frontier: Ints,
  wheel: Ints,
): void {
  if (round === DRAIN) {
    drain(wheel, FIRST_HEAD + frontier[LANE] * HEAD, true, open, found, frontier);
    spill(found, frontier);
    return;
  }
  if (round === SWEEP) startSweep(frontier);
  const now = timeOf(wheel);
  while (true) {
    const taken = takeBatch(offsets, sources, min, DURATIONS, open, found, frontier);
    if (taken === 0) return;
    if (keepsTimes) stampBatch(times, now, frontier, taken);
    while (true) {
      const count = nextArcs(sources, min, DURATIONS, found, frontier);
      if (count === 0) break;
      relax(count, open, found, frontier, wheel);
    }
  }
}

/** Expands the listed states one by one, for as long as they and their arcs are few. @inline */
function expandFew(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  keepsTimes: boolean,
  times: Times,
  open: Ints,
  frontier: Ints,
  wheel: Ints,
): void {
  const clock = wheel[CLOCK];
  let listed = frontier[LISTED];
  while (listed > 0 && listed <= FEW) {
    const target = frontier[LIST + listed - 1];
    const end = offsets[target + 1];
    let edge = offsets[target];
    if (end - edge > MOST_ARCS_ALONE) break;
    listed--;
    if (!has(open, target)) continue;
    remove(open, target);
    if (keepsTimes) times[target] = timeOf(wheel);
    for (; edge < end; edge++) {
      const source = sources[edge];
      if (!has(open, source)) continue;
      const duration = min[edge];
      if (duration > 0) schedule(wheel, FIRST_HEAD, clock, (clock + duration) | 0, source);
      else frontier[LIST + listed++] = source;
    }
  }
  frontier[LISTED] = listed;
}

/**
 * While `start` is all that is left of the search and each state has one predecessor, no queue is needed. Follows them,
 * up to the time `limit` or the state `awaited`, and returns the state that is then due.
 */
function followLine(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  start: Int,
  limit: Time,
  awaited: Int,
  keepsTimes: boolean,
  times: Times,
  open: Ints,
  wheel: Ints,
): Int {
  const now = timeOf(wheel);
  const most = Math.min(limit - now, 1073741824) as Int;
  let elapsed = 0;
  let state = start;
  while (has(open, state) && state !== awaited) {
    const edge = offsets[state];
    if (offsets[state + 1] - edge !== 1) break;
    const duration = min[edge];
    if (duration > most - elapsed) break;
    remove(open, state);
    if (keepsTimes) times[state] = now + (elapsed as Time);
    elapsed += duration;
    state = sources[edge];
  }
  setClock(wheel, (wheel[CLOCK] + elapsed) | 0);
  return state;
}

/**
 * Goes on with the search until it is FINISHED, or a time is TOO_LATE for `times`, or a round is worth sharing among
 * the lanes. It is finished past `horizon`, once it has the time of the state `awaited` (-1 for none).
 * `wasWide` says that the last round was a sweep, so that the next bucket is likely to be large too.
 */
export function earliestAlone(
  offsets: Ints,
  sources: Ints,
  min: Narrow,
  horizon: Time,
  awaited: Int,
  wasWide: boolean,
  keepsTimes: boolean,
  times: Times,
  open: Ints,
  found: Ints,
  frontier: Ints,
  wheel: Ints,
): Int {
  const latest = endlessIn(times) - 1;
  while (true) {
    if (frontier[MARKED] > 0 && planRound(open, found, frontier) === SWEEP) return SWEEP;
    const first = frontier[LIST];
    if (frontier[LISTED] === 1 && offsets[first + 1] - offsets[first] === 1 && nextBucket(wheel) < 0) {
      const limit = horizon > latest || (awaited >= 0 && has(open, awaited)) ? latest : horizon;
      frontier[LIST] = followLine(offsets, sources, min, first, limit, awaited, keepsTimes, times, open, wheel);
    }
    expandFew(offsets, sources, min, keepsTimes, times, open, frontier, wheel);
    if (frontier[LISTED] > 0) {
      earliestRound(offsets, sources, min, FROM_LIST, keepsTimes, times, open, found, frontier, wheel);
      if (frontier[MARKED] > 0) continue;
    }
    if (!advance(wheel)) return FINISHED;
    const now = timeOf(wheel);
    if (now > horizon && (awaited < 0 || !has(open, awaited))) return FINISHED;
    if (now > latest) return TOO_LATE;
    if (wasWide) return DRAIN;
    for (let head = FIRST_HEAD; head < wheel[HEADS_END]; head += HEAD) drain(wheel, head, false, open, found, frontier);
  }
}
