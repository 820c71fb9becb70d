import { IntList } from "../graph/arrays.js";

// A segment is some bits of one field, in one word of the key.
const FIELD = 0;
const LOW = 1;
const WORD = 2;
const SHIFT = 3;
const MASK = 4;
const NEXT = 5;
const STRIDE = 6;

/** A layout that has lasted this many states is worth compiling, unless it is too long for V8 to optimise. */
const WORTH_COMPILING = 2000;
const MOST_WORDS_COMPILED = 600 * STRIDE;

type Projection = (keys: Int32Array, at: number, count: number, out: Int32Array) => void;
type Compiled = Pick<Layout, "set" | "unpack">;

/**
 * Where each field's bits lie in a state's key. A field that outgrows its bits gets more at the end of the key, where
 * every older key has zeros. So no stored key ever changes, and no size need be known in advance.
 */
export class Layout {
  words = 1;
  /** Pairs of a field and a number of bits, from which another thread makes the same layout. */
  readonly history = new IntList();
  /** For each field, the bits of a value that do not fit. */
  readonly excess: Int32Array;
  private readonly firstSegments: Int32Array;
  private readonly segments = new IntList();
  /** Where each word's segments start, since they are in order of their words. */
  private readonly wordStarts = new IntList();
  private bitsUsed = 0;
  private compiled: Compiled | undefined;
  private unpackedSinceChange = 0;

  constructor(readonly fields: number) {
    this.excess = new Int32Array(fields).fill(-1);
    this.firstSegments = new Int32Array(fields).fill(-1);
  }

  bitsOf(field: number): number {
    return 32 - Math.clz32(~this.excess[field]);
  }

  widen(field: number, value: number): void {
    this.extend(field, 32 - Math.clz32(value) - this.bitsOf(field));
  }

  /** Catches up with a longer history. */
  follow(history: Int32Array): void {
    for (let at = this.history.length; at < history.length; at += 2) this.extend(history[at], history[at + 1]);
  }

  /** The same widths, with each field's bits side by side. */
  compacted(): Layout {
    const layout = new Layout(this.fields);
    for (let field = 0; field < this.fields; field++) layout.extend(field, this.bitsOf(field));
    return layout;
  }

  /** The value must fit. */
  set(keys: Int32Array, at: number, field: number, value: number): void {
    if (this.compiled) {
      this.compiled.set(keys, at, field, value);
      return;
    }
    const segments = this.segments.items;
    for (let segment = this.firstSegments[field]; segment >= 0; segment = segments[segment + NEXT]) {
      const word = at + segments[segment + WORD];
      const shift = segments[segment + SHIFT];
      keys[word] ^=
        (((keys[word] >>> shift) ^ (value >>> segments[segment + LOW])) & segments[segment + MASK]) << shift;
    }
  }

  get(keys: Int32Array, at: number, field: number): number {
    const segments = this.segments.items;
    let value = 0;
    for (let segment = this.firstSegments[field]; segment >= 0; segment = segments[segment + NEXT]) {
      const bits = (keys[at + segments[segment + WORD]] >>> segments[segment + SHIFT]) & segments[segment + MASK];
      value |= bits << segments[segment + LOW];
    }
    return value;
  }

  /** Code that gives some fields of consecutive keys, with their bits side by side. */
  projection(fields: readonly number[]): Projection {
    let low = 0;
    const values = fields.flatMap((field) => {
      const start = low;
      low += this.bitsOf(field);
      return this.segmentsOf(field).map(
        ({ low, word, shift, mask }) => `(keys[at + ${word}] >>> ${shift} & ${mask}) << ${start + low}`,
      );
    });
    const loop = `for (let key = 0; key < count; key++, at += ${this.words}) out[key] = ${values.join(" | ") || 0};`;
    return new Function("keys", "at", "count", "out", loop) as Projection;
  }

  /** Fields without bits are left alone, so they must be 0 in `state`. */
  unpack(keys: Int32Array, at: number, state: Int32Array): void {
    if (this.compiled) {
      this.compiled.unpack(keys, at, state);
      return;
    }
    if (++this.unpackedSinceChange === WORTH_COMPILING && this.segments.length <= MOST_WORDS_COMPILED)
      this.compiled = this.compile();
    const segments = this.segments.items;
    for (let segment = 0, end = this.segments.length; segment < end; segment += STRIDE) {
      const bits = (keys[at + segments[segment + WORD]] >>> segments[segment + SHIFT]) & segments[segment + MASK];
      const field = segments[segment + FIELD];
      const low = segments[segment + LOW];
      state[field] = low === 0 ? bits : state[field] | (bits << low);
    }
  }

