import { DtgError, requireWhole } from "../base/errors.js";
import { host } from "../base/host.js";
import { LIMITS, pastLimit, requireMemory } from "../base/limits.js";
import { formatCount, plural } from "../base/text.js";
import { type Control, searchProgress, type Work } from "../base/work.js";
import { type Bits, grown, type StateIndex } from "../graph/arrays.js";
import { add, emptyBits } from "../graph/bits.js";
import { Draft } from "../graph/draft.js";
import type { Graph, Origin } from "../graph/graph.js";
import type { KernelBuild } from "../graph/memory.js";
import { type Names, numberedNames } from "../graph/names.js";
import { type Batch, newBatch, STEP_WORDS, startBatch, widenBatch, withRoom } from "./batch.js";
import { Expander } from "./expander.js";
import { adviceOnGrowth, mostVaried } from "./growth.js";
import { Layout } from "./layout.js";
import type { Model } from "./model.js";
import { StateStore } from "./store.js";
import { StoredStates } from "./stored-states.js";

export interface SearchOptions extends Control {
  /** Folds while it generates, so that memory follows the folded size. */
  readonly fold?: boolean;
  /** More states than this are an error. By default there may be as many as the memory holds. */
  readonly maxStates?: number;
  readonly engine?: KernelBuild;
}

/** From this many transitions on, a batch goes into the graph by columns. A shorter one is not worth a block. */
const SHORTEST_RUN = 1 << 10;
/** In transitions. */
const WORTH_A_SORTING_THREAD = 2 ** 22;
const SLICE_MS = 10;
const STATES_BETWEEN_MEMORY_CHECKS = 1 << 18;
/** What is still to come once the search ends: the graph, and one pass over it. */
const BYTES_A_STATE = 24;
const BYTES_A_TRANSITION = 6;

/** What every order of search shares: the states so far, the graph that they become, and the limits. */
export class Search {
  readonly draft = new Draft();
  layout: Layout;
  states: StateStore;
  expander: Expander;
  /** The state at which the model ended the search. */
  stoppedAt: StateIndex | undefined;
  /** The state on which the model threw. It has a number unless it was transient. */
  failure: { readonly fields: Int32Array; readonly state?: StateIndex } | undefined;
  needsAllStates = true;
  threadsUsed = 1;
  /** Without them there is no graph at the end, only the states and their labels. */
  keepsTransitions = true;
  /** Is shown each batch once its successors and labels are stored, in the order of the states. Its keys do not hold. */
  onRecorded: ((batch: Batch) => void) | undefined;
  /** Given by a search in order of time. */
  timeReached: (() => number) | undefined;
  /** Every state within so many steps has been found. The next step is complete once `depthEnd` states are expanded. */
  private depth = 0;
  private depthEnd = 1;
  private readonly batch = newBatch();
  private targets: Int32Array = new Int32Array(64);
  private columns: Int32Array = new Int32Array(0);
  /** For each of the model's actions from -1 on, its number in the graph + 2, or 0. */
  private actionIds = Int32Array.of(1);
  private nextMemoryCheck = STATES_BETWEEN_MEMORY_CHECKS;
  private pauseAt = 0;

  constructor(
    readonly model: Model,
    readonly options: SearchOptions,
  ) {
    requireWhole("maxStates", options.maxStates, 1);
    for (const name of model.propositions ?? []) this.draft.labels.declareText(name);
    this.layout = new Layout(model.initial.length);
    this.states = new StateStore(this.layout);
    this.expander = new Expander(model, this.layout, { mayWiden: true, labels: true });
    this.states.intern(this.layout.pack(model.initial), 0);
  }

  /** Repacks the states with each field in one piece, which is faster. No batch may be under way. */
  compact(): void {
    const { states, layout: before } = this;
    const [key, fields] = [new Int32Array(before.words), new Int32Array(before.fields)];
    this.layout = before.compacted();
    this.states = new StateStore(this.layout);
    this.expander = new Expander(this.model, this.layout, { mayWiden: true, labels: true });
    const packed = new Int32Array(this.layout.words);
    for (let state = 0; state < states.count; state++) {
      states.read(state, 1, key);
      before.unpack(key, 0, fields);
      this.states.intern(this.layout.pack(fields, packed), 0);
    }
  }

