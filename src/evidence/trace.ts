/** A number, a truth value, or an actor's name or null. */
export type StateValue = number | boolean | string | null;

export interface TraceStep<State = unknown> {
  readonly state: string;
  /** The system's own state, if the graph has those. It is not enumerable, and so stays out of JSON. */
  readonly value?: State;
  /** Since the start of the trace. */
  readonly time: number;
  /** In dense time, how much later than `time` it is exactly, such as `1/3`. */
  readonly fraction?: string;
  /** Of the transition into this state. */
  readonly duration?: number;
  readonly action?: string;
  /** For an action of timed automata: what each process that takes part does. */
  readonly lanes?: Readonly<Record<string, string>>;
  /** What changed. The first step has the true propositions and all the variables. */
  readonly propositions?: Readonly<Record<string, boolean>>;
  readonly variables?: Readonly<Record<string, StateValue>>;
  /** What this step shows. */
  readonly marks?: readonly string[];
  /** The time at which a bound that starts here runs out. */
  readonly deadline?: number;
}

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
  readonly graph?: { readonly expanded?: number; readonly [setting: string]: unknown };
}

export interface Explanation<State = unknown> {
  readonly trace?: Trace<State>;
  /** Says what no single path can explain. */
  readonly traceNote?: string;
}

/** Stands in for `?` in the trace of a value that is infinite or missing. */
export const LONG_TIME = 1_000_000_000;
