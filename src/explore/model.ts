// What a language gives the explorer.
import type { StateIndex } from "../graph/arrays.js";
import type { ConstantValue, Interpreter, LanguageDefinition, ValueReader, ValueType } from "../graph/variables.js";

/** Receives a state's transitions. Each successor starts as a copy of the state, so a step costs what it changes. */
export interface Successors {
  set(field: number, value: number): void;
  /** Sets every field in which `next` differs from the state. */
  setAll(next: Int32Array): void;
  /** Ends the successor at hand. `max` may be UNBOUNDED. `action` is a small number for `actionName`, or -1. */
  emit(min: number, max: number, action: number): void;
  /** Says that the state carries `propositions[index]`. */
  label(index: number): void;
  /** Ends the search at this state, which must not emit. */
  stop(): void;
}

/** `Successors` as pieces of JavaScript. `get` gives an expression, and the others statements. */
export interface StepCode {
  /** In the state at hand, whatever has been set. */
  get(field: number): string;
  set(field: number, value: string): string;
  /** Pieces must be asked for in the order in which they run, and this one be reached from each `set` before it. */
  emit(min: number, max: number, action: number): string;
  /** Leaves the state to `labels` and `successors`. */
  readonly giveUp: string;
}

/** Reads the states of the graph, by number. */
export interface StateReader {
  field(state: StateIndex, field: number): number;
  /** Like `field`, and faster for states that are read in order. */
  column(field: number): (state: StateIndex) => number;
  /** Valid until the next call. */
  fields(state: StateIndex): Int32Array;
}

export interface ModelVariable {
  readonly type: ValueType;
  readonly shape: readonly number[];
  /** The fields on which its value depends, if known. A condition on few is evaluated once for each of their values. */
  readonly fields?: readonly number[];
  /** Whether its value is its one field. Comparisons of sums of such variables are decided for many states at once. */
  readonly isField?: boolean;
  reader(states: StateReader): ValueReader;
}

/**
 * A system whose state is a fixed number of integer fields. A field takes as many bits as its largest value so far
 * needs, none while it stays 0 and all 32 once it is negative. Anything larger or of varying size goes into the
 * Dictionary, and its number into a field.
 *
 * Every thread builds its own Model, so a number in a field, and an action's, must mean the same on all of them.
 * Nothing may depend on the order of the Dictionary's numbers, which varies from run to run.
 */
export interface Model {
  readonly initial: Int32Array;
  /** Must depend on `state` alone, and leave it as it is. */
  successors(state: Int32Array, out: Successors): void;
  /**
   * The same as statements without loops, for the explorer to compile into its own loop. They must give up on a state
   * that has a label, stops or throws.
   */
  successorCode?(code: StepCode): string;
  actionName(action: number): string;
  /** For messages about states that have no number. */
  stateName?(state: Int32Array): string;
  /** What `Dtg.stateValue` gives. */
  stateValue?(state: Int32Array): unknown;
  readonly propositions?: readonly string[];
  /** Calls `out.label`. Unlike `successors`, it is also asked about the states that a search leaves unexpanded. */
  labels?(state: Int32Array, out: Pick<Successors, "label">): void;
  readonly variables?: ReadonlyMap<string, ModelVariable>;
  /** The names that the values of type `actor` stand for. */
  readonly actors?: readonly string[];
  readonly constants?: ReadonlyMap<string, ConstantValue>;
  readonly definitions?: ReadonlyMap<string, LanguageDefinition>;
  /** Given if the language reads the conditions of formulas itself. */
  readonly interpreter?: Interpreter;
  /** Whether a single call may be slow, so that an abort must be looked for after each. */
  readonly mayBeSlow?: boolean;
  /** Whether time passes only in states that have no instant transition. Folding can then use threads. */
  readonly hasMaximalProgress?: boolean;
  /** For a model that can tell which of its instantaneous steps are independent. Each search makes its own. */
  reduction?(): Reduction;
  /** What to add to the remedy when the state space is too large. */
  adviceAtLimit?(): string;
  /** Asked once, when the search has grown large. Throws if it can prove that the search has no end. */
  requireFinite?(): void;
}

/** A partial-order reduction, which serves one search. */
export interface Reduction {
  /**
   * Like the model's, but it may leave out transitions of a transient state. What is left must still lead, through
   * transient states, to the same states that are not transient; to a stop, if the others lead to one; and round a
   * cycle, if they do.
   */
  successors(state: Int32Array, out: Successors): void;
  /**
   * A reduction may rest on guesses, which it checks as it goes. Asked once all the transient paths from some states
   * have been followed: whether a guess since the last call may have been wrong, so that they must be followed again.
   */
  hasGuessedWrong(): boolean;
  /** Orders states by their contents, so that their numbers do not depend on which transitions were left out. */
  compare(left: Int32Array, right: Int32Array): number;
}
