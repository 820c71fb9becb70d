import { DtgError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { requireMemory } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import { narrowed } from "../../graph/arrays.js";
import { wordsFor } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { type Names, PackedNames } from "../../graph/names.js";
import { DEADLOCK_DEFINITION, elementCount, type ValueReader, type VariableColumn } from "../../graph/variables.js";
import type { Written } from "../format.js";
import {
  ARRAY_TYPES,
  bytePieces,
  Checksum,
  type Directory,
  HEADER_BYTES,
  HEADER_FIELDS,
  MAGIC,
  padded,
  type SectionArray,
  type SectionType,
  type StoredVariable,
} from "./layout.js";

function* paddedPieces(array: ArrayBufferView): Generator<Uint8Array> {
  const whole = array.byteLength - (array.byteLength % 16);
  yield* bytePieces(array, whole);
  const tail = new Uint8Array(padded(array.byteLength) - whole);
  tail.set(new Uint8Array(array.buffer, array.byteOffset + whole, array.byteLength - whole));
  yield tail;
}

function* checksumOf(array: ArrayBufferView): Generator<string, number> {
  const checksum = new Checksum();
  for (const piece of paddedPieces(array)) {
    checksum.add(piece);
    // Nothing to write yet, but a chance to be interrupted.
    yield "";
  }
  return checksum.value();
}

function nameSections(prefix: string, names: Names): [string, SectionArray][] {
  const packed = names instanceof PackedNames ? names : new PackedNames();
  for (let index = packed.count; index < names.count; index++) {
    const bytes = host.bytesOf(names.at(index));
    packed.append(bytes, 0, bytes.length);
  }
  return [
    [`${prefix}Starts`, packed.starts.subarray(0, packed.count + 1)],
    [`${prefix}Bytes`, packed.bytes.subarray(0, packed.starts[packed.count])],
  ];
}

function storedAs(name: string, { type, isLong, shape, missing }: VariableColumn): StoredVariable {
  return { name, type: isLong ? "real" : type, isLong, shape, missing };
}

function columnOf({ name, type, shape }: StoredVariable, read: ValueReader, states: number): SectionArray {
  const width = elementCount(shape);
  requireMemory(8 * width * states, "writing a state variable");
  const values = new (type === "real" ? Float64Array : Int32Array)(width * states);
  for (let state = 0; state < states; state++) {
    for (let element = 0; element < width; element++) {
      const value = read(state, element);
      if (type !== "real" && (value | 0) !== value) {
        throw new DtgError(
          "limit",
          `the integer variable ${quote(name)} has the value ${value}, which is beyond 32 bits`,
          {
            remedy: 'give it the type "real", which a snapshot holds in 64 bits',
          },
        );
      }
      values[state * width + element] = value;
    }
  }
  return values instanceof Int32Array ? narrowed(values) : values;
}

function* arraysOf(graph: Graph): Generator<[string, SectionArray]> {
  const { edges, labels, variables } = graph.parts;
  const words = wordsFor(graph.stateCount);
  const allLabels = new Int32Array(words * labels.size);
  for (const [index, bits] of [...labels.values()].entries()) allLabels.set(bits, index * words);
  yield* Object.entries(edges).filter(([name]) => name !== "max" || edges.max !== edges.min);
  yield ["labels", allLabels];
  if (graph.frontier) yield ["frontier", graph.frontier];
  const names = graph.parts.names();
  if (names.prefix === undefined) yield* nameSections("name", names);
  const actions = graph.parts.actions?.();
  if (actions) yield* [["actions", actions.ids] as [string, SectionArray], ...nameSections("action", actions.names)];
  for (const [name, variable] of variables.columns) {
    if (variable.open)
      yield [`variable ${name}`, columnOf(storedAs(name, variable), variable.open(), graph.stateCount)];
  }
}

/** The first version whose readers all read this graph rightly. */
function versionFor({ parts: { origin, labels } }: Graph): number {
  const { severalInitial, denseTime } = origin;
  const needsSecond =
    severalInitial ||
    denseTime?.has === "regions" ||
    denseTime?.hasTimedPropositions ||
    labels.has(DEADLOCK_DEFINITION);
  return needsSecond ? 2 : 1;
}

function* pieces(graph: Graph): Generator<string | Uint8Array> {
  const { variables, origin } = graph.parts;
  const arrays: SectionArray[] = [];
  const sections = [];
  for (const [name, array] of arraysOf(graph)) {
    const type = (Object.keys(ARRAY_TYPES) as SectionType[]).find(
      (key) => array instanceof ARRAY_TYPES[key],
    ) as SectionType;
    arrays.push(array);
    sections.push({ name, type, length: array.length, checksum: yield* checksumOf(array) });
  }
  const definitions = [...(variables.definitions ?? [])].map(([name, definition]) => ({ name, ...definition }));
  const directory: Directory = {
    states: graph.stateCount,
    transitions: graph.transitionCount,
    initial: graph.initial,
    namePrefix: graph.parts.names().prefix,
    propositions: graph.propositions,
    variables: [...variables.columns].map(([name, variable]) => storedAs(name, variable)),
    actors: variables.actors,
    constants: [...variables.constants]
      .filter(([, { value }]) => Number.isFinite(value))
      .map(([name, constant]) => ({ name, ...constant })),
    definitions: definitions.length > 0 ? definitions : undefined,
    // A check of the snapshot searches nothing.
    origin: { ...origin, warnings: graph.warnings, visited: undefined, expanded: undefined },
    sections,
  };
  const text = new TextEncoder().encode(JSON.stringify(directory));
  const header = new Uint8Array(HEADER_BYTES);
  header.set(MAGIC);
  const fields = new DataView(header.buffer);
  fields.setUint32(HEADER_FIELDS.version, versionFor(graph), true);
  fields.setUint32(HEADER_FIELDS.directoryBytes, text.length, true);
  fields.setUint32(HEADER_FIELDS.checksum, yield* checksumOf(text), true);
  for (const array of [header, text, ...arrays]) yield* paddedPieces(array);
}

export function write(graph: Graph): Written {
  const lost = [...graph.parts.variables.constants]
    .filter(([, { value }]) => !Number.isFinite(value))
    .map(([name, { value }]) => `the constant ${quote(name)}, which is ${value}`);
  return { pieces: pieces(graph), lost };
}
