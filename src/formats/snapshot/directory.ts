// Reads a snapshot's header and directory, and trusts nothing in them.

import { DtgError } from "../../base/errors.js";
import { wordsFor } from "../../graph/bits.js";
import { isDenseTime } from "../../graph/dense-time.js";
import { requireSize } from "../../graph/edge-list.js";
import { isLogOrigin } from "../../graph/log.js";
import { elementCount } from "../../graph/variables.js";
import { isRecord } from "../io/document.js";
import {
  ARRAY_TYPES,
  Checksum,
  type Directory,
  HEADER_BYTES,
  HEADER_FIELDS,
  MAGIC,
  padded,
  type SectionType,
  VERSION,
} from "./layout.js";

const MOST_DIRECTORY_BYTES = 2 ** 27;
const NARROW: readonly SectionType[] = ["i8", "i16", "i32"];

export function damaged(file: string, what: string): DtgError {
  return new DtgError("model", `the snapshot is damaged: ${what}`, {
    place: { file },
    remedy: "copy it again, or convert the model again",
  });
}

export function truncated(file: string): DtgError {
  return new DtgError("incomplete", "the snapshot is truncated", {
    place: { file },
    remedy: "copy it again, or convert the model again",
  });
}

function field({ buffer, byteOffset }: Uint8Array, name: keyof typeof HEADER_FIELDS): number {
  return new DataView(buffer, byteOffset).getUint32(HEADER_FIELDS[name], true);
}

/** The size of the directory with its padding. */
export function readHeader(header: Uint8Array, file: string): number {
  if (header.subarray(0, MAGIC.length).some((byte, at) => byte !== MAGIC[at])) {
    throw new DtgError("model", "this is not a snapshot, or its start is damaged", {
      remedy: "make one with dtg convert MODEL OUT.dtgb",
    });
  }
  if (header.length < HEADER_BYTES) throw truncated(file);
  const version = field(header, "version");
  if (version > VERSION) {
    throw new DtgError(
      "model",
      `the snapshot is of version ${version}, newer than the ${VERSION} that this release reads`,
      { remedy: "upgrade dtg-check" },
    );
  }
  const length = field(header, "directoryBytes");
  if (version === 0 || length > MOST_DIRECTORY_BYTES || header.subarray(20, HEADER_BYTES).some(Boolean))
    throw damaged(file, "its header is invalid");
  return padded(length);
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): boolean => typeof value === "string";
const isListOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(test);
const isNamed =
  (test: (item: Record<string, unknown>) => boolean) =>
  (item: unknown): boolean =>
    isRecord(item) && isText(item.name) && test(item);

function isDirectory(value: unknown): value is Directory {
  if (!isRecord(value) || !isRecord(value.origin)) return false;
  const isType = (type: unknown): boolean => ["boolean", "integer", "real", "actor"].some((name) => name === type);
  return (
    [value.states, value.transitions, value.initial].every(isCount) &&
    (value.namePrefix === undefined || isText(value.namePrefix)) &&
    [value.propositions, value.actors, value.origin.warnings].every((list) => isListOf(list, isText)) &&
    isListOf(
      value.variables,
      isNamed(
        ({ type, shape, missing }) =>
          isType(type) && isListOf(shape, isCount) && (missing === undefined || isText(missing)),
      ),
    ) &&
    isListOf(
      value.constants,
      isNamed((constant) => isType(constant.type) && typeof constant.value === "number"),
    ) &&
    isListOf(
      value.definitions ?? [],
      isNamed(({ formula, warning = "" }) => isText(formula) && isText(warning)),
    ) &&
    [undefined, "all", "some for E"].includes(value.origin.severalInitial as string) &&
    isListOf(value.origin.foldSensitive ?? [], isText) &&
    (value.origin.log === undefined || isLogOrigin(value.origin.log)) &&
    (value.origin.denseTime === undefined || isDenseTime(value.origin.denseTime)) &&
    isListOf(
      value.sections,
      isNamed(
        ({ type, length, checksum }) =>
          Object.keys(ARRAY_TYPES).some((name) => name === type) && isCount(length) && isCount(checksum),
      ),
    )
  );
}

/** The sections that the directory's other entries call for, with their types and lengths. */
function expectedSections({
  states,
  transitions,
  propositions,
  namePrefix,
  variables,
  sections,
}: Directory): Map<string, [readonly SectionType[], number?]> {
  const expected = new Map<string, [readonly SectionType[], number?]>([
    ["offsets", [["i32"], states + 1]],
    ["sources", [["i32"], transitions]],
    ["min", [NARROW, transitions]],
    ["outDegrees", [["i32"], states]],
    ["labels", [["i32"], propositions.length * wordsFor(states)]],
  ]);
  const has = (name: string): boolean => sections.some((section) => section.name === name);
  if (has("max")) expected.set("max", [NARROW, transitions]);
  if (has("frontier")) expected.set("frontier", [["i32"], wordsFor(states)]);
  if (namePrefix === undefined) expected.set("nameStarts", [["u32"], states + 1]).set("nameBytes", [["u8"]]);
  if (has("actions"))
    expected
      .set("actions", [NARROW, transitions])
      .set("actionStarts", [["u32"]])
      .set("actionBytes", [["u8"]]);
  for (const { name, type, shape, missing } of variables) {
    if (missing === undefined)
      expected.set(`variable ${name}`, [type === "real" ? ["f64"] : NARROW, states * elementCount(shape)]);
  }
  return expected;
}

export function readDirectory(header: Uint8Array, bytes: Uint8Array, file: string): Directory {
  if (new Checksum().add(bytes).value() !== field(header, "checksum"))
    throw damaged(file, "its directory fails its checksum");
  let directory: unknown;
  try {
    directory = JSON.parse(new TextDecoder().decode(bytes.subarray(0, field(header, "directoryBytes"))));
  } catch {
    throw damaged(file, "its directory is not JSON");
  }
  if (!isDirectory(directory) || directory.initial >= directory.states) throw damaged(file, "its directory is invalid");
  requireSize(directory.states, directory.transitions);
  const expected = expectedSections(directory);
  for (const { name, type, length } of directory.sections) {
    const [types, wanted = length] = expected.get(name) ?? [[]];
    if (!types.includes(type) || length !== wanted || length >= 2 ** 32)
      throw damaged(file, `its section "${name}" does not fit the graph`);
    expected.delete(name);
  }
  for (const name of expected.keys()) throw damaged(file, `its section "${name}" is missing`);
  return directory;
}
