// A stable counting sort of transitions by target. Each thread takes a part of consecutive blocks, and counts its
// targets in an array of its own. The sums of those counts tell each where its share of every row ends, and it fills that
// share backwards. So the first part's counts end up as the rows' starts.
import { host, type ThreadPool } from "../base/host.js";
import { inSlices, runNow, type Work } from "../base/work.js";
import type { Narrow } from "./arrays.js";
import { BlockUnpacker, type EdgeBlock, type EdgeRun, type StoredEdges } from "./edge-blocks.js";
import type { Edges } from "./graph.js";
import type { Memory } from "./memory.js";

// A part's progress.
const COUNTED = 1;
const SUMMED = 2;

export interface SortedEdges {
  readonly memory: Memory;
  readonly edges: Edges;
  readonly actionIds: Narrow | undefined;
}

interface Part extends Omit<SortedEdges, "memory"> {
  readonly blocks: StoredEdges[];
  readonly counts: Int32Array;
}

type Degrees = Pick<EdgeRun, "first" | "degrees">;

export const SORT_TASKS = {
  sort({ part, progress }: { readonly part: Part; readonly progress: Int32Array }): void {
    runNow(count(part));
    Atomics.store(progress, 0, COUNTED);
    Atomics.notify(progress, 0);
    Atomics.wait(progress, 0, COUNTED);
    runNow(place(part));
  },
};

/** Fills `sorted`, which is all zeros, and uses up the blocks. */
export function* sortEdges(blocks: StoredEdges[], sorted: SortedEdges, jobs: number): Work<void> {
  const { edges, actionIds } = sorted;
  const { offsets, sources, outDegrees } = edges;
  // Two threads count in arrays that the graph needs anyway. Each further one must be worth its 4 bytes a state.
  const most = Math.min(jobs, 2 + sources.length / offsets.length / 4);
  const runs = blocks.filter((block) => "degrees" in block);
  const pool = most >= 2 && runs.length === blocks.length && host.openPool<typeof SORT_TASKS>(Math.floor(most) - 1);
  if (pool) return yield* sortOnThreads(runs, sorted, pool);
  for (const block of blocks) {
    if ("from" in block) tally(block.from, outDegrees);
    else addDegrees(block, outDegrees);
    yield;
  }
  const part = { blocks, counts: offsets, edges, actionIds };
  yield* count(part);
  yield* sum([offsets], edges);
  yield* place(part);
}

function* sortOnThreads(runs: EdgeRun[], sorted: SortedEdges, pool: ThreadPool<typeof SORT_TASKS>): Work<void> {
  const { memory, edges, actionIds } = sorted;
  const { offsets, outDegrees } = edges;
  const degrees = runs.map(({ first, degrees }): Degrees => ({ first, degrees: degrees.slice() }));
  const parts = partsOf(runs, edges.sources.length, pool.size + 1).map((blocks, at): Part => {
    const counts = [offsets, outDegrees][at] ?? memory.take(Int32Array, outDegrees.length);
    return { blocks, counts, edges, actionIds };
  });
  const [own, ...others] = parts;
  const counts = parts.map((part) => part.counts);
  const requests = others.map((part) => ({ part, progress: new Int32Array(new SharedArrayBuffer(4)) }));
  try {
    const all = Promise.all(requests.map((request) => pool.run("sort", request, buffersOf(request.part))));
    all.catch(() => {});
    yield* count(own);
    // A thread that dies never counts, and rejects `all`.
    for (const { progress } of requests)
      while (Atomics.wait(progress, 0, 0, 2) === "timed-out") yield Promise.race([all, host.nextTurn()]);
    yield* sum(counts, edges);
    for (const { progress } of requests) {
      Atomics.store(progress, 0, SUMMED);
      Atomics.notify(progress, 0);
    }
    yield* place(own);
    yield all;
  } finally {
    yield pool.close();
  }
  memory.release(...counts.slice(2));
  outDegrees.fill(0);
  for (const run of degrees) {
    addDegrees(run, outDegrees);
    yield;
  }
}

