import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Redis } from "ioredis";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { admit } from "../../../src/campaign/queue/admit.js";
import { runCampaign, serveQueue } from "../../../src/index.js";
import { onPath } from "../../support/browser.js";
import {
  campaignFolder,
  journalKeys,
  SLOW_MODEL,
  slowRun,
  tinyRuns,
  WITH_P,
  WITHOUT_P,
  withoutTimings,
} from "../../support/campaign.js";
import { dtg, refusal, root, scratch, startDtg, until } from "../../support/tools.js";

const PASSWORD = "s3cret/with@signs";
const redisServer = onPath("redis-server");

async function freePort() {
  const server = createServer();
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** A Redis of the test's own, on loopback. */
async function startRedis(given = undefined) {
  const port = given ?? (await freePort());
  const server = spawn(redisServer, [
    "--bind",
    "127.0.0.1",
    "--port",
    String(port),
    "--requirepass",
    PASSWORD,
    "--save",
    "",
    "--dir",
    scratch()(),
  ]);
  onTestFinished(() => void server.kill("SIGKILL"));
  let log = "";
  server.stdout.on("data", (data) => {
    log += data;
  });
  await until(() => log.includes("Ready to accept"));
  return { server, port, url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}` };
}

function slowCampaign() {
  const file = campaignFolder([
    slowRun("one"),
    slowRun("two", 601),
    { model: "*.dtg", formulas: ["EF>=? true"], options: { trace: true } },
    { model: "bridge.dtg", formulas: ["sfe"] },
  ]);
  file("slow.rebeca", SLOW_MODEL);
  return file;
}

const startWorker = (url, folder) =>
  startDtg(["worker", "--queue", url, "--root", folder, "--jobs", "1", "--lock-seconds", "2"]);
const submit = (url, file) => startDtg(["batch", file("c.json"), "--queue", url, "--json"]);
const count = (workers, word) =>
  workers.flatMap(({ output }) => output.stderr.match(new RegExp(`^${word} `, "gm")) ?? []).length;

async function expectLocalResults({ ended }, file) {
  const { status, stdout } = await ended;
  const local = await startDtg(["batch", file("c.json"), "--json", "--journal", file("local")]).ended;
  expect([status, withoutTimings(stdout)]).toEqual([local.status, withoutTimings(local.stdout)]);
  expect(journalKeys(file("c.journal")).sort()).toEqual(journalKeys(file("local")).sort());
}

describe.skipIf(!redisServer)("a queue", () => {
  it.each(["SIGKILL", "SIGTERM"])(
    "gives each result once when one of two workers gets %s in the middle of a run",
    async (signal) => {
      const [{ url }, file] = [await startRedis(), slowCampaign()];
      // The second worker sees the shared folder at another path.
      const copy = scratch()();
      cpSync(file(), copy, { recursive: true });
      const workers = [startWorker(url, file()), startWorker(url, copy)];
      await until(() => count(workers, "taking") === 2);
      const submitter = submit(url, file);
      await until(() => workers[0].output.stderr.includes("started slow.rebeca"));
      workers[0].child.kill(signal);
      await expectLocalResults(submitter, file);
      // The slow runs outlast their locks, and only the killed one starts twice.
      expect([count(workers, "started"), count(workers, "finished")]).toEqual([8, 7]);
      expect(JSON.stringify([workers, submitter].flat().map(({ output }) => output))).not.toContain("s3cret");
    },
  );

  it("gives each result once when the submitter is restarted", async () => {
    const [{ url }, file] = [await startRedis(), slowCampaign()];
    const workers = [startWorker(url, file()), startWorker(url, file())];
    const first = submit(url, file);
    await until(() => count(workers, "started") > 0);
    first.child.kill("SIGKILL");
    await until(() => count(workers, "finished") > 0);
    await expectLocalResults(submit(url, file), file);
    expect([count(workers, "started"), count(workers, "finished")]).toEqual([7, 7]);
  });

  it("outlives a Redis that restarts empty", async () => {
    const [{ url, port, server }, file] = [await startRedis(), slowCampaign()];
    const [worker, submitter] = [startWorker(url, file()), submit(url, file)];
    await until(() => count([worker], "started") > 0);
    server.kill("SIGKILL");
    await until(() => submitter.output.stderr.includes("trying again"));
    await startRedis(port);
    await expectLocalResults(submitter, file);
  });

  it("refuses a file that differs, and runs it once that is mended", async () => {
    const [{ url }, file, other] = [
      await startRedis(),
      campaignFolder([{ model: "bridge.dtg", suites: ["bridge.tctl"] }]),
      campaignFolder([]),
    ];
    other("bridge.tctl", "true");
    startWorker(url, other());
    expect(await submit(url, file).ended).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/bridge.tctl.* is not the submitter's/),
    });
    cpSync(file("bridge.tctl"), other("bridge.tctl"));
    expect((await submit(url, file).ended).status).toBe(0);
  });

  it("never shows a password, whatever goes wrong", async () => {
    const [{ port }, closed, file] = [
      await startRedis(),
      await freePort(),
      campaignFolder([{ model: "bridge.dtg", formulas: ["true"] }]),
    ];
    const attempts = [
      [["--queue", `redis://:hunter2@127.0.0.1:${port}`], /WRONGPASS/],
      [["--queue", `redis://:hunter2@127.0.0.1:${closed}`], /ECONNREFUSED/],
      [["--queue", `redis://:hunter2/x@127.0.0.1:${port}`], /not valid/],
      [[`--queu=redis://:hunter2@127.0.0.1:${port}`], /unknown option/],
    ];
    for (const [flags, message] of attempts) {
      const { status, stdout, stderr } = dtg(["batch", file("c.json"), ...flags]);
      expect([status, stderr, (stdout + stderr).includes("hunter2")]).toEqual([
        2,
        expect.stringMatching(message),
        false,
      ]);
    }
  });
});

