// What a search has seen so far of one formula: the few states on which its result depends.
import { inSlices, type Work } from "../../base/work.js";
import type { Measure } from "../../check/bind/measure.js";
import { isTemporal, type NormalForm, operandsOf } from "../../check/bind/normal-form.js";
import { withoutEntry } from "../../check/initial-states.js";
import { responsesIn } from "../../check/vacuity.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { complement, emptyBits, has, nextMember } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { type Aim, leavesOf, soughtBy, truthOf } from "./aims.js";

/** Evaluates conditions on one window, whose state 0 is the search's `first`. */
export class WindowConditions {
  private readonly known = new Map<NormalForm | string, Bits>();

  constructor(
    readonly graph: Graph,
    readonly first: StateIndex,
  ) {}

  *statesWith(form: NormalForm): Work<Bits> {
    const key = form.kind === "atom" ? form.atom.key : form;
    const states = this.known.get(key) ?? (yield* form.kind === "atom" ? form.atom.states([]) : this.combined(form));
    this.known.set(key, states);
    return states;
  }

  /** Those that count as reached, which the entry to several initial states does not. */
  *reachedWith(form: NormalForm): Work<Bits> {
    const states = yield* this.statesWith(form);
    return this.first === 0 ? withoutEntry(this.graph, states.slice()) : states;
  }

  private *combined(form: NormalForm): Work<Bits> {
    const { stateCount } = this.graph;
    const states = emptyBits(stateCount);
    // A conjunction is the complement of a union of complements, and an equivalence that of a difference.
    const flip = form.kind === "and" ? -1 : 0;
    for (const operand of operandsOf(form)) {
      const own = yield* this.statesWith(operand);
      if (form.kind === "iff") for (let at = 0; at < states.length; at++) states[at] ^= own[at];
      else for (let at = 0; at < states.length; at++) states[at] |= own[at] ^ flip;
    }
    if (form.kind === "constant" ? form.value : form.kind !== "or") complement(states, states, stateCount);
    return states;
  }
}

export class Sightings {
  /** Whether further states can no longer change the verdict. */
  isDecided = false;
  /** The first state of each kind that is sought. */
  private readonly firsts = new Map<number, StateIndex>();
  private readonly initialValues: boolean[] = [];
  private extreme: { readonly state: StateIndex; readonly rank: number } | undefined;

  states(): StateIndex[] {
    return [...this.firsts.values(), ...(this.extreme ? [this.extreme.state] : [])];
  }

  /** Windows must come in order. A condition without a value is an error in any state, as it is on the whole graph. */
  *look({ form, measure }: Aim, window: WindowConditions): Work<void> {
    if (measure) return yield* this.seekExtreme(measure, yield* window.reachedWith(form), window);
    const leaves = leavesOf(form);
    const values = new Map<NormalForm, boolean | undefined>();
    for (const [at, leaf] of leaves.entries()) {
      if (isTemporal(leaf)) {
        values.set(leaf, (yield* this.seek(at, soughtBy(leaf) as NormalForm, window)) || undefined);
        continue;
      }
      const states = yield* window.statesWith(leaf);
      this.initialValues[at] ??= has(states, 0);
      values.set(leaf, this.initialValues[at]);
    }
    // A formula that holds is vacuous unless these occur.
    for (const [at, premise] of responsesIn(form).flat().entries())
      if (!this.firsts.has(leaves.length + at)) yield* this.seek(leaves.length + at, premise, window);
    this.isDecided = truthOf(form, values) !== undefined;
  }

  private *seek(kind: number, condition: NormalForm, window: WindowConditions): Work<boolean> {
    const state = nextMember(yield* window.reachedWith(condition), 0);
    if (state >= 0 && !this.firsts.has(kind)) this.firsts.set(kind, window.first + state);
    return this.firsts.has(kind);
  }

  /** NaN outranks all, so that the checker is shown it, and refuses. */
  private seekExtreme({ operator, valueIn }: Measure, states: Bits, { graph, first }: WindowConditions): Work<void> {
    const sign = operator === "sup" ? 1 : -1;
    return inSlices(graph.stateCount, (start, end) => {
      for (let state = start; state < end; state++) {
        if (!has(states, state)) continue;
        const { extreme } = this;
        const rank = sign * valueIn(state);
        if (extreme && (rank <= extreme.rank || Number.isNaN(extreme.rank))) continue;
        this.extreme = { state: first + state, rank };
      }
    });
  }
}