  private load(batch: Batch, first: StateIndex, count: number): void {
    startBatch(batch, first, count, this.layout.words);
    this.states.read(first, count, batch.sources);
  }

  /** Expands and records some of `count` consecutive states, and returns how many. */
  expand(first: StateIndex, count: number): number {
    const { batch } = this;
    this.load(batch, first, count);
    try {
      this.expander.expand(batch, this.pauseAt);
    } catch (error) {
      this.record(batch);
      this.failure = { fields: this.expander.state, state: first + batch.expanded };
      throw error;
    }
    this.record(batch);
    return batch.expanded;
  }

  /** Numbers the successors of a batch in order, and adds its transitions and labels to the graph. */
  record(batch: Batch): void {
    widenBatch(batch, this.layout.words);
    this.targets = withRoom(this.targets, batch.transitions);
    this.states.internAll(batch.targets, batch.transitions, this.targets);
    this.recordNumbered(batch, this.targets);
  }

  /** The same for a batch whose successors have their numbers. */
  recordNumbered(batch: Batch, targets: Int32Array): void {
    const { labels } = this.draft;
    if (this.keepsTransitions) this.addTransitions(batch, targets);
    for (let at = 0; at < batch.labelWords; at += 2) labels.add(batch.labels[at], batch.labels[at + 1]);
    if (batch.isStopped) this.stoppedAt = batch.first + batch.expanded;
    if (batch.first + batch.expanded >= this.depthEnd)
      [this.depth, this.depthEnd] = [this.depth + 1, this.states.count];
    this.onRecorded?.(batch);
    this.requireRoom(this.states.count);
  }

  /** Actions are numbered as they are first recorded, since the model's own numbers vary from run to run. */
  actionId(action: number): number {
    const at = action + 1;
    if (at >= this.actionIds.length) this.actionIds = grown(this.actionIds, at + 1);
    if (this.actionIds[at] === 0) this.actionIds[at] = this.draft.actions.internText(this.model.actionName(action)) + 2;
    return this.actionIds[at] - 2;
  }

  /** Labels the states from `first` on, which `record` has not met. */
  *labelFrom(first: StateIndex): Work<void> {
    if (!this.model.labels) return;
    const stored = this.stored();
    let state = first;
    const out = { label: (index: number): void => this.draft.labels.add(state, index) };
    for (; state < this.states.count; state++) {
      const fields = stored.fields(state);
      try {
        this.model.labels(fields, out);
      } catch (error) {
        this.failure = { fields, state };
        throw error;
      }
      if (this.isPauseDue()) yield;
    }
  }

  /** Also reports progress. */
  isPauseDue(): boolean {
    const now = Date.now();
    // The second test is for a clock that has been set back.
    if (now <= this.pauseAt && now >= this.pauseAt - SLICE_MS) return false;
    this.pauseAt = now + SLICE_MS;
    this.options.onProgress?.(searchProgress(this.states.count, () => this.describe()));
    return true;
  }

  requireRoom(states: number): void {
    const most = this.keepsTransitions ? LIMITS.states : LIMITS.searchedStates;
    const maxStates = Math.min(most, this.options.maxStates ?? most);
    if (states > maxStates) {
      const remedy = maxStates < most ? "raise --max-states" : "make the model smaller";
      throw pastLimit("too many states", maxStates, this.advice(remedy), undefined, "max-states");
    }
    if (states < this.nextMemoryCheck) return;
    if (this.nextMemoryCheck === STATES_BETWEEN_MEMORY_CHECKS && this.needsAllStates) this.model.requireFinite?.();
    this.nextMemoryCheck = states + STATES_BETWEEN_MEMORY_CHECKS;
    if (!this.keepsTransitions) return;
    try {
      const bytes = BYTES_A_STATE * states + BYTES_A_TRANSITION * this.draft.edges.count;
      requireMemory(bytes, `too many states: checking more than ${plural(states, "state")}`);
    } catch (error) {
      throw this.withAdvice(error);
    }
  }

