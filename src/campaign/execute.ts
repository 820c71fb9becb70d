// Runs are performed in other processes, so that one that hangs, crashes or exhausts memory harms no other. A process
// costs far more than a small run, so one that is left in good shape takes the next.
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import type { Hashes } from "./inputs.js";
import { mayPass, type RunOutcome } from "./outcome.js";
import { memoryLimitError, RunProcess, type RunRequest } from "./run-process.js";
import type { Versions } from "./versions.js";

export interface HashedRequest extends RunRequest {
  /** The outcome must be that of these bytes. */
  readonly hashes: Hashes;
}

const MOST_READINGS = 3;

function unsteady(reason: string): DtgError {
  return new DtgError("worker", reason, { remedy: "run the campaign again, and leave its files alone until it ends" });
}

/** Whether what earlier runs left in the process may be to blame. */
function ranShortOfMemory({ run }: RunRequest, outcome: RunOutcome): boolean {
  if (!("error" in outcome) || outcome.code !== "limit") return false;
  return mayPass(outcome) || outcome.error === memoryLimitError(run).error;
}

/** The caller decides how many runs go on at once, and there are never more processes than that. */
export class Executor {
  private readonly busy = new Set<RunProcess>();
  private idle: RunProcess[] = [];
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly versions: Versions,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => void this.close(), { once: true });
  }

  /** Throws a DtgError if the run cannot be done here: its files differ, or no process can start. */
  async execute(assignment: HashedRequest): Promise<RunOutcome> {
    const { run, folder } = assignment;
    for (let reading = 0; reading < MOST_READINGS; reading++) {
      const before = await this.stamps(assignment);
      const outcome = await this.perform({ run, folder }, true);
      if ((await this.stamps(assignment)) === before) return outcome;
    }
    throw unsteady("the run's files keep being written while it reads them");
  }

  /** Resolves once every process has gone. */
  async close(): Promise<void> {
    await Promise.all([...this.idle, ...this.busy].map((child) => child.kill()));
  }

  private async stamps({ run, folder, hashes }: HashedRequest): Promise<string> {
    const { differing, stamps } = await this.versions.compare(run, folder, hashes);
    if (differing !== undefined) throw unsteady(`${quote(differing)} has changed since the campaign started`);
    return stamps;
  }

  private async perform(request: RunRequest, mayReuse: boolean): Promise<RunOutcome> {
    const child = await this.acquire(mayReuse);
    const { outcome, isReusable } = await child.perform(request);
    const isShort = ranShortOfMemory(request, outcome);
    const isSuspect = isShort && child.runs > 1;
    if (isReusable && !isShort) this.idle.push(child);
    else await child.kill();
    this.busy.delete(child);
    for (const wake of this.waiting.splice(0)) wake();
    this.signal.throwIfAborted();
    return isSuspect ? this.perform(request, false) : outcome;
  }

  /** If the system grants no more processes, the runs take turns in those that there are. */
  private async acquire(mayReuse: boolean): Promise<RunProcess> {
    for (;;) {
      if (!mayReuse) await this.idle.pop()?.kill();
      this.signal.throwIfAborted();
      this.idle = this.idle.filter((child) => child.isAlive);
      const child = (mayReuse && this.idle.pop()) || (await RunProcess.start().catch((error: Error) => error));
      if (child instanceof RunProcess) {
        this.busy.add(child);
        if (this.signal.aborted) void child.kill();
        return child;
      }
      // Others that started at the same moment are counted by the next turn.
      await new Promise(setImmediate);
      if (this.idle.length > 0) continue;
      if (this.busy.size === 0)
        throw new DtgError("worker", `the run could not start: ${child.message}`, {
          remedy: "raise the limits on processes and open files, and run the campaign again",
        });
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
  }
}
