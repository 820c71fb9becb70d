// The successor function of a large net without time. Straight-line code would test every transition in every state, and
// be too long for V8 to optimise. Here each transition counts the places that keep it from firing, and only the places in
// which a marking differs from the last one are looked at again.
import type { Successors } from "../../explore/model.js";
import { enablingTokens, MOST_TOKENS, type Net } from "../../model/net.js";

/** Lists of numbers back to back: list `i` runs from `starts[i]` to `starts[i + 1]`. */
interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

function flattened(lists: readonly (readonly number[])[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  for (const [at, list] of lists.entries()) starts[at + 1] = starts[at] + list.length;
  return { starts, items: Int32Array.from(lists.flat()) };
}

export class TabledFiring {
  private readonly marking: Int32Array;
  private readonly obstacles: Int32Array;
  private readonly enabled: Int32Array;
  /** For each place, triples of a transition and the least and most tokens that enable it. */
  private readonly needs: Lists;
  /** For each transition, triples of a place, a mask for the tokens that it keeps, and its gain. */
  private readonly effects: Lists;
  private readonly betters: Lists;

  constructor(
    { places, transitions }: Net,
    private readonly overflow: (place: number) => never,
  ) {
    const needs = places.map((): number[] => []);
    this.marking = new Int32Array(places.length);
    this.obstacles = new Int32Array(transitions.length);
    this.enabled = new Int32Array(Math.ceil(transitions.length / 32));
    for (const [transition, { arcs }] of transitions.entries()) {
      for (const [place, some] of arcs) {
        const [least, most] = enablingTokens(some);
        if (least > 0 || most < Infinity) needs[place].push(transition, least, Math.min(most, MOST_TOKENS));
        if (least > 0 || most < 0) this.obstacles[transition]++;
      }
      if (this.obstacles[transition] === 0) this.enabled[transition >> 5] |= 1 << transition;
    }
    this.needs = flattened(needs);
    this.betters = flattened(transitions.map(({ yieldsTo }) => yieldsTo));
    this.effects = flattened(
      transitions.map(({ arcs }) =>
        [...arcs].flatMap(([place, { input, output, reset }]) =>
          reset ? [place, 0, output] : output === input ? [] : [place, -1, output - input],
        ),
      ),
    );
  }

  successors(state: Int32Array, out: Successors): void {
    this.moveTo(state);
    const { enabled } = this;
    for (let word = 0; word < enabled.length; word++) {
      for (let bits = enabled[word]; bits !== 0; bits &= bits - 1) {
        const transition = 32 * word + 31 - Math.clz32(bits & -bits);
        if (!this.isBarred(transition)) this.fire(transition, state, out);
      }
    }
  }

  isAlive(state: Int32Array): boolean {
    this.moveTo(state);
    const { enabled } = this;
    for (let word = 0; word < enabled.length; word++) if (enabled[word] !== 0) return true;
    return false;
  }

  private moveTo(state: Int32Array): void {
    const { marking } = this;
    for (let place = 0; place < marking.length; place++)
      if (state[place] !== marking[place]) this.change(place, state[place]);
  }

  private change(place: number, tokens: number): void {
    const { obstacles, enabled } = this;
    const { starts, items } = this.needs;
    const before = this.marking[place];
    this.marking[place] = tokens;
    for (let at = starts[place]; at < starts[place + 1]; at += 3) {
      const enables = tokens >= items[at + 1] && tokens <= items[at + 2];
      if (enables === (before >= items[at + 1] && before <= items[at + 2])) continue;
      const transition = items[at];
      obstacles[transition] += enables ? -1 : 1;
      if (obstacles[transition] === (enables ? 0 : 1)) enabled[transition >> 5] ^= 1 << transition;
    }
  }

  private isBarred(transition: number): boolean {
    const { starts, items } = this.betters;
    for (let at = starts[transition]; at < starts[transition + 1]; at++)
      if (this.obstacles[items[at]] === 0) return true;
    return false;
  }

  private fire(transition: number, state: Int32Array, out: Successors): void {
    const { starts, items } = this.effects;
    for (let at = starts[transition]; at < starts[transition + 1]; at += 3) {
      const tokens = (state[items[at]] & items[at + 1]) + items[at + 2];
      if (tokens > MOST_TOKENS) this.overflow(items[at]);
      out.set(items[at], tokens);
    }
    out.emit(0, 0, transition);
  }
}
