// The generated families. docs/reference/generators.md describes them.
import type { StateIndex } from "../graph/arrays.js";
import type { EdgeList } from "../graph/edge-list.js";
import type { Random } from "./random.js";

interface Shape {
  readonly states: number;
  readonly maxDuration: number | undefined;
  readonly random: Random;
}

/** The tightest bounds of `EF<=? goal`, `EF>=? goal`, `AF<=? goal` and `AF>=? goal`; NaN where there is none. */
type Answers = readonly [number, number, number, number];

export interface FamilyShape {
  /** Adds a state's transitions. It is called for each state in turn. */
  connect(state: StateIndex, edges: EdgeList): void;
  readonly labels: Readonly<Record<string, (state: StateIndex) => boolean>>;
  /** Formulas that hold by construction. */
  readonly suite: readonly string[];
  readonly answers?: (state: StateIndex) => Answers;
}

const NONE: Answers = [Number.NaN, Number.NaN, Number.NaN, Number.NaN];

function step(edges: EdgeList, from: StateIndex, to: StateIndex, duration: number): void {
  edges.add(from, to, duration, duration, -1);
}

/** A family with answers in closed form. Its last two states are `goal` and a state that idles for ever. */
function solved(
  { states }: Shape,
  connect: FamilyShape["connect"],
  before: (state: StateIndex) => Answers,
): FamilyShape {
  const goal = states - 2;
  const answers = (state: StateIndex): Answers => (state < goal ? before(state) : state === goal ? [0, 0, 0, 0] : NONE);
  const kinds = [
    ["earliest", "EF", "<"],
    ["latest", "EF", ">"],
    ["at_worst", "AF", "<"],
    ["not_before", "AF", ">"],
  ];
  const suite = kinds.map(([name, modality, relation], index) => {
    const value = answers(0)[index];
    if (Number.isNaN(value)) return `${name}: !${modality}${relation}=1000000000 goal`;
    if (value === Infinity) return `${name}: ${modality}>=1000000000 goal`;
    return `${name}: ${modality}${relation}=${value} goal && !${modality}${relation}${value} goal`;
  });
  return {
    connect: (state, edges) => (state < goal ? connect(state, edges) : step(edges, state, goal + 1, 1)),
    labels: { goal: (state) => state === goal },
    suite,
    answers,
  };
}

function chain(shape: Shape): FamilyShape {
  return solved(
    shape,
    (state, edges) => edges.add(state, state + 1, 1, 2, -1),
    (state) => {
      const links = shape.states - 2 - state;
      return [links, 2 * links, 2 * links, links];
    },
  );
}

/** Right takes 2, down 3 and the diagonal 4. A short tail from the far corner makes up the number of states. */
function grid(shape: Shape): FamilyShape {
  const goal = shape.states - 2;
  const width = Math.max(1, Math.floor(Math.sqrt(goal)));
  const corner = width * Math.floor((goal + 1) / width) - 1;
  return solved(
    shape,
    (state, edges) => {
      const [canGoRight, canGoDown] = [state < corner && state % width < width - 1, state + width <= corner];
      if (state >= corner) step(edges, state, state + 1, 1);
      if (canGoRight) step(edges, state, state + 1, 2);
      if (canGoDown) step(edges, state, state + width, 3);
      if (canGoRight && canGoDown) step(edges, state, state + width + 1, 4);
    },
    (state) => {
      const across = state < corner ? width - 1 - (state % width) : 0;
      const down = state < corner ? (corner - state - across) / width : 0;
      const slowest = 2 * across + 3 * down + goal - Math.max(state, corner);
      const fastest = slowest - Math.min(across, down);
      return [fastest, slowest, slowest, fastest];
    },
  );
}

/** A chain of rings of eight. Each state can go on to the next ring in one unit; only the middle ring takes time. */
function sccs(shape: Shape): FamilyShape {
  const goal = shape.states - 2;
  const rings = Math.ceil(goal / 8);
  const middle = rings >> 1;
  return solved(
    shape,
    (state, edges) => {
      const end = Math.min(goal, (state | 7) + 1);
      step(edges, state, state + 1 < end ? state + 1 : state & ~7, state >> 3 === middle ? 1 : 0);
      step(edges, state, end, 1);
    },
    (state) => {
      const left = rings - (state >> 3);
      return [left, state >> 3 <= middle ? Infinity : left, Number.NaN, Number.NaN];
    },
  );
}

/** Labels for the families without a closed form: about one state in a thousand is a goal, and one in a thousand unsafe. */
function scattered({ states, random }: Shape): FamilyShape["labels"] {
  return { goal: (state) => random.below(1000) === 0 || state === states - 1, safe: () => random.below(1000) > 0 };
}

/**
 * Bursts of 32 states, in which five actors each take one instantaneous step, in any order. The last state of a burst,
 * a `tick`, has 16 time steps: to the next burst, and to 15 at random. The last burst has the states left over.
 */
function actor(shape: Shape): FamilyShape {
  const { states, random, maxDuration = 10 } = shape;
  const bursts = Math.ceil(states / 32);
  const isTick = (state: StateIndex): boolean => (state & 31) === 31 || state === states - 1;
  const connect: FamilyShape["connect"] = (state, edges) => {
    if (isTick(state)) {
      for (let choice = 0; choice < 16; choice++) {
        step(
          edges,
          state,
          32 * (choice === 0 ? ((state >> 5) + 1) % bursts : random.below(bursts)),
          1 + random.below(maxDuration),
        );
      }
    } else if ((state | 31) >= states) {
      step(edges, state, state + 1, 0);
    } else {
      for (let bit = 1; bit < 32; bit *= 2) if ((state & bit) === 0) step(edges, state, state | bit, 0);
    }
  };
  const suite = [
    "bursts_are_instant: AG AF<=0 tick",
    `ticks_recur: AG(tick && !(EX tick) -> AF<=${maxDuration} (!tick && AF<=0 tick))`,
    `goal_in_reach: AG EF<=${Math.min(Number.MAX_SAFE_INTEGER, bursts * maxDuration)} goal`,
    "goal_any_time: EF>=1000000000 goal",
    "time_diverges: AF>=1000000000 tick",
  ];
  return { connect, labels: { ...scattered(shape), tick: isTick }, suite };
}

/** Three transitions from each state, to any state. */
function random(shape: Shape): FamilyShape {
  const { states, random, maxDuration = 99 } = shape;
  const connect: FamilyShape["connect"] = (state, edges) => {
    for (let choice = 0; choice < 3; choice++) step(edges, state, random.below(states), 1 + random.below(maxDuration));
  };
  const suite = [
    "time_diverges: AG AF>=1000000000 true",
    `steps_are_short: AG(EX goal -> EF<=${maxDuration} goal)`,
    "sooner_or_later: EF goal <-> (EF<=100 goal || EF>100 goal)",
    "all_implies_some: AG(A(safe U<=500 p0) -> E(safe U<=500 p0))",
  ];
  return { connect, labels: scattered(shape), suite };
}

export type GraphFamily = "actor" | "random" | "grid" | "chain" | "sccs";
export const FAMILIES: Readonly<Record<GraphFamily, (shape: Shape) => FamilyShape>> = {
  actor,
  random,
  grid,
  chain,
  sccs,
};
