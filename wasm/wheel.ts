// A monotone priority queue of states: a radix heap in base 256, also known as a hierarchical timing wheel.
// Keys are times modulo 2^32, which is enough because all lie within one duration (under 2^31) of the clock.
// An entry waits on the level of the highest byte in which its key differs from the clock, so it moves at most three
// times. A bucket is a chain of 512-byte chunks, which reads like an array and needs no allocator.
// Each lane of a search has buckets of its own. They share the clock and the supply of chunks.
import { foundBase, LIST, LISTED, list, MARKED, makeRoom, mark } from "./frontier.js";
import {
  addAtomically,
  fillInts,
  highestBit,
  type Int,
  type Ints,
  lowestBit,
  type Time,
} from "./platform/javascript.js";
import { bitAt } from "./sets.js";

// The wheel is one array: these fields, a head for each lane, then the chunks.
export const CLOCK: Int = 0;
const LAPS: Int = 1;
/** The bucket whose start the clock has reached. */
const DUE: Int = 2;
export const HEADS_END: Int = 3;
const UNUSED_FROM: Int = 64;
export const FIRST_HEAD: Int = 128;
// A head is 32 words with a bit for each bucket in use, and then these.
const FREE_CHUNK: Int = 32;
const CURSORS: Int = 128;
export const HEAD: Int = CURSORS + 1024;
// A chunk starts with the cursor of the chunk before it and a spare word; (state, key) pairs follow.
const CHUNK: Int = 128;
const TOP_LEVEL: Int = 768;

/** The array length that holds any `entries` entries. */
export function wheelLength(entries: Int, lanes: Int): Int {
  const partChunks = lanes * ((entries < 1024 ? entries : 1024) + 4);
  return FIRST_HEAD + lanes * HEAD + ((entries >> 6) + (entries >> 11) + partChunks) * CHUNK;
}

export function clearWheel(wheel: Ints, lanes: Int): void {
  const end = FIRST_HEAD + lanes * HEAD;
  fillInts(wheel, end, 0);
  wheel[HEADS_END] = end;
  wheel[UNUSED_FROM] = end;
}

/** @inline */
export function timeOf(wheel: Ints): Time {
  return (wheel[LAPS] as Time) * 4294967296 + (wheel[CLOCK] as Time);
}

/** Moves the clock on, by less than 2^31. @inline */
export function setClock(wheel: Ints, clock: Int): void {
  if (clock < wheel[CLOCK]) wheel[LAPS] = wheel[LAPS] + 1;
  wheel[CLOCK] = clock;
}

/** Queues `state` for `key`, which is later than `clock`. @inline */
export function schedule(wheel: Ints, head: Int, clock: Int, key: Int, state: Int): void {
  let bucket = key & 255;
  if ((key ^ clock) >> 8 !== 0) {
    const shift = highestBit(key ^ clock) & 24;
    bucket = (shift << 5) | ((key >> shift) & 255);
  }
  let cursor = wheel[head + CURSORS + bucket];
  if ((cursor & (CHUNK - 1)) === 0) {
    let chunk = wheel[head + FREE_CHUNK];
    if (chunk !== 0) wheel[head + FREE_CHUNK] = wheel[chunk];
    else chunk = addAtomically(wheel, UNUSED_FROM, CHUNK);
    wheel[chunk] = cursor;
    wheel[head + (bucket >> 5)] = wheel[head + (bucket >> 5)] | (1 << (bucket & 31));
    cursor = chunk + 2;
  }
  wheel[cursor] = state;
  wheel[cursor + 1] = key;
  wheel[head + CURSORS + bucket] = cursor + 2;
}

/** @inline */
function firstInUse(wheel: Ints, from: Int, to: Int): Int {
  const end = wheel[HEADS_END];
  let mask = -1 << (from & 31);
  for (let word = from >> 5; word < to >> 5; word++) {
    let bits = wheel[FIRST_HEAD + word];
    for (let head = FIRST_HEAD + HEAD; head < end; head += HEAD) bits |= wheel[head + word];
    if ((bits & mask) !== 0) return (word << 5) + lowestBit(bits & mask);
    mask = -1;
  }
  return -1;
}

