import type { Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import type { Judgement } from "../../model/interpreter.js";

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
