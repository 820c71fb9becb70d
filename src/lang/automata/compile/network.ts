// A compiled network: what the semantics in run/ and the queries work from.
import type { Place } from "../../../base/errors.js";
import type { Scope } from "../../compiler/scope.js";
import type { StateVariable } from "./declarations.js";
import type { MetaUse } from "./meta-flow.js";
import type { Compiled } from "./runtime.js";
import type { ChannelType, Comparison, Type } from "./types.js";
import type { NetworkUnit } from "./unit.js";

export interface Sync extends ChannelType {
  readonly sends: boolean;
  /** The channels that it may be: one, unless an index is computed. */
  readonly first: number;
  readonly last: number;
  readonly channel: Compiled | undefined;
}

export interface Update {
  readonly run: Compiled | undefined;
  readonly meta: MetaUse;
}

export interface Edge {
  /** Its place among all the edges of the network. */
  readonly number: number;
  readonly process: number;
  readonly source: number;
  readonly target: number;
  readonly guard: Compiled | undefined;
  /** By its guard and its channel. */
  readonly tested: MetaUse;
  readonly update: Update;
  readonly sync: Sync | undefined;
  readonly event: string | undefined;
  readonly comparisons: readonly Comparison[];
  /** The clocks that it is sure to set. */
  readonly resets: readonly number[];
}

export interface Location {
  readonly name: string;
  readonly isInitial: boolean;
  readonly isUrgent: boolean;
  readonly isCommitted: boolean;
  readonly invariant: Compiled | undefined;
  readonly tested: MetaUse;
  readonly comparisons: readonly Comparison[];
  readonly labels: readonly string[];
}

export interface Process {
  readonly name: string;
  /** Holds the number of its location. */
  readonly field: number;
  readonly locations: readonly Location[];
  readonly edges: readonly Edge[];
  readonly place: Place;
}

/** One process's part in a TChecker `sync`. */
export interface Part {
  readonly process: number;
  readonly event: string;
  readonly isWeak: boolean;
}

export interface Clock {
  readonly name: string;
  readonly field: number;
}

export interface Network {
  readonly unit: NetworkUnit;
  /** Where queries find their names. */
  readonly scope: Scope<Type>;
  readonly initial: readonly number[];
  readonly processes: readonly Process[];
  readonly vectors: readonly (readonly Part[])[];
  /** They run around the updates of each step. */
  readonly beforeUpdate: Update;
  readonly afterUpdate: Update;
  readonly channels: readonly string[];
  readonly variables: readonly StateVariable[];
  readonly clocks: readonly Clock[];
  /** The first thing by which integer time may miss a location or a value. A model without any is closed. */
  readonly strictness: Place | undefined;
  readonly warnings: readonly string[];
}
