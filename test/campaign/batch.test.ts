import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Gate } from "../../src/campaign/gate.js";
import { readJournal } from "../../src/campaign/journal.js";
import { campaignCsv, campaignText } from "../../src/campaign/report/text.js";
import { OPTION_TYPES } from "../../src/campaign/run.js";
import { runCampaign } from "../../src/index.js";
import { browserPath, openPage } from "../support/browser.js";
import { campaignFolder, journalKeys, SLOW_MODEL, slowRun, withoutTimings } from "../support/campaign.js";
import { schemaErrors } from "../support/schema.js";
import { CLI, dtg, refusal, root, scratch, startDtg, until } from "../support/tools.js";

const CROSSING = { model: "crossing.dtg", suites: ["crossing.tctl"] };
const BRIDGE = { model: "bridge.dtg", formulas: ["fast: EF<60 safe"] };
const batch = (file, ...flags) => dtg(["batch", file("c.json"), "--json", ...flags]);

describe("a campaign", () => {
  it("in datasets follows the schema and goes as expected", () => {
    const file = campaignFolder([]);
    expect(schemaErrors("campaign", JSON.parse(readFileSync(file("campaign.json"), "utf8")))).toEqual([]);
    const schema = JSON.parse(readFileSync(root("docs/schemas/campaign.json"), "utf8"));
    expect(Object.keys(schema.properties.runs.items.properties.options.properties)).toEqual(Object.keys(OPTION_TYPES));
    expect(dtg(["batch", file("campaign.json")])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/losses=2 timeout=12 .*slowest = 30\n[\s\S]*21 runs: 21 as expected/),
    });
  });

  it("gives the JSON of dtg check for each run, in its order, and starts with the largest", () => {
    const file = campaignFolder([CROSSING, { generator: { family: "chain", states: [10, 1000] } }]);
    const { status, stdout, stderr } = batch(file, "--jobs", "1");
    const { runs } = withoutTimings(stdout);
    expect([status, runs.map((run) => run.name)]).toEqual([
      0,
      ["crossing.dtg", "chain states=10", "chain states=1000"],
    ]);
    expect(runs[0]).toMatchObject(withoutTimings(dtg(["check", "crossing.dtg", "crossing.tctl", "--json"]).stdout));
    expect(stderr).toMatch(/^\[1\/3\] ok: chain states=1000\n/);
  });

  it.each([
    [undefined, 1],
    [false, 0],
    [{ fast: false }, 0],
    ["any", 0],
    [{ fest: false }, 2],
  ])("with expect %j exits with %i", (expected, status) => {
    expect(batch(campaignFolder([{ ...BRIDGE, expect: expected }])).status).toBe(status);
  });

  it("records a run that fails, hangs or exhausts memory, and goes on", () => {
    const file = campaignFolder([
      { model: "absent*.dtg", formulas: ["true"] },
      { model: "bridge.dtg", formulas: ["EF sfe"] },
      { ...slowRun("hangs", 1e6), timeLimit: 0.5 },
      { generator: { family: "actor", states: 2e7 }, memoryLimit: 150 },
      CROSSING,
    ]);
    file("slow.rebeca", SLOW_MODEL);
    const { status, stdout } = batch(file);
    const errors = [/no such file/, /unknown proposition "sfe"/, /time limit of 0.5 s/, /memory limit of 150 MB/].map(
      (pattern) => ({ error: expect.stringMatching(pattern) }),
    );
    expect([status, JSON.parse(stdout).runs]).toMatchObject([2, [...errors, { asExpected: true }]]);
  });

  it.each([
    [[{ ...CROSSING, suite: [] }], /run 1: a run has no "suite"/],
    [[CROSSING, { ...CROSSING, options: { fold: "yes" } }], /run 2: fold cannot be "yes"/],
    [[{ formulas: ["true"] }], /model is missing/],
    [
      [{ ...CROSSING, env: Object.fromEntries([..."abcdefghijklmnopqrstuvwxyz"].map((name) => [name, [1, 2]])) }],
      /too many runs/,
    ],
    [[], /no run/],
  ])("with a slip in it is refused whole: %#", async (runs, message) => {
    expect((await refusal(() => runCampaign(campaignFolder(runs)("c.json")))).message).toMatch(message);
  });

  it.each([
    ['{"runs": [\n{"formulas": ["p",]}\n]}', 2, 19, "Unexpected token ']'"],
    ['{"runs": [\n\n// a note\n]}', 3, 1, "Unexpected token '/'"],
    ['{"runs": []\n"name": 1}', 2, 1, "after property value"],
  ])("that is not JSON is refused at the place of the fault: %#", async (text, line, column, ending) => {
    const { place, reason } = await refusal(() => runCampaign(scratch()("c.json", text)));
    expect([place.line, place.column, reason.slice(-ending.length)]).toEqual([line, column, ending]);
  });

  it("warns of what a generator ignores", async () => {
    const options = { init: "s3", engine: "js", count: true };
    const file = campaignFolder([{ generator: { family: "chain", states: [9, 10] }, options, env: { n: 1 } }]);
    expect((await runCampaign(file("c.json"), { merge: [] })).warnings).toEqual([
      expect.stringContaining('"init" has no effect'),
      expect.stringContaining('"env" has no effect'),
    ]);
  });

  it.skipIf(process.platform === "win32").each(["-", "/dev/fd/0"])("from %s lies in the working folder", (path) => {
    const file = campaignFolder([]);
    file("c.json", Buffer.from(JSON.stringify({ runs: [{ ...CROSSING, name: "caf\xe9" }] }), "latin1"));
    const command = ["-c", 'cat c.json | "$@"', "sh", process.execPath, CLI, "batch", path];
    const { status, stderr } = spawnSync("sh", command, { cwd: file(), encoding: "utf8" });
    expect([status, stderr, existsSync(file("campaign.journal"))]).toEqual([
      0,
      expect.stringContaining("read as windows-1252"),
      true,
    ]);
  });

  it("keeps within the cores and the memory", async () => {
    const most = async (cores, sizes) => {
      const [gate, seen] = [new Gate(cores, 100), { now: 0, most: 0 }];
      const work = async () => {
        seen.most = Math.max(seen.most, ++seen.now);
        await new Promise(setImmediate);
        seen.now--;
      };
      await Promise.all(sizes.map((bytes) => gate.through(bytes, work)));
      return seen.most;
    };
    expect([await most(2, [1, 1, 1]), await most(9, [40, 40, 40]), await most(9, [500, 60, 60])]).toEqual([2, 2, 1]);
  });
});

