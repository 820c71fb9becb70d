// The start of a breadth-first search, by which models can be compared at little cost.
import { DtgError } from "../../base/errors.js";
import type { Model } from "../../explore/model.js";
import { Search } from "../../explore/search.js";

export interface Glimpse {
  /** How many states lie within `depth` steps of the start. The depth is Infinity if those are all. */
  readonly states: number;
  readonly depth: number;
}

/** It ends with the level that passes `mostStates`, or at `mostDepth`. */
export function glimpseOf(model: Model, mostStates: number, mostDepth = Infinity): Glimpse {
  const search = new Search(model, { maxStates: 16 * mostStates });
  let [expanded, known] = [0, { states: 1, depth: 0 }];
  try {
    while (known.states <= mostStates && known.depth < mostDepth) {
      while (expanded < known.states && search.stoppedAt === undefined)
        expanded += search.expand(expanded, known.states - expanded);
      const { count } = search.states;
      if (search.stoppedAt !== undefined || count === expanded) return { states: count, depth: Infinity };
      known = { states: count, depth: known.depth + 1 };
    }
  } catch (error) {
    // The search proper will report it.
    if (!(error instanceof DtgError)) throw error;
  }
  return known;
}
