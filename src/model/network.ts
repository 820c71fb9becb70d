// A typed network of timed automata. A template is written out for each of its processes, and a `select` or a quantifier
// for each of its values. Such a value keeps its scalar set, if it has one.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Place } from "../base/errors.js";
import type { Call, Constant, Expression, Routine, Statement, Variable } from "./nodes.js";
import type { ScalarSet } from "./types.js";

export interface StateVariable {
  readonly variable: Variable;
  readonly initial: readonly number[];
  /** Whether its value may be forgotten wherever no later step reads it. */
  readonly isMeta: boolean;
}

export interface Location {
  readonly name: string;
  readonly isInitial: boolean;
  readonly isUrgent: boolean;
  readonly isCommitted: boolean;
  /** Like a guard. It holds all through a delay at both of whose ends it holds. */
  readonly invariant: Expression | undefined;
  readonly labels: readonly string[];
  readonly place: Place;
}

export interface Edge {
  /** Positions in the process's `locations`. */
  readonly source: number;
  readonly target: number;
  readonly selected: readonly { readonly name: string; readonly value: Constant }[];
  /** It changes nothing. Its parts of type `condition` lead to clock constraints; all others are tests of data. */
  readonly guard: Expression | undefined;
  readonly sync: { readonly channel: Expression; readonly sends: boolean } | undefined;
  /** What `vectors` know it by. */
  readonly event: string | undefined;
  readonly updates: readonly Statement[];
  readonly place: Place;
}

export interface Process {
  readonly name: string;
  /** The name in the system line that has made it, and the values by which that makes several. */
  readonly family: string;
  readonly args: readonly Constant[];
  /** Those of the network's variables that it has declared. */
  readonly variables: readonly Variable[];
  /** The position of its location, which only queries read. */
  readonly location: Variable;
  readonly locations: readonly Location[];
  readonly edges: readonly Edge[];
  readonly place: Place;
}

/** One process's part in a joint step. A weak one joins if it can. */
export interface Part {
  readonly process: number;
  readonly event: string;
  readonly isWeak: boolean;
}

export interface Network {
  /** The clocks are among them. */
  readonly variables: readonly StateVariable[];
  readonly channels: readonly Variable[];
  /** Each calls only those before it, and ends with a `fail` if it needs a result. */
  readonly routines: readonly Routine[];
  readonly processes: readonly Process[];
  readonly vectors: readonly (readonly Part[])[];
  /** They run once, on the first values. */
  readonly atStart: readonly Call[];
  /** They run around the updates of each step. */
  readonly beforeUpdate: readonly Statement[];
  readonly afterUpdate: readonly Statement[];
  /** The sets whose values the model treats as numbers, and where it first does. Constants may hide that in its code. */
  readonly usedAsNumbers: ReadonlyMap<ScalarSet, Place>;
  readonly warnings: readonly Diagnostic[];
}
