// Follows a run of a reduced model in the model as written. Each step has a counterpart there, with the same durations,
// whose target is represented by the step's own.
import { actorName } from "../../check/ltl/fairness.js";
import { Outgoing } from "../../explore/outgoing.js";
import { sameInts } from "../../graph/arrays.js";
import type { LanguageModel } from "../../model/executable.js";
import type { Layer, ReducedModel } from "../../model/reduce/reductions.js";

/** Where the run is in one model. */
class RunPosition {
  readonly state: Int32Array;
  readonly outgoing: Outgoing;

  constructor(readonly model: LanguageModel) {
    this.state = model.initial.slice();
    this.outgoing = new Outgoing(model);
  }

  actionOf(transition: number): string {
    const action = this.outgoing.action(transition);
    return action < 0 ? "" : this.model.actionName(action);
  }

  /** Among the transitions that would do, fairness and sentences need one with the same action, or the same actor. */
  counterpartOf(outer: RunPosition, step: number, arrives: (target: Int32Array) => boolean): number {
    const { state } = this;
    const outgoing = this.outgoing.find(state);
    const action = outer.actionOf(step);
    let [best, bestLikeness] = [-1, -1];
    for (let transition = 0; transition < outgoing.count && bestLikeness < 3; transition++) {
      if (outgoing.min(transition) !== outer.outgoing.min(step)) continue;
      if (outgoing.max(transition) !== outer.outgoing.max(step)) continue;
      const own = this.actionOf(transition);
      const sharesName = own.split("(", 1)[0] === action.split("(", 1)[0];
      const likeness = own === action ? 3 : actorName(own) === actorName(action) ? 1 + Number(sharesName) : 0;
      if (likeness <= bestLikeness) continue;
      outgoing.take(transition, state);
      if (arrives(state)) [best, bestLikeness] = [transition, likeness];
      outgoing.undo(transition, state);
    }
    if (best < 0) throw new Error("a step of a reduced model has no counterpart in the model as written");
    return best;
  }
}

export class Shadow {
  readonly written: LanguageModel;
  private readonly outermost: RunPosition;
  /** From the outside in. */
  private readonly levels: { layer: Layer; follow?: (transition: number) => Int32Array; inner: RunPosition }[];

  constructor({ model, layers }: ReducedModel) {
    this.written = layers[0]?.inner ?? model;
    this.outermost = new RunPosition(model);
    // A layer that only leaves out transitions is passed over: in a renamed state it may leave out others.
    const renaming = layers.filter(({ represent, follow }) => represent ?? follow);
    const steps = renaming.length > 0 ? renaming : layers.slice(0, 1);
    this.levels = steps
      .map((layer, at) => ({
        layer,
        follow: layer.follow?.(),
        inner: new RunPosition(steps[at - 1]?.model ?? this.written),
      }))
      .reverse();
  }

  /** In the model as written. */
  get state(): Int32Array {
    return (this.levels.at(-1)?.inner ?? this.outermost).state;
  }

  /** Takes a transition of the reduced model, and gives that of the model as written. */
  take(transition: number): { readonly transition: number; readonly action?: string } {
    let [outer, taken] = [this.outermost, transition];
    // A deadlock that idles has no transition.
    if (outer.outgoing.find(outer.state).count === 0) return { transition: 0 };
    outer.outgoing.take(taken, outer.state);
    for (const { layer, follow, inner } of this.levels) {
      const goal = follow?.(taken) ?? outer.state;
      const represent = follow ? undefined : layer.represent;
      taken = inner.counterpartOf(outer, taken, (target) => sameInts(represent?.(target) ?? target, goal));
      inner.outgoing.take(taken, inner.state);
      outer = inner;
    }
    return { transition: taken, action: outer.actionOf(taken) || undefined };
  }
}
