// The transitions that folding gives a state: each of its own leads on to all the exits of its target.
import { IntList, type StateIndex } from "../graph/arrays.js";
import { type Batch, STEP_WORDS } from "./batch.js";
import type { TransientCache } from "./transient-cache.js";

export interface FoldedSink {
  /** Is shown each set of exits before its members are. */
  prepare?(set: number): void;
  /** `exit` is a state of the cache. */
  add(exit: StateIndex, min: number, max: number, action: number): void;
}

function compareIntervals(steps: Int32Array, left: number, right: number): number {
  return (
    steps[STEP_WORDS * left] - steps[STEP_WORDS * right] || steps[STEP_WORDS * left + 1] - steps[STEP_WORDS * right + 1]
  );
}

export class FoldedSteps {
  /** Of the state at hand: its transitions in order of their intervals, and their targets in the cache. */
  private readonly order = new IntList();
  private readonly targets = new IntList();
  private steps: Int32Array = new Int32Array(0);
  private followed = 0;
  /** For each state of the cache, the last group of equal intervals that led to it. */
  private readonly lastGroup = new IntList();
  private group = 0;

  constructor(private readonly cache: TransientCache) {}

  /** The batch has one state, expanded, and must stay as it is until `addTo`. */
  start(batch: Batch): void {
    const { order, targets } = this;
    const { steps, transitions } = batch;
    let isInOrder = true;
    this.steps = steps;
    order.length = targets.length = this.followed = 0;
    for (let at = 0; at < transitions; at++) {
      order.push(at);
      targets.push(this.cache.add(batch, at));
      isInOrder &&= at === 0 || compareIntervals(steps, at - 1, at) <= 0;
    }
    if (!isInOrder) order.view().sort((left, right) => compareIntervals(steps, left, right) || left - right);
  }

  /** Finds the exits. Returns false if it stopped for a pause, and must be called again. */
  follow(): boolean {
    const { cache, order, targets } = this;
    for (; this.followed < order.length; this.followed++)
      if (cache.isPauseDue() || !cache.exits.advance(targets.items[order.items[this.followed]])) return false;
    return true;
  }

  /** Of those with one interval and one exit, only the first counts. */
  addTo(sink: FoldedSink): void {
    const { cache, order, lastGroup, steps } = this;
    const { sets } = cache.exits;
    while (lastGroup.length < cache.states.count) lastGroup.push(0);
    for (let index = 0; index < order.length; index++) {
      const transition = order.items[index];
      const step = STEP_WORDS * transition;
      if (index === 0 || compareIntervals(steps, order.items[index - 1], transition) !== 0) this.group++;
      const set = cache.exits.stored(this.targets.items[transition]);
      sink.prepare?.(set);
      for (let at = 0, size = sets.size(set); at < size; at++) {
        const exit = sets.member(set, at);
        if (lastGroup.items[exit] !== this.group) sink.add(exit, steps[step], steps[step + 1], steps[step + 2]);
        lastGroup.items[exit] = this.group;
      }
    }
  }
}
