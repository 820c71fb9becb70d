import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DtgError } from "../base/errors.js";
import { ioFailure } from "../formats/io/failures.js";
import { isStream } from "./output.js";

/** Lets a command refuse an output's path before it spends hours on the contents. */
export function requireWritable(path: string): void {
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
