// Finds a shortest path to a state again, with no transition stored. A breadth-first search numbers a state when it
// expands its first predecessor. So it is enough to note now and then how many states there were: the predecessor lies
// a little after the last note at which the state did not exist, and is found by expanding those states once more.
import { DtgError } from "../../base/errors.js";
import type { Work } from "../../base/work.js";
import { type Batch, newBatch, startBatch } from "../../explore/batch.js";
import { Expander } from "../../explore/expander.js";
import type { Search } from "../../explore/search.js";
import { IntList, type StateIndex } from "../../graph/arrays.js";
import { isSame } from "../../graph/keys.js";

const STATES_BETWEEN_NOTES = 64;
const LARGEST_BATCH = 2048;

/** The place in the batch of the first state that has this successor, or -1. */
function sourceOf({ expanded, ends, targets, words }: Batch, key: Int32Array): number {
  for (let source = 0, at = 0; source < expanded; source++) {
    for (const end = ends[source]; at < end; at++) if (isSame(targets, at * words, key, 0, words)) return source;
  }
  return -1;
}

export class Ancestry {
  /** How many states have been expanded. */
  expanded = 0;
  /** The states before `starts[i]` have no successor from `counts[i]` on. */
  private readonly starts = new IntList();
  private readonly counts = new IntList();

  constructor(private readonly search: Search) {
    this.note();
  }

  add({ expanded }: Batch): void {
    this.expanded += expanded;
    if (this.expanded >= this.starts.items[this.starts.length - 1] + STATES_BETWEEN_NOTES) this.note();
  }

  /** The states, with those on a shortest path to each, in the order of their numbers. */
  *withAncestors(states: readonly StateIndex[]): Work<Int32Array> {
    const { model, layout } = this.search;
    const [expander, batch] = [new Expander(model, layout, { mayWiden: false, labels: false }), newBatch()];
    const [found, pending] = [new IntList(), [...new Set(states)].sort((left, right) => left - right)];
    // The latest goes first, so that paths which meet are followed once.
    for (let state = pending.pop(); state; state = pending.pop()) {
      found.push(state);
      const parent = yield* this.parentOf(state, expander, batch);
      const before = pending.findLastIndex((other) => other <= parent);
      if (pending[before] !== parent) pending.splice(before + 1, 0, parent);
    }
    found.push(0);
    return found.view().reverse();
  }

  private note(): void {
    this.starts.push(this.expanded);
    this.counts.push(this.expanded === 0 ? 1 : this.search.states.count);
  }

  private *parentOf(state: StateIndex, expander: Expander, batch: Batch): Work<StateIndex> {
    const { states, layout } = this.search;
    const key = new Int32Array(layout.words);
    states.read(state, 1, key);
    let first = this.lastStartWithout(state);
    for (let size = STATES_BETWEEN_NOTES; first < this.expanded; size = Math.min(2 * size, LARGEST_BATCH)) {
      // On a narrow graph, many steps of a path lie in one batch.
      if (batch.first !== first || batch.expanded === 0) {
        startBatch(batch, first, Math.min(size, this.expanded - first), layout.words);
        states.read(first, batch.count, batch.sources);
        expander.expand(batch);
        yield;
      }
      const source = sourceOf(batch, key);
      if (source >= 0) return first + source;
      if (batch.expanded === 0) break;
      first += batch.expanded;
    }
    throw new DtgError("model", "the model gave other transitions when it was asked again", {
      remedy: "make its transitions depend on the state alone",
    });
  }

  private lastStartWithout(state: StateIndex): StateIndex {
    let [low, high] = [0, this.counts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.counts.items[middle] <= state) low = middle;
      else high = middle - 1;
    }
    return this.starts.items[low];
  }
}
