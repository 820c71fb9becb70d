// The full search. States are numbered in the order of a plain breadth-first search, whatever the number of threads.
// This thread works alone while the search is young or its queue short, and otherwise leads rounds on all threads.
import { host } from "../base/host.js";
import type { Work } from "../base/work.js";
import type { StateIndex } from "../graph/arrays.js";
import { statesBetweenLooks } from "./expander.js";
import { type Expansion, RoundLeader, type Threads } from "./round-leader.js";
import type { Search } from "./search.js";

export type { Threads };

/** Small enough that a batch's keys stay in the cache. */
const OWN_BATCH = 2048;
/** More threads cost about 100 ms to start and to warm up, and save part of the time, so only a long search repays them. */
const WORTH_THREADS_MS = 300;
/** How long the waiting states must take, to repay a round's phases. */
const WORTH_A_ROUND_MS = 0.5;
/** A slice should take no longer, since the other threads wait for the last. */
const SLICE_MS = 1;
/** The fields' widths are nearly settled by these sizes, and repacking still costs little. */
const SIZES_TO_COMPACT = [1 << 10, 1 << 15];

function unfolded(search: Search): Expansion {
  return {
    folds: false,
    *expand(first, end) {
      let next = first;
      while (next < Math.min(end, search.states.count) && search.stoppedAt === undefined) {
        const count = Math.min(end, search.states.count) - next;
        const expanded = search.expand(next, count);
        next += expanded;
        // A batch ends early when it is full, or when a pause is due.
        if (expanded < count && search.isPauseDue()) yield;
      }
      return next;
    },
  };
}

class BreadthFirst {
  /** The first state that waits to be expanded. */
  private next: StateIndex = 0;
  private leader: RoundLeader | undefined;
  private readonly sizesToCompact = [...SIZES_TO_COMPACT];
  private readonly startTime = performance.now();

  constructor(
    private readonly search: Search,
    private readonly alone: Expansion,
    private threads: Threads | undefined,
  ) {}

  *run(): Work<void> {
    const { search } = this;
    while (this.waiting() > 0 && search.stoppedAt === undefined) {
      if (search.isPauseDue()) yield;
      const size = this.sliceSize();
      if (size > 0 && (!this.leader || this.leader.isOutgrown())) yield* this.startThreads();
      else if (size > 0 && this.leader) this.next = yield* this.leader.lead(this.next, size);
      else yield* this.expandAlone();
    }
    this.leader?.flush();
  }

  private waiting(): number {
    return this.search.states.count - this.next;
  }

  /** 0 if a round would not pay. */
  private sliceSize(): number {
    const { threads } = this;
    if (!threads || threads.batchSize) return threads?.batchSize ?? 0;
    if (this.waiting() < threads.count) return 0;
    const elapsed = performance.now() - this.startTime;
    const statesPerMs = (this.next + 1) / elapsed;
    const isWorthIt = elapsed > WORTH_THREADS_MS && this.waiting() > WORTH_A_ROUND_MS * statesPerMs;
    return isWorthIt ? Math.ceil(SLICE_MS * statesPerMs) : 0;
  }

  private *startThreads(): Work<void> {
    const { search, threads } = this;
    this.leader?.flush();
    this.leader = undefined;
    yield threads?.stop();
    this.leader = threads && RoundLeader.start(search, this.alone, threads);
    if (!this.leader) this.threads = undefined;
    // The states may have moved out of an earlier shared memory.
    if (search.threadsUsed > 1) host.collectGarbage();
    search.threadsUsed = this.threads?.count ?? 1;
  }

  private *expandAlone(): Work<void> {
    const { search, alone } = this;
    this.leader?.flush();
    // Other threads and folding's cache follow a layout as it widens, but not one that is repacked.
    if (search.states.count >= this.sizesToCompact[0] && !this.leader && !alone.folds) {
      this.sizesToCompact.shift();
      search.compact();
    }
    const count = Math.min(OWN_BATCH, Math.max(this.waiting(), statesBetweenLooks(search.model)));
    this.next = yield* alone.expand(this.next, this.next + count);
  }
}

export function* expandAll(search: Search, alone: Expansion, threads: Threads | undefined): Work<void> {
  try {
    yield* new BreadthFirst(search, alone, threads).run();
  } finally {
    // Their memory is better used for the graph.
    yield threads?.stop();
  }
}

export function* runBreadthFirst(search: Search, threads?: Threads): Work<void> {
  yield* expandAll(search, unfolded(search), threads);
  if (search.stoppedAt !== undefined) yield* search.labelFrom(search.stoppedAt);
}
