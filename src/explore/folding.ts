// Folding while generating: the paper's Algorithm 5, corrected. Only the states that folding keeps are stored for good.
// Transient states live in a cache, which remembers where each comes out, and which is dropped whenever it outgrows the
// folded graph; what is needed again after that is found again.

import type { Work } from "../base/work.js";
import type { StateIndex } from "../graph/arrays.js";
import { expandAll } from "./breadth-first.js";
import { type FoldedSink, FoldedSteps } from "./folded-steps.js";
import type { Model, Reduction } from "./model.js";
import type { Expansion, Threads } from "./round-leader.js";
import type { Search } from "./search.js";
import { SMALLEST_CACHE_DROPPED, TransientCache, Viewer } from "./transient-cache.js";

function reduced(model: Model, reduction: Reduction): Model {
  const { initial, mayBeSlow } = model;
  return {
    initial,
    mayBeSlow,
    successors: (state, out) => reduction.successors(state, out),
    actionName: (action) => model.actionName(action),
  };
}

class Folding implements Expansion, FoldedSink {
  readonly folds = true;
  readonly cache: TransientCache;
  /** A kept state has all its transitions, even a transient initial state. */
  private readonly keptViewer: Viewer;
  private readonly steps: FoldedSteps;
  private from: StateIndex = 0;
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
    this.steps = new FoldedSteps(this.cache);
    this.compared = [0, 1].map(() => new Int32Array(model.initial.length));
  }

  *expand(first: StateIndex, end: StateIndex): Work<StateIndex> {
    const { search, keptViewer, cache, steps } = this;
    const { states } = search;
    for (this.from = first; this.from < Math.min(end, states.count) && search.stoppedAt === undefined; ) {
      if (keptViewer.isPauseDue()) yield;
      const batch = keptViewer.expand(states, this.from);
      if (batch.isStopped) search.stoppedAt = this.from;
      if (cache.states.count > Math.max(this.smallestDropped, states.count)) cache.clear();
      steps.start(batch);
      while (!steps.follow()) yield;
      if (this.reduction?.hasGuessedWrong()) {
        cache.clear();
        continue;
      }
      steps.addTo(this);
      search.requireRoom(states.count);
      this.from++;
    }
    return this.from;
  }

  add(exit: StateIndex, min: number, max: number, action: number): void {
    const { search } = this;
    search.draft.edges.add(this.from, this.cache.keep(exit), min, max, search.actionId(action));
  }

  /** Saved traces name states, so a better reduction must not renumber them. */
  prepare(set: number): void {
    const { cache, newExits, compared, reduction } = this;
    const { sets } = cache.exits;
    if (!reduction || sets.size(set) < 2) return;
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
 * Returns how many states this thread has visited: those that are kept, and each transient one as often as it was
 * expanded. `smallestDropped` lets a test make the search forget its transient states early.
 */
export function* runFolded(
  search: Search,
  reduction?: Reduction,
  smallestDropped = SMALLEST_CACHE_DROPPED,
  threads?: Threads,
): Work<number> {
  const folding = new Folding(search, reduction, smallestDropped);
  // A reduction learns as it goes, and a limit of states is also one on the cache. Neither may vary with the threads.
  const mayShare = search.model.hasMaximalProgress && !reduction && search.options.maxStates === undefined;
  yield* expandAll(search, folding, mayShare ? threads : undefined);
  yield* search.labelFrom(0);
  return search.states.count + folding.cache.transients;
}
