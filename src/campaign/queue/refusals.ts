// When a worker gives a job back, and when it gives up on it. A refusal says more about the worker than about the job,
// so it becomes the job's error only when all workers agree, and a better one has had time to join.
import type { Job } from "bullmq";
import { isRecord } from "../../formats/io/document.js";
import { mayPass, type RunError, type RunOutcome } from "../outcome.js";
import type { Roster } from "./roster.js";

/** Kept as the job's progress, of which the submitter hears. */
interface History {
  readonly reason: string;
  readonly refusedBy: readonly unknown[];
  readonly firstRefused?: number;
  /** How often it was executed, and ended in an error that may pass. */
  readonly failures: number;
}

const MOST_FAILURES = 3;
const FIRST_PAUSE_MS = 50;

function historyOf({ progress }: Job<unknown>): Omit<History, "reason"> {
  const { refusedBy, firstRefused, failures }: Record<string, unknown> = isRecord(progress) ? progress : {};
  return {
    refusedBy: Array.isArray(refusedBy) ? refusedBy : [],
    firstRefused: Number(firstRefused) || undefined,
    failures: Number(failures) || 0,
  };
}

export class Refusals {
  /** This worker's unbroken series of refusals. */
  private series: { first: number; last: number } | undefined;
  private pauseMs = FIRST_PAUSE_MS;

  constructor(
    private readonly roster: Roster,
    private readonly lockMs: number,
  ) {}

  /** How long to take no job after giving one back. It doubles until the worker has done one. */
  nextPause(): number {
    const pause = this.pauseMs;
    this.pauseMs = Math.min(2 * pause, this.lockMs / 3);
    return pause;
  }

  async isFinalOutcome(job: Job<unknown>, outcome: RunOutcome): Promise<boolean> {
    this.series = undefined;
    if (!("error" in outcome && mayPass(outcome))) {
      this.pauseMs = FIRST_PAUSE_MS;
      return true;
    }
    const history = historyOf(job);
    const failures = history.failures + 1;
    if (failures >= MOST_FAILURES) return true;
    await job.updateProgress({ ...history, failures, reason: outcome.error } satisfies History);
    return false;
  }

  async isFinalRefusal(job: Job<unknown>, { error: reason }: RunError): Promise<boolean> {
    const [history, now, patience] = [historyOf(job), Date.now(), 2 * this.lockMs];
    this.series = { first: this.series && now - this.series.last < patience ? this.series.first : now, last: now };
    const firstRefused = history.firstRefused ?? now;
    const isOverdue = now - Math.min(firstRefused, this.series.first) >= patience;
    const refusedBy = [...new Set([...history.refusedBy, this.roster.self])];
    if (isOverdue && (await this.roster.alive()).every((worker) => refusedBy.includes(worker))) return true;
    await job.updateProgress({ ...history, refusedBy, firstRefused, reason } satisfies History);
    return false;
  }
}
