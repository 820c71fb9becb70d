// One formula, whose one pass two threads share.
import { host } from "../../src/base/host.js";
import { runSliced } from "../../src/base/work.js";
import { checking } from "../../src/check/check.js";
import type { Runner } from "../../src/check/passes/workspace.js";
import { type PASS_TASKS, poolRunner } from "../../src/check/run/pool-runner.js";
import { Sessions } from "../../src/check/run/session.js";
import type { Graph } from "../../src/graph/graph.js";
import { type CheckReport, checkAsync } from "../../src/index.js";
import { SUBJECTS } from "../graphs.js";
import { type Bench, trial, verifiedRace } from "../harness.js";
import { TimedUntil } from "../passes.js";

const TRIES = 7;
const TARGETS: Record<string, number | undefined> = { "yarn-4": 1.5, "ticket-8": undefined, random: 1.5 };

async function checkOn(runner: Runner, graph: Graph, formula: string): Promise<CheckReport> {
  const sessions = new Sessions(runner);
  const report = await runSliced(checking(graph, formula, { sat: true }, sessions));
  sessions.close();
  return report;
}

export async function threads(bench: Bench): Promise<void> {
  for (const { name, goal, load } of SUBJECTS.filter(({ name }) => name in TARGETS)) {
    const graph = await load(bench);
    if (!graph) continue;
    const until = new TimedUntil(graph, { operator: "E<=", hold: "true", goal });
    const pools = [1, 2].map((size) => host.openPool<typeof PASS_TASKS>(size));
    const calls = [
      ...pools.map((pool) => () => checkOn(poolRunner(pool), graph, until.formula)),
      ...[1, 2].map((jobs) => () => checkAsync(graph, until.formula, { jobs, sat: true })),
    ];
    const times = await verifiedRace(TRIES, ...calls.map((call) => trial(call, (report) => until.verify(report))));
    for (const pool of pools) await pool?.close();
    const timesAsFast = TARGETS[name];
    const common = { against: "one thread", target: timesAsFast ? { timesAsFast } : undefined };
    bench.add({ what: `\`E U<=c\` on two running threads, ${name}`, ours: times[1], theirs: times[0], ...common });
    bench.add({ what: "the same with starting and ending the threads", ours: times[3], theirs: times[2], ...common });
  }
}