  /** Like `unpack`, for a `state` that has the fields of the key `last`. It costs what differs, and updates `last`. */
  unpackChanges(keys: Int32Array, at: number, state: Int32Array, last: Int32Array): void {
    const segments = this.segments.items;
    for (let word = 0; word < this.wordStarts.length; word++) {
      let changes = keys[at + word] ^ last[word];
      last[word] ^= changes;
      for (let segment = this.wordStarts.items[word]; changes !== 0; segment += STRIDE) {
        const bits = (changes >>> segments[segment + SHIFT]) & segments[segment + MASK];
        state[segments[segment + FIELD]] ^= bits << segments[segment + LOW];
        changes ^= bits << segments[segment + SHIFT];
      }
    }
  }

  /** A `key` that is given must be long enough. */
  pack(state: Int32Array, key?: Int32Array): Int32Array {
    for (let field = 0; field < this.fields; field++)
      if ((state[field] & this.excess[field]) !== 0) this.widen(field, state[field]);
    const packed = key ?? new Int32Array(this.words);
    packed.fill(0, 0, this.words);
    for (let field = 0; field < this.fields; field++) if (state[field] !== 0) this.set(packed, 0, field, state[field]);
    return packed;
  }

  /** `set` and `unpack` with the segments as constants, which is several times as fast. */
  private compile(): Compiled {
    const words = Array.from({ length: this.words }, (_, word) => `w${word} = keys[at + ${word}]`);
    const [reads, writes]: string[][] = [[], []];
    for (let field = 0; field < this.fields; field++) {
      const segments = this.segmentsOf(field);
      const stores = segments.map(
        ({ low, word, shift, mask }) =>
          `keys[at + ${word}] = keys[at + ${word}] & ${~(mask << shift)} | (value >>> ${low} & ${mask}) << ${shift};`,
      );
      if (segments.length === 0) continue;
      reads.push(`state[${field}] = ${this.valueCode(field)};`);
      writes.push(`case ${field}: ${stores.join(" ")} return;`);
    }
    return {
      unpack: new Function("keys", "at", "state", `const ${words}; ${reads.join(" ")}`) as Compiled["unpack"],
      set: new Function("keys", "at", "field", "value", `switch (field) { ${writes.join(" ")} }`) as Compiled["set"],
    };
  }

  /** An expression for a field's value, where the words of the key are `w0`, `w1` and so on. */
  valueCode(field: number): string {
    const bits = this.segmentsOf(field).map(
      ({ low, word, shift, mask }) => `(w${word} >>> ${shift} & ${mask}) << ${low}`,
    );
    return bits.join(" | ") || "0";
  }

  segmentsOf(field: number): Record<"low" | "word" | "shift" | "mask", number>[] {
    const { items } = this.segments;
    const found = [];
    for (let at = this.firstSegments[field]; at >= 0; at = items[at + NEXT])
      found.push({ low: items[at + LOW], word: items[at + WORD], shift: items[at + SHIFT], mask: items[at + MASK] });
    return found;
  }

  private extend(field: number, bits: number): void {
    if (bits === 0) return;
    this.compiled = undefined;
    this.unpackedSinceChange = 0;
    this.history.push(field);
    this.history.push(bits);
    for (let left = bits; left > 0; ) {
      const shift = this.bitsUsed & 31;
      const taken = Math.min(left, 32 - shift);
      this.addSegment(field, this.bitsUsed >> 5, shift, taken);
      this.bitsUsed += taken;
      left -= taken;
    }
    this.words = (this.bitsUsed + 31) >> 5;
  }

  private addSegment(field: number, word: number, shift: number, bits: number): void {
    const { segments } = this;
    const low = this.bitsOf(field);
    const mask = (-1 >>> (32 - bits)) | 0;
    const last = segments.length - STRIDE;
    this.excess[field] &= ~(mask << low);
    if (shift > 0 && segments.items[last + FIELD] === field) {
      segments.items[last + MASK] |= mask << (low - segments.items[last + LOW]);
      return;
    }
    if (shift === 0) this.wordStarts.push(segments.length);
    for (const value of [field, low, word, shift, mask, this.firstSegments[field]]) segments.push(value);
    this.firstSegments[field] = last + STRIDE;
  }
}
