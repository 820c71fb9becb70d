// What a campaign does when its files, its processes or its machine let it down.
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { asDtgError } from "../../src/base/errors.js";
import { requireMemory } from "../../src/base/limits.js";
import { errorOutcome } from "../../src/campaign/outcome.js";
import { runCampaign } from "../../src/index.js";
import { onPath } from "../support/browser.js";
import {
  campaignFolder,
  childrenOf,
  journalKeys,
  SLOW_MODEL,
  slowRun,
  tinyRuns,
  WITH_P,
  WITHOUT_P,
} from "../support/campaign.js";
import { CLI, dtg, refusal, root, startDtg, until } from "../support/tools.js";

const isLinux = process.platform === "linux" && onPath("setsid") && onPath("pgrep");
const record = (path, key, outcome) => appendFileSync(path, `\n${JSON.stringify({ key, outcome })}`);

/** The report, and how many runs it took. */
async function resume(file, options = {}) {
  const onRun = vi.fn();
  return { ...(await runCampaign(file("c.json"), { ...options, onRun })), executed: onRun.mock.calls.length };
}

/** Runs this code in each run's process, before ours. */
function inChildren(file, code) {
  const script = file(
    "preload.cjs",
    `if (/child\\.cjs$/.test(process.argv[1]) && require("node:worker_threads").isMainThread) { const fs = require("node:fs"); ${code} }`,
  );
  vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(script)}`);
}

afterEach(() => vi.unstubAllEnvs());

describe("a result belongs to the bytes that were checked", () => {
  it("when a model is edited before its turn, and the edit is undone later", async () => {
    const file = campaignFolder([...tinyRuns(1), { model: "m.dtg", formulas: ["p"] }]);
    file("m.dtg", WITH_P);
    const { runs } = await runCampaign(file("c.json"), { jobs: 1, onRun: () => file("m.dtg", WITHOUT_P) });
    expect(runs[1].error).toMatch(/"m.dtg" has changed/);
    file("m.dtg", WITH_P);
    expect(await resume(file)).toMatchObject({ executed: 1, runs: [{}, { results: [{ holds: true }] }] });
  });

  it.each([
    ["edited", `fs.copyFileSync(to, at("a.dtg"))`],
    ["swapped by its link", `fs.rmSync(at("m.dtg")), fs.symlinkSync(to, at("m.dtg"))`],
  ])("when it is %s and put back while the run lasts", async (_, change) => {
    const file = campaignFolder([{ model: "m.dtg", formulas: ["p"] }]);
    symlinkSync(file("a.dtg", WITH_P), file("m.dtg"));
    file("right.dtg", WITH_P);
    file("wrong.dtg", WITHOUT_P);
    inChildren(
      file,
      `const at = (name) => __dirname + "/" + name, set = (to) => (${change}), { write } = process.stdout;
      set(at("wrong.dtg"));
      process.stdout.write = (...data) => {
        process.stdout.write = write;
        set(at(fs.readlinkSync(at("m.dtg")).endsWith("a.dtg") ? "right.dtg" : "a.dtg"));
        return process.stdout.write(...data);
      };`,
    );
    expect((await resume(file)).runs).toMatchObject([{ results: [{ holds: true }] }]);
  });

  it("when its path leads up from a link", async () => {
    const file = campaignFolder([{ model: "link/../m.dtg", formulas: ["p"] }]);
    mkdirSync(file("far/deep"), { recursive: true });
    symlinkSync(file("far/deep"), file("link"));
    for (const name of ["m.dtg", "far/m.dtg"]) file(name, WITH_P);
    await resume(file);
    file("far/m.dtg", WITHOUT_P);
    expect((await resume(file)).runs).toMatchObject([{ results: [{ holds: false }] }]);
  });
});

describe("the processes of runs", () => {
  it.skipIf(!isLinux)("are fewer when no more can start, and nobody else is signalled", () => {
    const file = campaignFolder(tinyRuns(12));
    // In a session of its own, since the fault that this guards against kills the whole process group.
    const script = '(ulimit -n 30; exec "$@"); echo "the shell lives: $?"';
    const command = [process.execPath, CLI, "batch", file("c.json"), "--jobs", "8"];
    const { stdout } = spawnSync("setsid", ["--wait", "sh", "-c", script, "sh", ...command], { encoding: "utf8" });
    expect(stdout).toMatch(/12 as expected.*\nthe shell lives: 0/);
  });

  it.skipIf(!isLinux)("give an error that passes when none can start", () => {
    const file = campaignFolder(tinyRuns(2));
    const broken = file("broken.cjs", 'process.execPath = __dirname + "/absent";');
    const command = ["--wait", process.execPath, "--require", broken, CLI, "batch", file("c.json")];
    expect(spawnSync("setsid", command, { encoding: "utf8" }).stdout).toMatch(/could not start.*ENOENT[\s\S]*2 errors/);
    expect(dtg(["batch", file("c.json")]).status).toBe(0);
  });

  it("serve many runs, each within its own limits", async () => {
    const hog = { generator: { family: "actor", states: 2e7 }, memoryLimit: 150 };
    const limited = tinyRuns(30).map((run) => ({ ...run, timeLimit: 60, memoryLimit: 150 }));
    const file = campaignFolder([hog, { ...slowRun("hangs", 1e6), timeLimit: 0.3 }, ...limited]);
    file("slow.rebeca", SLOW_MODEL);
    inChildren(file, 'fs.appendFileSync(__dirname + "/starts", "x");');
    const { runs } = await resume(file, { jobs: 1 });
    expect(runs.map((run) => run.error ?? run.asExpected)).toEqual([
      "the memory limit of 150 MB was reached",
      "the time limit of 0.3 s was reached",
      ...limited.map(() => true),
    ]);
    expect(readFileSync(file("starts")).length).toBeLessThan(6);
  });

  it("do not charge a run for the memory that an earlier one left", async () => {
    const file = campaignFolder(tinyRuns(2).map((run) => ({ ...run, memoryLimit: 300 })));
    inChildren(
      file,
      `const { write } = process.stdout;
      process.stdout.write = (...data) => ((globalThis.left = Buffer.alloc(3e8, 1)), write.apply(process.stdout, data));`,
    );
    expect((await resume(file, { jobs: 1 })).runs).toMatchObject([{ asExpected: true }, { asExpected: true }]);
  });

  it("refuse a result that is too large for the journal", async () => {
    const huge = { generator: { family: "chain", states: 500_000 }, formulas: ["true"], options: { sat: true } };
    const { runs } = await resume(campaignFolder([huge, ...tinyRuns(1)]), { jobs: 1 });
    expect(runs).toMatchObject([{ error: "the result is larger than 5 MB" }, { asExpected: true }]);
  });

  it("leave their last words when they die, and are tried again on resuming", async () => {
    const file = campaignFolder(tinyRuns(2));
    inChildren(
      file,
      `if (!fs.existsSync(__dirname + "/died")) {
        fs.writeFileSync(__dirname + "/died", "");
        fs.writeSync(2, "\\n#\\n# Fatal error: the node is draining\\n 1: 0xabc frame\\n");
        process.kill(process.pid, "SIGKILL");
      }`,
    );
    expect((await resume(file, { jobs: 1 })).runs).toMatchObject([
      {
        error: "the run's process died (SIGKILL): Fatal error: the node is draining",
        stderr: expect.stringContaining("0xabc"),
      },
      { asExpected: true },
    ]);
    expect(await resume(file)).toMatchObject({ executed: 1, runs: [{ asExpected: true }, {}] });
  });

  it.skipIf(!isLinux)("end with their parent", async () => {
    const file = campaignFolder([slowRun("endless", 1e6)]);
    file("slow.rebeca", SLOW_MODEL);
    const { child } = startDtg(["batch", file("c.json")]);
    await until(() => childrenOf(child.pid).length > 0);
    const [orphan] = childrenOf(child.pid);
    child.kill("SIGKILL");
    await until(() => !/^[RSD]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(orphan)]).stdout.toString()));
  });

  it.each([
    [
      "ESRCH",
      [
        [7, 0],
        [8, "SIGKILL"],
      ],
    ],
    ["EPERM", [[7, 0]]],
  ])("ask after a parent whose number stays, as on Windows, and get %s", async (code, calls) => {
    const { WATCHDOG } = await import("../../src/campaign/watchdog.js");
    const kill = vi.fn((pid) => {
      if (pid === 7) throw Object.assign(new Error(code), { code });
    });
    const workerData = { parent: 7, limit: [Infinity] };
    const system = { pid: 8, ppid: 7, kill, memoryUsage: { rss: () => 1 } };
    new Function("require", "process", "setInterval", WATCHDOG)(
      () => ({ workerData }),
      system,
      (tick) => tick(),
    );
    expect(kill.mock.calls).toEqual(calls);
  });
});

describe("an error in the journal", () => {
  const TIME_LIMIT = { error: "the time limit of 1 s was reached", code: "limit" };

  it("is tried again if its cause may have passed, and only then", async () => {
    const passing = [
      errorOutcome(await refusal(() => requireMemory(2 ** 60, "a graph"))),
      errorOutcome(asDtgError(new RangeError("Array buffer allocation failed"))),
      { error: "the run's process died (SIGKILL), most likely for lack of memory", code: "limit" },
      { error: "m.dtg: EIO: i/o error, read", code: "io" },
    ];
    const lasting = [
      TIME_LIMIT,
      { error: "the memory limit of 9 MB was reached", code: "limit" },
      { error: "out of memory", code: "name" },
    ];
    const file = campaignFolder(tinyRuns(7));
    await resume(file, { jobs: 1 });
    const keys = journalKeys(file("c.journal"));
    for (const [index, error] of [...passing, ...lasting].entries()) record(file("c.journal"), keys[index], error);
    expect((await resume(file)).runs).toMatchObject([...passing.map(() => ({ asExpected: true })), ...lasting]);
  });

  it("loses to a success in a merge, whichever comes first", async () => {
    const file = campaignFolder(tinyRuns(1));
    await resume(file, { journal: file("good") });
    record(file("bad", '{"dtgJournal":1}'), journalKeys(file("good"))[0], TIME_LIMIT);
    const merged = async (journal, ...others) =>
      (await resume(file, { journal: file(journal), merge: others.map((name) => file(name)) })).runs[0];
    expect(await merged("one", "bad")).toMatchObject(TIME_LIMIT);
    expect([
      await merged("one", "good"),
      await merged("two", "bad", "good"),
      await merged("three", "good", "bad"),
    ]).toMatchObject(Array(3).fill({ asExpected: true }));
  });
});

describe("a journal", () => {
  it("gets past a torn header, but never overwrites another file", async () => {
    const file = campaignFolder(tinyRuns(1));
    for (const torn of ['{"dtgJou', "\0".repeat(16)]) {
      file("c.journal", torn);
      expect((await resume(file, { restart: true })).executed).toBe(1);
    }
    file("c.journal", readFileSync(file("c.journal"), "utf8").replace('rnal":1}', ""));
    expect((await refusal(() => resume(file))).remedy).toMatch(/--restart/);
    expect([(await resume(file, { restart: true })).executed, (await resume(file)).executed]).toEqual([1, 0]);
    for (const other of ['{\n  "runs": []\n}', '{"dtgJournal":2}', "\nnotes"]) {
      expect((await refusal(() => resume(file, { restart: true, journal: file("other", other) }))).reason).toMatch(
        other.includes("dtgJournal") ? "is of version 2" : "is not a journal",
      );
      expect([readFileSync(file("other"), "utf8"), existsSync(file("other.lock"))]).toEqual([other, false]);
    }
  });

  it("of version 1 is added to, and keeps what it had", async () => {
    const [file, old] = [campaignFolder(tinyRuns(1)), readFileSync(root("test/fixtures/version-1.journal"), "utf8")];
    file("c.journal", old);
    expect([(await resume(file)).executed, (await resume(file)).executed]).toEqual([1, 0]);
    expect(readFileSync(file("c.journal"), "utf8").startsWith(old)).toBe(true);
  });

  it("has one writer, for whom a second waits", async () => {
    const [file, onNote] = [campaignFolder(tinyRuns(6)), vi.fn()];
    const reports = await Promise.all([resume(file, { onNote }), resume(file, { onNote })]);
    expect([reports.map(({ executed }) => executed).sort(), journalKeys(file("c.journal")).length]).toEqual([
      [0, 6],
      6,
    ]);
    expect(onNote).toHaveBeenCalledWith(expect.stringMatching(/waiting for process \d+/));
  });

  it("passes from a silent writer on another machine, who then may not write", async () => {
    const { Lock } = await import("../../src/campaign/lock.js");
    const file = campaignFolder(tinyRuns(3));
    const start = performance.now();
    const lock = await Lock.take(file("x.lock", '{"pid":1,"host":"elsewhere"}'), {}, 300);
    expect([performance.now() - start >= 300, lock.isHeld()]).toEqual([true, true]);
    lock.release();
    const usurp = () => {
      rmSync(file("c.journal.lock"));
      file("c.journal.lock", "{}");
    };
    expect((await refusal(() => runCampaign(file("c.json"), { jobs: 1, onRun: usurp }))).message).toMatch(/taken over/);
    expect([journalKeys(file("c.journal")).length, existsSync(file("c.journal.lock"))]).toEqual([1, true]);
  });
});

describe("dtg batch", () => {
  it("takes an empty DTG_QUEUE for none", () => {
    const options = { env: { ...process.env, DTG_QUEUE: "" } };
    expect(dtg(["batch", campaignFolder(tinyRuns(1))("c.json")], options).status).toBe(0);
    expect(dtg(["worker"], options).stderr).toMatch(/--queue <url>' not specified/);
  });

  it.each([
    ["--html", "absent/r.html", /no such file or folder/],
    ["--csv", "", /this is a folder/],
    ["--junit", "c.json/r.xml", /not a folder/],
  ])("refuses a bad %s before any run", (flag, path, message) => {
    const file = campaignFolder(tinyRuns(1));
    const { status, stderr } = dtg(["batch", file("c.json"), flag, file(path)]);
    expect([status, stderr, existsSync(file("c.journal"))]).toEqual([2, expect.stringMatching(message), false]);
  });

  it("warns of a campaign in a legacy encoding, and reads it in the one that is named", () => {
    const file = campaignFolder([]);
    const input = Buffer.from(JSON.stringify({ runs: [{ ...tinyRuns(1)[0], name: "\xec\xee\xf1\xf2" }] }), "latin1");
    const warning = /warning: .*: the text is not UTF-8, and was read as windows-1252/;
    expect(dtg(["batch", file("c.json", input)]).stderr).toMatch(warning);
    const { stdout, stderr } = dtg(["batch", file("c.json"), "--encoding", "windows-1251"]);
    expect([stdout.includes("мост"), stderr.includes("warning")]).toEqual([true, false]);
  });
});
