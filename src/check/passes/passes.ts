// The passes over the whole graph.
import type { Times } from "../../../wasm/platform/javascript.js";
import { runNow, type Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { Kernels } from "../../graph/kernels.js";
import { BackwardSearch, type Needs, searchScratch } from "./backward-search.js";
import { type Allotment, boardOf, type Job, type PassName, ROOM, type Room } from "./job.js";
import { sweep, sweepScratch } from "./sweep.js";
import { earliest, latest, worst } from "./timed.js";
import { allUntil, allUntilLater, existsNext, existsUntil, noInstantCycles } from "./untimed.js";

interface Method {
  readonly scratch: (graph: Graph, lanes: number) => number[];
  readonly run: (kernels: Kernels, job: Job) => void;
}

interface Pass extends Method {
  readonly yieldsTimes?: boolean;
  /** Whether several threads can work on it together. */
  readonly hasLanes?: boolean;
  /** Roughly how long it takes, in breadth-first searches. */
  readonly cost: number;
  /** What it does when it has asked for room for components. */
  readonly byComponents?: Method;
  /** The same in slices, for a pass that can be long even on a small graph. */
  readonly pausable?: (kernels: Kernels, job: Job) => Work<void>;
}

function searching(run: (search: BackwardSearch) => Room | undefined, needs: Needs = { counts: true }): Method {
  return {
    scratch: (graph, lanes) => searchScratch(graph, lanes, needs),
    run(kernels, job) {
      const needed = run(new BackwardSearch(kernels, job));
      if (needed !== undefined) boardOf(job)[0] = needed;
    },
  };
}

const componentScratch = ({ stateCount }: Graph): number[] => [stateCount, stateCount, stateCount, stateCount];

function cycles(instant: boolean): Method {
  return {
    scratch: componentScratch,
    run(kernels, { edges, inputs: [within], states, output, scratch: [ranks, order, stack, cursors] }) {
      const { offsets, sources, min, max } = edges;
      kernels.components(offsets, sources, min, instant, within, within, states, ranks, order, stack, cursors);
      kernels.cycleStates(offsets, sources, min, max, instant, within, ranks, states, output as Bits);
    },
  };
}

const latestByComponents: Method = {
  scratch: componentScratch,
  run(kernels, { edges, inputs: [hold, goal, always], states, output, scratch: [ranks, order, stack, cursors] }) {
    const times = output as Times;
    kernels.latestTimes(
      edges.offsets,
      edges.sources,
      edges.max,
      hold,
      goal,
      states,
      times,
      ranks,
      order,
      stack,
      cursors,
    );
    if (always) kernels.setTimes(times, always, Infinity, states);
  },
};

export const PASSES: Readonly<Record<PassName, Pass>> = {
  existsNext: { cost: 0.3, ...searching(existsNext) },
  existsTimedNext: {
    cost: 0.3,
    scratch: () => [],
    run: (kernels, { edges, inputs: [goal], states, output }) =>
      kernels.existsNext(edges.offsets, edges.sources, edges.max, true, goal, states, output as Bits),
  },
  existsUntil: { cost: 1, hasLanes: true, ...searching(existsUntil) },
  allUntil: { cost: 1.5, ...searching(allUntil) },
  allUntilLater: { cost: 1.5, ...searching(allUntilLater) },
  instantCycles: { cost: 2, ...searching(noInstantCycles), byComponents: cycles(true) },
  timedCycles: { cost: 10, ...cycles(false) },
  earliest: { cost: 2, yieldsTimes: true, hasLanes: true, ...searching(earliest, { wheel: true }) },
  worst: { cost: 2, yieldsTimes: true, ...searching(worst) },
  latest: { cost: 4, yieldsTimes: true, ...searching(latest), byComponents: latestByComponents },
  /** Not part of any plan: its result, the successor lists, is its scratch. */
  transpose: {
    cost: 1,
    scratch: (graph) => graph.successorLengths(),
    run: (kernels, { edges: { offsets, sources, outDegrees }, states, scratch: [starts, targets, edges] }) =>
      kernels.transpose(offsets, sources, outDegrees, states, starts, targets, edges),
  },
  window: {
    cost: 20,
    scratch: ({ stateCount }) => sweepScratch(stateCount),
    run: (kernels, job) => runNow(sweep(kernels, job)),
    pausable: sweep,
  },
};

export function methodOf(pass: PassName, { room }: Allotment): Method {
  return (room === ROOM.components && PASSES[pass].byComponents) || PASSES[pass];
}

/** A job with several lanes may be run by as many threads at once. It is done when all have returned. */
export function runJob(kernels: Kernels, job: Job): void {
  methodOf(job.pass, job).run(kernels, job);
}

/** The room with which a job that has ended must be run again, if any. */
export function roomWanted(job: Job): Room | undefined {
  const [wanted] = boardOf(job);
  return wanted > job.room ? (wanted as Room) : undefined;
}
