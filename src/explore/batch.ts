import { requireMemory } from "../base/limits.js";
import type { StateIndex } from "../graph/arrays.js";
import { widened } from "../graph/keys.js";

/** A transition's minimum, maximum and action. */
export const STEP_WORDS = 3;
/** A batch with this many words of successors takes no more states. */
export const FULL_BATCH = 2 ** 17;

/** Consecutive states and their transitions. */
export interface Batch {
  first: StateIndex;
  count: number;
  /** The length of the keys. */
  words: number;
  sources: Int32Array;
  /** How many of the states have been expanded. */
  expanded: number;
  /** For each of those, where its transitions end. */
  ends: Int32Array;
  transitions: number;
  targets: Int32Array;
  steps: Int32Array;
  /** Pairs of a state and a proposition. */
  labels: Int32Array;
  labelWords: number;
  /** Whether the search ends at the first state that is not expanded. */
  isStopped: boolean;
}

export function newBatch(): Batch {
  const [sources, ends, targets, steps, labels] = Array.from({ length: 5 }, () => new Int32Array(16));
  const [first, count, words, expanded, transitions, labelWords] = [0, 0, 1, 0, 0, 0];
  return {
    first,
    count,
    words,
    expanded,
    transitions,
    labelWords,
    sources,
    ends,
    targets,
    steps,
    labels,
    isStopped: false,
  };
}

function zeros(length: number): Int32Array {
  requireMemory(4 * length, "the transitions of one state");
  return new Int32Array(length);
}

/** The array, or a longer copy of it. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = zeros(2 * length);
  longer.set(array);
  return longer;
}

/** Empties the batch, and makes room for the keys of its states. */
export function startBatch(batch: Batch, first: StateIndex, count: number, words: number): void {
  batch.first = first;
  batch.count = count;
  batch.words = words;
  batch.expanded = 0;
  batch.transitions = 0;
  batch.labelWords = 0;
  batch.isStopped = false;
  if (count * words > batch.sources.length) batch.sources = withRoom(batch.sources, count * words);
  if (count > batch.ends.length) batch.ends = withRoom(batch.ends, count);
}

/** Pads the keys, with the successor that is being built. */
export function widenBatch(batch: Batch, words: number): void {
  if (batch.words === words) return;
  const pad = (keys: Int32Array, count: number): Int32Array =>
    widened(keys, Math.min(count, Math.floor(keys.length / batch.words)), batch.words, words, zeros(count * words));
  batch.sources = pad(batch.sources, batch.count);
  batch.targets = pad(batch.targets, batch.transitions + 1);
  batch.words = words;
}
