// Lists of numbers in the dictionary, a word each. A number that is no plain int is stored once, and its word says which.
import { pastLimit } from "../../base/limits.js";
import type { Dictionary } from "../../explore/dictionary.js";
import { grown } from "../../graph/arrays.js";

const LEAST_INT = -(2 ** 31);
/** The word of Infinity, the usual deadline. The words below it are the other numbers that are stored apart. */
const INFINITE = LEAST_INT + 2 ** 29;
/** Each local state is stored whole, so a queue that keeps growing would fill the memory with copies of itself. */
const MOST_BYTES = 2 ** 20;
const REAL = new Float64Array(1);
const REAL_WORDS = new Int32Array(REAL.buffer);

export class NumberLists {
  private readonly reals: number;
  private words = new Int32Array(64);
  private length = 0;

  constructor(readonly dictionary: Dictionary) {
    this.reals = dictionary.kind();
  }

  /** Adds to the list that `intern` will end. */
  push(value: number): void {
    if (this.length === this.words.length) this.words = grown(this.words, this.length + 1);
    const isPlain = (value | 0) === value && value > INFINITE && !Object.is(value, -0);
    this.words[this.length++] = isPlain ? value : value === Infinity ? INFINITE : this.wordOfReal(value);
  }

  intern(kind: number): number {
    const { length } = this;
    this.length = 0;
    if (4 * length > MOST_BYTES) {
      const remedy = "look for a queue that grows without end, or make the arrays smaller";
      throw pastLimit("too many bytes in one actor's state", MOST_BYTES, remedy);
    }
    return this.dictionary.intern(kind, this.words, length);
  }

  /** The number at a position of the dictionary's words. */
  at(position: number): number {
    const { dictionary } = this;
    const word = dictionary.words[position];
    if (word >= INFINITE) return word === INFINITE ? Infinity : word;
    const start = dictionary.startOf(this.reals, word - LEAST_INT);
    REAL_WORDS[0] = dictionary.words[start];
    REAL_WORDS[1] = dictionary.words[start + 1];
    return REAL[0];
  }

  list(start: number, end: number): number[] {
    const numbers: number[] = [];
    for (let position = start; position < end; position++) numbers.push(this.at(position));
    return numbers;
  }

  private wordOfReal(value: number): number {
    REAL[0] = value;
    return LEAST_INT + this.dictionary.intern(this.reals, REAL_WORDS);
  }
}
