// A clock's value matters only up to the largest bound that it can meet before it is next set, and not at all if it
// meets none. That depends on the locations (Behrmann, Bouyer, Fleury and Larsen, "Static Guard Analysis in Timed
// Automata Verification"). Each process gives a cap for its location, and the largest counts.

import type { CompiledNetwork, CompiledProcess } from "./compiled.js";
import type { ClockComparison } from "./conditions.js";

/** The cap of a clock whose value does not matter. */
const INACTIVE = -1;

/** By a clock's name, a cap that it has everywhere, because a query looks at it. */
export type ClockBounds = Readonly<Record<string, number>>;

/** For each clock that the process compares, by field, its cap in each location. */
function capsOf(
  { locations, edges }: CompiledProcess,
  { layout, ranges }: CompiledNetwork,
  isCoarse: boolean,
): Map<number, Int32Array> {
  const caps = new Map<number, Int32Array>();
  const note = (location: number, comparisons: readonly ClockComparison[]): void => {
    for (const { constraint } of comparisons) {
      for (const clock of layout.candidatesFor(constraint.clock)) {
        const byLocation = caps.get(clock) ?? new Int32Array(locations.length).fill(INACTIVE);
        byLocation[location] = Math.max(byLocation[location], ranges.boundOf(constraint, isCoarse));
        caps.set(clock, byLocation);
      }
    }
  };
  for (const [location, { comparisons }] of locations.entries()) note(location, comparisons);
  for (const { source, comparisons } of edges) note(source, comparisons);
  const incoming = locations.map((): (typeof edges)[number][] => []);
  for (const edge of edges) incoming[edge.target].push(edge);
  for (const [clock, byLocation] of caps) {
    // The highest first, so that no location is raised twice.
    const pending = [...locations.keys()].sort((left, right) => byLocation[left] - byLocation[right]);
    for (let target = pending.pop(); target !== undefined; target = pending.pop()) {
      for (const { source, resets } of incoming[target]) {
        if (byLocation[source] >= byLocation[target] || resets.includes(clock)) continue;
        byLocation[source] = byLocation[target];
        pending.push(source);
      }
    }
  }
  return caps;
}

/** What a clock's field holds once the clock is above its cap: see time.ts. */
function ceilingOf(cap: number): number {
  return cap === INACTIVE ? 0 : 2 * cap + 1;
}

export class Caps {
  /** For each clock, the cap that it has at least, and at most. */
  readonly least: readonly number[];
  readonly most: readonly number[];
  private readonly floors: Int32Array;
  /** Triples of a clock, a process's field, and where the ceilings for its locations start in `table`. */
  private readonly rules: Int32Array;
  private readonly table: Int32Array;

  constructor(network: CompiledNetwork, bounds: ClockBounds, isCoarse = false) {
    const { clocks, processes } = network;
    const numbers = new Map(clocks.map(({ field }, clock) => [field, clock]));
    const least = clocks.map(({ name }) => (Object.hasOwn(bounds, name) ? bounds[name] : INACTIVE));
    const most = [...least];
    const [rules, table]: number[][] = [[], []];
    for (const automaton of processes) {
      for (const [field, caps] of capsOf(automaton, network, isCoarse)) {
        // The fields of a comparison may be those of a whole array of structs.
        const clock = numbers.get(field);
        if (clock === undefined) continue;
        rules.push(clock, automaton.field, table.length);
        for (const cap of caps) table.push(ceilingOf(cap));
        least[clock] = Math.max(
          least[clock],
          caps.reduce((lowest, cap) => Math.min(lowest, cap)),
        );
        most[clock] = caps.reduce((highest, cap) => Math.max(highest, cap), most[clock]);
      }
    }
    [this.least, this.most] = [least, most];
    this.floors = Int32Array.from(least, ceilingOf);
    this.rules = Int32Array.from(rules);
    this.table = Int32Array.from(table);
  }

  /** Writes the greatest value of each clock's field in this state's locations. */
  ceilings(state: Int32Array, out: Int32Array): void {
    const { floors, rules, table } = this;
    for (let clock = 0; clock < floors.length; clock++) out[clock] = floors[clock];
    for (let at = 0; at < rules.length; at += 3) {
      const ceiling = table[rules[at + 2] + state[rules[at + 1]]];
      if (ceiling > out[rules[at]]) out[rules[at]] = ceiling;
    }
  }
}
