import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { resolve } from "node:path";
import type { ByteRange, Chunks, Files, OpenFile } from "../base/host.js";
import { CHUNK_BYTES } from "../formats/io/chunks.js";

/** Reads into two buffers by turns, so that the system fills one while the caller parses the other. */
async function* fileChunks(path: string, range?: ByteRange): Chunks {
  const file = await open(path);
  const buffers = [Buffer.allocUnsafeSlow(CHUNK_BYTES), Buffer.allocUnsafeSlow(CHUNK_BYTES)];
  let position = range?.start ?? 0;
  const read = (turn: number): Promise<{ bytesRead: number; buffer: Buffer }> => {
    const length = Math.min(CHUNK_BYTES, (range?.end ?? Infinity) - position);
    const reading = file.read(buffers[turn % 2], 0, length, range ? position : null);
    // A failure is met when the read is awaited, or does not matter because the caller has stopped.
    reading.catch(() => {});
    return reading;
  };
  try {
    for (let turn = 0, reading = read(0); ; ) {
      const { bytesRead, buffer } = await reading;
      if (bytesRead === 0) return;
      position += bytesRead;
      reading = read(++turn);
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function openFile(path: string): Promise<OpenFile> {
  // The working folder may have changed by the time of a later read.
  const absolute = resolve(path);
  const file = await open(absolute);
  return {
    read: async (position, target) => (await file.read(target, 0, target.length, position)).bytesRead,
    readLater(position, target): number {
      const descriptor = openSync(absolute, "r");
      try {
        return readSync(descriptor, target, 0, target.length, position);
      } finally {
        closeSync(descriptor);
      }
    },
    close: () => file.close(),
  };
}

/** The open file that a name such as /dev/stdout or a shell's /dev/fd/63 stands for. */
export function descriptorNamed(path: string): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  if (standard >= 0) return standard;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export const FILES: Files = {
  exists: existsSync,
  sizeOf(path): number | undefined {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  },
  chunks: fileChunks,
  open: openFile,
  standardInput: () => process.stdin,
};
