// Numbers for the parts of states that do not fit a field, such as an actor's variables and queue.
//
// The entries form one log that only grows. Threads share the log and nothing else: each has its own index of it, so
// finding a known entry takes no lock. To add one, a thread takes the lock, indexes what the others have added, and
// looks again.
import { DtgError } from "../base/errors.js";
import { pastLimit, requireMemory } from "../base/limits.js";
import { IntList, reserved } from "../graph/arrays.js";
import { finished, HashIndex, mixed } from "../graph/hash-index.js";

// The log starts with a lock and its end. An entry is its kind, its length, and its words.
const LOCK = 0;
const END = 1;
const HEADER = 2;
const MOST_WORDS = 2 ** 31 - 1;
const MOST_SHARED_BYTES = 2 ** 32 - 2 ** 16;
const LONGEST_WAIT_MS = 60_000;

/** Node 20 has it, but the types for its version of the language do not. */
export interface SharedLog extends SharedArrayBuffer {
  grow(bytes: number): void;
}
type SharedLogConstructor = new (bytes: number, options: { maxByteLength: number }) => SharedLog;

function hashOf(kind: number, words: ArrayLike<number>, start: number, length: number): number {
  let hash = mixed(kind + 1, length << 16);
  for (let word = 0; word < length; word++) hash = mixed(hash, words[start + word]);
  return finished(hash);
}

export class Dictionary {
  /** Valid until the next call that may add an entry or meet a new one. */
  words: Int32Array;
  private indexedTo = HEADER;
  private kinds = 0;
  private readonly starts = new IntList();
  private readonly numbers = new IntList();
  private readonly startsByKind: IntList[] = [];
  private readonly index = new HashIndex((entry) => this.hashAt(this.starts.items[entry]));

  /** With another thread's log, this is the same dictionary as that thread's. */
  constructor(private log?: SharedLog) {
    this.words = log ? new Int32Array(log, 0, HEADER) : new Int32Array(256);
  }

  /** Makes a new kind of entry. Each kind is numbered from 0. Every thread must make the same kinds in the same order. */
  kind(): number {
    this.startsOf(this.kinds);
    return this.kinds++;
  }

  intern(kind: number, words: ArrayLike<number>, length = words.length): number {
    const hash = hashOf(kind, words, 0, length);
    const slot = this.slotOf(hash, kind, words, length);
    const entry = this.index.entryAt(slot);
    if (entry >= 0) return this.numbers.items[entry];
    if (!this.log) return this.append(slot, hash, kind, words, length);
    this.lock();
    try {
      this.catchUp();
      const later = this.slotOf(hash, kind, words, length);
      const added = this.index.entryAt(later);
      return added >= 0 ? this.numbers.items[added] : this.append(later, hash, kind, words, length);
    } finally {
      Atomics.store(this.words, LOCK, 0);
      Atomics.notify(this.words, LOCK, 1);
    }
  }

  /** Where an entry starts in `words`. Its length is the word before. */
  startOf(kind: number, number: number): number {
    const starts = this.startsByKind[kind];
    if (number >= starts.length) this.catchUp();
    return starts.items[number];
  }

  /** Valid as long as `words` is. */
  read(kind: number, number: number): Int32Array {
    const start = this.startOf(kind, number);
    return this.words.subarray(start, start + this.words[start - 1]);
  }

  countOf(kind: number): number {
    this.catchUp();
    return this.startsByKind[kind].length;
  }

  internText(kind: number, text: string): number {
    return this.intern(
      kind,
      Int32Array.from({ length: text.length }, (_, at) => text.charCodeAt(at)),
    );
  }

  text(kind: number, number: number): string {
    let text = "";
    for (const unit of this.read(kind, number)) text += String.fromCharCode(unit);
    return text;
  }