describe.skipIf(!redisServer)("a shared queue", () => {
  /** A worker in this process. */
  function serve(queue, folder, onNote = undefined) {
    const [controller, output] = [new AbortController(), { stderr: "" }];
    const note = (text) => {
      output.stderr += `${text}\n`;
      onNote?.(text);
    };
    const ended = serveQueue({ queue, root: folder, jobs: 1, lockSeconds: 1, signal: controller.signal, onNote: note });
    onTestFinished(() => {
      controller.abort();
      return ended;
    });
    return { output };
  }

  function client(url) {
    const redis = new Redis(url);
    onTestFinished(() => redis.disconnect());
    return redis;
  }

  /** Leaves a campaign's jobs on the queue, with nobody to collect them. */
  async function abandon(queue, file, jobs) {
    const [controller, redis] = [new AbortController(), client(queue)];
    const submitted = runCampaign(file("c.json"), { queue, signal: controller.signal }).catch(() => {});
    await until(async () => (await redis.llen("bull:dtg-check:wait")) === jobs);
    controller.abort();
    await submitted;
  }

  const verdicts = ({ runs }) => runs.map((run) => run.error ?? run.asExpected);

  it("loses no run to a worker with a wrong root, however long the good one is busy", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder([slowRun("slow", 900), ...tinyRuns(59)])];
    file("slow.rebeca", SLOW_MODEL);
    const [notes, bad] = [[], serve(url, scratch()())];
    const report = runCampaign(file("c.json"), { queue: url, onNote: (note) => notes.push(note) });
    await until(() => count([bad], "refused") > 0);
    const good = serve(url, file());
    expect([verdicts(await report), count([good], "started")]).toEqual([Array(60).fill(true), 60]);
    expect(count([bad], "refused")).toBeLessThan(50);
    expect(notes.join("\n")).toMatch(/a worker gave a run back: .*no such file/);
  });

  it("gives a run whose process dies three tries, and three more on resuming", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder(tinyRuns(1))];
    vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(file("dies.cjs", "process.exit(9);"))}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    const worker = serve(url, file());
    for (const tries of [3, 6]) {
      expect(verdicts(await runCampaign(file("c.json"), { queue: url }))).toEqual([
        "the run's process died (status 9)",
      ]);
      expect(count([worker], "started")).toBe(tries);
    }
  });

  it("keeps no verdict on a model that is edited after the worker has hashed it", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder([{ model: "m.dtg", formulas: ["p"] }])];
    file("m.dtg", WITH_P);
    const edits = [WITHOUT_P, WITH_P];
    serve(
      url,
      file(),
      (note) => /^(started|finished|refused)/.test(note) && edits.length > 0 && file("m.dtg", edits.shift()),
    );
    expect(verdicts(await runCampaign(file("c.json"), { queue: url }))).toEqual([true]);
  });

  it.each([
    ["one journal", "c.journal"],
    ["a journal each", "other.journal"],
  ])("executes each run once for two submitters with %s", async (_, second) => {
    const [{ url }, file] = [await startRedis(), campaignFolder(tinyRuns(12))];
    const worker = serve(url, file());
    const journals = [file("c.journal"), file(second)];
    const reports = await Promise.all(journals.map((journal) => runCampaign(file("c.json"), { queue: url, journal })));
    expect(reports.flatMap(verdicts)).toEqual(Array(24).fill(true));
    expect([count([worker], "started"), ...journals.map((path) => journalKeys(path).length)]).toEqual([12, 12, 12]);
  });

  it("forgets on --restart the results that nobody collected", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder(tinyRuns(3))];
    await abandon(url, file, 3);
    const [worker, redis] = [serve(url, file()), client(url)];
    await until(async () => (await redis.zcard("bull:dtg-check:completed")) === 3);
    await runCampaign(file("c.json"), { queue: url, restart: true });
    expect(count([worker], "started")).toBe(6);
  });

  it("drops a result an hour after it was collected", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder(tinyRuns(2))];
    const [worker, redis] = [serve(url, file()), client(url)];
    await runCampaign(file("c.json"), { queue: url });
    await redis.zincrby("bull:dtg-check:collected", -3601e3, journalKeys(file("c.journal"))[0]);
    await runCampaign(file("c.json"), { queue: url, journal: file("other") });
    expect(count([worker], "started")).toBe(3);
  });

  it("asks Redis the same few things while it waits, however many jobs there are", async () => {
    const [{ url }, file] = [await startRedis(), campaignFolder(tinyRuns(500))];
    const [controller, redis] = [new AbortController(), client(url)];
    const submitted = runCampaign(file("c.json"), { queue: url, signal: controller.signal }).catch(() => {});
    await until(async () => (await redis.llen("bull:dtg-check:wait")) === 500);
    const commands = async (milliseconds) => {
      await new Promise((waited) => setTimeout(waited, milliseconds));
      return Number(/total_commands_processed:(\d+)/.exec(await redis.info("stats"))[1]);
    };
    await until(async () => -(await commands(0)) + (await commands(300)) < 50);
    expect(-(await commands(0)) + (await commands(1000))).toBeLessThan(50);
    expect(await redis.info("commandstats")).not.toMatch(/lpos|lrem/);
    controller.abort();
    await submitted;
  });

  it.skipIf(!onPath("openssl"))("names the server to which it speaks TLS, and checks its certificate", async () => {
    const [{ port }, file, names] = [await startRedis(), campaignFolder(tinyRuns(1)), []];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out cert";
    spawnSync("openssl", request.split(" "), { cwd: file() });
    const server = createTlsServer({ key: readFileSync(file("key")), cert: readFileSync(file("cert")) }, (socket) => {
      names.push(socket.servername);
      const redis = connect(port, "127.0.0.1");
      for (const end of [socket, redis]) end.on("error", () => {});
      socket.pipe(redis).pipe(socket);
    });
    await new Promise((listening) => server.listen(0, "localhost", listening));
    onTestFinished(() => void server.close());
    const url = `rediss://:${encodeURIComponent(PASSWORD)}@localhost:${server.address().port}`;
    expect((await refusal(() => runCampaign(file("c.json"), { queue: url }))).message).toMatch(/self.signed/);
    const trusting = { env: { ...process.env, NODE_EXTRA_CA_CERTS: file("cert") } };
    startDtg(["worker", "--queue", url, "--root", file()], trusting);
    const { status } = await startDtg(["batch", file("c.json"), "--queue", url], trusting).ended;
    expect([status, new Set(names)]).toEqual([0, new Set(["localhost"])]);
  });
});

