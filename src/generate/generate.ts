import { DtgError, requireChoice, requireWhole } from "../base/errors.js";
import { availableMemory, requireMemory } from "../base/limits.js";
import { runNow } from "../base/work.js";
import type { Bits } from "../graph/arrays.js";
import { add, complement, emptyBits } from "../graph/bits.js";
import { Draft } from "../graph/draft.js";
import type { Dtg } from "../graph/dtg.js";
import { storedMax } from "../graph/duration.js";
import { describeSize, requireSize } from "../graph/edge-list.js";
import type { KernelBuild } from "../graph/memory.js";
import { numberedNames } from "../graph/names.js";
import { FAMILIES, type FamilyShape, type GraphFamily } from "./families.js";
import { Random } from "./random.js";

export interface GenerateOptions {
  /** At least 2. */
  readonly states: number;
  readonly seed?: number;
  /** For `actor` (default 10) and `random` (default 99). */
  readonly maxDuration?: number;
  readonly engine?: KernelBuild;
}

export interface Generated {
  readonly graph: Dtg;
  /** The text of a .tctl suite whose formulas all hold. */
  readonly suite: string;
}

export const SUITE_MARK = "# Made by dtg generate";
const TRANSITIONS_PER_STATE = { actor: 3, random: 3, grid: 3, chain: 1, sccs: 2 } as const;

export function layoutOf(family: GraphFamily, { states, seed = 1, maxDuration }: GenerateOptions): FamilyShape {
  requireChoice("the family", family ?? "", Object.keys(FAMILIES));
  if (states === undefined) throw new DtgError("usage", "the number of states is missing", { remedy: "give states" });
  requireWhole("states", states, 2);
  requireWhole("seed", seed, 0);
  requireWhole("maxDuration", maxDuration, 1);
  storedMax(1, maxDuration ?? 1);
  const layout = FAMILIES[family]({ states, maxDuration, random: new Random(seed) });
  if (maxDuration === undefined || !layout.answers) return layout;
  throw new DtgError("usage", `the durations of ${family} are fixed`, { remedy: "leave out --max-duration" });
}

/**
 * Memory peaks as the transitions are sorted, at 10 to 15 bytes each by the width of their durations. What may fit is
 * left to the checks that come as the graph grows.
 */
function requireRoom(states: number, transitions: number): void {
  const [least, most] = [10, 15].map((bytes) => 9 * states + bytes * transitions);
  if (least > availableMemory()) requireMemory(most, describeSize(states, transitions));
}

/** A graph of exactly `states` states. The same options give the same graph. */
export function generate(family: GraphFamily, options: GenerateOptions): Generated {
  const { states, seed = 1, engine } = options;
  const layout = layoutOf(family, options);
  const transitions = states * TRANSITIONS_PER_STATE[family];
  requireRoom(states, transitions);
  requireSize(states, transitions);
  const draft = new Draft();
  const labels = new Map<string, Bits>();
  for (let state = 0; state < states; state++) layout.connect(state, draft.edges);
  for (const [name, holds] of Object.entries(layout.labels)) {
    const bits = emptyBits(states);
    for (let state = 0; state < states; state++) if (holds(state)) add(bits, state);
    labels.set(name, bits);
  }
  const coins = new Random(seed + 1);
  for (const name of ["p0", "p1", "p2", "p3"]) {
    const bits = emptyBits(states).map(() => coins.word());
    // The complement of random bits is as random, and has clean padding.
    complement(bits, bits, states);
    labels.set(name, bits);
  }
  const graph = runNow(draft.finish({ names: numberedNames(states, "s"), labels, engine }));
  return { graph, suite: `${SUITE_MARK} ${family} --states ${states} --seed ${seed}\n${layout.suite.join("\n")}\n` };
}
