// Makes a run shorter by leaving out its loops, then whole actions, then ever smaller stretches (Zeller and Hildebrandt,
// "Simplifying and Isolating Failure-Inducing Input"). A step that is no longer possible is skipped, so whatever depended
// on the part left out goes with it.
import type { Work } from "../../base/work.js";
import { KeyTable } from "../../graph/key-table.js";
import type { PursuitStatus } from "./acceptor.js";
import type { Trail } from "./trail.js";

/** Made at the start of each attempt, and called in each of its states. */
export type Watcher = () => () => PursuitStatus;

/** How many steps may be walked for a run of one, and for any. */
const EFFORT = { least: 100_000, forEachStep: 20, most: 1_000_000 };

/** Each step as its action's key, and which of the transitions with that action it takes. */
interface Script {
  readonly keys: Int32Array;
  readonly variants: Int32Array;
}

class Shortener {
  private script: Script = { keys: new Int32Array(0), variants: new Int32Array(0) };
  private effort: number;

  constructor(
    private readonly trail: Trail,
    private readonly watcher: Watcher,
    public run: Int32Array,
  ) {
    this.effort = Math.min(EFFORT.most, EFFORT.least + EFFORT.forEachStep * run.length);
  }

  *shorten(): Work<void> {
    const isInLoop = this.transcribe();
    yield* this.attempt((step) => isInLoop[step] === 1);
    const effortForStretches = this.effort / 2;
    for (const key of new Set(this.script.keys)) {
      if (this.effort < effortForStretches) break;
      if (this.script.keys.includes(key)) yield* this.attempt((step) => this.script.keys[step] === key);
    }
    for (let size = this.run.length >> 1; size > 0; size >>= 1) {
      for (let end = this.run.length; end > 0 && this.effort > 0; end = Math.min(end - size, this.run.length))
        yield* this.attempt((step) => step >= end - size && step < end);
    }
  }

  /** Writes the script of the run, and marks the steps that only lead back to where they began. */
  private transcribe(): Uint8Array {
    const { trail, run } = this;
    const { outgoing } = trail;
    const [keys, variants, states] = [0, 0, 1].map((more) => new Int32Array(run.length + more));
    const [seen, lastVisits] = [new KeyTable(2), new Int32Array(run.length + 1)];
    trail.restart();
    for (let step = 0; step <= run.length; step++) {
      states[step] = seen.intern(trail.fingerprint, 0);
      lastVisits[states[step]] = step;
      if (step === run.length) break;
      const action = outgoing.action(run[step]);
      keys[step] = trail.keyOf(action);
      for (let other = 0; other < run[step]; other++) if (outgoing.action(other) === action) variants[step]++;
      trail.take(run[step]);
    }
    this.script = { keys, variants };
    this.effort -= run.length;
    const isInLoop = new Uint8Array(run.length).fill(1);
    for (let step = lastVisits[states[0]]; step < run.length; step = lastVisits[states[step + 1]]) isInLoop[step] = 0;
    return isInLoop;
  }

  private *attempt(isLeftOut: (step: number) => boolean): Work<void> {
    const { trail, script } = this;
    trail.restart();
    const watch = this.watcher();
    let progress = watch();
    for (let step = 0; step < script.keys.length && progress === "going"; step++) {
      const transition = isLeftOut(step) ? -1 : this.transitionFor(script.keys[step], script.variants[step]);
      if (transition < 0) continue;
      trail.take(transition);
      progress = watch();
      if (step % 1024 === 0) yield;
    }
    this.effort -= 1 + trail.run.length;
    if (progress !== "found" || trail.run.length >= this.run.length) return;
    this.run = trail.run.view().slice();
    this.transcribe();
  }

  private transitionFor(key: number, variant: number): number {
    const { trail } = this;
    let [found, skipped] = [-1, 0];
    for (let transition = 0; transition < trail.outgoing.count && skipped <= variant; transition++) {
      if (trail.keyOf(trail.outgoing.action(transition)) !== key) continue;
      found = transition;
      skipped++;
    }
    return found;
  }
}

/** A run that the watcher finds as good, and that is no longer. The trail is left anywhere. */
export function* shortened(trail: Trail, watcher: Watcher, run: Int32Array): Work<Int32Array> {
  const shortener = new Shortener(trail, watcher, run);
  yield* shortener.shorten();
  return shortener.run;
}
