// The passes that give a set. The transitions into a set are all but those into its complement, so where the goal is
// most of the graph, its first step back is taken from the smaller side.
import { TIMED } from "../../../wasm/inevitable.js";
import type { Bits } from "../../graph/arrays.js";
import type { BackwardSearch } from "./backward-search.js";
import { ROOM, type Room } from "./job.js";

function isMost(search: BackwardSearch, set: Bits): boolean {
  return 2 * search.size(set) > search.states;
}

function stepBack(search: BackwardSearch, goal: Bits, out: Bits): void {
  const { kernels, edges, states } = search;
  if (!isMost(search, goal)) {
    kernels.existsNext(edges.offsets, edges.sources, edges.max, false, goal, states, out);
    return;
  }
  kernels.complement(out, goal, states);
  search.countAllBut(out);
  kernels.selectZero(out, search.counts, states);
  kernels.complement(out, out, states);
}

export function existsNext(search: BackwardSearch): undefined {
  stepBack(search, search.job.inputs[0], search.job.output as Bits);
}

/** With a state as its setting, the result is right for that state alone. */
export function existsUntil(search: BackwardSearch): undefined {
  const { kernels, job, states, within, seeds } = search;
  const [hold, goal, known] = job.inputs;
  const out = job.output as Bits;
  search.reaching(job.settings[0] ?? -1, (reach) => {
    // A third input has states that reach any goal there may be, and with them all their predecessors.
    kernels.unite(out, goal, known && search.size(goal) > 0 ? known : goal, states);
    kernels.subtract(within, hold, out, states);
    if (search.size(within) === 0) return;
    if (isMost(search, goal)) {
      stepBack(search, goal, seeds);
      kernels.intersect(seeds, seeds, within, states);
    } else kernels.unite(seeds, goal, goal, states);
    reach(within, seeds);
    kernels.subtract(within, within, search.open, states);
    kernels.unite(out, out, within, states);
  });
}

/** Takes the deadlocks out of `within`, since their counts are 0 from the start. */
function dropDeadlocks({ kernels, job, edges, states, within, seeds }: BackwardSearch): void {
  if (!job.hasDeadlocks) return;
  kernels.findDeadlocks(edges.outDegrees, states, seeds);
  kernels.subtract(within, within, seeds, states);
}

/** `A(hold U goal)`. */
export function allUntil(search: BackwardSearch): undefined {
  const { kernels, job, states, within } = search;
  const [hold, goal] = job.inputs;
  const out = job.output as Bits;
  kernels.subtract(within, hold, goal, states);
  dropDeadlocks(search);
  if (search.size(within) > 0) {
    kernels.complement(out, goal, states);
    if (isMost(search, goal)) search.countInto(out);
    else search.countAllBut(goal);
    search.settle(within);
    kernels.subtract(within, within, search.open, states);
  }
  kernels.unite(out, within, goal, states);
}

/**
 * `A(hold U>0 goal)`, given `until`, which is `A(hold U goal)`. A transition that must take time has to lead into
 * `until`; one that can take none has to lead into the result, which lies within `until`.
 */
export function allUntilLater(search: BackwardSearch): undefined {
  const { kernels, job, states, within } = search;
  const [hold, until] = job.inputs;
  kernels.unite(within, hold, hold, states);
  dropDeadlocks(search);
  search.countAllBut(until, TIMED);
  search.settle(within, search.edges.min);
  kernels.subtract(job.output as Bits, within, search.open, states);
}

/** For a graph with no cycle that can take no time, which is the usual one, the answer needs no components. */
export function noInstantCycles(search: BackwardSearch): Room | undefined {
  const { kernels, job, states } = search;
  const [within] = job.inputs;
  if (search.hasInstantCycle(within, search.edges.min)) return ROOM.components;
  kernels.subtract(job.output as Bits, within, within, states);
  return undefined;
}
