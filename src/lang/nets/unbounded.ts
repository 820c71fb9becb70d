// Looks for a proof that a net is unbounded: a run that comes back to the same clocks and to more tokens, and that those
// tokens cannot change (Karp and Miller; for time, Berthomieu and Diaz). Boundedness is undecidable, so this is a few
// random walks, and to find nothing proves nothing.
import type { Successors } from "../../explore/model.js";
import { hasPriorities, type Net } from "../../model/net.js";
import type { Firing } from "./firing.js";

/** Steps, times the fields and transitions that each looks at. */
const WORK = 500_000;
const LONGEST_WALK = 4096;

/** Takes one successor of a state, chosen by a fixed sequence of random numbers. */
class RandomSuccessor implements Successors {
  private seed = 1;
  private count = 0;
  private changes: number[] = [];
  private chosen: number[] = [];

  /** False if there is no successor. */
  step({ successors }: Firing, state: Int32Array): boolean {
    this.count = 0;
    successors(state, this);
    for (let at = 0; this.count > 0 && at < this.chosen.length; at += 2) state[this.chosen[at]] = this.chosen[at + 1];
    return this.count > 0;
  }

  set(field: number, value: number): void {
    this.changes.push(field, value);
  }

  emit(): void {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    if ((this.seed >>> 8) % ++this.count === 0) this.chosen = this.changes;
    this.changes = [];
  }

  setAll(): void {}
  label(): void {}
  stop(): void {}
}

/** For each field, the tokens from which more make no difference, even in an intermediate marking. */
function saturations(net: Net, fields: number): Float64Array {
  const enough = new Float64Array(fields).fill(Infinity).fill(0, 0, net.places.length);
  const enablingBars = net.isTimed || hasPriorities(net);
  for (const { arcs } of net.transitions) {
    for (const [place, { input, read, inhibitor, reset }] of arcs) {
      const inhibiting = inhibitor < Infinity ? inhibitor : 0;
      // Without time or priorities, more tokens take no firing away unless they inhibit it.
      const needed = enablingBars ? 2 * Math.max(input, read, inhibiting) : inhibiting;
      enough[place] = Math.max(enough[place], reset ? Infinity : needed);
    }
  }
  return enough;
}

/** Some places that grow without limit, or none. */
export function unboundedPlaces(net: Net, firing: Firing, initial: Int32Array): string[] {
  const enough = saturations(net, firing.fields);
  const walker = new RandomSuccessor();
  const found = new Set<number>();
  let steps = WORK / (firing.fields + net.transitions.length + 16);
  while (steps-- > 0) {
    const state = initial.slice();
    let [start, lowest] = [state.slice(), state.slice()];
    for (let length = 1; length < LONGEST_WALK && steps-- > 0 && walker.step(firing, state); length++) {
      for (let field = 0; field < state.length; field++) lowest[field] = Math.min(lowest[field], state[field]);
      const covers = state.every((now, at) => now === start[at] || (now > start[at] && lowest[at] >= enough[at]));
      for (let place = 0; covers && place < state.length; place++) if (state[place] > start[place]) found.add(place);
      if ((length & (length - 1)) === 0) [start, lowest] = [state.slice(), state.slice()];
    }
  }
  return net.places.filter((_, index) => found.has(index)).map(({ name }) => name);
}
