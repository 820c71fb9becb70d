// A worker. Its runs are in other processes, so this one's event loop stays free to renew their locks however long
// they take. If it dies, the locks lapse and BullMQ gives the jobs to another worker; only the holder of a job's lock can
// complete it, so a result arrives once.
import { setMaxListeners } from "node:events";
import { realpathSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "bullmq";
import { asDtgError, DtgError, requireWhole } from "../../base/errors.js";
import { jobCount, type ParallelOptions } from "../../base/jobs.js";
import { plural } from "../../base/text.js";
import { ioFailure } from "../../formats/io/failures.js";
import { Executor } from "../execute.js";
import { bytesToReserve, Gate } from "../gate.js";
import { estimatedBytes } from "../inputs.js";
import { errorOutcome, type RunOutcome } from "../outcome.js";
import { Versions } from "../versions.js";
import { admit } from "./admit.js";
import { connect, QUEUE_NAME, untilAborted } from "./connection.js";
import { Refusals } from "./refusals.js";
import { Roster } from "./roster.js";

export interface ServeOptions extends ParallelOptions {
  /** A Redis URL. */
  readonly queue: string;
  /** No file outside this folder is read. */
  readonly root: string;
  /** How long a dead worker's run waits before another takes it. The default is 15. */
  readonly lockSeconds?: number;
  /** Ends the worker, which gives its runs back to the queue. */
  readonly signal: AbortSignal;
  readonly onNote?: (note: string) => void;
}

const MOST_WORKER_DEATHS = 3;

function realRoot(root: string): string {
  try {
    if (statSync(root).isDirectory()) return realpathSync.native(root);
    throw new DtgError("usage", "this is not a folder", { place: { file: root }, remedy: "name the shared folder" });
  } catch (error) {
    throw ioFailure(error, root);
  }
}

/** Takes runs from a queue until the signal aborts. */
export async function serveQueue(options: ServeOptions): Promise<void> {
  const { onNote, lockSeconds = 15 } = options;
  requireWhole("lockSeconds", lockSeconds, 1);
  const [root, concurrency, signal] = [realRoot(options.root), jobCount(options), AbortSignal.any([options.signal])];
  setMaxListeners(0, signal);
  const { bullmq, redis, address, report, failure } = await connect(options.queue, onNote);
  const lockDuration = 1000 * lockSeconds;
  const [gate, versions] = [new Gate(concurrency), new Versions(signal)];
  const executor = new Executor(versions, signal);
  const roster = new Roster(redis, lockDuration, report);
  const refusals = new Refusals(roster, lockDuration);
  let backOff: NodeJS.Timeout | undefined;

  async function execute(job: Job<unknown>): Promise<RunOutcome> {
    const assignment = await admit(job.data, root, versions);
    const { run, folder } = assignment;
    const name = `${run.model ?? run.generator?.family} (${job.id?.slice(0, 8)})`;
    const outcome = await gate.through(bytesToReserve(run.memoryLimit, estimatedBytes(run, folder)), () => {
      onNote?.(`started ${name}`);
      return executor.execute(assignment);
    });
    onNote?.(`finished ${name}`);
    return outcome;
  }

  /** The job goes to the end of the queue, by way of a delay, so that it does not stand before those that we can do. */
  async function giveBack(job: Job<unknown>, token: string | undefined): Promise<never> {
    await worker.pause(true);
    clearTimeout(backOff);
    backOff = setTimeout(() => signal.aborted || worker.resume(), refusals.nextPause()).unref();
    await job.moveToDelayed(Date.now(), token);
    throw new bullmq.DelayedError();
  }

  async function perform(job: Job<unknown>, token?: string): Promise<RunOutcome> {
    let outcome: RunOutcome;
    let isFinal: boolean;
    try {
      outcome = await execute(job);
      isFinal = await refusals.isFinalOutcome(job, outcome);
    } catch (error) {
      if (signal.aborted) {
        await job.moveToWait(token);
        throw new bullmq.WaitingError();
      }
      outcome = { ...errorOutcome(asDtgError(error)), code: "worker" };
      onNote?.(`refused a job: ${outcome.error}`);
      isFinal = await refusals.isFinalRefusal(job, outcome);
    }
    return isFinal ? outcome : giveBack(job, token);
  }

  const settings = {
    connection: redis,
    concurrency,
    lockDuration,
    stalledInterval: lockDuration / 2,
    maxStalledCount: MOST_WORKER_DEATHS,
    autorun: false,
  };
  const worker = new bullmq.Worker<unknown, RunOutcome>(QUEUE_NAME, perform, settings).on("error", report);
  try {
    // BullMQ opens a second connection, and never tries again if Redis is lost during that. A worker that had begun by
    // then would finish one run, and wait for ever. So that connection must succeed too, like the first.
    await untilAborted(worker.waitUntilReady(), signal);
    worker.run().catch(report);
    onNote?.(`taking ${plural(concurrency, "run")} at a time from the queue at ${address}`);
    await untilAborted(new Promise(() => {}), signal);
  } catch (error) {
    if (!signal.aborted) throw failure(error);
  } finally {
    // Giving the runs back needs Redis, and is not worth waiting for if that is away.
    await Promise.race([Promise.allSettled([roster.leave(), worker.close()]), sleep(3000, undefined, { ref: false })]);
    await executor.close();
    redis.disconnect();
  }
}
