// Importing this file makes Node the core's host. Every entry that runs on Node does so first.
import { isAscii, isUtf8 } from "node:buffer";
import { availableParallelism } from "node:os";
import type { ByteFunctions } from "../base/bytes.js";
import { type Chunks, installHost } from "../base/host.js";
import { lazy } from "../base/work.js";
import { CHUNK_BYTES } from "../formats/io/chunks.js";
import { FILES } from "./files.js";
import { freeMemory } from "./free-memory.js";
import { openPool } from "./pool.js";

function view({ buffer, byteOffset }: Uint8Array, start: number, end: number): Buffer {
  return Buffer.from(buffer, byteOffset + start, end - start);
}

const NATIVE_BYTES: ByteFunctions = {
  bytesOf: (text) => Buffer.from(text),
  textOf: (bytes, start, end) => view(bytes, start, end).toString(),
  isAscii,
  isUtf8,
  equalBytes: (left, right) => Buffer.compare(left, right) === 0,
  // Buffer.fill is a plain memcpy, where TypedArray.set copies into shared memory a few bytes at a time.
  copyBytes(source, target, at): void {
    if (source.length > 0) view(target, at, at + source.length).fill(source);
  },
  findAscii: (bytes, text, start, end) => view(bytes, 0, end).indexOf(text, start),
};

async function* gunzip(chunks: Chunks): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  // A failure reaches the reader through the last stream.
  yield* pipeline(copies(), createGunzip({ chunkSize: CHUNK_BYTES / 4 }), () => {});
}

/** What is handed to it is freed with the message, which nobody will get. */
const closedPort = lazy(() => {
  const { port1 } = new MessageChannel();
  port1.close();
  return port1;
});

function discard(buffer: ArrayBufferLike): void {
  if (!(buffer instanceof ArrayBuffer) || buffer.byteLength === 0) return;
  try {
    closedPort().postMessage(undefined, [buffer]);
  } catch {
    // Some cannot be handed over, such as the one that small Buffers share.
  }
}

/**
 * A shared buffer cannot be handed over, and V8 does not count its size. It does count an ordinary one's, and starts a
 * collection once 64 MiB of those have been made. This one is never touched, and so costs nothing.
 */
function collectGarbage(): void {
  try {
    new ArrayBuffer(2 ** 28);
  } catch {
    // Address space is limited, and the failure has prompted a collection too.
  }
}

installHost({
  ...NATIVE_BYTES,
  freeMemory,
  discard,
  collectGarbage,
  nextTurn: () => new Promise((resume) => setImmediate(resume)),
  cores: availableParallelism,
  openPool,
  showsStacks: () => Boolean(process.env.DTG_DEBUG),
  files: FILES,
  gunzip,
});
