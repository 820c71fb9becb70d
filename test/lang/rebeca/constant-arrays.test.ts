import { describe, expect, it } from "vitest";
import { check, loadGraph, saveGraph } from "../../../src/index.js";
import { dtg, holds, load, refusal, scratch } from "../../support/tools.js";

const MODEL = `env int[3] COST = {2, 5, 3}; env boolean[2][2] LINKED = {{false, true}, {false, false}}; env int LAST = COST[2];
reactiveclass Worker(2) {
  statevars { int job; boolean busy; }
  Worker() { self.work(); }
  msgsrv work() { busy = true; delay(COST[job]); busy = false; job = (job + 1) % 3; self.work() after(1); }
}
main { Worker w():(); }`;
const run = (env = {}) => load(MODEL, { format: "rebeca", env });
const LONGEST = "AG(w.busy -> AF<=? !w.busy)";

describe("an env array", () => {
  it("can be read by a formula, in a snapshot too", async () => {
    const path = scratch()("m.dtgb");
    await saveGraph(await run(), path);
    for (const graph of [await run(), await loadGraph(path)]) {
      expect(holds(graph, "COST[1] == 5 && LINKED[0][1] && !LINKED[1][0] && AG COST[w.job] >= 2")).toBe(true);
      expect(holds(graph, "AG COST[w.job] < 5")).toBe(false);
      expect([1, 2].map((at) => holds(graph, `AG(w.busy -> AF<=(COST[${at}]) !w.busy)`))).toEqual([true, false]);
    }
  });

  it("has its elements set one by one", async () => {
    const graph = await run({ "COST[2]": 8, "LINKED[1][0]": true });
    expect(holds(graph, "COST[1] == 5 && LAST == 8 && LINKED[1][0]")).toBe(true);
    expect(check(graph, LONGEST).results[0].value).toBe(8);
    const { stdout } = dtg(["check", scratch()("m.rebeca", MODEL), "-D", "COST[0]=7", "-f", LONGEST, "--json"]);
    expect(JSON.parse(stdout).results[0].value).toBe(7);
  });

  it.each([
    [{ "COST[3]": 1 }, 'no constant "COST[3]"', "from COST[0] to COST[2]"],
    [{ COST: 1 }, "cannot be set as a whole", "from COST[0] to COST[2]"],
    [{ "COST[0]": true }, "cannot be set to true", "its type is int"],
    [{ "LAST[0]": 1 }, 'no constant "LAST[0]"', "a single value"],
    [{ "CAST[0]": 1 }, 'no constant "CAST"', "did you mean"],
  ])("refuses %j", async (env, reason, remedy) => {
    const error = await refusal(() => run(env));
    expect([error.reason, error.remedy]).toEqual([expect.stringContaining(reason), expect.stringContaining(remedy)]);
  });
});
