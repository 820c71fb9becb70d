// Forward searches, for the few paths that are shown to the user.
import { SLICE, type Work } from "../base/work.js";
import { type EdgeIndex, IntList, type StateIndex } from "./arrays.js";
import { add, emptyBits, has, remove } from "./bits.js";
import type { Graph, SuccessorIndex } from "./graph.js";

/** A position in the successor lists. */
export type Slot = number;

/** Whether a search may take a transition. */
export type Allow = (from: StateIndex, edge: EdgeIndex, to: StateIndex) => boolean;

export class PathFinder {
  readonly successors: SuccessorIndex;
  private readonly seen: Int32Array;
  /** For each state found: the slot that led to it, and the position here of the state that it came from. */
  private readonly slots = new IntList();
  private readonly parents = new IntList();

  constructor(graph: Graph) {
    this.successors = graph.successors();
    this.seen = emptyBits(graph.stateCount);
  }

  /** The first transition of a state that is allowed, or -1. */
  firstStep(from: StateIndex, allow: Allow): Slot {
    const { starts, targets, edges } = this.successors;
    for (let slot = starts[from]; slot < starts[from + 1]; slot++)
      if (allow(from, edges[slot], targets[slot])) return slot;
    return -1;
  }

  /** A path of the fewest steps to a goal, which may be `start` itself. Its cost follows the states that it visits. */
  *shortest(start: StateIndex, allow: Allow, isGoal: (state: StateIndex) => boolean): Work<Slot[] | undefined> {
    if (isGoal(start)) return [];
    const { slots, parents, seen } = this;
    slots.length = 0;
    parents.length = 0;
    add(seen, start);
    let found = this.expand(start, -1, allow, isGoal);
    for (let head = 0; !found && head < slots.length; head++) {
      found = this.expand(this.successors.targets[slots.items[head]], head, allow, isGoal);
      if (head % SLICE === SLICE - 1) yield;
    }
    remove(seen, start);
    if (slots.length > seen.length) seen.fill(0);
    else for (const slot of slots.view()) remove(seen, this.successors.targets[slot]);
    if (!found) return undefined;
    const path: Slot[] = [];
    for (let at = slots.length - 1; at >= 0; at = parents.items[at]) path.push(slots.items[at]);
    return path.reverse();
  }

  /** A short cycle from `state` back to it, whose first step also passes `allowFirst`. */
  *cycle(state: StateIndex, allow: Allow, allowFirst: Allow = allow): Work<Slot[] | undefined> {
    const leaves: Allow = (from, edge, to) => allow(from, edge, to) && (from !== state || allowFirst(from, edge, to));
    const closing = (from: StateIndex): Slot =>
      this.firstStep(from, (source, edge, to) => to === state && leaves(source, edge, to));
    const path = yield* this.shortest(state, leaves, (from) => closing(from) >= 0);
    return path && [...path, closing(this.end(state, path))];
  }

  end(start: StateIndex, path: readonly Slot[]): StateIndex {
    return path.length > 0 ? this.successors.targets[path[path.length - 1]] : start;
  }

  private expand(from: StateIndex, position: number, allow: Allow, isGoal: (state: StateIndex) => boolean): boolean {
    const { starts, targets, edges } = this.successors;
    for (let slot = starts[from], end = starts[from + 1]; slot < end; slot++) {
      const to = targets[slot];
      if (has(this.seen, to) || !allow(from, edges[slot], to)) continue;
      add(this.seen, to);
      this.slots.push(slot);
      this.parents.push(position);
      if (isGoal(to)) return true;
    }
    return false;
  }
}
