// The other threads of a search, from the host. Each builds its own model from a recipe, and does the rounds' jobs.
import { host, type ThreadPool } from "../base/host.js";
import { jobCount, type ParallelOptions } from "../base/jobs.js";
import type { Control } from "../base/work.js";
import { Dictionary, type SharedLog } from "./dictionary.js";
import type { Model } from "./model.js";
import { Round, type RoundMemory } from "./round.js";
import type { Threads } from "./round-leader.js";
import { RoundWorker } from "./round-worker.js";

interface ExpandRequest<Recipe> {
  readonly recipe: Recipe;
  readonly log: SharedLog;
  readonly round: RoundMemory;
}

type ExpandTasks = { expand(request: ExpandRequest<unknown>): Promise<never> };

export interface ThreadOptions extends ParallelOptions, Control, Pick<Threads, "batchSize"> {}

/** A thread's whole task. It ends with the thread. */
export function expandTask<Recipe>(
  build: (recipe: Recipe, dictionary: Dictionary) => Promise<Model>,
): (request: ExpandRequest<Recipe>) => Promise<never> {
  return async (request) => {
    const round = new Round(request.round);
    const worker = new RoundWorker(await build(request.recipe, new Dictionary(request.log)), round);
    for (;;) if (!worker.doNext()) round.board.waitForJobs();
  };
}

/** `recipe` is plain data, from which the task in src/node/tasks.ts builds the same model. */
export function withThreads<T>(
  recipe: unknown,
  dictionary: Dictionary,
  options: ThreadOptions,
  search: (threads?: Threads) => Promise<T>,
): Promise<T> {
  const count = jobCount(options);
  let pool: ThreadPool<ExpandTasks> | undefined;
  if (count === 1) return search();
  return search({
    count,
    batchSize: options.batchSize,
    start(round, onFailure) {
      pool = host.openPool<ExpandTasks>(count - 1, { signal: options.signal });
      const log = pool && dictionary.share();
      if (!pool || !log) return false;
      for (let thread = 0; thread < pool.size; thread++) pool.run("expand", { recipe, log, round }).catch(onFailure);
      return true;
    },
    stop() {
      const closing = pool?.close().then(() => dictionary.unshare());
      pool = undefined;
      return closing;
    },
  });
}