/** Up to `most` parts of about one length. Blocks that share a buffer stay together. */
function partsOf(runs: readonly EdgeRun[], transitions: number, most: number): EdgeRun[][] {
  const inBuffer = new Map<ArrayBufferLike, number>();
  for (const { to } of runs) inBuffer.set(to.buffer, (inBuffer.get(to.buffer) ?? 0) + to.length);
  const parts: EdgeRun[][] = [[]];
  let before = 0;
  for (const run of runs) {
    const middle = before + (inBuffer.get(run.to.buffer) ?? 0) / 2;
    const startsBuffer = run.to.byteOffset === 0 && before > 0;
    if (startsBuffer && parts.length < most && middle > (transitions * parts.length) / most) parts.push([]);
    parts[parts.length - 1].push(run);
    before += run.to.length;
  }
  return parts;
}

function buffersOf({ blocks }: Part): ArrayBuffer[] {
  return [...new Set(blocks.map(({ to }) => to.buffer as ArrayBuffer))];
}

function* count({ blocks, counts }: Part): Work<void> {
  // Also when they are new: a page that is read before it is written faults twice.
  yield* inSlices(counts.length, (start, end) => counts.fill(0, start, end));
  for (const block of blocks) {
    tally(block.to, counts, "actionBits" in block ? block.actionBits : 0);
    yield;
  }
}

/** Turns each part's counts into the ends of its shares. */
function* sum(counts: readonly Int32Array[], { offsets, outDegrees }: Edges): Work<void> {
  let total = 0;
  yield* inSlices(outDegrees.length, (start, end) => {
    total = sumRange(counts, start, end, total);
  });
  offsets[outDegrees.length] = total;
}

function sumRange(counts: readonly Int32Array[], start: number, end: number, before: number): number {
  let total = before;
  for (let state = start; state < end; state++)
    for (let part = 0; part < counts.length; part++) counts[part][state] = total += counts[part][state];
  return total;
}

function* place(part: Part): Work<void> {
  const unpacker = new BlockUnpacker();
  for (let block = part.blocks.pop(); block; block = part.blocks.pop()) {
    if ("degrees" in block && block.actionBits) scatterJoined(block, block.actionBits, part);
    else scatter(unpacker.unpack(block), part);
    // The other blocks in its buffer came later, and are done.
    if (block.to.byteOffset === 0) host.discard(block.to.buffer);
    yield;
  }
}

function tally(states: Int32Array, counts: Int32Array, shift = 0): void {
  for (let at = 0; at < states.length; at++) counts[states[at] >>> shift]++;
}

function addDegrees({ first, degrees }: Degrees, outDegrees: Int32Array): void {
  for (let at = 0; at < degrees.length; at++) outDegrees[first + at] += degrees[at];
}

/** Leaves each transition's slot in place of its target, so that a column then moves in a loop of one array type. */
function scatter(block: EdgeBlock, part: Part): void {
  const { counts, edges, actionIds } = part;
  const { sources } = edges;
  const { from, to: slots } = block;
  for (let at = slots.length - 1; at >= 0; at--) slots[at] = --counts[slots[at]];
  for (let at = 0; at < slots.length; at++) sources[slots[at]] = from[at];
  if (actionIds) move(block.actions ?? new Int8Array(slots.length).fill(-1), slots, actionIds);
  moveDurations(block, edges);
}

/** The same in one pass, for nearly all the transitions of a search. */
function scatterJoined(run: EdgeRun, actionBits: number, { counts, edges, actionIds }: Part): void {
  const { first, degrees, to: joined } = run;
  const { sources } = edges;
  const actions = actionIds as Narrow;
  const targetBits = 32 - actionBits;
  for (let source = degrees.length - 1, at = joined.length - 1; source >= 0; source--) {
    for (const end = at - degrees[source]; at > end; at--) {
      const word = joined[at];
      const slot = --counts[word >>> actionBits];
      sources[slot] = first + source;
      actions[slot] = (word << targetBits) >> targetBits;
      joined[at] = slot;
    }
  }
  moveDurations(run, edges);
}

/** Those of 0 are there already. */
function moveDurations(block: StoredEdges, { min, max }: Edges): void {
  const longest = block.max ?? block.min;
  if (block.min) move(block.min, block.to, min);
  if (longest && max !== min) move(longest, block.to, max);
}

function move(values: Narrow, slots: Int32Array, out: Narrow): void {
  for (let at = 0; at < slots.length; at++) out[slots[at]] = values[at];
}
