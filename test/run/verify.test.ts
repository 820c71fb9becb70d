import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatReport, loadGraph, replay, verify } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { drifters, workers } from "../support/large.js";
import { KINDS, modelsWithQuestions, unlessRefused } from "../support/random-models.js";
import { schemaErrors } from "../support/schema.js";
import { CLI, dtg, refusal, root, scratch, startProgram, until } from "../support/tools.js";

const verdictsOf = ({ results }) => results.map(({ verdict }) => verdict);
/** A walk settles the first at once, and nothing the second. */
const EASY_AND_HARD = ["EF done == 50", "AG done <= 50"];
const flagsFor = (formulas) => formulas.flatMap((formula) => ["-f", formula]);

describe("verify", () => {
  it("gives the library the command's four exact results on Fischer's protocol", async () => {
    const { results } = await verify(root("datasets/fischer.xml"));
    expect(results.map(({ holds, exact }) => [holds, exact])).toEqual(Array(4).fill([true, true]));
  });

  it.each(Object.keys(KINDS))("gives what the whole graph gives on a random %s", async (kind) => {
    const outcomes = ({ results }) => results.map(({ verdict, value, exact }) => [verdict, value, exact]);
    let compared = 0;
    const property = fc.asyncProperty(modelsWithQuestions(KINDS[kind], 2), async ({ source, options, asked }) => {
      const whole = await unlessRefused(() => verify(source, asked, { ...options, method: "graph" }));
      if (!whole || whole.findings || verdictsOf(whole).includes("unknown")) return;
      expect(outcomes(await verify(source, asked, options))).toEqual(outcomes(whole));
      compared++;
    });
    await fc.assert(property, runs(20));
    expect(compared).toBeGreaterThan(3);
  });

  it("refuses a misspelt name before any search", async () => {
    const phases = [];
    const onProgress = ({ phase }) => phases.push(phase);
    const error = await refusal(() => verify(drifters(1e9), "AG a.plase < 9", { method: "graph", onProgress }));
    expect([error.reason, error.remedy, phases.includes("explore")]).toEqual([
      'unknown variable "a.plase"',
      'did you mean "a.place"?',
      false,
    ]);
  });

  it("passes to other methods what is too large for a graph", async () => {
    const formulas = ["AG<=3 a.place <= 4", "AG a.place > -70"];
    const settled = [];
    const report = await verify(drifters(1e9), formulas, {
      maxStates: 50_000,
      onResult: ({ name }) => settled.push(name),
    });
    expect([verdictsOf(report), settled.sort()]).toEqual([["holds", "fails"], formulas.toSorted()]);
    expect(report.findingsInPart).toBe(true);
    expect(formatReport(report, "text")).toMatch(/\d walks? took/);
  });

  it("goes on to the findings once its formulas hold", async () => {
    const source = drifters(70);
    const { findings, results } = await verify(source, "EF a.place == 1", { trace: true });
    expect(findings.map(({ kind }) => kind)).toEqual(["assertion"]);
    expect(verdictsOf({ results }).filter((verdict) => verdict !== "holds")).toEqual([]);
    const start = await loadGraph(source, { exploreFor: "true" });
    expect(replay(start, findings[0].trace)).toBeUndefined();
  });

  it("rejects when its own signal is aborted, and refuses a method or a limit that makes no sense", async () => {
    await expect(verify(drifters(1e9), [], { signal: AbortSignal.timeout(50) })).rejects.toThrow(/timeout/);
    expect((await refusal(() => verify(workers(1), [], { method: "guess" }))).reason).toBe('method cannot be "guess"');
    expect((await refusal(() => verify(workers(1), [], { timeLimit: 0 }))).reason).toBe("timeLimit cannot be 0");
  });
});

describe("a budget", () => {
  const model = () => scratch()("w.net", workers(50).text);

  it("of time ends with what is settled", () => {
    const { status, stdout } = dtg(["verify", model(), ...flagsFor(EASY_AND_HARD), "--time-limit", "8", "--json"]);
    const report = JSON.parse(stdout);
    expect([status, verdictsOf(report), report.endedBy]).toEqual([3, ["holds", "unknown"], "time-limit"]);
    expect([report.results[1].reason, schemaErrors("check", report)]).toEqual(["the time limit came first", []]);
  });

  it("is kept by dtg check too, which then knows nothing", () => {
    const { status, stdout } = dtg(["check", model(), "-f", "EF done == 50", "--time-limit", "0.3"]);
    expect([status, stdout]).toEqual([3, expect.stringMatching(/UNKNOWN[\s\S]*the time limit came first/)]);
  });

  it("of states makes dtg check point to dtg verify", () => {
    const { status, stderr } = dtg(["check", model(), "-f", "EF done == 50", "--max-states", "100"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("dtg verify may answer without the whole graph")]);
  });

  const hasScript = process.platform === "linux" && spawnSync("script", ["--version"]).status === 0;
  it.skipIf(!hasScript)("shows each verdict on a terminal as it is settled, and at Ctrl-C reports", async () => {
    const quoted = [process.execPath, CLI, "verify", model(), ...flagsFor(EASY_AND_HARD)].map((arg) => `'${arg}'`);
    const command = `stty rows 40 columns 120; exec ${quoted.join(" ")}`;
    const { child, output, ended } = startProgram("script", ["-qec", command, "/dev/null"], {
      env: { ...process.env, TERM: "xterm", NO_COLOR: "1" },
    });
    await until(() => /holds {2}EF done == 50\r\n[\s\S]*(?:exploring|walking)/.test(output.stdout));
    child.stdin.write("\x03");
    const { status, stdout } = await ended;
    expect(stdout).toMatch(/1 of 2 hold, 1 unknown[\s\S]*the run was interrupted first/);
    expect(status).toBe(130);
  });
});
