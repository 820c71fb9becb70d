// Turns a time limit and an interrupt into an abort, and remembers which it was.
import { DtgError } from "../base/errors.js";
import type { Interruption } from "../engines/report.js";

/** A timer fires at once if it is set for longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Deadline {
  /** Aborted by either, and by the caller's own signal. */
  readonly signal: AbortSignal;
  cause: Interruption | undefined;
  private readonly controller = new AbortController();
  private readonly timer: ReturnType<typeof setTimeout> | undefined;
  private readonly onInterrupt = (): void => this.end("interrupt");

  constructor(private readonly options: { timeLimit?: number; interrupt?: AbortSignal; signal?: AbortSignal }) {
    const { timeLimit, interrupt, signal } = options;
    if (timeLimit !== undefined && !(typeof timeLimit === "number" && timeLimit > 0))
      throw new DtgError("usage", `timeLimit cannot be ${timeLimit}`, { remedy: "give a positive number of seconds" });
    this.signal = signal ? AbortSignal.any([signal, this.controller.signal]) : this.controller.signal;
    if (timeLimit !== undefined && 1000 * timeLimit < LONGEST_TIMER_MS)
      this.timer = setTimeout(() => this.end("time-limit"), 1000 * timeLimit);
    if (interrupt?.aborted) this.onInterrupt();
    interrupt?.addEventListener("abort", this.onInterrupt);
  }

  /** Whether the work has thrown this only because its time was up. */
  explains(error: unknown): boolean {
    return (
      this.cause !== undefined &&
      !this.options.signal?.aborted &&
      !(error instanceof DtgError && error.code !== "worker")
    );
  }

  clear(): void {
    clearTimeout(this.timer);
    this.options.interrupt?.removeEventListener("abort", this.onInterrupt);
  }

  private end(cause: Interruption): void {
    this.cause ??= cause;
    this.controller.abort();
  }
}
