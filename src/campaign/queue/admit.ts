// What a worker checks before it runs a job, which may come from anyone who can reach the queue.
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { listOf, recordOf } from "../../formats/io/document.js";
import type { HashedRequest } from "../execute.js";
import { filesOf, locate, namedFiles } from "../inputs.js";
import { runOf, textOf } from "../run.js";
import { Versions } from "../versions.js";
import { PROTOCOL } from "./connection.js";

function refuse(reason: string, remedy: string): DtgError {
  return new DtgError("worker", reason, { remedy });
}

/** Both as written and with its links followed. `root` is a real path. */
function isWithin(root: string, path: string): boolean {
  const isBelow = (candidate: string): boolean => {
    const way = relative(root, candidate);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  };
  return isBelow(path) && (!existsSync(path) || isBelow(realpathSync.native(path)));
}

function requireWithin(root: string, folder: string, paths: readonly string[]): void {
  // `link/..` means one thing to resolve() and another to the system, so the path is followed as the system would too.
  const escapes = (path: string): boolean => {
    const asGiven = locate(folder, path);
    return (
      !isWithin(root, resolve(folder, path)) || (existsSync(asGiven) && !isWithin(root, realpathSync.native(asGiven)))
    );
  };
  const outside = paths.find(escapes);
  if (outside !== undefined)
    throw refuse(
      `${quote(outside)} is outside the worker's root`,
      "give dtg batch and dtg worker a --root that holds every file",
    );
}

export async function admit(data: unknown, root: string, versions = new Versions(undefined)): Promise<HashedRequest> {
  const job = recordOf(data, ["protocol", "release", "folders", "run", "hashes"], "a job");
  if (job.protocol !== PROTOCOL || job.release !== manifest.version) {
    throw refuse(
      `the job is from another release than the worker's, ${manifest.version}`,
      "run the same release everywhere",
    );
  }
  const run = runOf(job.run);
  const inside = listOf(job.folders, "folders")
    .map((path) => resolve(root, path === "" ? "" : textOf(path, "a folder")))
    .filter((path) => isWithin(root, path) && existsSync(path));
  const hasFiles = (path: string): boolean =>
    namedFiles(run).every((file) => isWithin(root, resolve(path, file)) && existsSync(resolve(path, file)));
  const chosen = inside.find(hasFiles) ?? inside[0];
  if (chosen === undefined)
    throw refuse(
      "the campaign's folder is not in the worker's root",
      "give dtg batch and dtg worker the shared folder as --root",
    );
  const folder = realpathSync.native(chosen);
  requireWithin(root, folder, namedFiles(run));
  requireWithin(root, folder, filesOf(run, folder));
  const hashes = listOf(job.hashes, "hashes").map((pair): [string, string] => {
    const [path, hash] = listOf(pair, "a hash");
    return [textOf(path, "a path"), textOf(hash, "a hash")];
  });
  const { differing } = await versions.compare(run, folder, hashes);
  if (differing !== undefined)
    throw refuse(
      `the worker's ${quote(differing)} is not the submitter's`,
      "bring the shared folder up to date, and run the campaign again",
    );
  return { run, folder, hashes };
}
