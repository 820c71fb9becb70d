import type { Work } from "../../base/work.js";
import { decorate } from "../../evidence/decorate.js";
import type { Explanation, Trace } from "../../evidence/trace.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { Path, Unwritable } from "./path.js";

/** A path of the fewest steps to a reachable state, or to any of a set, with a mark on its end. */
export function* traceTo(
  graph: Graph,
  goal: StateIndex | Bits,
  mark: string,
  kind: Trace["kind"] = "counterexample",
): Work<Explanation> {
  const path = new Path(graph);
  try {
    path.follow(
      yield* path.finder.shortest(
        graph.initial,
        () => true,
        (state) => (typeof goal === "number" ? state === goal : has(goal, state)),
      ),
    );
  } catch (error) {
    if (error instanceof Unwritable) return { traceNote: error.reason };
    throw error;
  }
  path.mark(mark);
  return { trace: decorate(path, kind) };
}
