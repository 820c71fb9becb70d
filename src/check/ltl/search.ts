// `E(path)`: the states from which the product of the graph and the formula's automaton has an accepted run.
import { inSlices, type Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { add, emptyBits, has, nextMember, unite } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import type { KernelBuild } from "../../graph/memory.js";
import { Path } from "../trace/path.js";
import type { Automaton, LetterTransitions } from "./automaton.js";
import { type Cycles, findCycles, statesReaching } from "./cycles.js";
import { type Actors, NO_ACTOR } from "./fairness.js";
import { goRound } from "./loop.js";
import { type Observer, type Product, productOf, STAY } from "./product.js";

/** Which paths of a graph count. */
export interface CountedPaths {
  readonly graph: Graph;
  readonly isDivergent: boolean;
  /** Given if only fair paths do. */
  readonly actors: Actors | undefined;
  readonly engine: KernelBuild | undefined;
}

/**
 * The sets that a search reads: where a path that counts starts; the frontier states from which a path is taken to go on
 * just as the formula needs; and where each of the automaton's literals is true.
 */
type SearchSets = readonly Bits[];

/** The sizes of the parts of a product that are tried before the whole, if the model is so many times as large. */
const PARTS = [4096, 65_536];
const LEAST_SHARE = 16;

interface Searched {
  readonly product: Product;
  readonly cycles: Cycles;
  /** The pairs on accepting cycles, and those in which the formula is already true. */
  readonly goal: Bits;
}

/** Numbers the states so that those with the same literals have the same number. */
function* lettersOf(literals: readonly Bits[], stateCount: number): Work<Int32Array> {
  const letters = new Int32Array(stateCount);
  let count = 1;
  for (const literal of literals) {
    const split = new Int32Array(2 * count).fill(-1);
    count = 0;
    yield* inSlices(stateCount, (start, end) => {
      for (let state = start; state < end; state++) {
        const half = 2 * letters[state] + ((literal[state >> 5] >>> state) & 1);
        if (split[half] < 0) split[half] = count++;
        letters[state] = split[half];
      }
    });
  }
  return letters;
}

function canMove({ isDecided, targets }: LetterTransitions): boolean {
  return isDecided || targets.length > 0;
}

function observerOf(graph: Graph, movesAt: (state: StateIndex, observed: number) => LetterTransitions): Observer {
  const { starts, targets } = graph.successors();
  const { frontier } = graph;
  return (state, observed, move) => {
    if (frontier && has(frontier, state)) return;
    const [first, end] = [starts[state], starts[state + 1]];
    const nexts = movesAt(state, observed).targets;
    for (let at = 0; at < nexts.length; at++) {
      const next = nexts[at];
      // A deadlock repeats for ever.
      if (first === end) move(STAY, next);
      for (let slot = first; slot < end; slot++) if (canMove(movesAt(targets[slot], next))) move(slot, next);
    }
  };
}

/** An actor is enabled by the model alone, whether or not the automaton can follow it. */
function actorsIn(product: Product, model: Graph, actors: Actors): Actors {
  const { edges } = model.successors();
  return {
    count: actors.count,
    of: (edge) => (product.slotOf(edge) === STAY ? NO_ACTOR : actors.of(edges[product.slotOf(edge)])),
    listEnabled: (pair, out) => actors.listEnabled(product.states[pair], out),
  };
}

/** An accepted run in a part of the product is one of the whole, so the search ends with the first of `parts` that has one. */
function* search(
  rules: CountedPaths,
  automaton: Automaton,
  sets: SearchSets,
  root: StateIndex | undefined,
  parts: readonly number[] = [],
): Work<Searched> {
  const { graph, actors, engine } = rules;
  const [live, hopeful, ...literals] = sets;
  const letters = yield* lettersOf(literals, graph.stateCount);
  const known = automaton.states.map((): LetterTransitions[] => []);
  const learn = (state: StateIndex, observed: number): LetterTransitions => {
    known[observed][letters[state]] = automaton.movesOf(observed, (literal) => has(literals[literal], state));
    return known[observed][letters[state]];
  };
  const movesAt = (state: StateIndex, observed: number): LetterTransitions =>
    known[observed][letters[state]] ?? learn(state, observed);
  function* searchUpTo(mostExpanded: number): Work<Searched> {
    const product = yield* productOf(graph, observerOf(graph, movesAt), root, engine, mostExpanded);
    const { states, observed } = product;
    const cycles = yield* findCycles(
      product.graph,
      product.select((_, at) => automaton.states[at].mayRecur),
      {
        pace: rules.isDivergent ? "timed" : "any",
        actors: actors && actorsIn(product, graph, actors),
        promises(from, _, to) {
          const { targets, promises } = movesAt(states[from], observed[from]);
          return promises[targets.indexOf(observed[to])];
        },
      },
      engine,
    );
    const goal = product.select((state, at) =>
      has(hopeful, state) ? canMove(movesAt(state, at)) : movesAt(state, at).isDecided && has(live, state),
    );
    unite(goal, goal, cycles.accepting, states.length);
    return { product, cycles, goal };
  }
  for (const part of parts) {
    const searched = yield* searchUpTo(part);
    if (searched.product.states.length <= part || nextMember(searched.goal, 0) >= 0) return searched;
  }
  return yield* searchUpTo(Infinity);
}

/** The states with a path that the automaton accepts. With a root, the result is right for that state alone. */
export function* statesWithPath(
  rules: CountedPaths,
  automaton: Automaton,
  sets: SearchSets,
  root: StateIndex | undefined,
): Work<Bits> {
  const parts = root === undefined ? [] : PARTS.filter((part) => LEAST_SHARE * part <= rules.graph.stateCount);
  const { product, goal } = yield* search(rules, automaton, sets, root, parts);
  const reaching = statesReaching(product.graph, goal, rules.engine);
  const found = emptyBits(rules.graph.stateCount);
  for (let pair = 0, roots = root === undefined ? rules.graph.stateCount : 1; pair < roots; pair++)
    if (has(reaching, pair)) add(found, product.states[pair]);
  return found;
}

/** Extends the path by one that the automaton accepts: to a loop, or to a state from which any way on will do. */
export function* followAccepted(path: Path, rules: CountedPaths, automaton: Automaton, sets: SearchSets): Work<void> {
  const { product, cycles, goal } = yield* search(rules, automaton, sets, path.last.state);
  const walked = new Path(product.graph);
  walked.follow(
    yield* walked.finder.shortest(
      product.graph.initial,
      () => true,
      (pair) => has(goal, pair),
    ),
  );
  if (has(cycles.accepting, walked.last.state)) walked.loop = yield* goRound(walked, cycles);
  product.project(walked, path);
  if (path.loop !== undefined) path.endInLoop(path.loop);
  else if (walked.loop !== undefined) path.endInDeadlock();
}
