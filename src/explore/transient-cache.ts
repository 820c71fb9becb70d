// The transient states that the folding search has met lately, and where each comes out.
import { IntList, type StateIndex } from "../graph/arrays.js";
import { Exits, type TransientGraph } from "../reduce/exits.js";
import { type Batch, newBatch, STEP_WORDS, startBatch } from "./batch.js";
import { Expander, statesBetweenLooks } from "./expander.js";
import type { Model } from "./model.js";
import type { Search } from "./search.js";
import { StateStore } from "./store.js";
import { StoredStates } from "./stored-states.js";

export const SMALLEST_CACHE_DROPPED = 1 << 16;

/** How many transitions come before the first that can take time. */
function leadingInstant({ steps, transitions }: Batch): number {
  let at = 0;
  while (at < transitions && steps[STEP_WORDS * at + 1] === 0) at++;
  return at;
}

/** Expands one state at a time, from any store. An instant has too few states for batches to pay. */
export class Viewer {
  private readonly batch = newBatch();
  private readonly expander: Expander;
  private readonly statesBetweenLooks: number;
  private statesSinceLook = 0;

  constructor(
    private readonly search: Search,
    model: Model,
  ) {
    this.expander = new Expander(model, search.layout, { mayWiden: true, labels: false });
    this.statesBetweenLooks = statesBetweenLooks(model);
  }

  /** Valid until the next call of any method. */
  keyOf(store: StateStore, state: StateIndex): Int32Array {
    startBatch(this.batch, state, 1, store.layout.words);
    store.read(state, 1, this.batch.sources);
    return this.batch.sources;
  }

  expand(store: StateStore, state: StateIndex): Batch {
    this.keyOf(store, state);
    return this.expandLoaded();
  }

  expandFields(fields: Int32Array): Batch {
    const key = this.search.layout.pack(fields);
    startBatch(this.batch, 0, 1, key.length);
    this.batch.sources.set(key);
    return this.expandLoaded();
  }

  isPauseDue(): boolean {
    if (this.statesSinceLook < this.statesBetweenLooks) return false;
    this.statesSinceLook = 0;
    return this.search.isPauseDue();
  }

  private expandLoaded(): Batch {
    this.statesSinceLook++;
    try {
      this.expander.expand(this.batch);
    } catch (error) {
      this.search.failure = { fields: this.expander.state };
      throw error;
    }
    return this.batch;
  }
}

/**
 * The order in which states are added decides the numbers of the kept ones, which saved traces name. So it must stay as
 * it is: depth first, and with the targets of the leading instant transitions even of a state that is not transient.
 */
export class TransientCache implements TransientGraph {
  states: StateStore;
  readonly exits = new Exits(this);
  /** How many times a transient state has been expanded, and how many times another has been met. */
  transients = 0;
  private others = 0;
  private readonly targets = new IntList();
  private readonly firsts = new IntList();
  private readonly ends = new IntList();
  /** Each state's number in the folded graph, or -1 if it has none or that has not been asked. */
  private readonly kept = new IntList();
  /** The action by which each state was first reached, to describe a cycle by. */
  private readonly reachedBy = new IntList();

  constructor(
    private readonly search: Search,
    private readonly viewer: Viewer,
  ) {
    this.states = new StateStore(search.layout);
  }

  /** Forgets all states, but keeps most of the memory. */
  clear(): void {
    this.states = new StateStore(this.search.layout);
    this.exits.clear();
    for (const list of [this.targets, this.firsts, this.ends, this.kept, this.reachedBy]) list.length = 0;
  }

  /** Adds the target of one of a batch's transitions. */
  add({ targets, steps, words }: Batch, transition: number): StateIndex {
    const state = this.states.intern(targets, transition * words);
    if (state < this.firsts.length) return state;
    this.kept.push(-1);
    this.firsts.push(0);
    this.ends.push(0);
    this.reachedBy.push(steps[STEP_WORDS * transition + 2]);
    this.search.requireRoom(state + 1);
    return state;
  }

  isKept(state: StateIndex): boolean {
    const { items } = this.kept;
    if (items[state] < 0) items[state] = this.search.states.find(this.viewer.keyOf(this.states, state), 0);
    return items[state] >= 0;
  }

  /** Returns its number in the folded graph. */
  keep(exit: StateIndex): StateIndex {
    const { items } = this.kept;
    if (items[exit] < 0) items[exit] = this.search.states.intern(this.viewer.keyOf(this.states, exit), 0);
    return items[exit];
  }

  unpack(state: StateIndex, fields: Int32Array): Int32Array {
    this.states.layout.unpack(this.viewer.keyOf(this.states, state), 0, fields);
    return fields;
  }

  open(state: StateIndex): boolean {
    const { targets } = this;
    // The look-up spares a kept state its expansion, but is wasted on a transient one. The initial state may be both.
    if (this.others > this.transients && this.isKept(state) && this.kept.items[state] > 0) return this.countOther();
    const batch = this.viewer.expand(this.states, state);
    const instant = leadingInstant(batch);
    if (instant === 0) return this.countOther();
    if (instant < batch.transitions) {
      if (this.search.states.find(batch.sources, 0) < 0) for (let at = 0; at < instant; at++) this.add(batch, at);
      return this.countOther();
    }
    this.transients++;
    this.firsts.items[state] = targets.length;
    for (let at = 0; at < instant; at++) targets.push(this.add(batch, at));
    this.ends.items[state] = targets.length;
    return true;
  }

  isPauseDue(): boolean {
    return this.viewer.isPauseDue();
  }

  first(state: StateIndex): number {
    return this.firsts.items[state];
  }

  end(state: StateIndex): number {
    return this.ends.items[state];
  }

  target(slot: number): StateIndex {
    return this.targets.items[slot];
  }

  name(state: StateIndex): string {
    const { model } = this.search;
    const action = this.reachedBy.items[state];
    if (model.stateName) return model.stateName(new StoredStates(model, this.states).fields(state));
    return action < 0 ? "(a state)" : model.actionName(action);
  }

  private countOther(): false {
    this.others++;
    return false;
  }
}
