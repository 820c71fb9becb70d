// The states that a backward search has found and not yet expanded, and their incoming transitions ("arcs").
//
// A search that takes one state at a time waits for each cache miss, and mispredicts a branch for nearly every state.
// So states are taken in batches, and their arcs copied to flat columns, which a kernel then reads in loops that have
// no branch on the data. It offers the sources that it finds. A state counts once, when it is taken out of `open`.
//
// The work goes in rounds. While few states are found, they wait in a list. Past a limit they are marked in the set
// `found`, and a round is a sweep through that set, which reads the graph in the order of memory and needs no queue.
// It goes downwards, since most transitions of an explored graph lead to later states.
//
// A sweep can be split into lanes, each with a frontier of its own. A lane writes only its own copy of `found` and its
// own blocks of `open`, and bits change only one way, so lanes need no locks: what one sees late waits a round.
import {
  bitCount,
  copyInts,
  copyRun,
  fillInts,
  fillRun,
  type Int,
  type Ints,
  lowestBit,
  meet32,
  type Narrow,
  prefetch,
  prefetchNarrow,
  widenRun,
  zeroBit,
} from "./platform/javascript.js";
import { bitAt, countMembers, has, remove, unite, wordsFor } from "./sets.js";

// A frontier is one array: these fields, then the columns.
export const LISTED: Int = 0;
/** How many marks this lane has made in `found` since the round began. */
export const MARKED: Int = 1;
export const LANE: Int = 2;
const LANES: Int = 3;
const WORDS: Int = 4;
const LIMIT: Int = 5;
export const IS_SWEEPING: Int = 6;
const BLOCK: Int = 7;
const WORD: Int = 8;
/** What the current scan of the block has taken, and how many marks there were when it began. */
const HARVEST: Int = 9;
const MARKED_BEFORE: Int = 10;
const TAKEN: Int = 11;
const NEXT: Int = 12;
/** Takes a value from loads that only warm the cache, so that no compiler drops them. */
const SINK: Int = 13;
/** How many consecutive blocks belong to one lane. */
const STRIPE: Int = 14;

const MOST_ARCS: Int = 1024;
export const MOST_ARCS_ALONE: Int = 64;
const BATCH_SIZE: Int = 256;
const BLOCK_WORDS: Int = 512;
/** Long stripes keep most transitions within a lane, and several of them even out the work. */
const STRIPES_A_LANE: Int = 4;
const WORTH_A_PREFETCH: Int = 8;
const WORTH_A_RESCAN: Int = 16;
// A batch may pass its size by 32 words of states, and a column is written four items at a time.
const COLUMN: Int = BATCH_SIZE + 1024 + 16;
export const SOURCES: Int = 16;
export const DURATIONS: Int = SOURCES + COLUMN;
export const TARGETS: Int = DURATIONS + COLUMN;
/** A batch is runs of consecutive states, whose arcs are consecutive too: the first state of each, and its last. */
export const BATCH: Int = TARGETS + COLUMN;
export const BATCH_LASTS: Int = BATCH + COLUMN;
const FIRSTS: Int = BATCH_LASTS + COLUMN;
const ENDS: Int = FIRSTS + COLUMN;
export const LIST: Int = ENDS + COLUMN;

// The kinds of round.
export const FINISHED: Int = 0;
export const FROM_LIST: Int = 1;
export const SWEEP: Int = 2;

/** The length of `open`, and of one lane's part of `found`. */
export function searchWords(states: Int): Int {
  return ((states + 1023) >> 10) << 5;
}

/** So many states pay for a sweep, which keeps a search linear. */
function listLimit(states: Int): Int {
  return 256 + (states >> 9);
}

export function frontierLength(states: Int): Int {
  return LIST + listLimit(states) + COLUMN;
}

export function clearFrontier(frontier: Ints, states: Int, lane: Int, lanes: Int): void {
  fillInts(frontier, SOURCES, 0);
  frontier[LANE] = lane;
  frontier[LANES] = lanes;
  frontier[WORDS] = searchWords(states);
  frontier[LIMIT] = listLimit(states);
  frontier[STRIPE] = 1 + ((searchWords(states) / (BLOCK_WORDS * STRIPES_A_LANE * lanes)) | 0);
}

