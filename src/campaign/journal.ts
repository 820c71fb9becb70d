// A journal is JSON lines: a header, then `{ "key": …, "outcome": … }` for each finished run. It is only ever appended
// to, so a kill can cost no more than the line being written.

import {
  appendFileSync,
  closeSync,
  existsSync,
  fdatasyncSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { DtgError } from "../base/errors.js";
import { unicodeEscape } from "../base/text.js";
import { ioFailure, systemCode } from "../formats/io/failures.js";
import { withInput } from "../formats/io/input.js";
import { readLines } from "../formats/io/lines.js";
import { Lock, type Waiting } from "./lock.js";
import { isOutcome, type RunOutcome, recordIn } from "./outcome.js";

const VERSION = 1;
const HEADER = JSON.stringify({ dtgJournal: VERSION });
const NAME_ANOTHER = "name another file with --journal";
/** A line is safe from a kill at once, and from a loss of power after this long. */
const SYNC_MS = 1000;

/** A crash while the header is written leaves a part of it, or zeros: `torn` if records follow, else `empty`. */
function startOf(path: string): "empty" | "torn" | "other" {
  if (!existsSync(path) || !statSync(path).isFile()) return "other";
  const [descriptor, bytes] = [openSync(path, "r"), Buffer.alloc(4096)];
  try {
    const length = readSync(descriptor, bytes);
    const [first, ...others] = bytes.toString("latin1", 0, length).replaceAll("\0", "").split(/\r?\n/);
    if (first === HEADER || !HEADER.startsWith(first)) return "other";
    if (others.join("") === "" && length < bytes.length) return "empty";
    return /^\{"key":"[\da-f]{64}","outcome":/.test(others.join("")) ? "torn" : "other";
  } finally {
    closeSync(descriptor);
  }
}

function tornHeader(path: string): DtgError {
  return new DtgError("usage", "the journal's first line is torn", {
    place: { file: path },
    remedy: `make that line ${HEADER}, or begin anew with --restart`,
  });
}

/** The last outcome for each key. A line that a kill has torn is passed over, and its run is repeated. */
export async function readJournal(path: string): Promise<Map<string, RunOutcome>> {
  const outcomes = new Map<string, RunOutcome>();
  if (startOf(path) === "empty") return outcomes;
  await withInput(path, { encoding: "latin1" }, (input) =>
    readLines(input, (line) => {
      const { dtgJournal: version, key, outcome } = recordIn(line.rest());
      if (line.number === 1 && version !== VERSION) {
        if (startOf(path) === "torn") throw tornHeader(path);
        const reason =
          typeof version === "number"
            ? `this journal is of version ${version}, which this release does not read`
            : "this is not a journal";
        throw new DtgError("usage", reason, { place: { file: path }, remedy: NAME_ANOTHER });
      }
      if (typeof key === "string" && isOutcome(outcome)) outcomes.set(key, outcome);
      if (typeof key === "string" && outcome === null) outcomes.delete(key);
    }),
  );
  return outcomes;
}

/** A finished journal in a folder that cannot be written can still be reported on. */
async function lockOf(path: string, waiting: Waiting): Promise<Lock | undefined> {
  if (!existsSync(path)) return Lock.take(`${path}.lock`, waiting);
  if (!statSync(path).isFile())
    throw new DtgError("usage", "a journal must be a regular file", { place: { file: path }, remedy: NAME_ANOTHER });
  return Lock.take(`${realpathSync.native(path)}.lock`, waiting).catch((error: unknown) => {
    if (["EACCES", "EPERM", "EROFS"].includes(systemCode(error) ?? "")) return undefined;
    throw error;
  });
}

export class Journal {
  private descriptor: number | undefined;
  private syncTimer: NodeJS.Timeout | undefined;
  private syncFailure: unknown;

  private constructor(
    private readonly path: string,
    private readonly lock: Lock | undefined,
    readonly outcomes: Map<string, RunOutcome>,
  ) {}

  /** Waits until no other process has it open. */
  static async open(path: string, options: Waiting & { readonly restart?: boolean }): Promise<Journal> {
    let lock: Lock | undefined;
    try {
      lock = await lockOf(path, options);
      const start = existsSync(path) ? startOf(path) : "empty";
      if (start === "empty" || (start === "torn" && options.restart)) writeFileSync(path, HEADER);
      return new Journal(path, lock, await readJournal(path));
    } catch (error) {
      lock?.release();
      throw ioFailure(error, path);
    }
  }

  /** A null outcome takes back an earlier one. */
  record(key: string, outcome: RunOutcome | null): void {
    const ascii = JSON.stringify({ key, outcome }).replace(/[^ -~]/g, unicodeEscape);
    // The line end comes first, to close a torn line.
    this.append(`\n${ascii}`);
    if (outcome) this.outcomes.set(key, outcome);
    else this.outcomes.delete(key);
  }

  close(): void {
    try {
      this.sync();
      if (this.descriptor !== undefined) closeSync(this.descriptor);
      if (this.syncFailure) throw this.syncFailure;
    } catch (error) {
      throw ioFailure(error, this.path);
    } finally {
      this.lock?.release();
    }
  }

  private append(text: string): void {
    try {
      if (this.syncFailure) throw this.syncFailure;
      if (this.lock?.isHeld() === false)
        throw new DtgError("io", "another process has taken over the journal", {
          place: { file: this.path },
          remedy: "run the campaign again, which waits for that one",
        });
      this.descriptor ??= openSync(this.path, "a");
      appendFileSync(this.descriptor, text);
      this.syncTimer ??= setTimeout(() => this.sync(), SYNC_MS);
    } catch (error) {
      throw ioFailure(error, this.path);
    }
  }

  private sync(): void {
    clearTimeout(this.syncTimer);
    this.syncTimer = undefined;
    try {
      if (this.descriptor !== undefined) fdatasyncSync(this.descriptor);
    } catch (error) {
      this.syncFailure = error;
    }
  }
}
