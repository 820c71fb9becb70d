// Lists of numbers in the dictionary, a word each. A number that is no plain int is stored once, and its word says which.
import { pastLimit } from "../../base/limits.js";
import type { Dictionary } from "../../explore/dictionary.js";
import { grown } from "../../graph/arrays.js";

const LEAST_INT = -(2 ** 31);
/** The word of Infinity, the usual deadline. The words below it are the other numbers that are stored apart. */
const INFINITE = LEAST_INT + 2 ** 29;
/** Each step reads its actor's whole state, so one whose queue keeps growing would take ever longer. */
const MOST_BYTES = 2 ** 20;
const REAL = new Float64Array(1);
const REAL_WORDS = new Int32Array(REAL.buffer);

/** Of the numbers in one actor's state, or in a part of it. */
export function requireFew(numbers: number): void {
  if (4 * numbers <= MOST_BYTES) return;
  const remedy = "look for a queue that grows without end, or make the arrays smaller";
  throw pastLimit("too many bytes in one actor's state", MOST_BYTES, remedy);
}

function isPlain(value: number): boolean {
  return (value | 0) === value && value > INFINITE && !Object.is(value, -0);
}

export class NumberLists {
  private readonly reals: number;
  private words = new Int32Array(64);
  private length = 0;

  constructor(readonly dictionary: Dictionary) {
    this.reals = dictionary.kind();
  }

  /** Adds to the list that `intern` will end. */
  push(value: number): void {
    this.pushWord(isPlain(value) ? value : this.wordOfOther(value));
  }

  pushAll(values: ArrayLike<number>): void {
    if (this.length + values.length > this.words.length) this.words = grown(this.words, this.length + values.length);
    const { words, length } = this;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      words[length + at] = isPlain(value) ? value : this.wordOfOther(value);
    }
    this.length += values.length;
  }

  /** For a word of another list, or a number that is known to be a plain int. */
  pushWord(word: number): void {
    if (this.length === this.words.length) this.words = grown(this.words, this.length + 1);
    this.words[this.length++] = word;
  }

  /** Adds the dictionary's words between two positions. */
  copy(start: number, end: number): void {
    if (this.length + end - start > this.words.length) this.words = grown(this.words, this.length + end - start);
    const { words, dictionary, length } = this;
    const stored = dictionary.words;
    for (let at = start; at < end; at++) words[length + at - start] = stored[at];
    this.length += end - start;
  }

  intern(kind: number): number {
    const { length } = this;
    this.length = 0;
    requireFew(length);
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

  private wordOfOther(value: number): number {
    if (value === Infinity) return INFINITE;
    REAL[0] = value;
    return LEAST_INT + this.dictionary.intern(this.reals, REAL_WORDS);
  }
}
