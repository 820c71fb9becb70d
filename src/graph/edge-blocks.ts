// How transitions wait to be sorted: in blocks of narrow columns, cut from a few large buffers.
import { type Narrow, narrowType, type StateIndex } from "./arrays.js";
import type { TypedArrayClass } from "./memory.js";

/** Transitions in columns of one length. A column that would say nothing is left out. */
interface EdgeColumns {
  readonly to: Int32Array;
  /** Left out, every minimum is 0. */
  readonly min?: Narrow;
  /** Left out, the same as `min`. It may hold UNBOUNDED. */
  readonly max?: Narrow;
  /** -1 for none. */
  readonly actions?: Narrow;
}

/** Transitions that each name their source. */
export interface EdgeBlock extends EdgeColumns {
  readonly from: Int32Array;
}

/** Transitions in order of source: the first `degrees[0]` leave `first`, the next `degrees[1]` leave `first + 1`. */
export interface EdgeRun extends EdgeColumns {
  readonly first: StateIndex;
  readonly degrees: Narrow;
  /** Given in place of `actions` where there is room: the lowest so many bits of `to` are the action, with its sign. */
  readonly actionBits?: number;
}

export type StoredEdges = EdgeBlock | EdgeRun;

/** Allocators map a buffer this large on its own, so it takes room only as it fills, and gives all of it back. */
const LARGE_SLAB = 34 * 2 ** 20;

/** Copies blocks into slabs. A block lies in one slab, and the `to` column of a slab's first block is at its start. */
export class BlockPacker {
  private slab = new ArrayBuffer(0);
  private used = 0;

  constructor(private readonly beforeGrowing: () => void) {}

  pack(edges: StoredEdges): StoredEdges {
    const { to, min, max, actions } = edges;
    const sources = "from" in edges ? edges.from : edges.degrees;
    this.reserve(16 * to.length + 4 * sources.length + 32);
    const hasIntervals = max !== undefined && (min ? differ(min, max) : !isAll(max, 0));
    const hasActions = actions !== undefined && !isAll(actions, -1);
    const actionBits = hasActions && !("from" in edges) ? spareBitsFor(actions, to) : 0;
    const columns = {
      to: hasActions && actionBits > 0 ? this.join(to, actions, actionBits) : this.copy(Int32Array, to),
      min: min && !isAll(min, 0) ? this.narrow(min) : undefined,
      max: hasIntervals ? this.narrow(max) : undefined,
      actions: hasActions && actionBits === 0 ? this.narrow(actions) : undefined,
    };
    if ("from" in edges) return { ...columns, from: this.copy(Int32Array, sources) };
    return { ...columns, first: edges.first, degrees: this.narrow(sources), actionBits };
  }

  private reserve(bytes: number): void {
    if (this.used + bytes <= this.slab.byteLength) return;
    this.beforeGrowing();
    const size = Math.max(bytes, 4 * this.slab.byteLength);
    this.slab = new ArrayBuffer(size < 2 ** 22 ? size : Math.max(bytes, LARGE_SLAB));
    this.used = 0;
  }

  private join(to: Int32Array, actions: Narrow, actionBits: number): Int32Array {
    const joined = new Int32Array(this.slab, this.used, to.length);
    const mask = ~(-1 << actionBits);
    for (let at = 0; at < to.length; at++) joined[at] = (to[at] << actionBits) | (actions[at] & mask);
    this.used += joined.byteLength;
    return joined;
  }

  private narrow(values: Narrow): Narrow {
    let bits = 0;
    for (let at = 0; at < values.length; at++) bits |= values[at] ^ (values[at] >> 31);
    return this.copy<Narrow>(narrowType(bits), values);
  }

  private copy<T extends Narrow>(Type: TypedArrayClass<T>, values: Narrow): T {
    const copy = new Type(this.slab, this.used, values.length);
    copy.set(values);
    this.used += 4 * Math.ceil(copy.byteLength / 4);
    return copy;
  }
}

/** How many bits the actions need, or 0 if the targets do not leave so many. */
function spareBitsFor(actions: Narrow, to: Int32Array): number {
  let ofActions = 0;
  let ofTargets = 0;
  for (let at = 0; at < to.length; at++) {
    ofActions |= actions[at] ^ (actions[at] >> 31);
    ofTargets |= to[at];
  }
  const bits = 33 - Math.clz32(ofActions);
  return bits <= Math.clz32(ofTargets) ? bits : 0;
}

function isAll(values: Narrow, value: number): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] !== value) return false;
  return true;
}

function differ(left: Narrow, right: Narrow): boolean {
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return true;
  return false;
}

/** The block as a run, if its sources ascend without wide gaps. The degrees are written to `room`. */
export function asRun({ from, ...columns }: EdgeBlock, room: Int32Array): EdgeRun | undefined {
  const first = from[0];
  const span = from[from.length - 1] - first + 1;
  if (span < 1 || span > Math.min(room.length, 2 * from.length)) return undefined;
  for (let at = 1; at < from.length; at++) if (from[at] < from[at - 1]) return undefined;
  const degrees = room.subarray(0, span).fill(0);
  for (let at = 0; at < from.length; at++) degrees[from[at] - first]++;
  return { ...columns, first, degrees };
}

/** Gives stored transitions their sources, and their actions a column. */
export class BlockUnpacker {
  private from = new Int32Array(0);
  private to = this.from;
  private actions = this.from;

  /** Good until the next call. */
  unpack(edges: StoredEdges): EdgeBlock {
    if ("from" in edges) return edges;
    const { to, min, max, actions, actionBits } = edges;
    if (this.from.length <= to.length)
      [this.from, this.to, this.actions] = [0, 1, 2].map(() => new Int32Array(2 * to.length + 1));
    const from = this.sourcesOf(edges);
    if (!actionBits) return { from, to, min, max, actions };
    this.split(to, actionBits);
    return { from, to: this.to.subarray(0, to.length), min, max, actions: this.actions.subarray(0, to.length) };
  }

  private split(joined: Int32Array, actionBits: number): void {
    const { to, actions } = this;
    const targetBits = 32 - actionBits;
    for (let at = 0; at < joined.length; at++) {
      to[at] = joined[at] >>> actionBits;
      actions[at] = (joined[at] << targetBits) >> targetBits;
    }
  }

  /** Marking where each source ends, and summing the marks, has no branch that depends on a degree. */
  private sourcesOf({ first, degrees, to }: EdgeRun): Int32Array {
    const { from } = this;
    from.fill(0, 0, to.length + 1);
    for (let at = 0, end = 0; at < degrees.length; at++) {
      end += degrees[at];
      from[end]++;
    }
    for (let at = 0, source = first; at < to.length; at++) {
      source += from[at];
      from[at] = source;
    }
    return from.subarray(0, to.length);
  }
}

/** The bytes that a transition needs for a column. */
export function widthOf(edges: StoredEdges, column: "min" | "max" | "actions"): number {
  const bits = column === "actions" && "actionBits" in edges ? edges.actionBits : 0;
  return bits ? narrowType(2 ** (bits - 1) - 1).BYTES_PER_ELEMENT : (edges[column]?.BYTES_PER_ELEMENT ?? 0);
}
