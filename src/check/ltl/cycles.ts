// The cycles that a path may go round for ever. Each duty of such a cycle is to contain some transition or state, so a
// strongly connected component has such a cycle exactly if it meets all the duties as a whole. That makes the search
// linear, with any number of promises and actors.
import { SLICE, type Work } from "../../base/work.js";
import { type Bits, type EdgeIndex, IntList, type StateIndex } from "../../graph/arrays.js";
import { add, complement, emptyBits, wordsFor } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import type { KernelBuild } from "../../graph/memory.js";
import { THIS_THREAD, Workspace } from "../passes/workspace.js";
import { type Actors, NO_ACTOR } from "./fairness.js";
import type { TableauDemands } from "./tableau.js";

/** Whether a cycle must be able to take time, or to take none. */
export type Pace = "any" | "timed" | "instant";

interface Duties {
  readonly pace: Pace;
  /** No promise may be made by every transition of the cycle. */
  readonly promises?: (from: StateIndex, edge: EdgeIndex, to: StateIndex) => TableauDemands;
  /** Each must move in the cycle, or be disabled in one of its states. */
  readonly actors?: Actors;
}

export interface Cycles {
  readonly duties: Duties;
  /** The states of the components that meet the duties. */
  readonly accepting: Bits;
  /** Equal for the states of one component. */
  readonly components: Int32Array;
}

export const EVERY_PROMISE: TableauDemands = -1n;

export function allStates({ stateCount }: Graph): Bits {
  const all = emptyBits(stateCount);
  complement(all, all, stateCount);
  return all;
}

/** Lends the graph's memory to `use`, with copies of `sets` where the kernels can reach them. */
function borrowing<T>(
  graph: Graph,
  engine: KernelBuild | undefined,
  sets: readonly Bits[],
  use: (workspace: Workspace, copies: Bits[]) => T,
): T {
  const workspace = new Workspace(graph, engine, 0);
  try {
    const copies = sets.map(() => workspace.takeSet());
    for (const [at, set] of sets.entries()) copies[at].set(set.subarray(0, wordsFor(graph.stateCount)));
    return use(workspace, copies);
  } finally {
    workspace.dispose();
  }
}

export function statesReaching(graph: Graph, goal: Bits, engine: KernelBuild | undefined): Bits {
  return borrowing(graph, engine, [allStates(graph), goal], (workspace, inputs) => {
    const job = workspace.prepare("existsUntil", inputs, []);
    THIS_THREAD.run(job, workspace);
    return (job.output as Bits).slice();
  });
}

/** A mark for each state's component, and the states of `within`, component by component. */
function componentsOf(graph: Graph, within: Bits, isInstant: boolean, engine: KernelBuild | undefined): Int32Array[] {
  return borrowing(graph, engine, [within], (workspace, [set]) => {
    const { offsets, sources, min } = graph.parts.edges;
    const states = graph.stateCount;
    const [ranks, order, stack, cursors] = Array.from({ length: 4 }, () => workspace.takeInts(states));
    const kernels = workspace.kernelsFor([offsets, sources, min, set, ranks, order, stack, cursors]);
    const count = kernels.components(offsets, sources, min, isInstant, set, set, states, ranks, order, stack, cursors);
    return [ranks.slice(), order.slice(0, count)];
  });
}

/** Judges one component after another. */
class Judge {
  /** For each actor, the last component in which it moved, and the last state in which it was enabled. */
  private readonly movedIn: Int32Array;
  private readonly enabledIn: Int32Array;
  private readonly starved = new IntList();
  private readonly enabled = new IntList();

  constructor(
    private readonly graph: Graph,
    private readonly duties: Duties,
    private readonly components: Int32Array,
    private readonly order: Int32Array,
  ) {
    this.movedIn = new Int32Array(duties.actors?.count ?? 0);
    this.enabledIn = new Int32Array(this.movedIn.length).fill(-1);
  }

  /** The component is `order` from `start` up to `end`. */
  accepts(start: number, end: number): boolean {
    const { order, components, movedIn } = this;
    const { offsets, sources, min, max } = this.graph.parts.edges;
    const { pace, promises, actors } = this.duties;
    const component = components[order[start]];
    const [isInstant, isTimed] = [pace === "instant", pace === "timed"];
    let hasCycle = false;
    let isKept = promises === undefined;
    let broken = EVERY_PROMISE;
    let last = EVERY_PROMISE;
    for (let at = start; at < end; at++) {
      const to = order[at];
      for (let edge = offsets[to], stop = offsets[to + 1]; edge < stop; edge++) {
        if (components[sources[edge]] !== component || (isInstant && min[edge] !== 0)) continue;
        hasCycle ||= !isTimed || max[edge] !== 0;
        const actor = actors ? actors.of(edge) : NO_ACTOR;
        if (actor !== NO_ACTOR) movedIn[actor] = component;
        if (isKept || !promises) continue;
        // Comparing makes no new number, as `&` does.
        const made = promises(sources[edge], edge, to);
        if (made === last) continue;
        last = made;
        broken &= made;
        isKept = broken === 0n;
      }
      if (hasCycle && isKept && !actors) return true;
    }
    return hasCycle && isKept && actors !== undefined && this.isFair(actors, start, end);
  }

  private isFair(actors: Actors, start: number, end: number): boolean {
    const { order, starved, enabled, enabledIn, movedIn } = this;
    const component = this.components[order[start]];
    actors.listEnabled(order[start], starved);
    for (let at = start; at < end && starved.length > 0; at++) {
      actors.listEnabled(order[at], enabled);
      for (let index = 0; index < enabled.length; index++) enabledIn[enabled.items[index]] = at;
      let kept = 0;
      for (let index = 0; index < starved.length; index++) {
        const actor = starved.items[index];
        if (enabledIn[actor] === at && movedIn[actor] !== component) starved.items[kept++] = actor;
      }
      starved.length = kept;
    }
    return starved.length === 0;
  }
}

/** The cycles inside `within` that meet the duties. */
export function* findCycles(graph: Graph, within: Bits, duties: Duties, engine: KernelBuild | undefined): Work<Cycles> {
  const [components, order] = componentsOf(graph, within, duties.pace === "instant", engine);
  const judge = new Judge(graph, duties, components, order);
  const accepting = emptyBits(graph.stateCount);
  for (let start = 0, end = 0, pause = 0; start < order.length; start = end) {
    if (start >= pause) {
      pause = start + SLICE;
      yield;
    }
    while (end < order.length && components[order[end]] === components[order[start]]) end++;
    if (judge.accepts(start, end)) for (let at = start; at < end; at++) add(accepting, order[at]);
  }
  return { duties, accepting, components };
}
