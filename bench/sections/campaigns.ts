// What a campaign costs besides its checks: processes on one machine, and Redis's time on a queue.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { formatCount } from "../../src/base/text.js";
import { type JobData, QUEUE_NAME } from "../../src/campaign/queue/connection.js";
import { type CampaignReport, runCampaign } from "../../src/index.js";
import { type Bench, dtg, race, scratchFile } from "../harness.js";

/** The least time in which the bridge is crossed. */
const FASTEST = 60;
const FEWEST_JOBS = 2000;

const formulaOf = (bound: number): string => `EF<=${bound} safe`;

function tinyCampaign(count: number): string {
  const runs = Array.from({ length: count }, (_, bound) => ({ model: "bridge.dtg", formulas: [formulaOf(bound)] }));
  copyFileSync("datasets/bridge.dtg", scratchFile("bridge.dtg"));
  writeFileSync(scratchFile("tiny.json"), JSON.stringify({ runs }));
  return scratchFile("tiny.json");
}

function verify({ runs }: CampaignReport, count: number): void {
  assert.equal(runs.length, count);
  for (const [bound, run] of runs.entries()) {
    assert("results" in run);
    assert.deepEqual([run.results[0].formula, run.results[0].holds], [formulaOf(bound), bound >= FASTEST]);
  }
}

async function tinyRuns({ add }: Bench): Promise<void> {
  const [campaign, reports] = [tinyCampaign(200), [] as string[]];
  const batch = (jobs: string) => () => reports.push(dtg("batch", campaign, "--restart", "--json", "--jobs", jobs));
  const [theirs, ...ours] = await race(
    3,
    () => Array.from({ length: 20 }, (_, bound) => dtg("check", "datasets/bridge.dtg", "-f", formulaOf(bound))),
    batch("1"),
    batch("2"),
  );
  for (const report of reports) verify(JSON.parse(report), 200);
  for (const [index, jobs] of ["one job", "two jobs"].entries())
    add({
      what: `200 tiny runs, ${jobs}`,
      ours: ours[index],
      against: "20 single commands",
      theirs,
      target: { timesTheirs: 1 },
    });
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function processorMs(redis: Redis): Promise<number> {
  const seconds = [...(await redis.info("cpu")).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)];
  return 1000 * seconds.reduce((sum, match) => sum + Number(match[1]), 0);
}

/** All jobs wait before the first is taken. The worker answers without checking, which is all the same to Redis. */
async function redisCost(redis: Redis, url: string, count: number): Promise<number> {
  const sample = JSON.parse(dtg("check", "datasets/bridge.dtg", "-f", formulaOf(0), "--json"));
  const answer = async ({ data }: { data: JobData }): Promise<unknown> => {
    const [formula] = data.run.formulas;
    return { ...sample, results: [{ name: formula, formula, holds: Number(/\d+/.exec(formula)) >= FASTEST }] };
  };
  await redis.flushall();
  rmSync(scratchFile("tiny.journal"), { force: true });
  const [queue, before] = [new Queue(QUEUE_NAME, { connection: redis }), await processorMs(redis)];
  const report = runCampaign(tinyCampaign(count), { queue: url });
  while ((await queue.getWaitingCount()) < count) await Promise.race([report, sleep(100)]);
  const worker = new Worker(QUEUE_NAME, answer, { connection: redis, concurrency: 16 });
  verify(await report, count);
  const cost = (await processorMs(redis)) - before;
  await Promise.all([worker.close(), queue.close()]);
  return cost;
}

async function queueCost({ isFull, add }: Bench): Promise<void> {
  if (spawnSync("redis-server", ["--version"]).error) return console.log("(no redis-server, so no rows for the queue)");
  const port = await freePort();
  const server = spawn("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--save",
    "",
    "--dir",
    scratchFile(""),
  ]);
  const url = `redis://127.0.0.1:${port}`;
  const redis = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
  // Commands would wait for ever for a server that has gone.
  server.on("exit", () => redis.disconnect());
  try {
    const least = await redisCost(redis, url, FEWEST_JOBS);
    add({ what: `Redis's processor time, ${formatCount(FEWEST_JOBS)} jobs`, ours: least });
    for (const count of isFull ? [16_000, 100_000] : [16_000])
      add({
        what: `Redis's processor time, ${formatCount(count)} jobs`,
        ours: await redisCost(redis, url, count),
        against: `${count / FEWEST_JOBS} times that of ${formatCount(FEWEST_JOBS)}`,
        theirs: (least * count) / FEWEST_JOBS,
        target: { timesTheirs: 1.5 },
      });
  } finally {
    redis.disconnect();
    server.kill();
  }
}

export async function campaigns(bench: Bench): Promise<void> {
  await tinyRuns(bench);
  await queueCost(bench);
}
