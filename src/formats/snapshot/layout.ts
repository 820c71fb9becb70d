// The .dtgb snapshot: a fixed header, a directory in JSON, and the graph's arrays as they are in memory.
// docs/reference/snapshots.md is the specification.
import { latin1Bytes } from "../../base/bytes.js";
import type { Narrow } from "../../graph/arrays.js";
import type { Origin } from "../../graph/graph.js";
import { javascriptKernels, type Kernels } from "../../graph/kernels.js";
import type { ConstantValue, LanguageDefinition, ValueType } from "../../graph/variables.js";

export const MAGIC: Uint8Array = latin1Bytes("\x89DTGB\r\n\x1a");
/** The newest. All have one layout, and differ in what a reader must understand. */
export const VERSION = 2;
export const HEADER_BYTES = 32;

/** The numbers that follow the magic bytes, by their position. */
export const HEADER_FIELDS = { version: 8, directoryBytes: 12, checksum: 16 } as const;

export const ARRAY_TYPES = {
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  u8: Uint8Array,
  u32: Uint32Array,
  f64: Float64Array,
} as const;
export type SectionType = keyof typeof ARRAY_TYPES;
export type SectionArray = Narrow | Uint8Array | Uint32Array | Float64Array;

export interface Section {
  readonly name: string;
  readonly type: SectionType;
  readonly length: number;
  readonly checksum: number;
}

export interface StoredVariable {
  readonly name: string;
  readonly type: ValueType;
  /** Marks a real that is an integer beyond 32 bits. A reader that does not know this still has its values. */
  readonly isLong?: boolean;
  readonly shape: readonly number[];
  readonly missing?: string;
}

export interface Directory {
  readonly states: number;
  readonly transitions: number;
  readonly initial: number;
  /** Given if each state's name is this and its number, which then needs no section. */
  readonly namePrefix?: string;
  readonly propositions: readonly string[];
  readonly variables: readonly StoredVariable[];
  readonly actors: readonly string[];
  readonly constants: readonly (ConstantValue & { readonly name: string })[];
  readonly definitions?: readonly (LanguageDefinition & { readonly name: string })[];
  readonly origin: Omit<Origin, "warnings"> & { readonly warnings: readonly string[] };
  readonly sections: readonly Section[];
}

/** Every part of the file is padded with zeros to a multiple of 16 bytes. */
export function padded(bytes: number): number {
  return Math.ceil(bytes / 16) * 16;
}

export function sectionBytes({ type, length }: Pick<Section, "type" | "length">): number {
  return padded(length * ARRAY_TYPES[type].BYTES_PER_ELEMENT);
}

/** XXH32 with seed 0, of data whose length is a multiple of 16. */
export class Checksum {
  private bytes = 0;

  /** `sums` are four words that the kernels can reach. */
  constructor(
    private readonly kernels: Kernels = javascriptKernels,
    private readonly sums: Int32Array = new Int32Array(4),
  ) {
    sums.set([0x24234428, 0x85ebca77, 0, 0x61c8864f]);
  }

  add({ buffer, byteOffset, length }: Uint8Array): this {
    this.kernels.hashWords(this.sums, new Int32Array(buffer, byteOffset, length / 4), 0, length / 4);
    this.bytes += length;
    return this;
  }

  value(): number {
    const merged = [1, 7, 12, 18].reduce(
      (total, bits, lane) => total + ((this.sums[lane] << bits) | (this.sums[lane] >>> (32 - bits))),
      0,
    );
    let hash = ((this.bytes === 0 ? 0x165667b1 : merged) + (this.bytes % 2 ** 32)) | 0;
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca77);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae3d);
    return (hash ^ (hash >>> 16)) >>> 0;
  }
}

const PIECE_BYTES = 1 << 22;

/** The first `bytes` bytes from an array's start, in pieces, since one view cannot span more than 4 GiB. */
export function* bytePieces(array: ArrayBufferView, bytes: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes; at += PIECE_BYTES)
    yield new Uint8Array(array.buffer, array.byteOffset + at, Math.min(PIECE_BYTES, bytes - at));
}
