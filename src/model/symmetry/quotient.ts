// Wraps a model so that each successor is renamed to a representative of its orbit.
//
// A symmetry takes transitions to transitions of the same duration, and keeps all that the formulas observe. So a state
// and its renaming are bisimilar, and replacing one by the other changes no formula, with time bounds and X too (Emerson
// and Sistla; Ip and Dill). The initial state need not be symmetric. A step that ends in a fault is taken to one that
// ends in some fault, which is all that a search for findings asks.
import type { Successors } from "../../explore/model.js";
import { sameInts } from "../../graph/arrays.js";
import type { LanguageModel } from "../executable.js";
import { type Reduced, type Reducible, wrapped } from "../reduce/reducer.js";
import type { Labelling } from "./labelling.js";

/** What a language knows about its states. */
export interface Symmetry {
  readonly names: readonly string[];
  readonly labelling: Labelling;
  /** Not 0 after a fault, whose text is not renamed. */
  readonly faultField: number;
  /** Gives `labelling` the facts of a state. */
  describe(state: Int32Array): void;
  /** `into` starts as a copy of the state. */
  rename(state: Int32Array, image: Int32Array, into: Int32Array): void;
}

/** Builds each successor whole. */
abstract class WholeSuccessors implements Successors {
  protected readonly next: Int32Array;

  constructor(protected state: Int32Array) {
    this.next = state.slice();
  }

  set(field: number, value: number): void {
    this.next[field] = value;
  }

  setAll(next: Int32Array): void {
    copy(next, this.next);
  }

  abstract emit(min: number, max: number, action: number): void;
  label(_index: number): void {}
  stop(): void {}
}

/** For a few words this is faster than `set`. */
function copy(from: Int32Array, to: Int32Array): void {
  for (let at = 0; at < from.length; at++) to[at] = from[at];
}

class Collector extends WholeSuccessors {
  readonly targets: Int32Array[] = [];

  emit(): void {
    this.targets.push(this.next.slice());
    this.next.set(this.state);
  }
}

function targetsOf(model: LanguageModel, state: Int32Array): Int32Array[] {
  const collector = new Collector(state);
  model.successors(state, collector);
  return collector.targets;
}

class Representatives extends WholeSuccessors {
  private out!: Successors;
  private readonly renamed: Int32Array;

  constructor(
    private readonly model: LanguageModel,
    private readonly symmetry: Symmetry,
  ) {
    super(model.initial);
    this.renamed = model.initial.slice();
  }

  successors(state: Int32Array, out: Successors): void {
    this.state = state;
    this.out = out;
    copy(state, this.next);
    this.model.successors(state, this);
  }

  /** Valid until the next call, like the labelling's `image`. Members that are `marked` count as different. */
  of(state: Int32Array, marked?: readonly number[]): Int32Array {
    const { symmetry, renamed } = this;
    const { labelling } = symmetry;
    labelling.clear();
    if (state[symmetry.faultField] === 0) symmetry.describe(state);
    if (marked) for (const [at, member] of marked.entries()) labelling.take(Int32Array.of(1, 7919 * ~at, member), 0, 1);
    if (!labelling.settle()) return state;
    copy(state, renamed);
    symmetry.rename(state, labelling.image, renamed);
    return renamed;
  }

  emit(min: number, max: number, action: number): void {
    this.out.setAll(this.of(this.next));
    this.out.emit(min, max, action);
    copy(this.state, this.next);
  }

  override label(index: number): void {
    this.out.label(index);
  }

  override stop(): void {
    this.out.stop();
  }
}

/** Follows a run of representatives, with the renaming that turns the one at hand into the state of the real run. */
function follower({ model, base }: Reducible, symmetry: Symmetry): (transition: number) => Int32Array {
  const { labelling, faultField } = symmetry;
  const representatives = new Representatives(model, symmetry);
  let real = model.initial;
  let toReal = Int32Array.from(symmetry.names.keys());
  const enter = (state: Int32Array): Int32Array => {
    const representative = representatives.of(state).slice();
    const before = toReal;
    toReal = before.slice();
    for (const [member, image] of labelling.image.entries()) toReal[image] = before[member];
    return representative;
  };
  const likeliestFault = (expected: Int32Array): Int32Array => {
    const faulty = targetsOf(base, real).filter((target) => target[faultField] !== 0);
    const alike = faulty.filter((target) => base.faultAt?.(target).kind === base.faultAt?.(expected).kind);
    const isExpected = (target: Int32Array): boolean =>
      sameInts(target.with(faultField, expected[faultField]), expected);
    return alike.find(isExpected) ?? alike[0] ?? faulty[0];
  };
  let current = enter(real);
  return (transition) => {
    const target = targetsOf(model, current)[transition];
    const next = target.slice();
    symmetry.rename(target, toReal, next);
    real = next[faultField] === 0 ? next : likeliestFault(next);
    current = enter(target);
    return real;
  };
}

export function quotientOf(given: Reducible, symmetry: Symmetry, note: string): Reduced {
  const { model } = given;
  const { names, labelling } = symmetry;
  const representatives = new Representatives(model, symmetry);
  const initial = representatives.of(model.initial).slice();
  // If two markings of the initial state get the same form, one renaming followed by the other's inverse is as wanted.
  const formWith = (marked: readonly string[]): string => {
    const members = marked.map((name) => names.indexOf(name));
    return `${representatives.of(model.initial, members)} ${members.map((member, at) => labelling.image[member] ?? marked[at])}`;
  };
  return {
    model: wrapped(model, {
      initial,
      renamesObserved: given.observation.actors.some((name) => labelling.isMovable[names.indexOf(name)] === 1),
      starts: model.starts && [initial],
      successors: (state, out) => representatives.successors(state, out),
    }),
    note,
    follow: () => follower(given, symmetry),
    isSymmetry: (renaming) => formWith([...renaming.keys()]) === formWith([...renaming.values()]),
  };
}
