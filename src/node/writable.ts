// Lets a command refuse its outputs' paths before it spends hours on the contents.
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import { ioFailure, systemCode } from "../formats/io/failures.js";
import { isStream } from "./output.js";

/** A file that a command reads or writes, if it is given. `role` is for messages, as in "the model". */
export interface UsedFile {
  readonly path: string | undefined;
  readonly role: string;
}

function requireWritable(path: string): void {
  if (path === "-") return;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || /(^|\/)$/.test(path))
      throw new DtgError("io", "this is a folder", { place: { file: path }, remedy: "name a file" });
    // A file is replaced by renaming, which is the folder's to allow.
    if (isStream(path)) accessSync(path, constants.W_OK);
    else accessSync(`${dirname(stats ? realpathSync(path) : path)}/`, constants.W_OK);
  } catch (error) {
    throw ioFailure(error, path);
  }
}

/** Equal for all the names of one file, through any links, even before it exists. */
export function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    // Some file systems have no numbers for their files.
    if (stats) return stats.ino > 0 ? `${stats.dev}:${stats.ino}` : realpathSync.native(path);
    return join(realpathSync.native(dirname(path)), basename(path));
  } catch (error) {
    // Whoever opens it will say what is wrong.
    if (systemCode(error) === undefined) throw error;
    return path;
  }
}

/** Refuses an output that cannot be written, or that would replace an input or another output. */
export function requireOutputs(outputs: readonly UsedFile[], inputs: Iterable<UsedFile>): void {
  const replaced = new Map<string, UsedFile>();
  const requireSpared = (path: string, role: string, remedy: string): void => {
    const output = replaced.get(identityOf(path));
    if (!output) return;
    throw new DtgError("usage", `${output.role} would replace ${role}`, {
      place: { file: output.path as string },
      remedy,
    });
  };
  for (const output of outputs) {
    const { path, role } = output;
    if (path === undefined) continue;
    requireWritable(path);
    if (isStream(path)) continue;
    requireSpared(path, role, "give each a file of its own");
    replaced.set(identityOf(path), output);
  }
  if (replaced.size === 0) return;
  for (const { path, role } of inputs) {
    if (path === undefined) continue;
    // The shell may have opened standard input on a file.
    requireSpared(path === "-" ? "/dev/stdin" : path, `${role}, ${quote(path)}`, "name another file to write");
  }
}
