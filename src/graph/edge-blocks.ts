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
    const columns = {
      to: this.copy(Int32Array, to),
      min: min && !isAll(min, 0) ? this.narrow(min) : undefined,
      max: hasIntervals ? this.narrow(max) : undefined,
      actions: actions && !isAll(actions, -1) ? this.narrow(actions) : undefined,
    };
    if ("from" in edges) return { ...columns, from: this.copy(Int32Array, sources) };
    return { ...columns, first: edges.first, degrees: this.narrow(sources) };
  }

  private reserve(bytes: number): void {
    if (this.used + bytes <= this.slab.byteLength) return;
    this.beforeGrowing();
    const size = Math.max(bytes, 4 * this.slab.byteLength);
    this.slab = new ArrayBuffer(size < 2 ** 22 ? size : Math.max(bytes, LARGE_SLAB));
    this.used = 0;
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

/** The source of each transition, written to `room`, which is longer than the run. */
export function sourcesOf({ first, degrees, to }: EdgeRun, room: Int32Array): Int32Array {
  // Marking where each source ends, and summing the marks, has no branch that depends on a degree.
  room.fill(0, 0, to.length + 1);
  for (let at = 0, end = 0; at < degrees.length; at++) {
    end += degrees[at];
    room[end]++;
  }
  for (let at = 0, source = first; at < to.length; at++) {
    source += room[at];
    room[at] = source;
  }
  return room.subarray(0, to.length);
}
