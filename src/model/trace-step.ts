// The parts of a trace that a language may fill in.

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

export interface GraphSettings {
  readonly expanded?: number;
  readonly [setting: string]: unknown;
}
