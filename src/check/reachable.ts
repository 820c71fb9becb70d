// The reachable states, and the warning that half or more are not, which usually means that the wrong state is initial.
// A graph has predecessor lists only, so a sweep over the states marks each that has a marked predecessor. Files list
// states roughly as a search found them, so half a sweep usually reaches half of them, which settles it. Only a graph
// that many sweeps leave open pays for successor lists.

import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { formatCount, quote } from "../base/text.js";
import { SLICE, type Work } from "../base/work.js";
import type { Bits } from "../graph/arrays.js";
import { add, emptyBits, has } from "../graph/bits.js";
import { conventionsOf } from "../graph/conventions.js";
import type { Edges, Graph } from "../graph/graph.js";
import { PathFinder } from "../graph/search.js";

const MOST_SWEEPS = 12;

/** Sweeps `count` states from `first` in the direction of `step`. Returns how many it has marked. */
function sweep({ offsets, sources }: Edges, reached: Bits, first: number, count: number, step: number): number {
  let marked = 0;
  for (let state = first, end = first + count * step; state !== end; state += step) {
    if (has(reached, state)) continue;
    for (let edge = offsets[state], last = offsets[state + 1]; edge < last; edge++) {
      if (!has(reached, sources[edge])) continue;
      add(reached, state);
      marked++;
      break;
    }
  }
  return marked;
}

/** How many states are reachable, or some number from `enough` up. They are added to `reached`. */
export function* countReachable(
  graph: Graph,
  enough: number,
  mostSweeps = MOST_SWEEPS,
  reached = emptyBits(graph.stateCount),
): Work<number> {
  const { stateCount, initial } = graph;
  add(reached, initial);
  let count = 1;
  for (let turn = 0; turn < mostSweeps; turn++) {
    const before = count;
    for (let done = 0; done < stateCount; done += SLICE) {
      const [first, step] = turn % 2 === 0 ? [done, 1] : [stateCount - 1 - done, -1];
      count += sweep(graph.parts.edges, reached, first, Math.min(SLICE, stateCount - done), step);
      if (count >= enough) return count;
      yield;
    }
    if (count === before) return count;
  }
  count = 0;
  yield* new PathFinder(graph).shortest(
    initial,
    () => true,
    (state) => {
      add(reached, state);
      return ++count >= enough;
    },
  );
  return count;
}

const reachable = new WeakMap<Graph, Bits>();

/** The caller must not change them. */
export function* reachableStates(graph: Graph): Work<Bits> {
  const reached = reachable.get(graph) ?? emptyBits(graph.stateCount);
  if (!reachable.has(graph)) yield* countReachable(graph, graph.stateCount, MOST_SWEEPS, reached);
  reachable.set(graph, reached);
  return reached;
}

export function* reachWarnings(graph: Graph): Work<Diagnostic[]> {
  // To start in one of several runs is to leave out the others.
  if (conventionsOf(graph).runOf) return [];
  const majority = Math.floor(graph.stateCount / 2) + 1;
  try {
    const count = yield* countReachable(graph, majority);
    if (count >= majority) return [];
    return [
      diagnostic(
        "unreachable",
        `only ${formatCount(count)} of the ${formatCount(graph.stateCount)} states can be reached from the initial state ` +
          `${quote(graph.stateName(graph.initial))}; if another is meant, name it with --init`,
      ),
    ];
  } catch (error) {
    // The successor lists may not fit, and a check must not fail for the sake of a warning.
    if (error instanceof DtgError && error.code === "limit") return [];
    throw error;
  }
}
