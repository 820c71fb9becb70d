// How a language reads the conditions in formulas itself, if they have more than a graph's variables can tell.

import type { StateIndex } from "../graph/arrays.js";
import type { Graph } from "../graph/graph.js";
import type { Interpreter } from "../graph/variables.js";
import type { SemanticOptions } from "../logic/semantics.js";
import type { ParsedSuite, Property } from "../logic/suite.js";
import type { Formula } from "../logic/syntax.js";
import type { GraphSettings, TraceStep } from "./trace-step.js";

/** A formula's sides: what is known if it is false, and if it is true. */
type Sides<T> = readonly [whenFalse: T, whenTrue: T];

/** What whole ticks tell of a formula's value in dense time; see src/check/exact.ts. */
export interface Judgement {
  /** Whether that value, in a state of the graph, is the value in dense time. */
  readonly isCertain: Sides<boolean>;
  /** How many strict constraints a rounding must keep for that value in a dense state to stay; Infinity if none will do. */
  readonly strictness: Sides<number>;
  /** Whether it depends on the discrete state alone, and so stays the same during a delay. */
  readonly isDiscrete: boolean;
}

/** Checks a suite's one formula on a graph, under the semantics of the check at hand. */
export type Ask = (
  graph: Graph,
  suites: readonly ParsedSuite[],
) => { readonly holds: boolean; readonly value?: number | null };

/** The meaning of a part of a formula. */
export interface GivenTerm {
  /** Equal for equal terms. */
  readonly key: string;
  readonly type: "boolean" | "real";
  /** Throws where there is no value. */
  readonly read: (state: StateIndex) => number;
  /** The fields on which the value depends, if that is all. */
  readonly parts?: readonly number[];
  /** Of a condition that can change while time passes. */
  readonly judgement?: Judgement;
  /** Of a clock under `sup` or `inf`: no one state shows a value above this. */
  readonly cap?: number;
  /** What to take for that clock in the states where `read` gives more than `cap`. */
  readonly aboveCap?: (ask: Ask) => number;
}

export interface Interpreted {
  readonly graph: Graph;
  /** Valid until the next call. */
  fieldsOf(state: StateIndex): Int32Array;
}

export interface Query {
  readonly property: Property;
  readonly suite: ParsedSuite;
  readonly suites: readonly ParsedSuite[];
  readonly options: SemanticOptions & { readonly count?: boolean; readonly sat?: boolean };
}

export interface Interpretation {
  /** What to check in place of the query's. */
  readonly property: Property;
  readonly terms: ReadonlyMap<Formula, GivenTerm>;
}

/** A trace so far. */
export interface PlainTrace<State> {
  readonly steps: readonly TraceStep<State>[];
  readonly repeats?: readonly unknown[];
}

export interface Annotation<State> {
  readonly steps: readonly TraceStep<State>[];
  readonly graph: GraphSettings;
}

declare module "../graph/variables.js" {
  interface Interpreter {
    interpret(query: Query, on: Interpreted): Interpretation;
    /** The fields of a state that the conditions of a formula may read. */
    fieldsRead(property: Property, suite: ParsedSuite, suites: readonly ParsedSuite[]): readonly number[];
    /** Adds to a trace what only the language can show. `states` are those of the steps. */
    annotate<State>(trace: PlainTrace<State>, states: readonly StateIndex[], on: Interpreted): Annotation<State>;
  }
}

export type { Interpreter };

export function interpreterOf(graph: Graph): [Interpreter, Interpreted] | undefined {
  const { interpreted } = graph.parts.variables;
  return interpreted && [interpreted.by, { graph, fieldsOf: interpreted.fieldsOf }];
}