describe("the journal", () => {
  it.each(["SIGKILL", "SIGINT"])(
    "lets a campaign ended by %s resume, to the results of one left alone",
    async (signal) => {
      const file = campaignFolder([slowRun("first", 100), slowRun("second", 300), CROSSING, BRIDGE]);
      file("slow.rebeca", SLOW_MODEL);
      const { child, ended } = startDtg(["batch", file("c.json"), "--jobs", "1"]);
      await until(() => journalKeys(file("c.journal")).length > 0);
      child.kill(signal);
      expect([(await ended).signal, journalKeys(file("c.journal")).length]).toEqual([signal, 1]);
      appendFileSync(file("c.journal"), '\n{"key":"torn');
      const resumed = batch(file);
      expect([resumed.stderr.match(/^\[/gm).length, journalKeys(file("c.journal")).length]).toEqual([3, 4]);
      expect(withoutTimings(resumed.stdout)).toEqual(withoutTimings(batch(file, "--journal", file("other")).stdout));
    },
  );

  it("repeats only the runs whose inputs changed, a file of labels included", () => {
    const file = campaignFolder([CROSSING, BRIDGE, { model: "m.csv", formulas: ["p"] }]);
    file("m.csv", "from,to,time\na,a,1");
    file("m.labels.csv", "state,p\na,1");
    const repeated = (...flags) =>
      [...batch(file, ...flags).stderr.matchAll(/^\[.*: (.*)/gm)].map((match) => match[1]).sort();
    expect([repeated().length, repeated()]).toEqual([3, []]);
    appendFileSync(file("crossing.tctl"), "EF up\n");
    file("m.labels.csv", "state,p\na,0");
    expect([repeated(), repeated("--restart").length]).toEqual([["crossing.dtg", "m.csv"], 3]);
  });

  it("of each shard merges into the whole", () => {
    const file = campaignFolder([CROSSING, BRIDGE, BRIDGE]);
    expect([1, 2].map((shard) => JSON.parse(batch(file, "--shard", `${shard}/2`).stdout).runs.length)).toEqual([2, 1]);
    expect(batch(file, "--merge", file("c.1-of-2.journal"))).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("none of the journals"),
    });
    const merged = batch(file, "--merge", file("c.1-of-2.journal"), file("c.2-of-2.journal"));
    expect([merged.status, merged.stderr, withoutTimings(merged.stdout)]).toEqual([
      1,
      "",
      withoutTimings(batch(file, "--journal", file("other")).stdout),
    ]);
  });

  it("of an earlier release is merged with a warning, and its runs are repeated on resuming", () => {
    const file = campaignFolder([{ model: "one.dtg", formulas: ["AG(!p | p)"] }]);
    file("one.dtg", "state a p\na -> a 1\n");
    const journal = file("old.journal", readFileSync(root("test/fixtures/release-0.1.0.journal")));
    const [merged, resumed] = [
      ["--merge", journal],
      ["--journal", journal],
    ].map((flags) => JSON.parse(batch(file, ...flags).stdout));
    expect([merged.runs[0].results[0].holds, merged.warnings]).toEqual([
      false,
      [expect.stringMatching(/earlier release/)],
    ]);
    expect(resumed.runs[0].results[0].holds).toBe(true);
  });

  it("of version 1 opens, and another file is never taken for one", async () => {
    expect([...(await readJournal(root("test/fixtures/version-1.journal"))).values()]).toMatchObject([
      { results: [{ value: 60 }] },
      { code: "name" },
    ]);
    const file = campaignFolder([BRIDGE]);
    expect(batch(file, "--journal", file("bridge.dtg"))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/not a journal/),
    });
  });
});