/** Starts a search from `seeds` through `within`, with the frontier of the first lane. */
export function startSearch(
  within: Ints,
  seeds: Ints,
  states: Int,
  lanes: Int,
  open: Ints,
  found: Ints,
  frontier: Ints,
): void {
  clearFrontier(frontier, states, 0, lanes);
  for (let word = wordsFor(states); word < searchWords(states); word++) open[word] = 0;
  unite(open, within, seeds, states);
  fillInts(found, lanes * searchWords(states), 0);
  copyInts(found, seeds, wordsFor(states));
  frontier[MARKED] = countMembers(seeds, states);
}

/** Where this lane's part of `found` starts. @inline */
export function foundBase(frontier: Ints): Int {
  return frontier[LANE] * frontier[WORDS];
}

/** @inline */
export function mark(found: Ints, base: Int, state: Int): void {
  found[base + (state >> 5)] = found[base + (state >> 5)] | (1 << state);
}

/** Marks the states of a column in `found`. */
function markAll(found: Ints, frontier: Ints, column: Int, count: Int): void {
  const base = foundBase(frontier);
  // Neighbours often share a word, and would wait for each other, so four distant places take turns.
  const quarter = count >> 2;
  for (let at = column, end = column + quarter; at < end; at++) {
    mark(found, base, frontier[at]);
    mark(found, base, frontier[at + quarter]);
    mark(found, base, frontier[at + 2 * quarter]);
    mark(found, base, frontier[at + 3 * quarter]);
  }
  for (let at = 4 * quarter; at < count; at++) mark(found, base, frontier[column + at]);
  frontier[MARKED] = frontier[MARKED] + count;
}

/** Moves the list to `found`. */
export function spill(found: Ints, frontier: Ints): void {
  markAll(found, frontier, LIST, frontier[LISTED]);
  frontier[LISTED] = 0;
}

/** The first `count` SOURCES are found. Those that are no longer open do no harm. */
export function offerSources(open: Ints, found: Ints, frontier: Ints, count: Int): void {
  if (frontier[IS_SWEEPING] !== 0) {
    markAll(found, frontier, SOURCES, count);
    return;
  }
  let listed = frontier[LISTED];
  for (let at = 0; at < count; at++) {
    const source = frontier[SOURCES + at];
    frontier[LIST + listed] = source;
    listed += bitAt(open, source);
  }
  frontier[LISTED] = listed;
}

/** Makes room in the list for a column of states. @inline */
export function makeRoom(found: Ints, frontier: Ints): void {
  if (frontier[LISTED] >= frontier[LIMIT]) spill(found, frontier);
}

/** A bit for each of the 32 words from `first` that has an open state that some lane has found. @inline */
function busyWords(open: Ints, found: Ints, words: Int, length: Int, first: Int): Int {
  let busy = meet32(open, first, found, first);
  for (let word = first + words; word < length; word += words) busy |= meet32(open, first, found, word);
  return busy;
}

/** @inline */
function foundAndOpen(open: Ints, found: Ints, words: Int, length: Int, word: Int): Int {
  let bits = found[word];
  for (let other = word + words; other < length; other += words) bits |= found[other];
  return bits & open[word];
}

/** Moves the found states of the 32 words from `first` out of `open` and into the batch. Returns its new length. */
function takeWords(open: Ints, found: Ints, frontier: Ints, first: Int, asRuns: boolean, before: Int): Int {
  const words = frontier[WORDS];
  const length = words * frontier[LANES];
  const base = foundBase(frontier);
  const joins = asRuns ? -1 : 0;
  let taken = before;
  for (let busy = busyWords(open, found, words, length, first); busy !== 0; busy &= (busy - 1) | 0) {
    const word = first + lowestBit(busy);
    const bits = foundAndOpen(open, found, words, length, word);
    open[word] = open[word] ^ bits;
    found[base + word] = found[base + word] | bits;
    let firsts = bits & ~((bits << 1) & joins);
    let lasts = bits & ~((bits >>> 1) & joins);
    let at = taken;
    taken += bitCount(firsts);
    // Two at a time, needed or not, so that the branch is more often foreseen.
    do {
      frontier[BATCH + at] = (word << 5) + lowestBit(firsts);
      frontier[BATCH_LASTS + at] = (word << 5) + lowestBit(lasts);
      firsts &= (firsts - 1) | 0;
      lasts &= (lasts - 1) | 0;
      frontier[BATCH + at + 1] = (word << 5) + lowestBit(firsts);
      frontier[BATCH_LASTS + at + 1] = (word << 5) + lowestBit(lasts);
      firsts &= (firsts - 1) | 0;
      lasts &= (lasts - 1) | 0;
      at += 2;
    } while (firsts !== 0);
  }
  return taken;
}

