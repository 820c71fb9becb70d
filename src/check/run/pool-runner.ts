// Runs the passes of a large graph on other threads.
import type { ThreadPool } from "../../base/host.js";
import { runSliced } from "../../base/work.js";
import type { Graph } from "../../graph/graph.js";
import { javascriptKernels, wasmKernels } from "../../graph/kernels.js";
import { arraysOf, type Job } from "../passes/job.js";
import { PASSES, runJob } from "../passes/passes.js";
import { type Runner, THIS_THREAD } from "../passes/workspace.js";

interface PassRequest {
  readonly job: Job;
  /** Given if the job's arrays lie in this memory. Nothing is copied: the arrays are shared too. */
  readonly wasm?: { readonly module: WebAssembly.Module; readonly memory: WebAssembly.Memory };
}

export const PASS_TASKS = {
  pass: ({ job, wasm }: PassRequest): void =>
    runJob(wasm ? wasmKernels(wasm.module, wasm.memory) : javascriptKernels, job),
};

/** Below this many states and transitions, a pass is over sooner than a worker starts. */
export const WORTH_A_WORKER = 2_000_000;
/** Node cannot describe a longer array to another thread. */
const MOST_BYTES_SHARED = 2 ** 32 - 1;

function canShare({ buffer, byteLength }: ArrayBufferView): boolean {
  return byteLength <= MOST_BYTES_SHARED && !(buffer instanceof ArrayBuffer);
}

/** Without a pool, every pass runs on this thread. */
export function poolRunner(
  pool: ThreadPool<typeof PASS_TASKS> | undefined,
  worthAWorker = WORTH_A_WORKER,
  signal?: AbortSignal,
): Runner {
  return {
    width: pool?.size ?? 1,
    // Threads that share a pass each save only part of it.
    lanesFor: ({ stateCount, transitionCount }) =>
      pool && stateCount + transitionCount >= 4 * worthAWorker ? pool.size : 1,
    run(job, workspace) {
      const arrays = arraysOf(job);
      const isSmall = job.states + job.edges.sources.length < worthAWorker;
      if (!pool || isSmall || !arrays.every(canShare)) {
        const { pausable } = PASSES[job.pass];
        return pausable
          ? runSliced(pausable(workspace.kernelsFor(arrays), job), signal)
          : THIS_THREAD.run(job, workspace);
      }
      const { memory } = workspace.graph.parts;
      const wasm =
        memory.runsInWasm(arrays, workspace.engine) && memory.wasm
          ? { module: memory.module(), memory: memory.wasm }
          : undefined;
      return Promise.all(Array.from({ length: job.lanes }, () => pool.run("pass", { job, wasm }))).then(() => {});
    },
  };
}

/** A pass over this many states and transitions outlasts the start of a worker. */
const LONG_PASS = 16 * WORTH_A_WORKER;
/** About what it takes to start and end the workers. */
const START_MS = 120;

/** For a caller that can spare its own thread. Short passes run there, until they have cost what workers would. */
export function hereAtFirst(runner: Runner, mostMs = START_MS): Runner {
  let spentMs = 0;
  const staysHere = ({ stateCount, transitionCount }: Graph): boolean =>
    spentMs < mostMs && stateCount + transitionCount < LONG_PASS;
  return {
    width: runner.width,
    lanesFor: (graph) => (staysHere(graph) ? 1 : (runner.lanesFor?.(graph) ?? 1)),
    run(job, workspace) {
      if (!staysHere(workspace.graph) || PASSES[job.pass].pausable) return runner.run(job, workspace);
      const start = performance.now();
      THIS_THREAD.run(job, workspace);
      spentMs += performance.now() - start;
      return undefined;
    },
  };
}
