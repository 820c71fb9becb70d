import { host } from "../base/host.js";
import { reserved } from "./arrays.js";
import { HashIndex, WORTH_DISCARDING } from "./hash-index.js";
import { copyKey, hashOf, isSame, widened } from "./keys.js";

/** How many look-ups overlap. Their cache lines must all still be there when they are needed. */
const OVERLAP = 128;

/** Keys of one length, each stored once and numbered in order. Each costs its length and 5 to 11 bytes. */
export class KeyTable {
  count = 0;
  keys: Int32Array;
  index = new HashIndex((entry) => hashOf(this.keys, entry * this.words, this.words));
  private readonly hashes = new Int32Array(OVERLAP + 1);

  constructor(public words: number) {
    this.keys = new Int32Array(16 * words);
  }

  /** -1 if it is not there. */
  find(keys: Int32Array, at: number): number {
    return this.index.entryAt(this.slotOf(keys, at, hashOf(keys, at, this.words)));
  }

  intern(keys: Int32Array, at: number): number {
    const hash = hashOf(keys, at, this.words);
    const slot = this.slotOf(keys, at, hash);
    const entry = this.index.entryAt(slot);
    if (entry >= 0) return entry;
    const { words } = this;
    const start = this.count++ * words;
    if (start + words > this.keys.length) this.moveTo(reserved(this.keys, start + words));
    copyKey(keys, at, this.keys, start, words);
    return this.index.add(slot, hash);
  }

  /**
   * Nearly all of a look-up's time is the cache miss on its slot. JavaScript has no prefetch, but in a loop without
   * branches the processor overlaps the misses of plain loads.
   */
  internAll(keys: Int32Array, count: number, out: Int32Array): void {
    for (let first = 0; first < count; first += OVERLAP) {
      const size = Math.min(OVERLAP, count - first);
      const end = (this.count + size) * this.words;
      if (end > this.keys.length) this.moveTo(reserved(this.keys, end));
      this.index.expect(size);
      this.prefetch(keys, first, size);
      this.internPrefetched(keys, first, size, out);
    }
  }

  /** Padding changes no hash, so the index stays as it is. */
  widen(words: number): void {
    const length = (this.count + 1) * words;
    if (length > this.keys.length) this.moveTo(reserved(this.keys, length));
    widened(this.keys, this.count, this.words, words, this.keys);
    this.words = words;
  }

  /** Counts the keys that other threads have added. */
  catchUp(count: number): void {
    this.count = this.index.count = count;
  }

  /** Frees the index. Keys can only be read afterwards. */
  seal(): void {
    this.index.discard();
    this.index = new HashIndex(() => 0);
  }

  moveTo(keys: Int32Array): void {
    if (this.count * this.words > WORTH_DISCARDING) host.discard(this.keys.buffer);
    this.keys = keys;
  }

  private prefetch(keys: Int32Array, first: number, size: number): void {
    const { words, hashes } = this;
    const { slots, mask } = this.index;
    for (let at = 0; at < size; at++) hashes[at] = hashOf(keys, (first + at) * words, words);
    let sum = 0;
    for (let at = 0; at < size; at++) sum |= slots[hashes[at] & mask];
    hashes[OVERLAP] = sum;
  }

  /** `intern` with the probing written out, which is twice as fast. There must be room for all the keys. */
  private internPrefetched(keys: Int32Array, first: number, size: number, out: Int32Array): void {
    const { words, hashes, index, keys: stored } = this;
    const { slots, mask } = index;
    let { count } = this;
    for (let at = 0, key = first * words; at < size; at++, key += words) {
      const hash = hashes[at];
      let entry = count;
      for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
        const found = slots[slot];
        if (found === 0) {
          copyKey(keys, key, stored, count * words, words);
          slots[slot] = (hash & ~mask) | ++count;
          break;
        }
        if (((found ^ hash) & ~mask) !== 0) continue;
        if (!isSame(stored, ((found & mask) - 1) * words, keys, key, words)) continue;
        entry = (found & mask) - 1;
        break;
      }
      out[first + at] = entry;
    }
    this.catchUp(count);
  }

  private slotOf(keys: Int32Array, at: number, hash: number): number {
    const { index, words, keys: stored } = this;
    for (let slot = index.probe(hash); ; slot = index.probe(hash, slot + 1)) {
      const entry = index.entryAt(slot);
      if (entry < 0 || isSame(stored, entry * words, keys, at, words)) return slot;
    }
  }
}
