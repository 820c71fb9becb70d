import { host } from "./host.js";

/**
 * A long computation that can be run at once or in slices. It yields nothing where it may be paused, and a promise
 * where it must wait. So the synchronous and the asynchronous API share one implementation.
 */
export type Work<T> = Generator<Promise<unknown> | undefined, T, void>;

export interface Progress {
  readonly phase: "load" | "explore" | "walk" | "check" | "write";
  /** Bytes while loading and writing, states while exploring, steps while walking, passes while checking. */
  readonly done: number;
  readonly total?: number;
}

export interface SearchProgress extends Progress {
  /** How far the search has come, and what makes it large. It takes some milliseconds. */
  readonly describe?: () => string;
}

/** The function is not enumerable, since callers send their progress to other threads. */
export function searchProgress(done: number, describe: () => string): SearchProgress {
  return Object.defineProperty({ phase: "explore" as const, done }, "describe", { value: describe });
}

export interface Control {
  /** Aborting rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Asked wherever long work may pause. A promise says that other work has its turn until then. */
export type Turn = () => Promise<void> | undefined;

/** How many items a loop handles between two chances to pause. */
export const SLICE = 1 << 16;

export function runNow<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Gives the event loop a turn every few milliseconds. */
export async function runSliced<T>(work: Work<T>, signal?: AbortSignal, turn?: Turn): Promise<T> {
  signal?.throwIfAborted();
  let sliceStart = performance.now();
  let step = work.next();
  while (!step.done) {
    try {
      if (step.value || performance.now() - sliceStart > 20) {
        await (step.value ?? host.nextTurn());
        await turn?.();
        sliceStart = performance.now();
      }
      signal?.throwIfAborted();
    } catch (error) {
      // Thrown inside, so that the work's own clean-up runs.
      step = work.throw(error);
      continue;
    }
    step = work.next();
  }
  return step.value;
}

/** Calls `visit` for consecutive ranges that cover 0 to `count`, with a chance to pause after each. */
export function* inSlices(count: number, visit: (start: number, end: number) => void): Work<void> {
  for (let start = 0; start < count; start += SLICE) {
    visit(start, Math.min(count, start + SLICE));
    yield;
  }
}

export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}
