import { host } from "../base/host.js";
import { requireMemory } from "../base/limits.js";
import { plural } from "../base/text.js";

/** Adds a word to a hash. Zeros at the start leave it 0, so a key that is hashed from its end may be padded. */
export function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function finished(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b);
  return product ^ (product >>> 16);
}

/** In words. Once a thread has discarded any buffer, V8 checks for that at every access to a typed array. */
export const WORTH_DISCARDING = 2 ** 21;

function longer(length: number): number {
  return length * (length < 2 ** 23 ? 4 : 2);
}

/**
 * Open addressing with linear probing, over entries that their owner stores and numbers from 0.
 *
 * A slot is one word. A table of 2^k slots holds fewer than 2^k entries, so the low k bits hold an entry + 1, and the
 * others the bits of its hash that did not choose the slot. Those spare nearly every look at an entry that differs.
 */
export class HashIndex {
  count = 0;
  /** Once shared, they are the start of a longer buffer, and grow in place. */
  slots: Int32Array = new Int32Array(32);
  mask = 31;

  constructor(private readonly hashOf: (entry: number) => number) {}

  /** The first slot from `start` on that is empty, or whose entry may have this hash. */
  probe(hash: number, start = hash): number {
    const { slots, mask } = this;
    let slot = start & mask;
    while (slots[slot] !== 0 && ((slots[slot] ^ hash) & ~mask) !== 0) slot = (slot + 1) & mask;
    return slot;
  }

  /** -1 for an empty slot. */
  entryAt(slot: number): number {
    return (this.slots[slot] & this.mask) - 1;
  }

  /** The slot of the entry that `isWanted` accepts, or else the empty slot in which it belongs. */
  find(hash: number, isWanted: (entry: number) => boolean): number {
    let slot = this.probe(hash);
    while (this.slots[slot] !== 0 && !isWanted(this.entryAt(slot))) slot = this.probe(hash, slot + 1);
    return slot;
  }

  /** Grows now, if it would have to before so many more entries are in. */
  expect(entries: number): void {
    while (this.count + entries > this.mask - (this.mask >>> 2)) this.grow();
  }

  /** Files the next entry, which its owner has stored by now, in the empty slot that a probe ended at. */
  add(slot: number, hash: number): number {
    this.slots[slot] = (hash & ~this.mask) | ++this.count;
    this.expect(0);
    return this.count - 1;
  }

  /** How many slots it needs, if at worst `more` entries come before it can grow again. */
  lengthFor(more: number): number {
    let { length } = this.slots;
    while (this.count > 0.75 * length || this.count + more >= 0.9 * length) length = longer(length);
    return length;
  }

  /** Changes the number of slots. They must then be emptied, and all entries filed again. */
  resize(length: number): void {
    const { buffer } = this.slots;
    const isInPlace = 4 * length <= buffer.byteLength;
    const bytes = 4 * (isInPlace ? length - this.slots.length : length);
    requireMemory(bytes, `a table of more than ${plural(this.count, "item")}`);
    if (!isInPlace) this.discard();
    this.slots = isInPlace ? new Int32Array(buffer, 0, length) : new Int32Array(length);
    this.mask = length - 1;
  }

  /** Frees the table. */
  discard(): void {
    if (this.slots.length > WORTH_DISCARDING) host.discard(this.slots.buffer);
  }

  private grow(): void {
    this.resize(longer(this.slots.length));
    // Also when they are new: a page that is read before it is written faults twice.
    this.slots.fill(0);
    const { slots, mask } = this;
    const hashes = new Int32Array(257);
    for (let first = 0; first < this.count; first += 256) {
      const count = Math.min(256, this.count - first);
      for (let at = 0; at < count; at++) hashes[at] = this.hashOf(first + at);
      // A loop without branches, in which the processor overlaps the cache misses.
      for (let at = 0; at < count; at++) hashes[256] |= slots[hashes[at] & mask];
      for (let at = 0; at < count; at++) {
        let slot = hashes[at] & mask;
        while (slots[slot] !== 0) slot = (slot + 1) & mask;
        slots[slot] = (hashes[at] & ~mask) | (first + at + 1);
      }
    }
  }
}
