// Folding on several threads: each expands kept states through this model, with a cache of its own.
//
// The kept states get the numbers that one thread gives them. An exit that is new when a state is expanded lies beyond
// transient states that no earlier state has led to. No cache has those, provided that its thread takes states in
// ascending order, so every thread meets the new exits in one order. That fails where a state has both instant and timed
// transitions, since the cache then takes in states that it does not visit.
import { FoldedSteps } from "./folded-steps.js";
import type { Model, Successors } from "./model.js";
import { Search } from "./search.js";
import { SMALLEST_CACHE_DROPPED, TransientCache, Viewer } from "./transient-cache.js";

/** A state that leads through more transient ones is left to the search, which can pause. */
const LONGEST_BURST = 1 << 17;

export class FoldedModel implements Model {
  readonly initial: Int32Array;
  private readonly viewer: Viewer;
  private readonly cache: TransientCache;
  private readonly steps: FoldedSteps;
  private readonly exit: Int32Array;

  constructor(private readonly model: Model) {
    // It only lends the cache a layout, which may widen at any time.
    const search = new Search(model, {});
    search.needsAllStates = false;
    this.initial = model.initial;
    this.viewer = new Viewer(search, model);
    this.cache = new TransientCache(search, new Viewer(search, model));
    this.steps = new FoldedSteps(this.cache);
    this.exit = new Int32Array(model.initial.length);
  }

  successors(state: Int32Array, out: Successors): void {
    const { cache, steps, exit } = this;
    const batch = this.viewer.expandFields(state);
    if (batch.isStopped) out.stop();
    if (cache.states.count > SMALLEST_CACHE_DROPPED) cache.clear();
    const most = cache.states.count + LONGEST_BURST;
    try {
      steps.start(batch);
      while (!steps.follow()) if (cache.states.count > most) throw new RangeError("too long a burst for a job");
    } catch (error) {
      cache.clear();
      throw error;
    }
    steps.addTo({
      add(target, min, max, action) {
        out.setAll(cache.unpack(target, exit));
        out.emit(min, max, action);
      },
    });
  }

  actionName(action: number): string {
    return this.model.actionName(action);
  }
}
