// The thread that owns a search leads its rounds. It does jobs like any other, and alone grows what they share.
import { host } from "../base/host.js";
import type { Work } from "../base/work.js";
import type { StateIndex } from "../graph/arrays.js";
import { shareTable } from "../graph/shared-table.js";
import { type Batch, FULL_BATCH } from "./batch.js";
import { CLEAR, EXPAND, NUMBER, REFILE, RESOLVE, Round, type RoundMemory, type RoundSlice } from "./round.js";
import { RoundWorker } from "./round-worker.js";
import type { Search } from "./search.js";

/** At the end of a phase a thread waits for half a slice, on average. */
const SLICES_A_THREAD = 12;
const CAPACITY = 2 ** 15;
/** How full a slice should get. The next states may have more transitions than the last. */
const LOAD = 0.25;
const LONGEST_JOB_MS = 20;

export interface Threads {
  /** With this one. */
  readonly count: number;
  /** Starts the others. Returns false if none can be had. */
  start(memory: RoundMemory, onFailure: (error: unknown) => void): boolean;
  stop(): Promise<void> | undefined;
  /** Leaves every job to the other threads, from the first state on, in slices of this size. For tests. */
  readonly batchSize?: number;
}

/** How one thread expands states and records them. */
export interface Expansion {
  readonly folds: boolean;
  /** Goes on up to `end`, unless no state is left or the search is stopped. Returns the first state that is left. */
  expand(first: StateIndex, end: StateIndex): Work<StateIndex>;
}

export class RoundLeader {
  /** The most states for a slice, going by how full the last ones were. */
  private mostThatFit = 4;
  private readonly worker: RoundWorker;
  private unrecorded: readonly RoundSlice[] = [];
  private failure: { readonly error: unknown } | undefined;

  private constructor(
    private readonly search: Search,
    private readonly alone: Expansion,
    private readonly threads: Threads,
    private readonly round: Round,
  ) {
    this.worker = new RoundWorker(search.model, round, search.layout);
  }

  /** Shares the search's states, and starts the other threads. Undefined if there is no room for either. */
  static start(search: Search, alone: Expansion, threads: Threads): RoundLeader | undefined {
    const slices = SLICES_A_THREAD * threads.count;
    const capacity = threads.batchSize ? 4 * threads.batchSize : CAPACITY;
    let round: Round;
    try {
      const states = shareTable(search.states.table(), slices * capacity);
      const blocks = shareTable(search.states.blocks, capacity);
      round = new Round({ fields: search.layout.fields, slices, capacity, folds: alone.folds, states, blocks });
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
    const leader = new RoundLeader(search, alone, threads, round);
    const onFailure = (error: unknown): void => {
      leader.failure ??= { error };
    };
    return threads.start(round.memory, onFailure) ? leader : undefined;
  }

  /** Whether the states have outgrown the shared memory, so that the threads must start anew. */
  isOutgrown(): boolean {
    const { round, search } = this;
    return !round.states.holds(search.states.table(), this.mostClaims) || !round.blocks.holds(search.states.blocks, 0);
  }

  /**
   * Expands the states from `first` on in slices of up to `size`, and returns the first that is left. They may be
   * recorded only during the next round, or by `flush`.
   */
  *lead(first: StateIndex, size: number): Work<StateIndex> {
    const { round, search } = this;
    const { claims } = round;
    const table = search.states.table();
    yield* this.growTable();
    round.begin(search.layout);
    round.states.publish(table);
    round.blocks.publish(search.states.blocks);
    const waiting = table.count - first;
    const count = Math.min(size, this.mostThatFit, Math.ceil(waiting / round.memory.slices));
    const slices = round.slices.slice(0, Math.ceil(waiting / count));
    const end = Math.min(table.count, first + slices.length * count);
    for (const [at, slice] of slices.entries())
      slice.assign(first + at * count, Math.min(count, waiting - at * count), search.layout.words);
    round.board.post(EXPAND, slices.length);
    this.flush();
    yield* this.finishPhase();
    search.states.blocks.catchUp(round.blocks.count);
    const batches = slices.map((slice) => slice.batch());
    if (round.isBroken || search.stoppedAt !== undefined) {
      claims.withdraw(slices.length);
      yield* this.mend(batches);
      return end;
    }
    const states = claims.shareOutNumbers(slices.length);
    yield* this.runPhase(NUMBER, slices.length);
    if (search.keepsTransitions) yield* this.runPhase(RESOLVE, slices.length);
    table.catchUp(states);
    this.unrecorded = slices;
    this.fitTo(batches);
    return end;
  }

  /** Records the last round. */
  flush(): void {
    const { search, unrecorded } = this;
    this.unrecorded = [];
    for (const slice of unrecorded)
      if (search.stoppedAt === undefined) search.recordNumbered(slice.batch(), slice.numbers);
  }

  private get mostClaims(): number {
    return this.round.memory.slices * this.round.memory.capacity;
  }

  private *growTable(): Work<void> {
    const { round } = this;
    const table = this.search.states.table();
    const length = table.index.lengthFor(this.mostClaims);
    if (length === table.index.slots.length) return;
    table.index.resize(length);
    round.states.publish(table);
    yield* this.runPhase(CLEAR, round.memory.slices);
    yield* this.runPhase(REFILE, round.memory.slices);
  }

  private runPhase(task: number, jobs: number): Work<void> {
    this.round.board.post(task, jobs);
    return this.finishPhase();
  }

  private *finishPhase(): Work<void> {
    const { board } = this.round;
    while (!board.isPhaseOver()) {
      if (this.threads.batchSize) yield host.nextTurn();
      else if (!this.worker.doNext(Date.now() + LONGEST_JOB_MS)) board.waitForPhase(2);
      if (this.search.isPauseDue()) yield;
      if (this.failure) throw this.failure.error;
    }
  }

  /** Takes a broken round as one thread would: in order, up to the first fault, and widening the layout as needed. */
  private *mend(batches: readonly Batch[]): Work<void> {
    const { search } = this;
    const before = search.layout.history.length;
    for (const batch of batches) {
      if (search.stoppedAt !== undefined) return;
      search.record(batch);
      yield* this.alone.expand(batch.first + batch.expanded, batch.first + batch.count);
    }
    if (search.layout.history.length === before) this.mostThatFit = Math.ceil(batches[0].count / 2);
  }

  private fitTo(batches: readonly Batch[]): void {
    const { capacity } = this.round.memory;
    const loads = batches.map(({ count, words, transitions, labelWords }) =>
      Math.max(Math.max(count, transitions) / Math.min(capacity, FULL_BATCH / words), labelWords / FULL_BATCH),
    );
    this.mostThatFit = Math.ceil((batches[0].count * LOAD) / Math.max(...loads));
  }
}
