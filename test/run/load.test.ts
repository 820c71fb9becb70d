import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runNow } from "../../src/base/work.js";
import { countReachable } from "../../src/check/reachable.js";
import { graphOf } from "../../src/graph/graph.js";
import { DtgBuilder, describe as describeGraph, loadGraph, parseFormula } from "../../src/index.js";
import { build, graphs, runs } from "../support/arbitrary.js";
import { runCheck } from "../support/run.js";
import { dtg, root, scratch } from "../support/tools.js";

const warned = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("a check", () => {
  it("warns when half of the states or more cannot be reached", async () => {
    const file = scratch();
    const warnings = async (options) =>
      (await runCheck(file("m.dtg", "state c p\na -> b 1\nb -> c 1\nc -> c 1"), [parseFormula("p")], options)).warnings;
    expect(await warnings({})).toEqual(warned(/only 1 of the 3 states can be reached from the initial state "c"/));
    expect(await warnings({ init: "b" })).toEqual([]);
  });

  it("counts the reachable states as a forward search does, with any number of sweeps", async () => {
    const property = fc.asyncProperty(graphs(), fc.nat(3), async (model, sweeps) => {
      const graph = await build(model);
      expect(runNow(countReachable(graphOf(graph), Infinity, sweeps))).toBe(describeGraph(graph).reachable);
    });
    await fc.assert(property, runs(200));
    const builder = new DtgBuilder();
    for (let state = 0; state < 70_000; state++) builder.transition(state + 1, state, 1);
    expect(runNow(countReachable(graphOf(builder.initial(69_000).build()), Infinity))).toBe(69_001);
  });

  it("keeps a model's warnings when it stops at a finding", async () => {
    const source = Buffer.from("// caf\xe9\nreactiveclass A(1) { A() {} } main { A a():(); }", "latin1");
    const { findings, warnings } = await runCheck(scratch()("m.rebeca", source), [], {});
    expect([findings.length, warnings]).toEqual([1, warned(/windows-1252/, /stopped at this finding/)]);
  });

  it("takes a Rebeca model from standard input as from its path", () => {
    const report = ({ status, stdout }) => [status, { ...JSON.parse(stdout), timings: 0 }];
    const input = readFileSync(root("datasets/pump.rebeca"));
    expect(report(dtg(["check", "-", "--json"], { input }))).toEqual(report(dtg(["check", "pump.rebeca", "--json"])));
    expect(dtg(["check", "-"], { input: "a -> a 1" }).stderr).toMatch(/no formula/);
  });
});

describe("an abort", () => {
  const start = "a -> b 1\n".repeat(20_000);

  it.each([
    ["before its first byte", ""],
    ["in the middle", start],
    ["in the middle of gzip", gzipSync(start, { level: 0 }).subarray(0, -99)],
  ])("ends the reading of a stream that has stalled %s", async (_, sent) => {
    const stream = new PassThrough();
    stream.write(sent);
    const signal = AbortSignal.timeout(30);
    expect(await loadGraph(stream, { signal }).catch((error) => error)).toBe(signal.reason);
  });

  it("ends the reading of a stream that never pauses", async () => {
    async function* endless() {
      for (yield start; ; ) yield "# more\n".repeat(999);
    }
    await expect(loadGraph(endless(), { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/);
  });
});
