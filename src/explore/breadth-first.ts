// The full search. States are numbered in the order of a plain breadth-first search, whatever the number of threads:
// any thread may expand a batch, but only this one numbers successors, and it takes the batches in order.
import { host } from "../base/host.js";
import type { Work } from "../base/work.js";
import type { StateIndex } from "../graph/arrays.js";
import { FULL_BATCH } from "./batch.js";
import { statesBetweenLooks } from "./expander.js";
import { LARGEST_POSTED, type Ring } from "./ring.js";
import type { Search } from "./search.js";

/** Small enough that a batch's keys stay in the cache. */
const OWN_BATCH = 2048;
/** More threads cost about 100 ms to start and to warm up, and save part of the time, so only a long search repays them. */
const WORTH_THREADS_MS = 500;
/** A posted batch should take this long, beside which waking a thread costs little. */
const POSTED_BATCH_MS = 1;
/** The fields' widths are nearly settled by these sizes, and repacking still costs little. */
const SIZES_TO_COMPACT = [1 << 10, 1 << 15];

export interface Threads {
  /** Starts the other threads on a ring. Undefined if none can be had. */
  start(fields: number, onFailure: (error: unknown) => void): Ring | undefined;
  stop(): Promise<void> | undefined;
  /** Leaves every batch to the other threads, from the first state on, at this size. For tests. */
  readonly batchSize?: number;
}

class BreadthFirst {
  /** The states before this one are in the graph. */
  private recorded: StateIndex = 0;
  /** Those from there up to this one are in the ring, with the tickets from `oldestTicket` up to `nextTicket`. */
  private posted: StateIndex = 0;
  private oldestTicket = 0;
  private nextTicket = 0;
  private ring: Ring | undefined;
  private hasAskedForThreads = false;
  private failure: { readonly error: unknown } | undefined;
  private batchSize = LARGEST_POSTED;
  /** Lowered when a batch fills up before all its states are expanded. */
  private mostThatFit = LARGEST_POSTED;
  private readonly sizesToCompact = [...SIZES_TO_COMPACT];
  private readonly startTime = performance.now();

  constructor(
    private readonly search: Search,
    private readonly threads: Threads | undefined,
  ) {}

  *run(): Work<void> {
    const { search } = this;
    while (this.recorded < search.states.count && search.stoppedAt === undefined) {
      if (search.isPauseDue()) {
        if (this.threads) this.considerThreads(this.threads);
        yield;
        if (this.failure) throw this.failure.error;
      }
      const isCompactionDue = search.states.count >= this.sizesToCompact[0];
      if (this.ring && !isCompactionDue) this.post(this.ring);
      if (this.ring && this.oldestTicket < this.nextTicket) {
        yield* this.advance(this.ring);
      } else if (isCompactionDue) {
        this.sizesToCompact.shift();
        search.compact();
      } else {
        this.expandAlone();
      }
    }
  }

  /** One batch, or several where few states wait at a time, as on a chain. */
  private expandAlone(): void {
    const { search } = this;
    const enough = this.recorded + statesBetweenLooks(search.model);
    do {
      this.recorded += search.expand(this.recorded, Math.min(OWN_BATCH, this.waiting()));
      this.posted = this.recorded;
    } while (this.recorded < enough && this.waiting() > 0 && search.stoppedAt === undefined);
  }

  private waiting(): number {
    return this.search.states.count - this.posted;
  }

  private considerThreads(threads: Threads): void {
    const elapsed = performance.now() - this.startTime;
    this.batchSize = threads.batchSize ?? Math.ceil((POSTED_BATCH_MS * (this.recorded + 1)) / (elapsed + 1));
    const isWorthIt = elapsed > WORTH_THREADS_MS && this.waiting() > 2 * Math.min(this.batchSize, LARGEST_POSTED);
    if (this.hasAskedForThreads || !(isWorthIt || threads.batchSize)) return;
    this.hasAskedForThreads = true;
    this.ring = threads.start(this.search.layout.fields, (error) => {
      this.failure ??= { error };
    });
  }

  private post(ring: Ring): void {
    const { search } = this;
    const count = Math.min(this.batchSize, this.mostThatFit, ring.capacity(search.layout.words));
    while (this.nextTicket - this.oldestTicket < ring.memory.slots && count > 0 && this.waiting() >= count) {
      const batch = ring.batchOf(this.nextTicket);
      search.load(batch, this.posted, count);
      ring.post(this.nextTicket++, batch, search.layout);
      this.posted += count;
    }
  }

  /** Records the oldest batch if it is done. Otherwise this thread expands one too, rather than wait. */
  private *advance(ring: Ring): Work<void> {
    const { search } = this;
    if (!ring.isDone(this.oldestTicket)) {
      if (this.threads?.batchSize) yield host.nextTurn();
      else this.help(ring);
      return;
    }
    const batch = ring.batchOf(this.oldestTicket++);
    if (batch.transitions * batch.words > FULL_BATCH) this.mostThatFit = Math.ceil(batch.expanded / 2);
    search.record(batch);
    const end = batch.first + batch.count;
    // What is left needs a wider layout or more room, or the model throws on it.
    for (this.recorded += batch.expanded; this.recorded < end && search.stoppedAt === undefined; ) {
      this.recorded += search.expand(this.recorded, end - this.recorded);
      if (search.isPauseDue()) yield;
    }
  }

  private help(ring: Ring): void {
    const ticket = ring.claim();
    if (ticket < 0) {
      ring.waitUntilDone(this.oldestTicket, 2);
      return;
    }
    const batch = ring.batchOf(ticket);
    this.search.expander.attempt(batch, Date.now() + 20);
    ring.complete(ticket, batch);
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
