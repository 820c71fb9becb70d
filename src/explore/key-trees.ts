// A short key is stored as it is. A wide one is a tree (Laarman, van de Pol and Weber, "Parallel Recursive State
// Compression for Free"): it is cut into blocks, each stored once, and their numbers are the shorter key of the level
// above. A step changes few blocks, so states share nearly all of theirs.
import type { StateIndex } from "../graph/arrays.js";
import type { KeyTable } from "../graph/key-table.js";
import { copyKey } from "../graph/keys.js";

export const BLOCK_WORDS = 4;
export const WIDEST_ROOT = 6;

/** One level of the key that was last handled. Only the blocks in which the next one differs need a look-up. */
interface Level {
  readonly words: Int32Array;
  readonly blocks: Int32Array;
}

/** Turns keys of one length into the roots that are stored, and back. */
export class KeyTrees {
  readonly rootWords: number;
  private readonly levels: Level[] = [];

  /** Block 0 must be all zeros, so that a tree can be padded like a key. */
  constructor(
    readonly words: number,
    private readonly blocks: Pick<KeyTable, "keys" | "intern">,
  ) {
    let size = words;
    while (size > WIDEST_ROOT) {
      size = Math.ceil(size / BLOCK_WORDS);
      this.levels.push({ words: new Int32Array(size * BLOCK_WORDS), blocks: new Int32Array(size) });
    }
    this.rootWords = size;
  }

  /** 0 if a key is its own root. */
  get height(): number {
    return this.levels.length;
  }

  /** Of a tree, and valid until the next call. What is given may be the root of a lower one. */
  rootOf(keys: Int32Array, at: number, length = this.words, height = 0): Int32Array {
    let input = keys;
    let start = at;
    let size = length;
    for (let level = height; level < this.levels.length; level++) {
      const { words, blocks } = this.levels[level];
      for (let block = 0; block < blocks.length; block++) {
        let difference = 0;
        for (let word = block * BLOCK_WORDS, end = word + BLOCK_WORDS; word < end; word++) {
          const value = word < size ? input[start + word] : 0;
          difference |= value ^ words[word];
          words[word] = value;
        }
        if (difference !== 0) blocks[block] = this.blocks.intern(words, block * BLOCK_WORDS);
      }
      input = blocks;
      start = 0;
      size = blocks.length;
    }
    return input;
  }

  /** Copies the keys of `count` consecutive states, given the roots of all. */
  read(roots: Int32Array, first: StateIndex, count: number, out: Int32Array): void {
    const { words } = this;
    if (this.height === 0) {
      for (let state = 0; state < count; state++) copyKey(roots, (first + state) * words, out, state * words, words);
      return;
    }
    for (let state = 0; state < count; state++) {
      const key = this.leavesOf(roots, (first + state) * this.rootWords);
      for (let word = 0; word < words; word++) out[state * words + word] = key[word];
    }
  }

  private leavesOf(roots: Int32Array, at: number): Int32Array {
    const stored = this.blocks.keys;
    let input = roots;
    let start = at;
    for (let level = this.levels.length - 1; level >= 0; level--) {
      const { words, blocks } = this.levels[level];
      for (let block = 0; block < blocks.length; block++) {
        if (blocks[block] === input[start + block]) continue;
        blocks[block] = input[start + block];
        for (let word = 0; word < BLOCK_WORDS; word++)
          words[block * BLOCK_WORDS + word] = stored[blocks[block] * BLOCK_WORDS + word];
      }
      input = words;
      start = 0;
    }
    return input;
  }
}
