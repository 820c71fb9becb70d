import { requireWhole } from "../base/errors.js";
import { host } from "../base/host.js";
import { jobCount, type ParallelOptions } from "../base/jobs.js";
import { type Control, runSliced } from "../base/work.js";
import type { Dtg } from "../graph/dtg.js";
import { graphOf } from "../graph/graph.js";
import type { Formulas } from "../logic/parse.js";
import { checking } from "./check.js";
import type { CheckOptions } from "./options.js";
import type { Runner } from "./passes/workspace.js";
import type { CheckReport } from "./results.js";
import { type PASS_TASKS, poolRunner, WORTH_A_WORKER } from "./run/pool-runner.js";
import { Sessions } from "./run/session.js";

export interface AsyncCheckOptions extends CheckOptions, ParallelOptions, Control {
  /** Passes run side by side only while their arrays fit this many bytes. The default is half the free memory. */
  readonly memoryBudget?: number;
}

/** Like `check`, but a large graph's passes run on worker threads, side by side where they are independent. */
export function checkAsync<State>(
  graph: Dtg<State>,
  formulas: Formulas,
  options: AsyncCheckOptions = {},
): Promise<CheckReport<State>> {
  return checkOnThreads(graph, formulas, options, (runner) => runner);
}

/** `adapt` may keep some passes from the workers. */
export async function checkOnThreads<State>(
  graph: Dtg<State>,
  formulas: Formulas,
  options: AsyncCheckOptions,
  adapt: (runner: Runner) => Runner,
): Promise<CheckReport<State>> {
  requireWhole("memoryBudget", options.memoryBudget, 0);
  const [jobs, { stateCount, transitionCount }] = [jobCount(options), graphOf(graph)];
  // Even asking for threads takes longer than a small check.
  const isLarge = stateCount + transitionCount >= WORTH_A_WORKER;
  const pool = isLarge ? host.openPool<typeof PASS_TASKS>(jobs, { signal: options.signal }) : undefined;
  const ended = new AbortController();
  const sessions = new Sessions(adapt(poolRunner(pool, WORTH_A_WORKER, ended.signal)), options.memoryBudget);
  const end = (): void => ended.abort(options.signal?.reason);
  options.signal?.addEventListener("abort", end);
  try {
    return (await runSliced(checking(graph, formulas, options, sessions), options.signal)) as CheckReport<State>;
  } finally {
    options.signal?.removeEventListener("abort", end);
    // A pass that is paused on this thread must not go on in memory that has been given back.
    end();
    await pool?.close();
    sessions.close();
  }
}
