import { requireMemory } from "../../base/limits.js";
import { grown } from "../../graph/arrays.js";

export type Items = Int8Array | Int32Array | Float64Array;

/** A number for each row, in the narrowest array that holds them all. One that was never set is 0. */
export class NumberList {
  items: Items = new Int8Array(64);
  /** 0 for bytes, 1 for ints, 2 for doubles. */
  width = 0;

  at(row: number): number {
    return row < this.items.length ? this.items[row] : 0;
  }

  set(row: number, value: number): void {
    if (row >= this.items.length) this.items = grown(this.items, row + 1);
    const width = (value << 24) >> 24 === value ? 0 : (value | 0) === value ? 1 : 2;
    if (width > this.width) {
      requireMemory(4 * width * this.items.length, "a column of the log");
      this.items = width === 1 ? new Int32Array(this.items) : new Float64Array(this.items);
      this.width = width;
    }
    this.items[row] = value;
  }

  /** Keeps the values of these rows, in this order. Without them, it only makes sure that there are `length`. */
  arrange(rows: Int32Array | undefined, length: number): void {
    if (length > this.items.length) this.items = grown(this.items, length);
    if (!rows) return;
    const { items } = this;
    requireMemory(length * items.BYTES_PER_ELEMENT, "a column of the log");
    const arranged = new (items.constructor as new (length: number) => Items)(length);
    for (let at = 0; at < rows.length; at++) arranged[at] = rows[at] < items.length ? items[rows[at]] : 0;
    this.items = arranged;
  }
}
