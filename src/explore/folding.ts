// Folding while generating: the paper's Algorithm 5, corrected. Only the states that folding keeps are stored for good.
// Transient states live in a cache, which remembers where each comes out, and which is dropped whenever it outgrows the
// folded graph; what is needed again after that is found again.

import type { Work } from "../base/work.js";
import { IntList, type StateIndex } from "../graph/arrays.js";
import { type Batch, STEP_WORDS } from "./batch.js";
import type { Model, Reduction } from "./model.js";
import type { Search } from "./search.js";
import { TransientCache, Viewer } from "./transient-cache.js";

const SMALLEST_REGION_DROPPED = 1 << 16;

function reduced(model: Model, reduction: Reduction): Model {
  const { initial, mayBeSlow } = model;
  return {
    initial,
    mayBeSlow,
    successors: (state, out) => reduction.successors(state, out),
    actionName: (action) => model.actionName(action),
  };
}

function compareIntervals(steps: Int32Array, left: number, right: number): number {
  return (
    steps[STEP_WORDS * left] - steps[STEP_WORDS * right] || steps[STEP_WORDS * left + 1] - steps[STEP_WORDS * right + 1]
  );
}

class FoldingSearch {
  /** A kept state has all its transitions, even a transient initial state. */
  private readonly keptViewer: Viewer;
  private readonly cache: TransientCache;
  /** Of the kept state at hand: its transitions in order of their intervals, and their targets in the cache. */
  private readonly order = new IntList();
  private readonly targets = new IntList();
  /** For each kept state, the last group of equal intervals that led to it. */
  private readonly lastGroup = new IntList();
  private group = 0;
  private readonly newExits: StateIndex[] = [];
  private readonly compared: readonly Int32Array[];

  constructor(
    private readonly search: Search,
    private readonly reduction: Reduction | undefined,
    private readonly smallestDropped: number,
  ) {
    const { model } = search;
    this.keptViewer = new Viewer(search, model);
    this.cache = new TransientCache(search, new Viewer(search, reduction ? reduced(model, reduction) : model));
    this.compared = [0, 1].map(() => new Int32Array(model.initial.length));
  }

  *run(): Work<number> {
    const { search, keptViewer, cache, order, targets } = this;
    const { states } = search;
    for (let from = 0; from < states.count && search.stoppedAt === undefined; ) {
      if (keptViewer.isPauseDue()) yield;
      const batch = keptViewer.expand(states, from);
      if (batch.isStopped) search.stoppedAt = from;
      if (cache.states.count > Math.max(this.smallestDropped, states.count)) cache.clear();
      this.addTargets(batch);
      for (let at = 0; at < order.length; at++) {
        while (!cache.exits.advance(targets.items[order.items[at]])) yield;
        if (cache.isPauseDue()) yield;
      }
      if (this.reduction?.hasGuessedWrong()) cache.clear();
      else this.addTransitions(from++, batch);
    }
    yield* search.labelFrom(0);
    return states.count + cache.transients;
  }

  private addTargets(batch: Batch): void {
    const { order, targets } = this;
    const { steps, transitions } = batch;
    let isInOrder = true;
    order.length = 0;
    targets.length = 0;
    for (let at = 0; at < transitions; at++) {
      order.push(at);
      targets.push(this.cache.add(batch, at));
      isInOrder &&= at === 0 || compareIntervals(steps, at - 1, at) <= 0;
    }
    if (!isInOrder) order.view().sort((left, right) => compareIntervals(steps, left, right) || left - right);
  }

  private addTransitions(from: StateIndex, { steps }: Batch): void {
    const { search, cache, order, lastGroup, reduction } = this;
    const { sets } = cache.exits;
    for (let index = 0; index < order.length; index++) {
      const transition = order.items[index];
      const step = STEP_WORDS * transition;
      if (index === 0 || compareIntervals(steps, order.items[index - 1], transition) !== 0) this.group++;
      const set = cache.exits.stored(this.targets.items[transition]);
      if (reduction && sets.size(set) > 1) this.keepInOrder(set, reduction);
      for (let at = 0, size = sets.size(set); at < size; at++) {
        const to = cache.keep(sets.member(set, at));
        while (lastGroup.length <= to) lastGroup.push(0);
        if (lastGroup.items[to] !== this.group)
          search.draft.edges.add(from, to, steps[step], steps[step + 1], search.actionId(steps[step + 2]));
        lastGroup.items[to] = this.group;
      }
      search.requireRoom(search.states.count);
    }
  }

  /** Saved traces name states, so a better reduction must not renumber them. */
  private keepInOrder(set: number, reduction: Reduction): void {
    const { cache, newExits, compared } = this;
    const { sets } = cache.exits;
    newExits.length = 0;
    for (let at = 0, size = sets.size(set); at < size; at++)
      if (!cache.isKept(sets.member(set, at))) newExits.push(sets.member(set, at));
    newExits.sort((left, right) =>
      reduction.compare(cache.unpack(left, compared[0]), cache.unpack(right, compared[1])),
    );
    for (const exit of newExits) cache.keep(exit);
  }
}

/**
 * Returns how many states it has visited: those that are kept, and each transient one as often as it was expanded.
 * `smallestDropped` lets a test make the search forget its transient states early.
 */
export function runFolded(
  search: Search,
  reduction?: Reduction,
  smallestDropped = SMALLEST_REGION_DROPPED,
): Work<number> {
  return new FoldingSearch(search, reduction, smallestDropped).run();
}
