// The passes that give each state a time. Each returns the room that it needs, if it was given too little.
import { DRAIN, TOO_LATE } from "../../../wasm/earliest.js";
import { SWEEP } from "../../../wasm/frontier.js";
import type { Times } from "../../../wasm/platform/javascript.js";
import { clearWheel } from "../../../wasm/wheel.js";
import type { Bits } from "../../graph/arrays.js";
import type { BackwardSearch } from "./backward-search.js";
import { ROOM, type Room } from "./job.js";

const NO_TIMES = new Float64Array(0);

/** For `E(hold U<=c goal)`. A third input names the states whose time is minus infinity. */
export function earliest(search: BackwardSearch): Room | undefined {
  const { kernels, job, states, open, found, frontiers, wheel } = search;
  const { offsets, sources, min } = search.edges;
  const [hold, goal, never] = job.inputs;
  const [horizon, awaited] = job.settings;
  const keepsTimes = !job.isSetOnly;
  const times = keepsTimes ? (job.output as Times) : NO_TIMES;
  const runRound = (frontier: Int32Array, kind: number): void =>
    kernels.earliestRound(offsets, sources, min, kind, keepsTimes, times, open, found, frontier, wheel);
  const goOn = (wasWide: boolean): number =>
    kernels.earliestAlone(
      offsets,
      sources,
      min,
      horizon,
      awaited,
      wasWide,
      keepsTimes,
      times,
      open,
      found,
      frontiers[0],
      wheel,
    );
  let next = 0;
  search.together(runRound, (share) => {
    if (keepsTimes) kernels.clearTimes(times, Infinity, states);
    clearWheel(wheel, job.lanes);
    search.start(hold, goal);
    for (next = goOn(false); next === SWEEP || next === DRAIN; next = goOn(next === SWEEP)) share(next);
    if (keepsTimes && never) kernels.setTimes(times, never, -Infinity, states);
    if (keepsTimes) return;
    const out = job.output as Bits;
    search.taken(out, hold, goal);
    if (never) kernels.unite(out, out, never, states);
  });
  return next === TOO_LATE ? ROOM.wideTimes : undefined;
}

/** Goes on with a search that has been started, and gives the states that it leaves open an infinite time. */
function settleLongest(search: BackwardSearch, waiting: Bits, times: Times): boolean {
  const { kernels, states, counts, open, found, frontiers } = search;
  const { offsets, sources, max } = search.edges;
  kernels.clearTimes(times, 0, states);
  if (!kernels.settleLongest(offsets, sources, max, waiting, times, counts, open, found, frontiers[0])) return false;
  kernels.setTimes(times, open, Infinity, states);
  return true;
}

/** For `A(hold U<=c goal)`: the longest that any path takes to its first goal state; infinite if there is no limit. */
export function worst(search: BackwardSearch): Room | undefined {
  const { kernels, job, states, within, seeds: neither } = search;
  const [hold, goal] = job.inputs;
  const times = job.output as Times;
  kernels.subtract(within, hold, goal, states);
  kernels.startCounts(search.counts, search.edges.outDegrees, true, states);
  search.start(within, goal);
  if (!settleLongest(search, within, times)) return ROOM.wideTimes;
  kernels.unite(neither, hold, goal, states);
  kernels.complement(neither, neither, states);
  kernels.setTimes(times, neither, Infinity, states);
  return undefined;
}

/**
 * For `E(hold U>=c goal)`, by trimming. Among the states that reach `goal`, peeling by counters gives the longest paths
 * of the acyclic part. What remains leads to a cycle or an unbounded transition, and so has an infinite time, unless
 * a cycle takes no time; only then are components needed. A third input names more states whose time is infinite.
 */
export function latest(search: BackwardSearch): Room | undefined {
  const { kernels, job, states, within, seeds } = search;
  const [hold, goal, always] = job.inputs;
  const times = job.output as Times;
  search.reaching(-1, (reach) => reach(hold, goal));
  search.taken(within, hold, goal);
  search.countInto(within);
  // A path ends in a goal outside `hold`, whatever transitions it has.
  kernels.selectZero(seeds, search.counts, states);
  kernels.subtract(seeds, hold, seeds, states);
  kernels.subtract(seeds, within, seeds, states);
  search.start(within, seeds);
  kernels.subtract(seeds, within, seeds, states);
  if (!settleLongest(search, seeds, times)) return ROOM.wideTimes;
  kernels.complement(within, within, states);
  kernels.setTimes(times, within, -Infinity, states);
  if (always) kernels.setTimes(times, always, Infinity, states);
  kernels.unite(within, search.open, search.open, states);
  return search.hasInstantCycle(within, search.edges.max) ? ROOM.components : undefined;
}
