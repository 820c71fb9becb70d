import type { Duration } from "../../graph/dtg.js";
import type { ConstantValue, ValueType } from "../../graph/variables.js";

/** A transition's duration is 0 unless given. `next` is copied, so one buffer can serve every call. */
export type Emit = (next: Uint8Array, duration?: Duration, action?: string) => void;

export interface PackedVariable {
  /** An `actor` is an index into `actors`, or -1 for null. */
  readonly type: ValueType;
  /** The lengths of an array's dimensions; `element` then counts through it row by row. */
  readonly shape?: readonly number[];
  read(state: Uint8Array, element: number): number | boolean;
}

/**
 * A system whose states are bytes, of any length; two are the same if their bytes are. A `state` argument is valid only
 * during the call, and starts a longer buffer. The functions must depend on the state alone.
 */
export interface PackedSystem {
  readonly initial: Uint8Array;
  successors(state: Uint8Array, emit: Emit): void;
  readonly propositions?: Readonly<Record<string, (state: Uint8Array) => boolean>>;
  /** Values that formulas can compare and traces show. They are read when needed, from the states, which are then kept. */
  readonly variables?: Readonly<Record<string, PackedVariable>>;
  readonly actors?: readonly string[];
  /** A bare whole number is an integer; `{ type: "real", value: 2 }` is not. */
  readonly constants?: Readonly<Record<string, number | boolean | ConstantValue>>;
  /** Different states need different names. The default is `s0`, `s1` and so on. */
  readonly name?: (state: Uint8Array) => string;
  /** Ends the search at the first such state, which gets the proposition `stopped`. The graph is then incomplete. */
  readonly stopAt?: (state: Uint8Array) => boolean;
}

/** A packed system, with what the easy form adds when it is turned into one. */
export interface AdaptedSystem extends PackedSystem {
  /** A name spells out its state, so names need be neither compared nor stored. */
  readonly spellsOutStates?: boolean;
  /** The state as its author knows it. */
  readonly unpack?: (state: Uint8Array) => unknown;
  /** The variables whose values join `actors` as they are read. */
  readonly openVariables?: readonly string[];
  /** What was ignored in its successors. Filled during the search. */
  readonly warnings?: ReadonlySet<string>;
}
