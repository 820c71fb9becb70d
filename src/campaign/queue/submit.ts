// A job's id is its run's key, so submitting again adds nothing, and a result stays for a while after it is collected.
// A submitter that is restarted, or has a twin, therefore neither loses nor repeats a run. It follows the queue's events,
// and looks at every job only when it may have missed some. It never asks for a job's state, nor removes one that waits:
// Redis would scan the waiting list for each.
import { relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Queue } from "bullmq";
import type { Redis } from "ioredis";
import manifest from "../../../package.json" with { type: "json" };
import { DtgError } from "../../base/errors.js";
import { plural } from "../../base/text.js";
import type { CampaignOptions } from "../options.js";
import { isOutcome, mayPass, type RunOutcome, recordIn } from "../outcome.js";
import type { KeyedRun, OnOutcome } from "../tasks.js";
import { connect, type JobData, PROTOCOL, QUEUE_NAME, redisKey, redisTime, untilAborted } from "./connection.js";
import { Events, type QueueEvent } from "./events.js";

type SubmitOptions = CampaignOptions & { readonly queue: string };

interface Link {
  readonly queue: Queue<JobData>;
  readonly redis: Redis;
  readonly address: string;
}

const KEEP_UNCOLLECTED = { age: 30 * 24 * 3600 };
const KEEP_COLLECTED_MS = 3600e3;
const COLLECTED = redisKey("collected");
const BATCH = 500;
const POLL_MS = 100;
const MOST_REASONS_NOTED = 5;

function* batches<T>(items: readonly T[]): Generator<T[]> {
  for (let at = 0; at < items.length; at += BATCH) yield items.slice(at, at + BATCH);
}

function outcomeOf(job: Job<JobData> | undefined): RunOutcome | undefined {
  if (!job?.finishedOn) return undefined;
  if (isOutcome(job.returnvalue)) return job.returnvalue;
  return {
    error: `no worker finished the run: ${job.failedReason ?? "its result is malformed"}`,
    code: "worker",
    remedy: "see the workers' logs, and run the campaign again",
  };
}

async function withQueue(
  { queue: url, signal, onNote }: SubmitOptions,
  use: (link: Link) => Promise<void>,
): Promise<void> {
  const { bullmq, redis, address, report, failure } = await connect(url, onNote);
  const queue = new bullmq.Queue<JobData>(QUEUE_NAME, { connection: redis }).on("error", report);
  try {
    await untilAborted(use({ queue, redis, address }), signal);
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof DtgError ? error : failure(error);
  } finally {
    redis.disconnect();
    await queue.close().catch(report);
  }
}

async function removeResults(
  { queue, redis }: Link,
  keys: readonly string[],
  isUnwanted: (outcome: RunOutcome) => boolean,
): Promise<void> {
  const remove = async (key: string): Promise<void> => {
    const outcome = outcomeOf(await queue.getJob(key));
    if (outcome && isUnwanted(outcome)) await Promise.all([queue.remove(key), redis.zrem(COLLECTED, key)]);
  };
  for (const batch of batches(keys)) await Promise.all(batch.map(remove));
}

async function removeLongCollected(link: Link): Promise<void> {
  const before = (await redisTime(link.redis)) - KEEP_COLLECTED_MS;
  await removeResults(link, await link.redis.zrangebyscore(COLLECTED, "-inf", before), () => true);
  await link.redis.zremrangebyscore(COLLECTED, "-inf", before);
}

class Submission {
  private readonly pending: Map<string, KeyedRun>;
  private readonly reasons = new Set<string>();

  constructor(
    private readonly link: Link,
    tasks: readonly KeyedRun[],
    private readonly folders: readonly string[],
    private readonly options: SubmitOptions,
    private readonly finish: OnOutcome,
  ) {
    this.pending = new Map(tasks.map((task) => [task.key, task]));
  }

  async collectAll(): Promise<void> {
    const events = new Events(this.link.redis);
    let surveyDue = 0;
    while (this.pending.size > 0) {
      const news = performance.now() < surveyDue ? await events.next() : undefined;
      if (news) await this.follow(news);
      else {
        await events.skipToEnd();
        await this.settle([...this.pending.keys()]);
        // Jobs can also go without an event, when someone drains the queue.
        surveyDue = performance.now() + 60_000 + 10 * this.pending.size;
      }
      if (this.pending.size > 0 && !news?.length) await sleep(POLL_MS, undefined, { signal: this.options.signal });
    }
  }

  private async follow(news: readonly QueueEvent[]): Promise<void> {
    const ended = new Set<string>();
    for (const { event = "", jobId = "", data = "" } of news) {
      if (!this.pending.has(jobId)) continue;
      if (["completed", "failed", "removed"].includes(event)) ended.add(jobId);
      if (event === "progress") this.noteRefusal(recordIn(data).reason);
    }
    await this.settle([...ended]);
  }

  private noteRefusal(reason: unknown): void {
    if (typeof reason !== "string" || this.reasons.has(reason) || this.reasons.size >= MOST_REASONS_NOTED) return;
    this.reasons.add(reason);
    this.options.onNote?.(`a worker gave a run back: ${reason}`);
  }

  /** Finishes the runs whose jobs are over, and adds the jobs that are not there: new ones, or those that Redis lost. */
  private async settle(keys: readonly string[]): Promise<void> {
    const { queue, redis } = this.link;
    for (const batch of batches(keys.flatMap((key) => this.pending.get(key) ?? []))) {
      const jobs = await Promise.all(batch.map(({ key }) => queue.getJob(key)));
      for (const [index, task] of batch.entries()) {
        this.options.signal?.throwIfAborted();
        const outcome = outcomeOf(jobs[index]);
        if (outcome && this.pending.delete(task.key)) this.finish(task, outcome);
      }
      const absent = batch.filter((_, index) => !jobs[index]);
      if (absent.length > 0) await queue.addBulk(absent.map((task) => this.jobOf(task)));
      const collected = batch.filter(({ key }) => !this.pending.has(key));
      if (collected.length === 0) continue;
      const now = await redisTime(redis);
      await redis.zadd(COLLECTED, ...collected.flatMap(({ key }) => [now, key]));
    }
  }

  private jobOf({ key, run, hashes }: KeyedRun): Parameters<Queue<JobData>["addBulk"]>[0][number] {
    return {
      name: "run",
      data: { protocol: PROTOCOL, release: manifest.version, folders: this.folders, run, hashes },
      opts: { jobId: key, removeOnComplete: KEEP_UNCOLLECTED, removeOnFail: KEEP_UNCOLLECTED },
    };
  }
}

/** Removes the results that the queue has for these runs. */
export function forget(tasks: readonly KeyedRun[], options: SubmitOptions): Promise<void> {
  const keys = tasks.map(({ key }) => key);
  return withQueue(options, (link) => removeResults(link, keys, () => true));
}

export function submit(
  tasks: readonly KeyedRun[],
  folder: string,
  options: SubmitOptions,
  finish: OnOutcome,
): Promise<void> {
  const folders = [relative(resolve(options.root ?? folder), folder), folder];
  const keys = tasks.map(({ key }) => key);
  return withQueue(options, async (link) => {
    options.onNote?.(
      `submitting ${plural(tasks.length, "run")} to the queue at ${link.address}, where dtg worker takes them`,
    );
    await removeLongCollected(link);
    await removeResults(link, keys, mayPass);
    await new Submission(link, tasks, folders, options, finish).collectAll();
  });
}
