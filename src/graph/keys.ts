// Keys of some words, in a row. Most have two or three, and there a loop would cost as much as its work.
import { finished, mixed } from "./hash-index.js";

export function hashOf(keys: Int32Array, at: number, words: number): number {
  if (words === 1) return finished(mixed(0, keys[at]));
  let hash = 0;
  if (words > 3) for (let word = words - 1; word > 2; word--) hash = mixed(hash, keys[at + word]);
  if (words > 2) hash = mixed(hash, keys[at + 2]);
  return finished(mixed(mixed(hash, keys[at + 1]), keys[at]));
}

export function isSame(left: Int32Array, leftAt: number, right: Int32Array, rightAt: number, words: number): boolean {
  let difference = left[leftAt] ^ right[rightAt];
  if (words > 1) difference |= left[leftAt + 1] ^ right[rightAt + 1];
  if (words > 2) difference |= left[leftAt + 2] ^ right[rightAt + 2];
  if (words > 3) for (let word = 3; word < words; word++) difference |= left[leftAt + word] ^ right[rightAt + word];
  return difference === 0;
}

export function copyKey(from: Int32Array, fromAt: number, to: Int32Array, toAt: number, words: number): void {
  to[toAt] = from[fromAt];
  if (words > 1) to[toAt + 1] = from[fromAt + 1];
  if (words > 2) to[toAt + 2] = from[fromAt + 2];
  if (words > 3) for (let word = 3; word < words; word++) to[toAt + word] = from[fromAt + word];
}

/** Copies keys to a longer stride, padded with zeros. `out` may be `keys`. */
export function widened(keys: Int32Array, count: number, from: number, to: number, out: Int32Array): Int32Array {
  for (let key = count - 1; key >= 0; key--)
    for (let word = to - 1; word >= 0; word--) out[key * to + word] = word < from ? keys[key * from + word] : 0;
  return out;
}
