import type { Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";

/** A set of states that a formula names, and that is computed when a plan needs it. */
export interface Atom {
  /** Equal for equal atoms. */
  readonly key: string;
  /** `inputs` has the values of its step's inputs, which only the steps of ltl/ and chain/ have. */
  readonly states: (inputs: readonly Bits[]) => Work<Bits>;
  /** Whether it is a condition on constants alone. */
  readonly isConstant?: boolean;
  /** Whether it asks about a state's transitions, which are not known at a frontier. */
  readonly readsTransitions?: boolean;
  /** Whether it says that something happens. Then each state with it is an occurrence, even after another. */
  readonly isEvent?: boolean;
  /** Whether a part of it can change while only time passes. */
  readonly readsClocks?: boolean;
  /** On a folded graph, what it reads that folding has hidden; see folded-away.ts. */
  readonly foldedAway?: string;
  /** How it stands to dense time, if its language says so. */
  readonly judgement?: Judgement;
}

/** A formula's sides: what is known if it is false, and if it is true. */
type Sides<T> = readonly [whenFalse: T, whenTrue: T];

/** What whole ticks tell of a formula's value in dense time; see exact.ts. */
export interface Judgement {
  /** Whether that value, in a state of the graph, is the value in dense time. */
  readonly isCertain: Sides<boolean>;
  /** How many strict constraints a rounding must keep for that value in a dense state to stay; Infinity if none will do. */
  readonly strictness: Sides<number>;
  /** Whether it depends on the discrete state alone, and so stays the same during a delay. */
  readonly isDiscrete: boolean;
}
