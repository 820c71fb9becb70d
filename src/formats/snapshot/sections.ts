import { requireMemory } from "../../base/limits.js";
import { lazy } from "../../base/work.js";
import { describeSize } from "../../graph/edge-list.js";
import { Memory, type TypedArrayClass } from "../../graph/memory.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { damaged, readDirectory, readHeader, truncated } from "./directory.js";
import {
  ARRAY_TYPES,
  bytePieces,
  Checksum,
  type Directory,
  HEADER_BYTES,
  type Section,
  type SectionArray,
  sectionBytes,
} from "./layout.js";
import type { SnapshotSource } from "./source.js";

const FOR_KERNELS = ["offsets", "sources", "min", "max", "outDegrees"];
/** A smaller file is read whole, which costs nothing and lets the graph outlive it. */
const LAZY_FROM_BYTES = 2 ** 24;

export interface Sections {
  readonly directory: Directory;
  readonly memory: Memory;
  /** Each gives its array, whose checksum is right. */
  readonly arrays: ReadonlyMap<string, () => SectionArray>;
}

function allocate(section: Section, memory?: Memory): SectionArray {
  const Type: TypedArrayClass<SectionArray> = ARRAY_TYPES[section.type];
  const bytes = sectionBytes(section);
  if (memory) return memory.take(Type, bytes / Type.BYTES_PER_ELEMENT).subarray(0, section.length);
  requireMemory(bytes, `the snapshot's section "${section.name}"`);
  return new Type(new ArrayBuffer(bytes), 0, section.length);
}

function requireChecksum(section: Section, checksum: Checksum, file: string): void {
  if (checksum.value() !== section.checksum) throw damaged(file, `its section "${section.name}" fails its checksum`);
}

function readLater(
  section: Section,
  start: number,
  read: NonNullable<SnapshotSource["readLater"]>,
  file: string,
): SectionArray {
  const array = allocate(section);
  const checksum = new Checksum();
  let position = start;
  for (const piece of bytePieces(array, sectionBytes(section))) {
    read(position, piece);
    checksum.add(piece);
    position += piece.length;
  }
  requireChecksum(section, checksum, file);
  return array;
}

export async function readSections(source: SnapshotSource, input: Input, options: ReadOptions): Promise<Sections> {
  const { name: file, plainFile, head } = input;
  const header = new Uint8Array(head.subarray(0, HEADER_BYTES));
  const text = new Uint8Array(readHeader(header, file));
  await source.read(0, header);
  await source.read(HEADER_BYTES, text);
  const directory = readDirectory(header, text, file);
  const sizeOf = (sections: readonly Section[]): number =>
    sections.reduce((sum, section) => sum + sectionBytes(section), 0);
  let position = HEADER_BYTES + text.length;
  const total = position + sizeOf(directory.sections);
  if (plainFile && plainFile.size < total) throw truncated(file);
  const kernelBytes = sizeOf(directory.sections.filter(({ name }) => FOR_KERNELS.includes(name)));
  requireMemory(kernelBytes, describeSize(directory.states, directory.transitions));
  const memory = new Memory(kernelBytes, options.engine);
  const sums = memory.take(Int32Array, 4);
  const arrays = new Map<string, () => SectionArray>();
  for (const section of directory.sections) {
    const isForKernels = FOR_KERNELS.includes(section.name);
    const [start, later] = [position, source.readLater];
    if (later && total > LAZY_FROM_BYTES && !isForKernels && section.name !== "labels") {
      arrays.set(
        section.name,
        lazy(() => readLater(section, start, later, file)),
      );
      position += sectionBytes(section);
      continue;
    }
    const array = allocate(section, isForKernels ? memory : undefined);
    const checksum = new Checksum(memory.kernelsFor([array, sums]), sums);
    // Each piece is summed while the next is being read.
    let previous: Uint8Array = new Uint8Array(0);
    for (const piece of bytePieces(array, sectionBytes(section))) {
      const reading = source.read(position, piece);
      checksum.add(previous);
      await reading;
      previous = piece;
      position += piece.length;
      options.signal?.throwIfAborted();
      if (plainFile) options.onProgress?.({ phase: "load", done: position, total });
    }
    requireChecksum(section, checksum.add(previous), file);
    arrays.set(section.name, () => array);
  }
  if (await source.hasMore(total)) throw damaged(file, "it goes on after its last section");
  return { directory, memory, arrays };
}
