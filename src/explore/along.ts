// The small graph around some runs of a model, on which they can be checked, shown and replayed like any other path.
import type { Work } from "../base/work.js";
import { type Bits, grown, IntList, type StateIndex } from "../graph/arrays.js";
import { add, complement, emptyBits, has, wordsFor } from "../graph/bits.js";
import type { Graph, Origin } from "../graph/graph.js";
import { numberedNames } from "../graph/names.js";
import type { Model } from "./model.js";
import { Outgoing } from "./outgoing.js";
import { Search } from "./search.js";

/** For each step from the initial state, the number of the transition that it takes: see outgoing.ts. */
export type Run = ArrayLike<number>;

/**
 * - `all`: each state of a run has all its transitions, and their other targets are the frontier. What is certain in this
 *   graph is true of the model.
 * - `taken`: it has only those that the runs take. Its paths are the model's, and nothing else can be concluded.
 */
export type Extent = "all" | "taken";

export interface Along {
  readonly graph: Graph;
  /** Those of the last run. They end early if it takes a transition that the model lacks. */
  readonly states: Int32Array;
  /** Whether the model stops in the last of them, as at a finding. */
  readonly isStopped: boolean;
}

class Follower {
  readonly search: Search;
  readonly states = new IntList();
  isStopped = false;
  private readonly outgoing: Outgoing;
  private isKnown: Bits = emptyBits(1);

  constructor(
    private readonly model: Model,
    private readonly extent: Extent,
  ) {
    this.search = new Search(model, {});
    this.search.needsAllStates = false;
    this.outgoing = new Outgoing(model);
  }

  *follow(run: Run): Work<void> {
    const { outgoing, states } = this;
    const fields = this.model.initial.slice();
    states.length = 0;
    for (let step = 0; ; step++) {
      const state = this.numberOf(fields);
      states.push(state);
      this.isStopped = outgoing.find(fields).isStopped;
      if (this.isStopped) return;
      const taken = step < run.length && run[step] < outgoing.count ? run[step] : -1;
      if (this.extent === "taken" && taken >= 0) this.addTransition(state, taken, fields);
      if (this.extent === "all" && !has(this.isKnown, state))
        for (let transition = 0; transition < outgoing.count; transition++)
          this.addTransition(state, transition, fields);
      if (this.extent === "all" || taken >= 0 || outgoing.count === 0) add(this.isKnown, state);
      // A deadlock may idle, which is no transition of the model's.
      if (taken >= 0) outgoing.take(taken, fields);
      else if (step === run.length || outgoing.count > 0) return;
      if (this.search.isPauseDue()) yield;
    }
  }

  frontier(): Bits {
    const { count } = this.search.states;
    const frontier = emptyBits(count);
    frontier.set(this.isKnown.subarray(0, frontier.length));
    complement(frontier, frontier, count);
    return frontier;
  }

  private numberOf(fields: Int32Array): StateIndex {
    const { layout, states } = this.search;
    const state = states.intern(layout.pack(fields), 0);
    if (wordsFor(states.count) > this.isKnown.length) this.isKnown = grown(this.isKnown, wordsFor(states.count));
    return state;
  }

  private addTransition(from: StateIndex, transition: number, fields: Int32Array): void {
    const { outgoing, search } = this;
    outgoing.take(transition, fields);
    const action = search.actionId(outgoing.action(transition));
    search.draft.edges.add(from, this.numberOf(fields), outgoing.min(transition), outgoing.max(transition), action);
    outgoing.undo(transition, fields);
  }
}

/** Without a run it is the initial state alone, unexpanded. */
export function* graphAlong(model: Model, runs: readonly Run[], extent: Extent, origin: Origin): Work<Along> {
  const follower = new Follower(model, extent);
  for (const run of runs) yield* follower.follow(run);
  const { search } = follower;
  yield* search.labelFrom(0);
  const graph = yield* search.draft.finish({
    engine: "js",
    names: numberedNames(search.states.count, "s"),
    variables: search.stored().variables(),
    origin,
    frontier: follower.frontier(),
  });
  return { graph, states: follower.states.view(), isStopped: follower.isStopped };
}
