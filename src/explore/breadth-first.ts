// The full search. States are numbered in the order of a plain breadth-first search, whatever the number of threads.
// This thread works alone while the search is young or its queue short, and otherwise leads rounds on all threads.
import { host } from "../base/host.js";
import type { Work } from "../base/work.js";
import type { StateIndex } from "../graph/arrays.js";
import { statesBetweenLooks } from "./expander.js";
import { RoundLeader, type Threads } from "./round-leader.js";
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

class BreadthFirst {
  /** The first state that waits to be expanded. */
  private next: StateIndex = 0;
  private leader: RoundLeader | undefined;
  private sizesToCompact = SIZES_TO_COMPACT;
  private readonly startTime = performance.now();

  constructor(
    private readonly search: Search,
    private threads: Threads | undefined,
  ) {}

  *run(): Work<void> {
    const { search } = this;
    while (this.waiting() > 0 && search.stoppedAt === undefined) {
      if (search.isPauseDue()) yield;
      const size = this.sliceSize();
      if (size > 0 && (!this.leader || this.leader.isOutgrown())) yield* this.startThreads();
      else if (size > 0 && this.leader) this.next = yield* this.leader.lead(this.next, size);
      else this.expandAlone();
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
    // The other threads follow a layout as it widens, but not one that is repacked.
    this.sizesToCompact = [];
    this.leader = threads && RoundLeader.start(search, threads);
    if (!this.leader) this.threads = undefined;
    // The states may have moved out of an earlier shared memory.
    if (search.threadsUsed > 1) host.collectGarbage();
    search.threadsUsed = this.threads?.count ?? 1;
  }

  /** One batch, or several where few states wait at a time, as on a chain. */
  private expandAlone(): void {
    const { search } = this;
    this.leader?.flush();
    if (search.states.count >= this.sizesToCompact[0]) {
      this.sizesToCompact = this.sizesToCompact.slice(1);
      search.compact();
    }
    const enough = this.next + statesBetweenLooks(search.model);
    while (this.next < enough && this.waiting() > 0 && search.stoppedAt === undefined)
      this.next += search.expand(this.next, Math.min(OWN_BATCH, this.waiting()));
  }
}

export function* runBreadthFirst(search: Search, threads?: Threads): Work<void> {
  try {
    yield* new BreadthFirst(search, threads).run();
  } finally {
    // Their memory is better used for the graph.
    yield threads?.stop();
  }
  if (search.stoppedAt !== undefined) yield* search.labelFrom(search.stoppedAt);
}
