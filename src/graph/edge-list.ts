import { LIMITS, pastLimit, requireMemory } from "../base/limits.js";
import { plural } from "../base/text.js";
import type { Work } from "../base/work.js";
import { type Narrow, narrowed, narrowType, type StateIndex } from "./arrays.js";
import {
  asRun,
  BlockPacker,
  BlockUnpacker,
  type EdgeBlock,
  type EdgeRun,
  type StoredEdges,
  widthOf,
} from "./edge-blocks.js";
import { type SortedEdges, sortEdges } from "./edge-sort.js";
import type { Edges } from "./graph.js";
import { type KernelBuild, Memory, newBuffer, type TypedArrayClass } from "./memory.js";

export type { EdgeBlock };

/** The columns of a block this long stay in the cache while it is packed. */
const LARGEST_BLOCK = 1 << 15;

/**
 * Transitions in order of arrival. They are kept in blocks, so that growing copies nothing. Those that arrive in order
 * of source, as a search finds them, are stored without it.
 */
export class EdgeList {
  count = 0;
  private readonly blocks: StoredEdges[] = [];
  private packer = this.newPacker();
  private used = 0;
  private from = new Int32Array(0);
  private to = this.from;
  private min = this.from;
  private max = this.from;
  private actions = this.from;
  private room = this.from;

  /** `max` may be UNBOUNDED, and `action` -1. */
  add(from: StateIndex, to: StateIndex, min: number, max: number, action: number): void {
    if (this.used === this.from.length) this.startBlock();
    const at = this.used++;
    this.from[at] = from;
    this.to[at] = to;
    this.min[at] = min;
    this.max[at] = max;
    this.actions[at] = action;
    this.count++;
  }

  /**
   * Adds the transitions of consecutive sources as a block of their own, which pays only for many. They are copied, so
   * the caller may use its arrays again.
   */
  addRun(run: EdgeRun): void {
    this.seal();
    this.count += run.to.length;
    requireSize(0, this.count);
    this.blocks.push(this.packer.pack(run));
  }

  /** Takes over a block from another list's `sealed`. */
  addBlock(block: EdgeBlock): void {
    this.seal();
    this.blocks.push(block);
    this.count += block.to.length;
  }

  /** Everything so far, with its sources. */
  sealed(): EdgeBlock[] {
    this.seal();
    const unpacker = new BlockUnpacker();
    return this.blocks.map((block) => {
      if ("from" in block) return block;
      const { from, to, min, max, actions } = unpacker.unpack(block);
      const split = block.actionBits ? { to: to.slice(), actions: narrowed(actions as Int32Array) } : { to, actions };
      return { from: from.slice(), min, max, ...split };
    });
  }

  /** Into predecessor lists. It empties the list as it goes, and gives its memory back. */
  *sort(states: number, engine?: KernelBuild, jobs = 1): Work<SortedEdges> {
    this.seal();
    const sorted = this.allocate(states, engine);
    this.packer = this.newPacker();
    this.count = 0;
    yield* sortEdges(this.blocks.splice(0), sorted, jobs);
    return sorted;
  }

  private allocate(states: number, engine: KernelBuild | undefined): SortedEdges {
    const { blocks, count } = this;
    requireSize(states, count);
    const widest = (column: "min" | "max" | "actions"): number =>
      blocks.reduce((width, block) => Math.max(width, widthOf(block, column)), 0);
    const minWidth = Math.max(1, widest("min"));
    const maxWidth = widest("max") && Math.max(minWidth, widest("max"));
    const actionWidth = widest("actions");
    const bytes = 8 * states + (4 + minWidth + maxWidth) * count;
    requireMemory(bytes + actionWidth * count, describeSize(states, count));
    const memory = new Memory(bytes, engine);
    const typeOf = (width: number): ReturnType<typeof narrowType> => narrowType(2 ** (8 * width - 2));
    const min = memory.take<Narrow>(typeOf(minWidth), count);
    const edges: Edges = {
      offsets: memory.take(Int32Array, states + 1),
      sources: memory.take(Int32Array, count),
      min,
      max: maxWidth ? memory.take<Narrow>(typeOf(maxWidth), count) : min,
      outDegrees: memory.take(Int32Array, states),
    };
    const ActionIds: TypedArrayClass<Narrow> = typeOf(actionWidth);
    return {
      memory,
      edges,
      actionIds: actionWidth ? new ActionIds(newBuffer(actionWidth * count), 0, count) : undefined,
    };
  }

  private newPacker(): BlockPacker {
    // What is here must be sorted into about as much again.
    return new BlockPacker(() =>
      requireMemory(this.count * 5, `a graph of more than ${plural(this.count, "transition")}`),
    );
  }

  private roomFor(length: number): Int32Array {
    if (this.room.length < length) this.room = new Int32Array(length);
    return this.room;
  }

  private seal(): void {
    const { used } = this;
    if (used === 0) return;
    const columns = [this.from, this.to, this.min, this.max, this.actions];
    const [from, to, min, max, actions] = columns.map((column) => column.subarray(0, used));
    const block = { from, to, min, max, actions };
    this.blocks.push(this.packer.pack(asRun(block, this.roomFor(2 * used)) ?? block));
    this.used = 0;
  }

  private startBlock(): void {
    this.seal();
    requireSize(0, this.count);
    if (this.from.length === LARGEST_BLOCK) return;
    const length = Math.min(LARGEST_BLOCK, Math.max(64, this.from.length * 8));
    [this.from, this.to, this.min, this.max, this.actions] = Array.from({ length: 5 }, () => new Int32Array(length));
  }
}

export function describeSize(states: number, transitions: number): string {
  return `a graph of ${plural(states, "state")} and ${plural(transitions, "transition")}`;
}

export function requireSize(states: number, transitions: number): void {
  if (states > LIMITS.states) throw pastLimit("too many states", LIMITS.states, "make the model smaller");
  if (transitions > LIMITS.transitions)
    throw pastLimit("too many transitions", LIMITS.transitions, "make the model smaller");
}