/** The bucket with the earliest entries, or -1 if the wheel is empty. Only the top level wraps round. @inline */
export function nextBucket(wheel: Ints): Int {
  let bucket = firstInUse(wheel, wheel[CLOCK] & 255, TOP_LEVEL);
  if (bucket < 0) bucket = firstInUse(wheel, TOP_LEVEL + ((wheel[CLOCK] >> 24) & 255), 1024);
  return bucket < 0 ? firstInUse(wheel, TOP_LEVEL, 1024) : bucket;
}

/** Moves the clock to the start of the next bucket, which is then DUE. Says whether there is one. @inline */
export function advance(wheel: Ints): boolean {
  const bucket = nextBucket(wheel);
  if (bucket < 0) return false;
  const shift = (bucket >> 8) << 3;
  setClock(wheel, (((wheel[CLOCK] >> shift) & -256) | (bucket & 255)) << shift);
  wheel[DUE] = bucket;
  return true;
}

/**
 * Empties one lane's DUE bucket. States no longer in `open` are dropped, those due now are listed in the frontier, or
 * marked at once if the bucket `isLarge`, and the rest go down a level. @inline
 */
export function drain(wheel: Ints, head: Int, isLarge: boolean, open: Ints, found: Ints, frontier: Ints): void {
  const bucket = wheel[DUE];
  let cursor = wheel[head + CURSORS + bucket];
  wheel[head + CURSORS + bucket] = 0;
  wheel[head + (bucket >> 5)] = wheel[head + (bucket >> 5)] & ~(1 << (bucket & 31));
  while (cursor !== 0) {
    const chunk = (cursor - 1) & -CHUNK;
    if (isLarge) wheel[chunk + 1] = prefetchChunk(wheel, chunk);
    if (bucket < 256 && isLarge) {
      const base = foundBase(frontier);
      for (let at = chunk + 2; at < cursor; at += 2) mark(found, base, wheel[at]);
      frontier[MARKED] = frontier[MARKED] + ((cursor - chunk) >> 1);
    } else if (bucket < 256) {
      let listed = frontier[LISTED];
      for (let at = chunk + 2; at < cursor; at += 2) {
        const state = wheel[at];
        frontier[LIST + listed] = state;
        listed += bitAt(open, state);
      }
      frontier[LISTED] = listed;
    } else cascade(wheel, head, chunk, cursor, open, frontier);
    makeRoom(found, frontier);
    cursor = wheel[chunk];
    wheel[chunk] = wheel[head + FREE_CHUNK];
    wheel[head + FREE_CHUNK] = chunk;
  }
}

/** A load from each of its cache lines, so that their misses overlap. @inline */
function prefetchChunk(wheel: Ints, chunk: Int): Int {
  const low = wheel[chunk] ^ wheel[chunk + 16] ^ wheel[chunk + 32] ^ wheel[chunk + 48];
  return low ^ wheel[chunk + 64] ^ wheel[chunk + 80] ^ wheel[chunk + 96] ^ wheel[chunk + 112];
}

function cascade(wheel: Ints, head: Int, chunk: Int, end: Int, open: Ints, frontier: Ints): void {
  const clock = wheel[CLOCK];
  let kept = chunk + 2;
  for (let at = kept; at < end; at += 2) {
    const state = wheel[at];
    wheel[kept] = state;
    wheel[kept + 1] = wheel[at + 1];
    kept += bitAt(open, state) << 1;
  }
  for (let at = chunk + 2; at < kept; at += 2) {
    const state = wheel[at];
    if (wheel[at + 1] !== clock) {
      schedule(wheel, head, clock, wheel[at + 1], state);
      continue;
    }
    list(frontier, state);
  }
}
