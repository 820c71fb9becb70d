// All that the core asks of the place where it runs. The defaults work anywhere; src/node/host.ts replaces them.
import { type ByteFunctions, PORTABLE_BYTES } from "./bytes.js";

/** A stream of bytes. A chunk is valid only until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Both reads fill `target` unless the file ends, and return how many bytes they gave. */
export interface OpenFile {
  read(position: number, target: Uint8Array): Promise<number>;
  /** Works after `close` too. */
  readLater(position: number, target: Uint8Array): number;
  close(): Promise<void>;
}

export interface Files {
  exists(path: string): boolean;
  /** Undefined for what is no regular file, such as a pipe. */
  sizeOf(path: string): number | undefined;
  chunks(path: string, range?: ByteRange): Chunks;
  open(path: string): Promise<OpenFile>;
  standardInput(): AsyncIterable<Uint8Array | string>;
}

/** Functions by name, which src/node/tasks.ts lists. A request and a reply are plain data and typed arrays. */
export type TaskTable = Record<string, (request: never) => unknown>;

/**
 * Threads that start with the first task, and are gone once `close` returns. Shared memory is shared both ways. A
 * request's other arrays are copied unless their buffers are `handedOver`, as a reply's always are.
 * A DtgError of a task arrives as one.
 */
export interface ThreadPool<Tasks extends TaskTable> {
  /** At least 1, and less than was asked for if no more fit. */
  readonly size: number;
  run<Name extends keyof Tasks & string>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    handedOver?: readonly ArrayBuffer[],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
  close(): Promise<void>;
}

export interface PoolOptions {
  /** Ends the threads, and rejects their tasks with its reason. */
  readonly signal?: AbortSignal;
}

interface Host extends ByteFunctions {
  /** How many more bytes could be used now. */
  freeMemory(): number;
  /** Gives an ordinary buffer's memory back at once, if the host can. The buffer must not be used again. */
  discard(buffer: ArrayBufferLike): void;
  /** Soon gives back the memory of the shared buffers that no thread can reach any more, if the host can. */
  collectGarbage(): void;
  /** Lets the event loop run. */
  nextTurn(): Promise<void>;
  cores(): number;
  /** Undefined if no thread can be had. */
  openPool<Tasks extends TaskTable>(size: number, options?: PoolOptions): ThreadPool<Tasks> | undefined;
  /** Whether the message of an internal error has its stack. */
  showsStacks(): boolean;
  readonly files: Files | undefined;
  /** In place of the standard DecompressionStream. */
  readonly gunzip: ((chunks: Chunks) => Chunks) | undefined;
}

/** A browser does not say what is free, and gives a page about this much. */
const ASSUMED_MEMORY = 2 ** 32;

/** By a message, since a browser delays a timer by 4 ms, and by a second in a hidden tab. */
function nextTurn(): Promise<void> {
  if (typeof MessageChannel === "undefined") return new Promise((resume) => setTimeout(resume));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(undefined);
  });
}

export const PORTABLE_HOST: Host = {
  ...PORTABLE_BYTES,
  freeMemory: () => ASSUMED_MEMORY,
  discard: () => {},
  collectGarbage: () => {},
  nextTurn,
  cores: () => 1,
  openPool: () => undefined,
  showsStacks: () => false,
  files: undefined,
  gunzip: undefined,
};

export const host: Host = { ...PORTABLE_HOST };

export function installHost(replacement: Host): void {
  Object.assign(host, replacement);
}
