// What the threads of a search share. A round takes the next states of the queue, and cuts them into slices. Each slice
// is a batch, and a job in each of the round's phases.
import { JobBoard } from "../base/job-board.js";
import type { StateIndex } from "../graph/arrays.js";
import { SharedTable, type TableMemory } from "../graph/shared-table.js";
import { type Batch, FULL_BATCH, STEP_WORDS } from "./batch.js";
import { Claims } from "./claims.js";
import type { Layout } from "./layout.js";

/** What the jobs of a phase do. The first two make the states' table anew when it has grown. */
export const [CLEAR, REFILE, EXPAND, NUMBER, RESOLVE] = [0, 1, 2, 3, 4];

// The header.
const SIDE = 0;
const HISTORY_LENGTH = 1;
const IS_BROKEN = 2;

/** A slice starts with these numbers of its batch. */
const SIZES = ["first", "count", "words", "expanded", "transitions", "labelWords"] as const;
const IS_STOPPED = SIZES.length;
const ARRAYS = ["ends", "targets", "steps", "labels"] as const;
const LINE_WORDS = 16;

/** What another thread needs to join a search. */
export interface RoundMemory {
  readonly fields: number;
  readonly slices: number;
  /** The most transitions of a slice, and the most states. */
  readonly capacity: number;
  /** Whether transitions lead on through the transient states. */
  readonly folds: boolean;
  readonly states: TableMemory;
  readonly blocks: TableMemory;
  readonly board?: SharedArrayBuffer;
  readonly buffers?: readonly SharedArrayBuffer[];
}

export class RoundSlice {
  /** The state that each transition leads to, once the round is over. */
  readonly numbers: Int32Array;
  private readonly sizes: Int32Array;
  private readonly arrays: Pick<Batch, (typeof ARRAYS)[number]>;

  /** Most of the arrays is never touched, and so costs nothing. */
  constructor(capacity: number, cut: (length: number) => Int32Array) {
    this.numbers = cut(capacity);
    this.sizes = cut(LINE_WORDS);
    const [ends, targets, steps, labels] = [capacity, 2 * FULL_BATCH, STEP_WORDS * capacity, FULL_BATCH].map(cut);
    this.arrays = { ends, targets, steps, labels };
  }

  /** Gives it so many states, of which none is expanded. */
  assign(first: StateIndex, count: number, words: number): void {
    const { sizes } = this;
    sizes.fill(0);
    [sizes[0], sizes[1], sizes[2]] = [first, count, words];
  }

  /** The batch as it now stands. Only whoever expands it needs its `sources`. */
  batch(sources: Int32Array = new Int32Array(0)): Batch {
    const { sizes } = this;
    const [first, count, words, expanded, transitions, labelWords] = sizes;
    const { ends, targets, steps, labels } = this.arrays;
    const isStopped = sizes[IS_STOPPED] === 1;
    return { first, count, words, expanded, transitions, labelWords, sources, ends, targets, steps, labels, isStopped };
  }

  /** Returns whether all its states are expanded. A batch that has outgrown the slice counts as not begun. */
  save(batch: Batch): boolean {
    if (ARRAYS.some((name) => batch[name] !== this.arrays[name])) return false;
    for (const [at, name] of SIZES.entries()) this.sizes[at] = batch[name];
    this.sizes[IS_STOPPED] = Number(batch.isStopped);
    return batch.expanded === batch.count;
  }
}

export class Round {
  readonly memory: RoundMemory;
  readonly board: JobBoard;
  readonly states: SharedTable;
  readonly blocks: SharedTable;
  readonly claims: Claims;
  private readonly header: Int32Array;
  private readonly history: Int32Array;
  /** Rounds use the two sides in turn, so that one can be recorded while the next is expanded. */
  private readonly sides: (readonly RoundSlice[])[];

  constructor(memory: RoundMemory) {
    const { fields, slices, capacity } = memory;
    const buffers: SharedArrayBuffer[] = [];
    const cut = (length: number): Int32Array => {
      buffers.push(memory.buffers?.[buffers.length] ?? new SharedArrayBuffer(4 * length));
      return new Int32Array(buffers[buffers.length - 1]);
    };
    this.board = new JobBoard(memory.board);
    this.states = new SharedTable(memory.states);
    this.blocks = new SharedTable(memory.blocks);
    this.claims = new Claims(this.states, slices, capacity, cut);
    this.header = cut(LINE_WORDS);
    // A field is widened at most once for each of its bits.
    this.history = cut(2 * 32 * fields);
    this.sides = [0, 1].map(() => Array.from({ length: slices }, () => new RoundSlice(capacity, cut)));
    this.memory = { ...memory, board: this.board.memory, buffers };
  }

  get slices(): readonly RoundSlice[] {
    return this.sides[this.header[SIDE]];
  }

  /** That of the search's layout. */
  get layoutHistory(): Int32Array {
    return this.history.subarray(0, this.header[HISTORY_LENGTH]);
  }

  /** Whether a slice could not be finished: the model stopped or threw in it, or it needs a wider layout or more room. */
  get isBroken(): boolean {
    return this.header[IS_BROKEN] === 1;
  }

  markBroken(): void {
    this.header[IS_BROKEN] = 1;
  }

  begin({ history }: Layout): void {
    const { header } = this;
    header[SIDE] ^= 1;
    header[IS_BROKEN] = 0;
    this.history.set(history.items.subarray(header[HISTORY_LENGTH], history.length), header[HISTORY_LENGTH]);
    header[HISTORY_LENGTH] = history.length;
    this.claims.clear();
  }
}
