// How a language reads the conditions in formulas itself, if they have more than a graph's variables can tell.

import type { Trace } from "../../evidence/trace.js";
import type { StateIndex } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { ParsedSuite, Property } from "../../logic/suite.js";
import type { Formula } from "../../logic/syntax.js";
import type { CheckOptions } from "../options.js";
import type { Judgement } from "./atom.js";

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
}

export interface Interpreted {
  readonly graph: Graph;
  /** Valid until the next call. */
  fieldsOf(state: StateIndex): Int32Array;
}

export interface Question {
  readonly property: Property;
  readonly suite: ParsedSuite;
  readonly suites: readonly ParsedSuite[];
  readonly options: CheckOptions;
}

export interface Interpretation {
  /** What to check in place of the question's. */
  readonly property: Property;
  readonly terms: ReadonlyMap<Formula, GivenTerm>;
}

export interface Interpreter {
  interpret(question: Question, on: Interpreted): Interpretation;
  /** Adds what only the language can show. `states` are those of the steps. */
  retell<State>(trace: Trace<State>, states: readonly StateIndex[], on: Interpreted): Trace<State>;
}

/** A graph carries its interpreter unseen, since it lies in a lower layer than formulas. */
export function interpreterOf(graph: Graph): [Interpreter, Interpreted] | undefined {
  const { interpreted } = graph.parts.variables;
  return interpreted && [interpreted.by as Interpreter, { graph, fieldsOf: interpreted.fieldsOf }];
}
