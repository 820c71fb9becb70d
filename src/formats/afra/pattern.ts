import { joinedBytes } from "../../base/bytes.js";
import { host } from "../../base/host.js";
import type { Kernels } from "../../graph/kernels.js";
import type { Memory } from "../../graph/memory.js";
import type { XmlCursor } from "./xml.js";

const PATTERN_BYTES = 4096;
const MOST_VALUES = 128;
// An export in which no two records are laid out alike would spend its time learning.
const MOST_LESSONS = 16;

/**
 * The attribute values that a kind of record needs, read the slow way or the fast one.
 *
 * The slow way is XmlCursor, which allows any layout. But an export lays all its records out alike, so the text around
 * the values of a record read slowly becomes a pattern, which a kernel matches many times faster. A record that does
 * not match is read slowly, so the result never depends on the pattern.
 */
export class RecordPattern {
  /** The values of the last record, in the order of `names`: value `i` is `bytes` from `start(i)` to `end(i)`. */
  bytes: Uint8Array = new Uint8Array(0);
  private ranges: Int32Array;
  private slots: readonly number[] = [];
  private readonly pattern: Uint8Array;
  private readonly matched: Int32Array;
  private patternSlots: readonly number[] | undefined;
  private lessons = 0;

  constructor(
    private readonly names: readonly string[],
    private readonly xml: XmlCursor,
    private readonly kernels: Kernels,
    memory: Memory,
  ) {
    this.pattern = memory.take(Uint8Array, PATTERN_BYTES + 64);
    this.matched = memory.take(Int32Array, 2 * MOST_VALUES);
    this.ranges = this.matched;
  }

  start(value: number): number {
    return this.ranges[this.slots[value]];
  }

  end(value: number): number {
    return this.ranges[this.slots[value] + 1];
  }

  /** Reads the record at the cursor the fast way, if it can. */
  match(): boolean {
    const { xml, patternSlots } = this;
    const end = patternSlots ? this.kernels.matchPattern(xml.bytes, xml.at, xml.end, this.pattern, this.matched) : -1;
    if (!patternSlots || end < 0) return false;
    xml.at = end;
    this.bytes = xml.bytes;
    this.ranges = this.matched;
    this.slots = patternSlots;
    return true;
  }

  /** Takes the values of a record that was read the slow way, from `start` to the cursor. */
  accept(values: readonly string[], start: number): void {
    this.take(values);
    if (this.lessons++ < MOST_LESSONS || this.lessons % 1024 === 0) this.learn(start);
  }

  /** Takes values without learning their record's layout. */
  take(values: readonly string[]): void {
    const encoded = values.map((value) => host.bytesOf(value.trim()));
    this.bytes = joinedBytes(encoded);
    this.ranges = new Int32Array(values.length + 1);
    for (const [index, { length }] of encoded.entries()) this.ranges[index + 1] = this.ranges[index] + length;
    this.slots = values.map((_, index) => index);
  }

  private learn(start: number): void {
    const { xml } = this;
    const end = xml.at;
    const spans = [];
    for (xml.at = start; xml.at < end; spans.push(...xml.attributeSpans())) xml.nextTag();
    const cuts = [start, ...spans.flatMap((span) => [span.start, span.end]), end];
    const literals = Array.from({ length: spans.length + 1 }, (_, at) =>
      xml.bytes.subarray(cuts[2 * at], cuts[2 * at + 1]),
    );
    const names = spans.map((span) => span.name);
    const isClear = this.names.every((name) => names.indexOf(name) === names.lastIndexOf(name));
    if (
      !isClear ||
      end - start > PATTERN_BYTES / 2 ||
      spans.length > MOST_VALUES ||
      literals.some(({ length }) => length > 255)
    )
      return;
    this.pattern.set(literals.flatMap((literal, at) => [literal.length, Number(at < spans.length), ...literal]));
    this.patternSlots = this.names.map((name) => 2 * names.indexOf(name));
  }
}
