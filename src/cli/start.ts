#!/usr/bin/env node
// Starts the command from V8's compiled form of it. Like Python's __pycache__, that is left beside the code by the
// first quick check, if the folder can be written, and nothing depends on it but the time to start.
import { isAscii } from "node:buffer";
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** Set by the build. V8 itself tells two sources apart by their length alone. */
declare const COMMAND_HASH: string;

/** Microseconds of work. During a longer run V8 drops the compiled form of what ran only at the start, which is what we need. */
const LONGEST_RUN_CACHED = 800_000;

const filename = join(__dirname, "command.cjs");
// A cache holds only the functions that its run called, so each command has one for each kind of model.
const verb = process.argv[2] === "verify" ? "verify" : "check";
const kind = /\.([a-z]{1,10})$/.exec(process.argv[3] ?? "")?.[1] ?? "other";
const cachePath = join(__dirname, `${verb}-${kind}-${COMMAND_HASH}-${process.versions.v8}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

function writeCache(compiled: Script): void {
  const temporary = `${cachePath}.${process.pid}`;
  try {
    accessSync(__dirname, constants.W_OK);
    try {
      writeFileSync(temporary, compiled.createCachedData(), { flag: "wx", flush: true });
      renameSync(temporary, cachePath);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next start compiles again.
  }
}

const cachedData = readCache();
// The build has made a function expression of the file.
const source = readFileSync(filename);
const script = new Script(source.toString(isAscii(source) ? "latin1" : "utf8"), { filename, cachedData });
// At the end, when the functions that a check calls have been compiled too. V8's flags are part of what it compiles.
const hasFlags = process.execArgv.length > 0 || Boolean(process.env.NODE_OPTIONS);
if (!cachedData && !hasFlags && process.argv[2] === verb)
  process.on("exit", (status) => status !== 2 && process.cpuUsage().user < LONGEST_RUN_CACHED && writeCache(script));
script.runInThisContext()(require, filename);