function listFound(open: Ints, found: Ints, frontier: Ints): void {
  const words = frontier[WORDS];
  const length = words * frontier[LANES];
  let listed = 0;
  for (let first = 0; first < words; first += 32) {
    for (let busy = busyWords(open, found, words, length, first); busy !== 0; busy &= (busy - 1) | 0) {
      const word = first + lowestBit(busy);
      for (let bits = foundAndOpen(open, found, words, length, word); bits !== 0; bits &= (bits - 1) | 0) {
        frontier[LIST + listed++] = (word << 5) + lowestBit(bits);
      }
    }
  }
  frontier[LISTED] = listed;
  frontier[MARKED] = 0;
}

/** Says what kind of round comes next. `frontier` is the first lane's, and counts the marks of all lanes. */
export function planRound(open: Ints, found: Ints, frontier: Ints): Int {
  if (frontier[MARKED] >= frontier[LIMIT]) {
    spill(found, frontier);
    return SWEEP;
  }
  if (frontier[MARKED] > 0) listFound(open, found, frontier);
  return frontier[LISTED] > 0 ? FROM_LIST : FINISHED;
}

function enterBlock(frontier: Ints, block: Int): void {
  frontier[BLOCK] = block;
  frontier[WORD] = block * BLOCK_WORDS;
  frontier[HARVEST] = 0;
  frontier[MARKED_BEFORE] = frontier[MARKED];
}

/** The lane's first block from `block` downwards; negative if there is none. The lanes take the stripes in turn. */
function ownBlock(frontier: Ints, block: Int): Int {
  let own = block;
  while (own >= 0 && ((own / frontier[STRIPE]) | 0) % frontier[LANES] !== frontier[LANE]) own--;
  return own;
}

export function startSweep(frontier: Ints): void {
  frontier[MARKED] = 0;
  frontier[IS_SWEEPING] = 1;
  enterBlock(frontier, ownBlock(frontier, ((frontier[WORDS] - 1) / BLOCK_WORDS) | 0));
}

function takeFromSweep(open: Ints, found: Ints, frontier: Ints, asRuns: boolean): Int {
  spill(found, frontier);
  let taken = 0;
  while (frontier[BLOCK] >= 0 && taken < BATCH_SIZE) {
    const block = frontier[BLOCK];
    const word = frontier[WORD];
    if (word < (block + 1) * BLOCK_WORDS && word < frontier[WORDS]) {
      const total = takeWords(open, found, frontier, word, asRuns, taken);
      frontier[WORD] = word + 32;
      frontier[HARVEST] = frontier[HARVEST] + total - taken;
      taken = total;
      continue;
    }
    // A rich block is scanned again, once its states are expanded, for what they found in it while it is in the cache.
    const isRich = frontier[HARVEST] >= WORTH_A_RESCAN;
    if (isRich && taken > 0) break;
    enterBlock(frontier, isRich && frontier[MARKED] > frontier[MARKED_BEFORE] ? block : ownBlock(frontier, block - 1));
  }
  if (taken === 0) frontier[IS_SWEEPING] = 0;
  return taken;
}

function takeFromList(open: Ints, frontier: Ints): Int {
  let taken = 0;
  while (taken === 0 && frontier[LISTED] > 0 && frontier[MARKED] === 0) {
    const end = frontier[LISTED];
    const start = end > BATCH_SIZE ? end - BATCH_SIZE : 0;
    for (let at = start; at < end; at++) {
      const state = frontier[LIST + at];
      frontier[BATCH + taken] = state;
      frontier[BATCH_LASTS + taken] = state;
      taken += bitAt(open, state);
      remove(open, state);
    }
    frontier[LISTED] = start;
  }
  return taken;
}

/**
 * Takes the round's next states out of `open` and into the batch, for a kernel that will read the arcs' columns from
 * SOURCES up to `lastColumn`. Returns the number of runs, which is 0 when the round is over.
 */