  /** Any other error than a lack of memory stays as it is. */
  withAdvice(error: unknown): unknown {
    if (!(error instanceof DtgError) || error.tag !== "memory") return error;
    return new DtgError("limit", error.reason, {
      tag: error.tag,
      remedy: this.advice("use a machine with more memory"),
    });
  }

  /** How far it has come, and what makes it large. */
  describe(): string {
    const { depth, timeReached, states, model } = this;
    const steps = depth > 0 && !this.options.fold ? `to a depth of ${plural(depth, "step")}` : "";
    const reach = timeReached ? `before time ${formatCount(timeReached())}` : steps;
    const found = `the search found ${plural(states.count, "state")}${reach && `, and was complete ${reach}`}`;
    return [found, mostVaried(this.stored().variables(), states.count), model.adviceAtLimit?.()]
      .filter(Boolean)
      .join("; ");
  }

  /** Made apart from the search, so that a graph's variables do not keep that alive. */
  stored(): StoredStates {
    return new StoredStates(this.model, this.states);
  }

  /** Ends the search. */
  *finish(origin: Origin, names: Names = numberedNames(this.states.count, "s")): Work<Graph> {
    this.states.seal();
    if (this.threadsUsed > 1) host.collectGarbage();
    return yield* this.draft.finish({
      engine: this.options.engine,
      jobs: Math.min(this.threadsUsed, this.draft.edges.count / WORTH_A_SORTING_THREAD),
      names,
      variables: this.stored().variables(),
      origin,
      frontier: this.frontier(),
    });
  }

  private addTransitions({ first, expanded, ends, steps, transitions }: Batch, targets: Int32Array): void {
    const { edges } = this.draft;
    if (transitions < SHORTEST_RUN) {
      for (let source = 0, at = 0; source < expanded; source++) {
        for (const end = ends[source]; at < end; at++) {
          const step = STEP_WORDS * at;
          edges.add(first + source, targets[at], steps[step], steps[step + 1], this.actionId(steps[step + 2]));
        }
      }
      return;
    }
    this.columns = withRoom(this.columns, STEP_WORDS * transitions + expanded);
    const [min, max, actions] = [0, 1, 2].map((at) => this.columns.subarray(at * transitions, (at + 1) * transitions));
    const degrees = this.columns.subarray(STEP_WORDS * transitions, STEP_WORDS * transitions + expanded);
    const takesTime = this.numberActions(steps, actions);
    for (let at = 0; takesTime && at < transitions; at++) {
      min[at] = steps[STEP_WORDS * at];
      max[at] = steps[STEP_WORDS * at + 1];
    }
    for (let source = 0, start = 0; source < expanded; start = ends[source++]) degrees[source] = ends[source] - start;
    edges.addRun({ first, degrees, to: targets.subarray(0, transitions), ...(takesTime && { min, max }), actions });
  }

  /** Also says whether any of the steps can take time, since it reads them anyway. */
  private numberActions(steps: Int32Array, actions: Int32Array): boolean {
    const { actionIds } = this;
    const [count, known] = [actions.length, actionIds.length];
    let longest = 0;
    let hasNew = false;
    // A call in this loop would slow all of it.
    for (let at = 0, step = 0; at < count; at++, step += STEP_WORDS) {
      const action = steps[step + 2] + 1;
      const id = action < known ? actionIds[action] : 0;
      if (id === 0) hasNew = true;
      actions[at] = id - 2;
      longest |= steps[step + 1];
    }
    for (let at = 0; hasNew && at < count; at++) actions[at] = this.actionId(steps[STEP_WORDS * at + 2]);
    return longest !== 0;
  }

  /** States are expanded in the order of their numbers, so a stop leaves all from there on. */
  private frontier(): Bits | undefined {
    if (this.stoppedAt === undefined) return undefined;
    const frontier = emptyBits(this.states.count);
    for (let state = this.stoppedAt; state < this.states.count; state++) add(frontier, state);
    return frontier;
  }

  private advice(ifJustLarge: string): string {
    const growth = adviceOnGrowth(this.stored().variables(), this.states.count);
    const onTheFly = "--on-the-fly checks only as far as the formulas need";
    return [this.describe(), growth, onTheFly, `if the state space is just large, ${ifJustLarge}`].join("; ");
  }
}
