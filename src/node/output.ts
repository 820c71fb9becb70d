import { appendFileSync, statSync } from "node:fs";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Chunks } from "../base/host.js";
import type { Control } from "../base/work.js";
import type { Pieces } from "../formats/format.js";
import { ioFailure, systemCode } from "../formats/io/failures.js";
import { descriptorNamed } from "./files.js";
import { batched, writeToStdout } from "./stdout.js";

async function* watched(pieces: Pieces, { signal, onProgress }: Control): Chunks {
  let done = 0;
  for (const chunk of batched(pieces)) {
    signal?.throwIfAborted();
    if (chunk.length > 0) yield chunk;
    else await nextTurn();
    done += chunk.length;
    onProgress?.({ phase: "write", done });
  }
}

async function gzipped(chunks: Chunks): Promise<Chunks> {
  const [{ createGzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  return pipeline(chunks, createGzip({ chunkSize: 1 << 18 }), () => {});
}

async function fill(file: FileHandle, chunks: Chunks): Promise<void> {
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) at += (await file.write(chunk, at)).bytesWritten;
    }
    if ((await file.stat()).isFile()) await file.datasync();
  } finally {
    await file.close();
  }
}

/** A device, a pipe, or a file that is open already, such as standard output: something that must not be replaced. */
export function isStream(path: string): boolean {
  if (path === "-" || descriptorNamed(path) !== undefined) return true;
  try {
    return !(statSync(path).isFile() || statSync(path).isDirectory());
  } catch {
    return false;
  }
}

interface Output {
  /** `-` is standard output. A name that ends in .gz is gzipped. */
  readonly path: string;
  readonly pieces: Pieces;
}

/** Writes files under temporary names, and renames them only when all are whole. */
export async function writeOutputs(outputs: readonly Output[], control: Control = {}): Promise<void> {
  const staged: { temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path, pieces } of outputs) {
      current = path;
      const descriptor = descriptorNamed(path);
      if (path === "-" || descriptor === 1) {
        await writeToStdout(pieces, control.signal);
        continue;
      }
      const existing = await stat(path).catch(() => undefined);
      if (descriptor !== undefined && existing?.isFile()) {
        // A log that the shell has opened keeps what it has.
        for await (const chunk of watched(pieces, control)) appendFileSync(descriptor, chunk);
        continue;
      }
      const isDirect = existing !== undefined && !existing.isFile();
      const target = existing?.isFile() ? await realpath(path) : path;
      const temporary = join(dirname(target), `.dtg-${crypto.randomUUID()}.tmp`);
      if (!isDirect) staged.push({ temporary, target });
      const file = isDirect ? await open(path, "w") : await open(temporary, "wx", existing?.mode);
      const chunks = watched(pieces, control);
      await fill(file, /\.gz$/i.test(path) ? await gzipped(chunks) : chunks);
    }
    control.signal?.throwIfAborted();
    for (const { temporary, target } of staged) await rename(temporary, target);
  } catch (error) {
    await Promise.allSettled(staged.map(({ temporary }) => rm(temporary, { force: true })));
    if (systemCode(error) !== "EPIPE") throw ioFailure(error, current);
  }
}
