// Weak fairness: a path counts unless some actor is enabled from some point on, and never moves again.
import type { EdgeIndex, IntList, StateIndex } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";

export const NO_ACTOR = -1;

/** The actors of a graph, numbered from 0. */
export interface Actors {
  readonly count: number;
  /** Who takes a transition, or NO_ACTOR. */
  of(edge: EdgeIndex): number;
  /** Puts into `out` the actors that can move in a state. Some may be there twice. */
  listEnabled(state: StateIndex, out: IntList): void;
}

/** What precedes the dot, as in `gate.lower` or `Train(0).Safe->Appr`. A dot among arguments, as in `wait(1.5)`, makes no actor. */
export function actorName(action: string): string | undefined {
  return /^[^.(]+(?:\([-\d,]+\))?(?=\.)/.exec(action)?.[0];
}

/** Nothing if no action has an actor. */
export function actorsOf(graph: Graph): Actors | undefined {
  if (!graph.parts.actions) return undefined;
  const { names, ids } = graph.parts.actions();
  const numbers = new Map<string, number>();
  const byAction = Int32Array.from({ length: names.count }, (_, action) => {
    const name = actorName(names.at(action));
    if (name === undefined) return NO_ACTOR;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) as number;
  });
  if (numbers.size === 0) return undefined;
  const of = (edge: EdgeIndex): number => (ids[edge] < 0 ? NO_ACTOR : byAction[ids[edge]]);
  return {
    count: numbers.size,
    of,
    listEnabled(state, out): void {
      const { starts, edges } = graph.successors();
      out.length = 0;
      for (let slot = starts[state]; slot < starts[state + 1]; slot++) {
        const actor = of(edges[slot]);
        if (actor !== NO_ACTOR) out.push(actor);
      }
    },
  };
}