describe("a worker", () => {
  it.each([
    [{ model: "../secret.dtg" }, /outside the worker's root/],
    [{ model: "link.dtg" }, /outside/],
    [{ model: "away/../secret.dtg" }, /outside/],
    [{ model: "m.csv" }, /"m.labels.csv" is outside/],
    [{ model: "m.csv", options: { labels: "../secret.dtg" } }, /outside/],
    [{ generator: { family: "chain", states: 2 }, suites: ["../secret.dtg"] }, /outside/],
    [{ model: "-" }, /not a regular file/],
    [{ model: "m.csv", options: { execArgv: "x" } }, /has no "execArgv"/],
  ])("reads nothing outside its root, and takes only data: %j", async (run, message) => {
    const file = scratch();
    for (const folder of ["root", "elsewhere"]) mkdirSync(file(folder));
    file("root/m.csv", "from,to,time\na,a,1");
    for (const link of ["root/link.dtg", "root/m.labels.csv"]) symlinkSync(file("secret.dtg", "a -> a 1"), file(link));
    symlinkSync(file("elsewhere"), file("root/away"));
    const job = { protocol: 1, release: manifest.version, folders: ["", file()], run, hashes: [] };
    expect((await refusal(() => admit(job, realpathSync(file("root")), undefined))).message).toMatch(message);
  });

  it("needs a folder for its root", async () => {
    const queue = `redis://127.0.0.1:${await freePort()}`;
    const options = { queue, root: root("package.json"), signal: new AbortController().signal };
    expect((await refusal(() => serveQueue(options))).reason).toBe("this is not a folder");
  });

  it("says what to install if BullMQ is missing", async () => {
    const file = scratch();
    for (const part of [
      "package.json",
      "dist/cli.cjs",
      "dist/command.cjs",
      "node_modules/tinyglobby",
      "node_modules/fdir",
      "node_modules/picomatch",
    ])
      cpSync(root(part), file(part), { recursive: true });
    const { status, stderr } = spawnSync(
      process.execPath,
      [file("dist/cli.cjs"), "worker", "--queue", `redis://127.0.0.1:${await freePort()}`],
      { encoding: "utf8", env: {} },
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining("npm install bullmq ioredis")]);
  });
});
