// The formulas that no kernel computes: propositions, deadlocks, and conditions on state variables.

import { inSlices, type Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import type { Atom } from "./atom.js";
import { BitPlanes } from "./bit-planes.js";
import type { Linear } from "./linear.js";
import type { Linker, TermFunction } from "./linker.js";
import type { Term } from "./terms.js";

export function storedAtom(key: string, bits: Bits): Atom {
  return {
    key,
    *states(): Work<Bits> {
      yield;
      return bits;
    },
  };
}

type Selector = (start: StateIndex, end: StateIndex) => void;

/** Past this the table of answers would not fit the cache. */
const MOST_BITS_TABULATED = 20;
const STATES_PROJECTED = 2048;
// An answer is 0 until it is known.
const FALSE = 2;
const TRUE = 3;

/** Writes the answers for some values as bits, and says whether all were known. */
function lookUp(answers: Uint8Array, values: Int32Array, count: number, out: Bits, firstWord: number): boolean {
  let known = FALSE;
  for (let start = 0; start < count; start += 32) {
    let word = 0;
    for (let at = Math.min(start + 32, count) - 1; at >= start; at--) {
      const answer = answers[values[at]];
      known &= answer;
      word = (word << 1) | (answer & 1);
    }
    out[firstWord + (start >> 5)] = word;
  }
  return known !== 0;
}

/** A condition on a few parts of the state, such as one actor, is evaluated once for each of their values. */
function byParts(graph: Graph, { parts }: Term, holds: TermFunction, out: Bits): Selector | undefined {
  const source = graph.parts.variables.parts;
  if (!source || !parts) return undefined;
  const width = parts.reduce((sum, part) => sum + source.bitsOf(part), 0);
  if (width > MOST_BITS_TABULATED || 2 ** width > 16 * graph.stateCount) return undefined;
  const project = source.projection(parts);
  const answers = new Uint8Array(2 ** width);
  const values = new Int32Array(Math.min(STATES_PROJECTED, graph.stateCount));
  return (start, end) => {
    for (let first = start; first < end; first += STATES_PROJECTED) {
      const count = Math.min(STATES_PROJECTED, end - first);
      project(first, count, values);
      if (lookUp(answers, values, count, out, first >> 5)) continue;
      for (let at = 0; at < count; at++) answers[values[at]] ||= holds(first + at, 0) ? TRUE : FALSE;
      lookUp(answers, values, count, out, first >> 5);
    }
  };
}

/** Evaluates conditions on one graph. guards.ts says how faults are found. */
export class Conditions {
  private readonly obligations: Term[] = [];
  private planes: BitPlanes | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly linker: Linker,
  ) {}

  oblige(terms: readonly Term[]): void {
    for (const term of terms) this.obligations.push(term);
  }

  atom(key: string, term: Term, linear?: Linear): Atom {
    const { parts } = this.graph.parts.variables;
    if (!parts || !linear || linear.kind === "sum") return { key, states: () => this.states(term) };
    const planes = this.planes ?? new BitPlanes(parts, this.graph.stateCount);
    this.planes = planes;
    planes.expect(linear);
    return { key, states: () => planes.states(linear) };
  }

  /** A term's value in a state, or an error if it has none there. */
  reader(term: Term): (state: StateIndex) => number {
    const { graph, linker } = this;
    const evaluate = linker.compile(term.js);
    return (state) => {
      linker.faults.site = -1;
      const value = evaluate(state, 0);
      if (linker.faults.site >= 0) throw linker.explain(`in state ${graph.stateName(state)}`);
      return value;
    };
  }

  private *states(term: Term): Work<Bits> {
    const { stateCount } = this.graph;
    const { faults } = this.linker;
    const bits = emptyBits(stateCount);
    const holds = this.linker.compile(term.js);
    const everyState: Selector = (start, end) => {
      for (let state = start; state < end; state++) if (holds(state, 0)) add(bits, state);
    };
    faults.site = -1;
    yield* inSlices(stateCount, byParts(this.graph, term, holds, bits) ?? everyState);
    if (faults.site >= 0) yield* this.requireValues();
    return bits;
  }

  private *requireValues(): Work<void> {
    for (const term of this.obligations.splice(0)) {
      const evaluate = this.reader(term);
      yield* inSlices(this.graph.stateCount, (start, end) => {
        for (let state = start; state < end; state++) evaluate(state);
      });
    }
  }
}
