import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { runSliced } from "../../src/base/work.js";
import { checking } from "../../src/check/check.js";
import { THIS_THREAD } from "../../src/check/passes/workspace.js";
import { hereAtFirst, poolRunner } from "../../src/check/run/pool-runner.js";
import { Sessions } from "../../src/check/run/session.js";
import { Draft } from "../../src/graph/draft.js";
import { check, checkAsync, generate, loadGraph, saveGraph } from "../../src/index.js";
import { Pool } from "../../src/node/pool.js";
import { variablesOf } from "../naive/export.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../support/arbitrary.js";
import { exportedStates, exportOf, render } from "../support/export.js";
import { contents, ENGINES, load, refusal, root, scratch, startDtg, until } from "../support/tools.js";

const SUITE = ["p0", "p1", "p2", "p3"].flatMap((p) => [
  `E(safe U<=9 goal && ${p})`,
  `EF>=9 (goal && ${p})`,
  `A(safe U<=9 ${p})`,
]);
const large = generate("actor", { states: 600_000 }).graph;

async function checkWith(runner, graph, suite, options = {}, budget = undefined) {
  const sessions = new Sessions(runner, budget);
  const report = await runSliced(checking(graph, suite, options, sessions));
  sessions.close();
  return report;
}

describe("workers", () => {
  it.each(ENGINES)("give the results of one thread on the %s engine", async (engine) => {
    const pool = new Pool(3, undefined);
    const property = fc.asyncProperty(
      graphs(),
      fc.array(formulas(anyBounds).map(formulaText), { minLength: 6 }),
      semantics,
      async (model, suite, given) => {
        const graph = await build(model, { engine });
        const options = { ...given, engine, count: true, trace: true };
        const asked = [...suite, "AG(p -> AF<=? q)"];
        expect(await checkWith(poolRunner(pool, 0), graph, asked, options)).toEqual(check(graph, asked, options));
      },
    );
    await fc.assert(property, runs(30)).finally(() => pool.close());
  });

  it("start for a large graph only, and report progress", async () => {
    const run = vi.spyOn(Pool.prototype, "run");
    await checkAsync(await load("a -> a 1"), "EF<=3 true");
    expect(run).not.toHaveBeenCalled();
    const onProgress = vi.fn();
    expect(await checkAsync(large, SUITE, { count: true, jobs: 2, onProgress })).toEqual(
      check(large, SUITE, { count: true }),
    );
    expect(run).toHaveBeenCalledTimes(12);
    expect(onProgress).toHaveBeenLastCalledWith({ phase: "check", done: 12, total: 12 });
    run.mockRestore();
  });

  it("wait, in the command, until passes on its own thread have cost what their start would", async () => {
    const passesSent = async (mostMs) => {
      const run = vi.fn(THIS_THREAD.run);
      const report = await checkWith(hereAtFirst({ width: 2, run }, mostMs), large, SUITE);
      expect(report).toEqual(check(large, SUITE));
      return run.mock.calls.length;
    };
    expect([await passesSent(Infinity), await passesSent(1e-9)]).toEqual([0, 11]);
  });

  it("take the longest pass first, and keep to the memory budget", async () => {
    const observe = async (budget) => {
      const seen = { order: [], running: 0, most: 0 };
      const run = async ({ pass }) => {
        seen.order.push(pass);
        seen.most = Math.max(seen.most, ++seen.running);
        await new Promise(setImmediate);
        seen.running--;
      };
      await checkWith({ width: 2, run }, large, ["EX p0", "EF<=1 p0", "EF>=1 p0"], {}, budget);
      return seen;
    };
    expect(await observe(1e9)).toMatchObject({ order: ["latest", "earliest", "existsNext"], most: 2 });
    expect((await observe(0)).most).toBe(1);
  });

  it("stop on an abort, and leave the graph usable", async () => {
    const controller = new AbortController();
    const checked = checkAsync(large, SUITE, {
      signal: controller.signal,
      onProgress: () => controller.abort(new Error("enough")),
    });
    await expect(checked).rejects.toThrow("enough");
    expect(check(large, "AG AF<=0 tick").results[0].holds).toBe(true);
    await expect(loadGraph(root("datasets/bridge.dtg"), { signal: controller.signal })).rejects.toThrow("enough");
  });

  it("pass on a refusal, and turn their death into an error", async () => {
    expect((await refusal(() => checkAsync(large, "EF=500 goal", { workLimit: 10 }))).code).toBe("limit");
    const dying = scratch()("dying.cjs", "module.exports = () => process.exit(3);");
    const pool = new Pool(2, undefined, () => dying);
    expect((await refusal(() => checkWith(poolRunner(pool), large, SUITE))).code).toBe("worker");
    await pool.close();
  });

  it("leave nothing that keeps the process alive", () => {
    const script = `import { checkAsync, generate } from "dtg-check";
      console.log((await checkAsync(generate("actor", { states: 6e5 }).graph, "AF tick")).results[0].holds);`;
    const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: root(),
      encoding: "utf8",
      timeout: 50_000,
    });
    expect([status, stdout.includes("true")]).toEqual([0, true]);
  });
});

