import { pastLimit } from "../base/limits.js";
import { copyKey } from "../graph/keys.js";
import { type Batch, FULL_BATCH, newBatch, STEP_WORDS, widenBatch, withRoom } from "./batch.js";
import { type InlinedLoop, inlinedLoop } from "./inlined.js";
import type { Layout } from "./layout.js";
import type { Model, Successors } from "./model.js";

const MOST_TRANSITIONS_FROM_A_STATE = 2 ** 25;
const WORTH_INLINING = 1000;
/** Consecutive states differ in few words, so a longer key is unpacked only where it has changed. */
const MOST_WORDS_UNPACKED = 16;

/** How many states to expand between two looks at the clock, each of which can cost as much as a state. A power of 2. */
export function statesBetweenLooks({ mayBeSlow }: Model): number {
  return mayBeSlow ? 1 : 32;
}

interface ExpanderOptions {
  /** No layout may widen during a round, so a job leaves a state that does not fit. */
  readonly mayWiden: boolean;
  readonly labels: boolean;
}

/** Runs a model on the states of a batch, and packs their successors into it. */
export class Expander implements Successors {
  /** The fields of the state at hand. */
  readonly state: Int32Array;
  /** The key of `state`, where that is wide. */
  private key: Int32Array | undefined;
  private batch = newBatch();
  /** Where the state at hand is in the batch's sources, and the successor at hand in its targets. */
  private source = 0;
  private target = 0;
  private fits = true;
  private inlined: InlinedLoop | undefined;
  /** The length of the layout's history that it is for. */
  private inlinedAt = 0;
  private statesSinceChange = 0;

  constructor(
    private readonly model: Model,
    private readonly layout: Layout,
    private readonly options: ExpanderOptions,
  ) {
    this.state = new Int32Array(layout.fields);
  }

  /**
   * Expands the states until the batch is done, stopped or full, or `Date.now()` passes the deadline. If the model
   * throws, the batch is left as it was before that state.
   */
  expand(batch: Batch, deadline = Infinity): void {
    const { model, layout, state } = this;
    const lookMask = statesBetweenLooks(model) - 1;
    widenBatch(batch, layout.words);
    this.batch = batch;
    this.fits = true;
    let { transitions, labelWords } = batch;
    try {
      while (batch.expanded < batch.count) {
        if (model.successorCode) {
          this.runInlined(batch);
          ({ transitions } = batch);
          if (batch.expanded === batch.count) return;
        }
        this.source = batch.expanded * batch.words;
        this.unpack(batch);
        this.startSuccessor();
        if (this.options.labels) model.labels?.(state, this);
        model.successors(state, this);
        if (!this.fits || batch.isStopped) return;
        ({ transitions, labelWords } = batch);
        batch.ends[batch.expanded++] = transitions;
        if (this.target > FULL_BATCH) return;
        if (deadline < Infinity && (batch.expanded & lookMask) === 0 && Date.now() > deadline) return;
      }
    } finally {
      batch.transitions = transitions;
      batch.labelWords = labelWords;
    }
  }

  /** For a batch whose turn has not come. What the model throws is met again then, if the search gets that far. */
  attempt(batch: Batch, deadline?: number): void {
    try {
      this.expand(batch, deadline);
    } catch {}
  }

  set(field: number, value: number): void {
    if ((value & this.layout.excess[field]) !== 0) this.widen(field, value);
    this.layout.set(this.batch.targets, this.target, field, value);
  }

  setAll(next: Int32Array): void {
    const { state } = this;
    for (let field = 0; field < state.length; field++) if (next[field] !== state[field]) this.set(field, next[field]);
  }

  emit(min: number, max: number, action: number): void {
    const { batch } = this;
    const at = STEP_WORDS * batch.transitions++;
    if (at + STEP_WORDS > batch.steps.length) this.growSteps();
    const { steps } = batch;
    steps[at] = min;
    steps[at + 1] = max;
    steps[at + 2] = action;
    this.startSuccessor();
  }

  label(index: number): void {
    const { batch } = this;
    batch.labels = withRoom(batch.labels, batch.labelWords + 2);
    batch.labels[batch.labelWords++] = batch.first + batch.expanded;
    batch.labels[batch.labelWords++] = index;
  }

  stop(): void {
    this.batch.isStopped = true;
  }

  private unpack({ sources, words }: Batch): void {
    const { layout, state, source } = this;
    if (words <= MOST_WORDS_UNPACKED) {
      layout.unpack(sources, source, state);
      return;
    }
    if (!this.key) state.fill(0);
    this.key = withRoom(this.key ?? new Int32Array(words), words);
    layout.unpackChanges(sources, source, state, this.key);
  }

  /** Expands the states that the model's inlined code can, once the layout has lasted long enough to repay compiling it. */
  private runInlined(batch: Batch): void {
    const { layout } = this;
    if (this.inlinedAt !== layout.history.length)
      [this.inlinedAt, this.inlined, this.statesSinceChange] = [layout.history.length, undefined, 0];
    if (++this.statesSinceChange === WORTH_INLINING) this.inlined = inlinedLoop(this.model, layout);
    if (!this.inlined) return;
    const room = Math.min(batch.targets.length / batch.words, batch.steps.length / STEP_WORDS) - this.inlined.degree;
    this.inlined.run(batch, Math.floor(Math.min(room, FULL_BATCH / batch.words)));
  }

  private startSuccessor(): void {
    const { batch, source } = this;
    const { words, sources } = batch;
    const target = batch.transitions * words;
    if (target + words > batch.targets.length) batch.targets = withRoom(batch.targets, target + words);
    copyKey(sources, source, batch.targets, target, words);
    this.target = target;
  }

  private growSteps(): void {
    const { batch } = this;
    if (batch.transitions > MOST_TRANSITIONS_FROM_A_STATE + FULL_BATCH) {
      const remedy = "check that the list of successors ends";
      throw pastLimit("too many transitions from one state", MOST_TRANSITIONS_FROM_A_STATE, remedy);
    }
    batch.steps = withRoom(batch.steps, STEP_WORDS * batch.transitions);
  }

  private widen(field: number, value: number): void {
    const { batch, layout } = this;
    this.fits = this.options.mayWiden;
    if (!this.fits) return;
    layout.widen(field, value);
    widenBatch(batch, layout.words);
    this.source = batch.expanded * batch.words;
    this.target = batch.transitions * batch.words;
  }
}