  /** Moves the log to where other threads can reach it. Undefined if there is no room for that. */
  share(): SharedLog | undefined {
    if (this.log) return this.log;
    try {
      this.log = new (SharedArrayBuffer as unknown as SharedLogConstructor)(this.words.byteLength, {
        maxByteLength: MOST_SHARED_BYTES,
      });
    } catch {
      return undefined;
    }
    const { words } = this;
    this.words = new Int32Array(this.log, 0, words.length);
    this.words.set(words.subarray(0, this.indexedTo));
    // A thread of an earlier sharing may have been ended while it held the lock.
    this.words[LOCK] = 0;
    Atomics.store(this.words, END, this.indexedTo);
    return this.log;
  }

  /** Takes the log back once the other threads have ended, since a buffer that can grow is slower to read. */
  unshare(): void {
    if (!this.log) return;
    this.catchUp();
    const words = new Int32Array(this.indexedTo);
    words.set(this.words.subarray(0, this.indexedTo));
    [this.words, this.log] = [words, undefined];
  }

  /** The log may hold kinds that this thread has not made yet. */
  private startsOf(kind: number): IntList {
    while (kind >= this.startsByKind.length) this.startsByKind.push(new IntList(4));
    return this.startsByKind[kind];
  }

  private hashAt(start: number): number {
    return hashOf(this.words[start - 2], this.words, start, this.words[start - 1]);
  }

  private slotOf(hash: number, kind: number, words: ArrayLike<number>, length: number): number {
    const { index, words: log } = this;
    for (let slot = index.probe(hash); ; slot = index.probe(hash, slot + 1)) {
      const entry = index.entryAt(slot);
      if (entry < 0) return slot;
      const start = this.starts.items[entry];
      if (log[start - 2] !== kind || log[start - 1] !== length) continue;
      let word = 0;
      while (word < length && log[start + word] === words[word]) word++;
      if (word === length) return slot;
    }
  }

  private append(slot: number, hash: number, kind: number, words: ArrayLike<number>, length: number): number {
    const start = this.indexedTo + 2;
    if (start + length > this.words.length) this.makeRoom(start + length);
    const log = this.words;
    log[start - 2] = kind;
    log[start - 1] = length;
    for (let word = 0; word < length; word++) log[start + word] = words[word];
    if (this.log) Atomics.store(log, END, start + length);
    return this.indexNext(slot, hash);
  }

  private indexNext(slot: number, hash: number): number {
    const start = this.indexedTo + 2;
    const starts = this.startsOf(this.words[start - 2]);
    this.indexedTo = start + this.words[start - 1];
    this.numbers.push(starts.length);
    this.starts.push(start);
    starts.push(start);
    this.index.add(slot, hash);
    return starts.length - 1;
  }

  private catchUp(): void {
    if (!this.log) return;
    const end = Atomics.load(this.words, END);
    if (end > this.words.length) this.words = new Int32Array(this.log, 0, this.log.byteLength / 4);
    while (this.indexedTo < end) {
      const hash = this.hashAt(this.indexedTo + 2);
      this.indexNext(
        this.index.find(hash, () => false),
        hash,
      );
    }
  }

  private makeRoom(words: number): void {
    const most = this.log ? MOST_SHARED_BYTES / 4 : MOST_WORDS;
    if (words > most) {
      const remedy = this.log ? "use --jobs 1, which doubles this limit" : "make the model smaller";
      throw pastLimit("too many bytes in the different parts of states", 4 * most, remedy);
    }
    if (!this.log) {
      this.words = reserved(this.words, words);
      return;
    }
    const bytes = Math.min(MOST_SHARED_BYTES, 8 * words);
    requireMemory(bytes / 2, "growing a table");
    if (bytes > this.log.byteLength) this.log.grow(bytes);
    this.words = new Int32Array(this.log, 0, this.log.byteLength / 4);
  }

  private lock(): void {
    for (let tries = 0; Atomics.compareExchange(this.words, LOCK, 0, 1) !== 0; tries++) {
      if (tries < 200 || Atomics.wait(this.words, LOCK, 1, LONGEST_WAIT_MS) !== "timed-out") continue;
      throw new DtgError("worker", "a worker thread has stopped answering", { remedy: "try again with --jobs 1" });
    }
  }
}