describe("Ctrl-C", () => {
  it("stops a write, and leaves the old file as it was", async () => {
    const file = scratch();
    const { child, ended } = startDtg(["generate", "actor", "--states", "3e6", "-o", file("out.dtg", "old")]);
    await until(() => readdirSync(file()).length > 1);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
    expect([readdirSync(file()), readFileSync(file("out.dtg"), "utf8"), existsSync(file("out.tctl"))]).toEqual([
      ["out.dtg"],
      "old",
      false,
    ]);
  });
});

describe("reading in ranges", () => {
  const inOrder = (graph) => [
    Array.from({ length: graph.stateCount }, (_, state) => graph.stateName(state)),
    graph.propositions,
    [...graph.parts.edges.sources],
    contents(graph),
    variablesOf(graph),
    graph.warnings,
  ];

  /** Also says whether the parts were joined, rather than the file read again. */
  async function expectSame(path) {
    const absorb = vi.spyOn(Draft.prototype, "absorb");
    const split = await loadGraph(path, { jobs: 3, worthSplitting: 1 });
    const joined = absorb.mock.contexts.some((draft) => draft.states.names === split.parts.names());
    absorb.mockRestore();
    expect(inOrder(split)).toEqual(inOrder(await loadGraph(path, { jobs: 1 })));
    return joined;
  }

  it("gives the graph that one thread reads", async () => {
    const file = scratch();
    await saveGraph(generate("random", { states: 3000 }).graph, file("plain.dtg"));
    const lines = readFileSync(file("plain.dtg"), "utf8")
      .split("\n")
      .map((line, at) => (line.includes("->") ? `${line} "é${at % 300}"` : line));
    expect(await expectSame(file("m.dtg", lines.reverse().join("\r\n")))).toBe(true);
    for (const states of fc.sample(
      exportedStates.filter(({ length }) => length > 4),
      runs(4),
    )) {
      expect(await expectSame(file("m.statespace", render(exportOf(states))))).toBe(true);
    }
  });

  it("falls back when a range starts inside a comment, and for the line of an error", async () => {
    const file = scratch();
    const xml = render(exportOf(fc.sample(exportedStates, runs(1))[0]));
    const ghosts = '\n<state id="ghost" atomicpropositions=""/>'.repeat(2000);
    expect(await expectSame(file("m.statespace", xml.replace("</state>", `</state><!--${ghosts}\n-->`)))).toBe(false);
    const broken = file("m.dtg", `${"a -> b 1\n".repeat(999)}a -> b\n`);
    expect((await refusal(() => loadGraph(broken, { jobs: 3, worthSplitting: 1 }))).place.line).toBe(1000);
  });
});

describe("a series of bounds", () => {
  it("gives the verdicts of its formulas one by one", async () => {
    const bounds = fc.oneof(
      anyBounds,
      fc.constantFrom("<", "<=", ">=", ">").map((relation) => ({ relation, limit: "?" })),
    );
    const property = fc.asyncProperty(
      graphs(),
      formulas(bounds).map(formulaText),
      semantics,
      async (model, formula, options) => {
        const graph = await build(model);
        const series = Array.from({ length: 14 }, (_, limit) => formula.replaceAll("?", limit));
        expect(check(graph, series, options).results).toEqual(
          series.map((one) => check(graph, one, options).results[0]),
        );
      },
    );
    await fc.assert(property, runs(200));
  });

  it("takes a few passes, however long it is", async () => {
    const passes = [];
    const run = (job, workspace) => passes.push(job.pass) && THIS_THREAD.run(job, workspace);
    const series = Array.from({ length: 1000 }, (_, limit) => `AG(!goal && EF goal -> AF<=${limit} goal)`);
    const { results } = await checkWith({ width: 1, run }, generate("chain", { states: 300 }).graph, series);
    expect([results.findIndex((result) => result.holds), passes.length < 10]).toEqual([596, true]);
  });
});