export function takeBatch(
  offsets: Ints,
  sources: Ints,
  durations: Narrow,
  lastColumn: Int,
  open: Ints,
  found: Ints,
  frontier: Ints,
): Int {
  const isSweeping = frontier[IS_SWEEPING] !== 0;
  const taken = isSweeping ? takeFromSweep(open, found, frontier, lastColumn < TARGETS) : takeFromList(open, frontier);
  if (taken >= WORTH_A_PREFETCH)
    frontier[SINK] = prefetch(offsets, frontier, BATCH, taken) ^ prefetch(offsets, frontier, BATCH_LASTS, taken);
  for (let at = 0; at < taken; at++) {
    frontier[FIRSTS + at] = offsets[frontier[BATCH + at]];
    frontier[ENDS + at] = offsets[frontier[BATCH_LASTS + at] + 1];
  }
  if (taken >= WORTH_A_PREFETCH) {
    let sum = prefetch(sources, frontier, FIRSTS, taken);
    if (lastColumn > SOURCES) sum ^= prefetchNarrow(durations, frontier, FIRSTS, taken);
    sum ^= prefetch(sources, frontier, ENDS, taken);
    if (lastColumn > SOURCES) sum ^= prefetchNarrow(durations, frontier, ENDS, taken);
    frontier[SINK] = frontier[SINK] ^ sum;
  }
  frontier[TAKEN] = taken;
  frontier[NEXT] = 0;
  return taken;
}

/**
 * Takes the list's only state out of `open`, for the kernel to expand by itself; -1 if there is no such state. Along a
 * line of states, as in a log, a batch would have nothing to overlap. @inline
 */
export function takeAlone(offsets: Ints, open: Ints, frontier: Ints): Int {
  if (frontier[LISTED] !== 1 || frontier[IS_SWEEPING] !== 0) return -1;
  const state = frontier[LIST];
  if (!has(open, state) || offsets[state + 1] - offsets[state] > MOST_ARCS_ALONE) return -1;
  remove(open, state);
  frontier[LISTED] = 0;
  return state;
}

/** @inline */
export function list(frontier: Ints, state: Int): void {
  frontier[LIST + frontier[LISTED]] = state;
  frontier[LISTED] = frontier[LISTED] + 1;
}

/** Like `takeBatch`, through all the rounds of a search that has one lane. Says whether there is a batch. */
export function nextBatch(
  offsets: Ints,
  sources: Ints,
  durations: Narrow,
  lastColumn: Int,
  open: Ints,
  found: Ints,
  frontier: Ints,
): boolean {
  while (takeBatch(offsets, sources, durations, lastColumn, open, found, frontier) === 0) {
    const round = planRound(open, found, frontier);
    if (round === FINISHED) return false;
    if (round === SWEEP) startSweep(frontier);
  }
  return true;
}

/**
 * Copies the batch's next arcs to the columns from SOURCES up to `lastColumn`, and makes room to list as many states.
 * Returns their number, which is 0 when the batch has no more. @inline
 */
export function nextArcs(sources: Ints, durations: Narrow, lastColumn: Int, found: Ints, frontier: Ints): Int {
  makeRoom(found, frontier);
  const taken = frontier[TAKEN];
  let count = 0;
  let at = frontier[NEXT];
  for (; at < taken; at++) {
    const first = frontier[FIRSTS + at];
    const degree = frontier[ENDS + at] - first;
    if (count + degree > MOST_ARCS) break;
    copyRun(frontier, SOURCES + count, sources, first, degree);
    if (lastColumn >= DURATIONS) widenRun(frontier, DURATIONS + count, durations, first, degree);
    if (lastColumn >= TARGETS) fillRun(frontier, TARGETS + count, frontier[BATCH + at], degree);
    count += degree;
  }
  frontier[NEXT] = at;
  return count > 0 || at === taken ? count : splitArcs(sources, durations, frontier);
}

/** A column's worth of the arcs of a run that has more. */
function splitArcs(sources: Ints, durations: Narrow, frontier: Ints): Int {
  const at = frontier[NEXT];
  const first = frontier[FIRSTS + at];
  copyRun(frontier, SOURCES, sources, first, MOST_ARCS);
  widenRun(frontier, DURATIONS, durations, first, MOST_ARCS);
  fillRun(frontier, TARGETS, frontier[BATCH + at], MOST_ARCS);
  frontier[FIRSTS + at] = first + MOST_ARCS;
  return MOST_ARCS;
}

/** Keeps the SOURCES of the arcs whose duration is 0, and returns their number. */
export function keepInstant(frontier: Ints, count: Int): Int {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    frontier[SOURCES + kept] = frontier[SOURCES + at];
    kept += zeroBit(frontier[DURATIONS + at]);
  }
  return kept;
}
