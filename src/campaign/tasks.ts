import { createHash } from "node:crypto";
import manifest from "../../package.json" with { type: "json" };
import { DtgError } from "../base/errors.js";
import type { NamedRun } from "./file.js";
import { estimatedBytes, filesOf, type Hashes } from "./inputs.js";
import { errorOutcome, type RunError, type RunOutcome } from "./outcome.js";
import type { Versions } from "./versions.js";

/** A run whose files are there. Its key changes with anything that could change its outcome. */
export interface KeyedRun extends NamedRun {
  readonly key: string;
  readonly hashes: Hashes;
  readonly bytes: number;
}

export type OnOutcome = (task: KeyedRun, outcome: RunOutcome) => void;

/** The releases before this one, the latest first. */
export const EARLIER_RELEASES: readonly string[] = ["0.1.0"];

export function keyOf(release: string, { run, occurrence }: NamedRun, hashes: Hashes): string {
  return createHash("sha256")
    .update(JSON.stringify([release, run, occurrence, hashes]))
    .digest("hex");
}

export async function tasksOf(
  runs: readonly NamedRun[],
  folder: string,
  versions: Versions,
): Promise<Map<NamedRun, KeyedRun | RunError>> {
  const tasks = new Map<NamedRun, KeyedRun | RunError>();
  const hashOf = new Map<string, string>();
  for (const named of runs) {
    try {
      const hashes: [string, string][] = [];
      for (const path of filesOf(named.run, folder)) {
        hashOf.set(path, hashOf.get(path) ?? (await versions.of(folder, path)).hash);
        hashes.push([path, hashOf.get(path) as string]);
      }
      const key = keyOf(manifest.version, named, hashes);
      tasks.set(named, { ...named, key, hashes, bytes: estimatedBytes(named.run, folder) });
    } catch (error) {
      if (!(error instanceof DtgError)) throw error;
      tasks.set(named, errorOutcome(error));
    }
  }
  return tasks;
}