describe("a campaign's reports", () => {
  const reports = () => {
    const hostile = { ...BRIDGE, name: "=cmd|<script>alert(1)</script>" };
    const file = campaignFolder([
      hostile,
      { generator: { family: "chain", states: [900, 10_000] } },
      { model: "absent.dtg" },
    ]);
    batch(file, "--csv", file("r.csv"), "--junit", file("r.xml"), "--html", file("r.html"));
    return file;
  };

  it("are CSV that a spreadsheet will not run, and JUnit", () => {
    const file = reports();
    expect(readFileSync(file("r.csv"), "utf8").split("\r\n")[1]).toMatch(
      /^"'=cmd\|<script>alert\(1\)<\/script>",unexpected,26,.*,fast,EF<60 safe,false,false,,$/,
    );
    expect(readFileSync(file("r.xml"), "utf8")).toContain('<testsuites name="dtg" tests="10" failures="1" errors="1">');
  });

  it("say what was expected, what is not certain, and what to do about an error", async () => {
    const cut = { model: "retry.rebeca", options: { onTheFly: true, maxStates: 3 } };
    const file = campaignFolder([
      { ...BRIDGE, formulas: [...BRIDGE.formulas, "slow: EF safe // \u2028"], expect: false },
      { ...cut, formulas: ["live: AG !deadlock"] },
      cut,
      { model: "strict.xta", formulas: ["soon: EF<=1 P.b"] },
      { ...BRIDGE, formulas: ["sfe"] },
    ]);
    file("strict.xta", "process P() { clock x; state a, b; init a; trans a -> b { guard x > 1; }; } system P;");
    const report = await runCampaign(file("c.json"), { jobs: 1 });
    expect([...campaignText(report, (_, text) => text)].map((line) => line.trim().split("  ").at(-1))).toEqual([
      "1 of 2 hold; slow holds unexpectedly; fast fails as expected",
      "0 of 1 hold, 1 unknown; live is unknown",
      "no finding so far",
      "0 of 1 hold, 1 in integer time only; soon fails",
      expect.stringMatching(/"sfe"; did you mean "safe"\?$/),
      "5 runs: 0 as expected, 2 not, 2 unknown, 1 error",
    ]);
    expect([...campaignCsv(report)].slice(0, 6).map((line) => line.trim().split(",").slice(12).join())).toEqual([
      "message",
      "",
      "",
      "unknown",
      "no finding so far",
      "in integer time only",
    ]);
  });

  it.skipIf(!browserPath)("have a sortable table and a plot", async () => {
    const { page, incidents } = await openPage(reports()("r.html"));
    const states = () => page.locator(".runs td:nth-child(4)").allTextContents();
    await page.getByRole("button", { name: "States" }).click();
    expect(await states()).toEqual(["", "26", "900", "10,000"]);
    await page.getByRole("button", { name: "States" }).click();
    expect([
      (await states())[0],
      await page.locator("circle").count(),
      await page.locator("script").count(),
      incidents,
    ]).toEqual(["10,000", 3, 1, []]);
  });
});
