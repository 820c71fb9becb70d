import type { GraphSettings, TraceStep } from "../model/trace-step.js";

/** The steps after `from` up to `to` are a cycle, run `count` times. The time of step `to` is that after the last round. */
export interface TraceRepeat {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** A timed path from the initial state. */
export interface Trace<State = unknown> {
  readonly kind: "witness" | "counterexample";
  /** For a formula with `?`, the value that the trace is about. */
  readonly bound?: number;
  readonly steps: readonly TraceStep<State>[];
  readonly repeats?: readonly TraceRepeat[];
  /** The last step is in the same state as this one, and the path goes round for ever. */
  readonly loop?: number;
  /** The last state has no transition. */
  readonly deadlock?: boolean;
  /** For a model in a language: which of its transitions each step takes, counted from 0 in the model's own order. */
  readonly run?: readonly number[];
  /** Set if the states are numbered for this trace alone, and not as in the model's whole graph. */
  readonly local?: true;
  /** For a model whose graph depends on the formulas: which graph the states belong to, so that a replay can build it. */
  readonly graph?: GraphSettings;
}

export interface Explanation<State = unknown> {
  readonly trace?: Trace<State>;
  /** Says what no single path can explain. */
  readonly traceNote?: string;
}

/** Stands in for `?` in the trace of a value that is infinite or missing. */
export const LONG_TIME = 1_000_000_000;
