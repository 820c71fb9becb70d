// Which bytes a run reads. A hash tells contents apart, but not a file that was changed and put back while a run read
// it. A stamp does, since nobody can set a file's change time.

import { createHash } from "node:crypto";
import { type BigIntStats, lstatSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DtgError } from "../base/errors.js";
import { CHUNK_BYTES } from "../formats/io/chunks.js";
import { ioFailure } from "../formats/io/failures.js";
import { FILES } from "../node/files.js";
import { filesOf, type Hashes, locate } from "./inputs.js";
import type { CampaignRun } from "./run.js";

interface Version {
  /** The SHA-256 of the contents. */
  readonly hash: string;
  readonly stamp: string;
}

/** Some file systems count time in steps of two seconds, so a file this young can change and keep its stamp. */
const SETTLED_MS = 3000;

function stampOf(file: string, stats: BigIntStats): string {
  const parts = [stats];
  for (let path = file; path !== dirname(path); path = dirname(path)) {
    const step = lstatSync(path, { bigint: true });
    if (step.isSymbolicLink()) parts.push(step);
  }
  return parts.map(({ ino, size, mtimeNs, ctimeNs }) => [ino, size, mtimeNs, ctimeNs]).join();
}

/** Hashes a settled file once, for as long as it keeps its stamp. */
export class Versions {
  private readonly settled = new Map<string, Version>();

  constructor(private readonly signal: AbortSignal | undefined) {}

  async of(folder: string, path: string): Promise<Version> {
    this.signal?.throwIfAborted();
    const file = locate(folder, path);
    try {
      const stats = path === "-" ? undefined : statSync(file, { bigint: true });
      if (!stats?.isFile())
        throw new DtgError("io", "this is not a regular file", { place: { file: path }, remedy: "name a file" });
      const [stamp, known] = [stampOf(file, stats), this.settled.get(file)];
      if (known?.stamp === stamp) return known;
      const isSettled = Date.now() - Number(stats.ctimeMs) > SETTLED_MS;
      const version = { stamp, hash: await this.hash(file, Number(stats.size)) };
      if (isSettled) this.settled.set(file, version);
      return version;
    } catch (error) {
      throw ioFailure(error, path);
    }
  }

  /** Finds a file of the run that is not as `hashes` has it. The stamps are those of the files before that one. */
  async compare(run: CampaignRun, folder: string, hashes: Hashes): Promise<{ differing?: string; stamps: string }> {
    const [files, expected] = [filesOf(run, folder), new Map(hashes)];
    let stamps = "";
    for (const path of new Set([...files, ...expected.keys()])) {
      const version = files.includes(path) ? await this.of(folder, path) : undefined;
      if (!version || version.hash !== expected.get(path)) return { differing: path, stamps };
      stamps += `${version.stamp};`;
    }
    return { stamps };
  }

  private async hash(file: string, size: number): Promise<string> {
    const hash = createHash("sha256");
    for await (const chunk of size < CHUNK_BYTES ? [readFileSync(file)] : FILES.chunks(file)) {
      this.signal?.throwIfAborted();
      hash.update(chunk);
    }
    return hash.digest("hex");
  }
}
