// A KeyTable as several threads see it. Only its owner grows it, between two phases of their work, and then says how it
// stands. The arrays are reserved long, so that they seldom have to move: pages that are never written cost nothing.
import { host } from "../base/host.js";
import { requireMemory } from "../base/limits.js";
import type { KeyTable } from "./key-table.js";
import { copyKey, hashOf, isSame } from "./keys.js";

const COUNT = 0;
const WORDS = 1;
const MASK = 2;
const LOCK = 3;

/** How many keys' slots are fetched at once. */
const OVERLAP = 128;
const COPIED_AT_ONCE = 2 ** 24;

export interface TableMemory {
  readonly header: SharedArrayBuffer;
  readonly keys: ArrayBufferLike;
  readonly slots: ArrayBufferLike;
}

function bytesOf({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** A shared buffer that starts with `used`, and has room for far more than `length` words if it has to be a new one. */
function sharedWith(used: Int32Array, length: number): ArrayBufferLike {
  if (used.buffer instanceof SharedArrayBuffer && 4 * length <= used.buffer.byteLength) return used.buffer;
  requireMemory(used.byteLength, "growing a table");
  const leap = Math.max(Math.min(256 * length, 2 ** 28), Math.min(4 * length, 2 ** 31), Math.ceil(1.25 * length));
  const buffer = new SharedArrayBuffer(4 * leap);
  for (let at = 0; at < used.length; at += COPIED_AT_ONCE) {
    const piece = bytesOf(used.subarray(at, at + COPIED_AT_ONCE));
    host.copyBytes(piece, new Uint8Array(buffer, 4 * at, piece.length), 0);
  }
  return buffer;
}

/** Moves the table's arrays to shared memory, with room for `more` keys. Throws a RangeError if there is none. */
export function shareTable(table: KeyTable, more: number): TableMemory {
  const { count, words, index } = table;
  const keys = sharedWith(table.keys.subarray(0, count * words), (count + more) * words);
  table.moveTo(new Int32Array(keys));
  const slots = sharedWith(index.slots, index.lengthFor(more));
  const { length } = index.slots;
  index.discard();
  index.slots = new Int32Array(slots, 0, length);
  return { header: new SharedArrayBuffer(16), keys, slots };
}

export class SharedTable {
  readonly keys: Int32Array;
  readonly slots: Int32Array;
  /** Whether `intern` has had to refuse a key. */
  isFull = false;
  private readonly header: Int32Array;
  private readonly hashes = new Int32Array(OVERLAP + 1);

  constructor({ header, keys, slots }: TableMemory) {
    this.header = new Int32Array(header);
    this.keys = new Int32Array(keys);
    this.slots = new Int32Array(slots);
  }

  get count(): number {
    return this.header[COUNT];
  }

  get words(): number {
    return this.header[WORDS];
  }

  get mask(): number {
    return this.header[MASK];
  }

  /** Whether the owner's table is still in this memory, and will be with `more` keys. */
  holds({ keys, count, words, index }: KeyTable, more: number): boolean {
    const isHere = keys.buffer === this.keys.buffer && index.slots.buffer === this.slots.buffer;
    return isHere && (count + more) * words <= this.keys.length && index.lengthFor(more) <= this.slots.length;
  }

  publish({ count, words, index }: KeyTable): void {
    this.header[COUNT] = count;
    this.header[WORDS] = words;
    this.header[MASK] = index.mask;
  }

  /** For keys that are seldom new, and whose numbers may vary from run to run. Finding one takes no lock. */
  intern(key: Int32Array, at: number): number {
    const { header, slots, mask } = this;
    const hash = hashOf(key, at, this.words);
    const slot = this.slotOf(key, at, hash);
    if (slot >= 0) return (slots[slot] & mask) - 1;
    while (Atomics.compareExchange(header, LOCK, 0, 1) !== 0) Atomics.wait(header, LOCK, 1, 0.01);
    const later = this.slotOf(key, at, hash);
    const entry = later >= 0 ? (slots[later] & mask) - 1 : this.append(key, at, hash, ~later);
    Atomics.store(header, LOCK, 0);
    return entry;
  }

  /** Empties one of so many equal parts of the slots. */
  clear(part: number, parts: number): void {
    const size = Math.ceil((this.mask + 1) / parts);
    this.slots.fill(0, part * size, Math.min(this.mask + 1, (part + 1) * size));
  }

  /** Files one of so many equal parts of the keys, in slots that have been emptied. */
  refile(part: number, parts: number): void {
    const { keys, slots, words, mask, hashes } = this;
    const size = Math.ceil(this.count / parts);
    for (let first = part * size, end = Math.min(this.count, first + size); first < end; first += OVERLAP) {
      const count = Math.min(OVERLAP, end - first);
      for (let at = 0; at < count; at++) hashes[at] = hashOf(keys, (first + at) * words, words);
      let touched = 0;
      for (let at = 0; at < count; at++) touched |= slots[hashes[at] & mask];
      hashes[OVERLAP] = touched;
      for (let at = 0; at < count; at++) {
        const filed = (hashes[at] & ~mask) | (first + at + 1);
        let slot = hashes[at] & mask;
        while (slots[slot] !== 0 || Atomics.compareExchange(slots, slot, 0, filed) !== 0) slot = (slot + 1) & mask;
      }
    }
  }

  /** The key's slot, or the complement of the empty one in which it belongs. */
  private slotOf(key: Int32Array, at: number, hash: number): number {
    const { keys, slots, words, mask } = this;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const found = Atomics.load(slots, slot);
      if (found === 0) return ~slot;
      if (((found ^ hash) & ~mask) === 0 && isSame(keys, ((found & mask) - 1) * words, key, at, words)) return slot;
    }
  }

  private append(key: Int32Array, at: number, hash: number, slot: number): number {
    const { keys, words, mask, count } = this;
    this.isFull ||= count >= mask - (mask >>> 2) || (count + 1) * words > keys.length;
    if (this.isFull) return 0;
    copyKey(key, at, keys, count * words, words);
    this.header[COUNT] = count + 1;
    Atomics.store(this.slots, slot, (hash & ~mask) | (count + 1));
    return count;
  }
}
