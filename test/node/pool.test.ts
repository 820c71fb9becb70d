import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { runSliced } from "../../src/base/work.js";
import { checking } from "../../src/check/check.js";
import { THIS_THREAD } from "../../src/check/passes/workspace.js";
import { hereAtFirst, poolRunner } from "../../src/check/run/pool-runner.js";
import { Sessions } from "../../src/check/run/session.js";
import { check, checkAsync, generate, loadGraph } from "../../src/index.js";
import { Pool } from "../../src/node/pool.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../support/arbitrary.js";
import { ENGINES, load, refusal, root, scratch, startDtg, until } from "../support/tools.js";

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
