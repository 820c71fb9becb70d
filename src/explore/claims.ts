// How threads number new states at the same time, and yet exactly as a plain breadth-first search does.
//
// A round's transitions are in order: by slice, and then within it. A thread that does not find a target in the table
// claims it, by putting a provisional number into its slot. Claims are numbered in that same order, and an earlier one
// takes the slot from a later one for the same key. So when all slices are done, the claims that stand are the first
// occurrences of the new states. Counting them tells each slice where its numbers start.
import type { StateIndex } from "../graph/arrays.js";
import { copyKey, hashOf, isSame } from "../graph/keys.js";
import type { SharedTable } from "../graph/shared-table.js";
import { WIDEST_ROOT } from "./key-trees.js";

/** How many look-ups overlap. Their cache lines must all still be there when they are needed. */
const OVERLAP = 128;

// Each slice has a cache line of counters.
const MADE = 0;
const LOST = 1;
const FIRST_NUMBER = 2;
const COUNTERS = 16;

export class Claims {
  private readonly counters: Int32Array;
  private readonly keys: Int32Array;
  /** For each claim, its slot and the bits of its hash that belong there. */
  private readonly places: Int32Array;
  /** For each claim, the complement of the one to which it lost; or else 0, and then its state's number. */
  private readonly outcomes: Int32Array;
  private readonly hashes = new Int32Array(OVERLAP + 1);

  /** A slice may look up `capacity` keys. `cut` gives arrays that all threads share. */
  constructor(
    private readonly table: SharedTable,
    slices: number,
    private readonly capacity: number,
    cut: (length: number) => Int32Array,
  ) {
    this.counters = cut(COUNTERS * slices);
    this.keys = cut(WIDEST_ROOT * slices * capacity);
    this.places = cut(2 * slices * capacity);
    this.outcomes = cut(slices * capacity);
  }

  clear(): void {
    this.counters.fill(0);
  }

  /** Gives each key's state, or the complement of a claim to it. */
  lookUp(slice: number, keys: Int32Array, count: number, out: Int32Array): void {
    let claim = slice * this.capacity;
    for (let first = 0; first < count; first += OVERLAP) {
      const size = Math.min(OVERLAP, count - first);
      this.prefetch(keys, first, size);
      claim = this.lookUpPrefetched(keys, first, size, out, claim);
    }
    this.counters[COUNTERS * slice + MADE] = claim - slice * this.capacity;
  }

  /** Once all slices are looked up. Returns how many states there will be. */
  shareOutNumbers(slices: number): number {
    const { counters } = this;
    let { count } = this.table;
    for (let at = 0; at < COUNTERS * slices; at += COUNTERS) {
      counters[at + FIRST_NUMBER] = count;
      count += counters[at + MADE] - counters[at + LOST];
    }
    return count;
  }

  /** Stores the states to which a slice's claims stand. */
  number(slice: number): void {
    const { keys, places, outcomes } = this;
    const { keys: stored, slots, words } = this.table;
    let state = this.counters[COUNTERS * slice + FIRST_NUMBER];
    for (let claim = slice * this.capacity, end = this.endOf(slice); claim < end; claim++) {
      if (outcomes[claim] < 0) continue;
      copyKey(keys, claim * words, stored, state * words, words);
      outcomes[claim] = state;
      slots[places[2 * claim]] = places[2 * claim + 1] | ++state;
    }
  }

  /** Once all slices are numbered, turns what `lookUp` gave into states. */
  resolve(targets: Int32Array, count: number): void {
    const { outcomes } = this;
    for (let at = 0; at < count; at++) {
      let target: StateIndex = targets[at];
      while (target < 0) target = outcomes[~target];
      targets[at] = target;
    }
  }

  /** In place of numbering: leaves the table as it was before the round. */
  withdraw(slices: number): void {
    for (let slice = 0; slice < slices; slice++)
      for (let claim = slice * this.capacity; claim < this.endOf(slice); claim++)
        this.table.slots[this.places[2 * claim]] = 0;
  }

  private endOf(slice: number): number {
    return slice * this.capacity + this.counters[COUNTERS * slice + MADE];
  }

  /** See `KeyTable.internAll`. */
  private prefetch(keys: Int32Array, first: number, size: number): void {
    const { hashes } = this;
    const { slots, words, mask } = this.table;
    for (let at = 0; at < size; at++) hashes[at] = hashOf(keys, (first + at) * words, words);
    let touched = 0;
    for (let at = 0; at < size; at++) touched |= slots[hashes[at] & mask];
    hashes[OVERLAP] = touched;
  }

  /** Returns the next claim. */
  private lookUpPrefetched(keys: Int32Array, first: number, size: number, out: Int32Array, next: number): number {
    const { hashes, keys: claimed } = this;
    const { keys: stored, slots, words, mask, count } = this.table;
    let claim = next;
    for (let at = 0, key = first * words; at < size; at++, key += words) {
      const tag = hashes[at] & ~mask;
      for (let slot = hashes[at] & mask; ; slot = (slot + 1) & mask) {
        const found = slots[slot];
        if (found !== 0 && (found & ~mask) !== tag) continue;
        const entry = (found & mask) - 1;
        if (found !== 0 && entry < count) {
          if (!isSame(stored, entry * words, keys, key, words)) continue;
          out[first + at] = entry;
          break;
        }
        // A claim's key is written before its slot, and read through the slot's value, so it is seen whole.
        if (found !== 0 && !isSame(claimed, (entry - count) * words, keys, key, words)) continue;
        if (found !== 0 && entry - count < claim) {
          out[first + at] = ~(entry - count);
          break;
        }
        if (this.stake(claim, keys, key, slot, tag, found)) {
          out[first + at] = ~claim++;
          break;
        }
        // Another thread has just changed this slot, so it is read again.
        slot--;
      }
    }
    return claim;
  }

  /** Puts a claim into a slot, if that still holds what was `found`: nothing, or a later claim to the same key. */
  private stake(claim: number, keys: Int32Array, key: number, slot: number, tag: number, found: number): boolean {
    const { places, outcomes, keys: claimed } = this;
    const { slots, words, mask, count } = this.table;
    copyKey(keys, key, claimed, claim * words, words);
    places[2 * claim] = slot;
    places[2 * claim + 1] = tag;
    outcomes[claim] = 0;
    if (Atomics.compareExchange(slots, slot, found, tag | (count + claim + 1)) !== found) return false;
    if (found === 0) return true;
    const loser = (found & mask) - 1 - count;
    outcomes[loser] = ~claim;
    Atomics.add(this.counters, COUNTERS * Math.floor(loser / this.capacity) + LOST, 1);
    return true;
  }
}
