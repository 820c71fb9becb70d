// The product of a graph with an observer, as a graph of its own, on which every pass and every search for a path runs.
import { SLICE, type Work } from "../../base/work.js";
import { type Bits, type EdgeIndex, grown, IntList, type StateIndex } from "../../graph/arrays.js";
import { add, emptyBits, has } from "../../graph/bits.js";
import { Draft } from "../../graph/draft.js";
import type { Graph } from "../../graph/graph.js";
import type { KernelBuild } from "../../graph/memory.js";
import { numberedNames, selectedNames } from "../../graph/names.js";
import type { Slot } from "../../graph/search.js";
import type { Path } from "../trace/path.js";

/** In place of a transition: the observer moves alone, and no time passes. */
export const STAY: Slot = -1;

/** The model takes a transition, and the observer goes to `next`. */
export type Move = (slot: Slot, next: number) => void;

/** Calls `move` for each transition out of a pair. An observer's states are small whole numbers, and it starts in 0. */
export type Observer = (state: StateIndex, observed: number, move: Move) => void;

const PAGE_BITS = 6;
const PAGE = 1 << PAGE_BITS;
/** A smaller product is not worth a WebAssembly memory of its own. */
const FEWEST_FOR_WASM = 20_000;

/**
 * Numbers the pairs. For each state of the observer it has a table by the model's state, whose pages come as they are
 * needed. So a look-up hashes nothing, and states that are near each other in the model are near each other here.
 */
class Pairs {
  readonly states = new IntList();
  readonly observed = new IntList();
  private readonly directories: Int32Array[] = [];
  /** A pair's number + 1. The first page stays unused. */
  private pages = new Int32Array(16 * PAGE);
  private used = PAGE;

  constructor(private readonly stateCount: number) {}

  intern(state: StateIndex, observed: number): StateIndex {
    this.directories[observed] ??= grown(new Int32Array(0), (this.stateCount >> PAGE_BITS) + 1);
    const directory = this.directories[observed];
    if (directory[state >> PAGE_BITS] === 0) {
      if (this.used === this.pages.length) this.pages = grown(this.pages, this.used + PAGE);
      directory[state >> PAGE_BITS] = this.used >>> PAGE_BITS;
      this.used += PAGE;
    }
    const at = directory[state >> PAGE_BITS] * PAGE + (state & (PAGE - 1));
    if (this.pages[at] === 0) {
      this.states.push(state);
      this.observed.push(observed);
      this.pages[at] = this.states.length;
    }
    return this.pages[at] - 1;
  }
}

export class Product {
  private readonly slots: ArrayLike<Slot> | undefined;

  /** `states` and `observed` give the two halves of each of the graph's states. */
  constructor(
    readonly graph: Graph,
    readonly states: Int32Array,
    readonly observed: Int32Array,
  ) {
    this.slots = graph.parts.actions?.().ids;
  }

  /** The model's transition behind one of the product's, or STAY. */
  slotOf(edge: EdgeIndex): Slot {
    return this.slots ? this.slots[edge] : STAY;
  }

  select(isMember: (state: StateIndex, observed: number) => boolean): Bits {
    const { states, observed } = this;
    const set = emptyBits(states.length);
    for (let pair = 0; pair < states.length; pair++) if (isMember(states[pair], observed[pair])) add(set, pair);
    return set;
  }

  /** The pairs whose model state is in the set. */
  lift(set: Bits): Bits {
    return this.select((state) => has(set, state));
  }

  /** Extends a path of the model by what the model does on a path of the product, with its marks and its ending. */
  project(walked: Path, onto: Path): void {
    const start = onto.last.time;
    const positions: number[] = [];
    const repeatEndingAt = new Map(walked.repeats.map((repeat) => [repeat.to, repeat]));
    for (const [at, { edge, duration, marks = [], deadline }] of walked.steps.entries()) {
      if (edge >= 0 && this.slotOf(edge) !== STAY) onto.take(this.slotOf(edge), duration);
      positions.push(onto.position);
      const repeat = repeatEndingAt.get(at);
      if (repeat) onto.repeat(positions[repeat.from], repeat.count - 1);
      for (const mark of marks) onto.mark(mark);
      if (deadline !== undefined) onto.last.deadline = start + deadline;
    }
    if (walked.loop !== undefined && positions[walked.loop] < onto.position) onto.loop = positions[walked.loop];
    onto.isDeadlocked = walked.isDeadlocked && has(onto.graph.deadlocks, onto.last.state);
  }
}

/**
 * What can be reached from `root` with the observer in its first state. Without a root every state is one, and the
 * product's state `i` is then the model's state `i` with the observer in its first state. With `mostExpanded` it is a
 * part, found depth first, whose other pairs have no transitions.
 */
export function* productOf(
  model: Graph,
  observer: Observer,
  root: StateIndex | undefined,
  engine: KernelBuild | undefined,
  mostExpanded = Infinity,
): Work<Product> {
  const { targets, edges } = model.successors();
  const durations = model.parts.edges;
  const pairs = new Pairs(model.stateCount);
  const draft = new Draft();
  if (root !== undefined) pairs.intern(root, 0);
  else for (let state = 0; state < model.stateCount; state++) pairs.intern(state, 0);
  let from = 0;
  const move: Move = (slot, next) => {
    if (slot === STAY) return draft.edges.add(from, pairs.intern(pairs.states.items[from], next), 0, 0, STAY);
    const edge = edges[slot];
    draft.edges.add(from, pairs.intern(targets[slot], next), durations.min[edge], durations.max[edge], slot);
  };
  const stack = new IntList();
  let [stacked, expanded] = [0, 0];
  const nextPair = (): StateIndex => {
    if (mostExpanded === Infinity) return expanded;
    while (stacked < pairs.states.length) stack.push(stacked++);
    return stack.pop();
  };
  const expandSome = (): void => {
    const { states, observed } = pairs;
    for (const end = Math.min(expanded + SLICE, mostExpanded); expanded < end && expanded < states.length; expanded++) {
      from = nextPair();
      observer(states.items[from], observed.items[from], move);
    }
  };
  while (expanded < Math.min(pairs.states.length, mostExpanded)) yield void expandSome();
  const states = pairs.states.view();
  const isSmall = engine !== "wasm" && draft.edges.count < FEWEST_FOR_WASM;
  const graph = yield* draft.finish({
    engine: engine === "js" || isSmall ? "js" : model.parts.memory.engine,
    names: selectedNames(model.parts.names(), states),
    // In place of its action, a transition has the model's transition.
    actionNames: numberedNames(model.transitionCount),
  });
  return new Product(graph, states, pairs.observed.view());
}
