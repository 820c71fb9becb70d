// The one way in for every reader: a file, standard input or a stream; plain or gzipped; in any encoding.

import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError, placed } from "../../base/errors.js";
import { type ByteRange, type Chunks, type Files, host } from "../../base/host.js";
import type { Control } from "../../base/work.js";
import { abortable, evenChunks, gunzipped, peek } from "./chunks.js";
import { asUtf8, declaredEncoding, markedEncoding } from "./decode.js";
import { ioFailure } from "./failures.js";

/** A file that is at hand. Its name stands in messages, and its extension tells its format. */
export type NamedContents =
  | { readonly name?: string; readonly text: string }
  | { readonly name?: string; readonly bytes: Uint8Array | AsyncIterable<Uint8Array> };

/** A path, `-` for standard input, the contents as bytes, a stream of them, or contents with a name. */
export type InputSource = string | Uint8Array | AsyncIterable<Uint8Array | string> | NamedContents;

export interface InputOptions extends Control {
  /** For text that is not UTF-8 and has no byte-order mark, such as `windows-1256`. */
  readonly encoding?: string;
}

export interface PlainFile {
  readonly path: string;
  readonly size: number;
}

export interface Input {
  readonly name: string;
  /** Set for a regular file. */
  readonly path: string | undefined;
  /** Set for a regular file that is not compressed, and so can be read at any position. */
  readonly plainFile: PlainFile | undefined;
  /** The first 64 KiB or more, after decompression. */
  readonly head: Uint8Array;
  readonly warnings: Diagnostic[];
  /** The contents; they can be read once, by one of these two. */
  readonly bytes: Chunks;
  text(): Chunks;
}

const HEAD_BYTES = 1 << 16;

/** The start of the text, good enough to recognise a format by. */
export function headText({ head }: Input): string {
  const encoding = markedEncoding(head);
  const start = head.subarray(0, HEAD_BYTES);
  return encoding?.startsWith("utf-16")
    ? new TextDecoder(encoding).decode(start)
    : host.textOf(start, 0, start.length).replace(/^\uFEFF/, "");
}

export function requireContents(input: Input): void {
  if (input.head.length > 1024 || headText(input).trim() !== "") return;
  throw new DtgError("model", "the file is empty", { remedy: "check that whatever wrote it has finished" });
}

function isNamed(source: InputSource): source is NamedContents {
  if (typeof source !== "object" || source === null) return false;
  if (Symbol.asyncIterator in source || Symbol.iterator in source) return false;
  return "text" in source ? typeof source.text === "string" : typeof source.bytes === "object";
}

export function sourceName(source: InputSource): string {
  if (typeof source === "string") return source === "-" ? "standard input" : source;
  return (isNamed(source) && source.name) || "input";
}

export function hostFiles(): Files {
  if (host.files) return host.files;
  throw new DtgError("usage", "a string is taken for a path, and dtg-check/core reads no files", {
    remedy: 'give the contents, as in { name: "model.dtg", text }',
  });
}

function rawChunks(source: InputSource, range: ByteRange | undefined): Chunks {
  if (source === "-") return evenChunks(hostFiles().standardInput());
  if (typeof source === "string") return hostFiles().chunks(source, range);
  if (isNamed(source)) return "text" in source ? evenChunks([source.text]) : rawChunks(source.bytes, range);
  if (ArrayBuffer.isView(source)) return evenChunks([source]);
  if (Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source)) return evenChunks(source);
  throw new DtgError("usage", "this is neither a path nor a file's contents", {
    remedy: "give a path, a Uint8Array, a stream, { name, text } or { name, bytes }",
  });
}

async function* watched(chunks: Chunks, { signal, onProgress }: Control, total?: number): Chunks {
  let done = 0;
  for await (const chunk of signal ? abortable(chunks, signal) : chunks) {
    done += chunk.length;
    onProgress?.({ phase: "load", done, total });
    yield chunk;
  }
}

/** Opens the input for `read`, closes it afterwards, and names the file in whatever goes wrong. */
export async function withInput<T>(
  source: InputSource,
  options: InputOptions & { readonly range?: ByteRange },
  read: (input: Input) => Promise<T>,
): Promise<T> {
  const name = sourceName(source);
  const raw = rawChunks(source, options.range);
  // Text has been decoded already, whatever it declares.
  const isDecoded = isNamed(source) && "text" in source;
  try {
    const size = typeof source === "string" && source !== "-" ? hostFiles().sizeOf(source) : undefined;
    const file = size === undefined ? undefined : { path: name, size };
    const first = await peek(watched(raw, options, file?.size), HEAD_BYTES);
    const isGzip = first.head[0] === 0x1f && first.head[1] === 0x8b;
    const { head, chunks } = isGzip
      ? await peek(watched(gunzipped(first.chunks), { signal: options.signal }), HEAD_BYTES)
      : first;
    const warnings: Diagnostic[] = [];
    const text = (): Chunks => {
      const marked = markedEncoding(head);
      if (!marked && head.subarray(0, 1024).includes(0)) {
        throw new DtgError("io", "this is not a text file", {
          remedy: "check the path; of archives, only gzip is read",
        });
      }
      const encoding = marked ?? (isDecoded ? undefined : (options.encoding ?? declaredEncoding(head)));
      return asUtf8(chunks, encoding, (text) => warnings.push(diagnostic("encoding", text, { file: name })));
    };
    return await read({
      name,
      path: file?.path,
      plainFile: isGzip ? undefined : file,
      head,
      warnings,
      bytes: chunks,
      text,
    });
  } catch (error) {
    throw placed(ioFailure(error, name), { file: name });
  } finally {
    // Not awaited: a pipe that is being read may never answer.
    raw[Symbol.asyncIterator]()
      .return?.()
      .catch(() => {});
  }
}
