import type { StateIndex } from "./arrays.js";

/** A boolean is stored as 0 or 1, and an actor as its index in `Variables.actors`, or -1 for null. */
export type ValueType = "boolean" | "integer" | "real" | "actor";

/** `element` counts through an array row by row, and is 0 for a single value. */
export type ValueReader = (state: StateIndex, element: number) => number;

export interface VariableColumn {
  readonly type: ValueType;
  /** Of an integer: whether it may be beyond 32 bits, infinite or NaN. Below 2^53 it is exact. */
  readonly isLong?: boolean;
  /** The lengths of an array's dimensions. */
  readonly shape: readonly number[];
  /** Loads the values, if that is still to do. Without it the values are not to be had, and `missing` says why. */
  readonly open?: () => ValueReader;
  readonly missing?: string;
  /** The parts of the state on which the value depends, if that is known. */
  readonly parts?: readonly number[];
  /** Whether its value is its one part, as it is stored. */
  readonly isPart?: boolean;
}

/**
 * A name that a language defines by a condition or an expression, in the syntax of formulas, over the graph's own names.
 * A proposition or variable of the same name comes first.
 */
export interface LanguageDefinition {
  readonly formula: string;
  /** For whoever uses it. */
  readonly warning?: string;
}

/** A definition of this name gives the atom `deadlock` the language's own meaning. */
export const DEADLOCK_DEFINITION = "deadlock()";

/** The name of a state in which nothing but time can move. Where it has no definition, it means `deadlock`. */
export const DEAD_MARKING = "dead()";

/** A definition of this name says that the variable grows while time passes, which a folded graph does not show. */
export function timerDefinition(variable: string): string {
  return `timer(${variable})`;
}

export interface ConstantValue {
  readonly type: Exclude<ValueType, "actor">;
  readonly value: number;
}

/** An explored state has parts, such as its actors, and each takes few values in all. */
export interface StateParts {
  bitsOf(part: number): number;
  /** All the parts of one state. Valid until the next call. */
  fields(state: StateIndex): Int32Array;
  /** A function that gives the bits of some parts side by side, for `count` consecutive states. */
  projection(parts: readonly number[]): (first: StateIndex, count: number, out: Int32Array) => void;
}

/** Its methods speak of formulas, which a graph does not know, so src/model/interpreter.ts declares them. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be completed elsewhere
export interface Interpreter {}

/** What a formula may name besides propositions. */
export interface Variables {
  readonly columns: ReadonlyMap<string, VariableColumn>;
  readonly actors: readonly string[];
  readonly constants: ReadonlyMap<string, ConstantValue>;
  readonly definitions?: ReadonlyMap<string, LanguageDefinition>;
  readonly parts?: StateParts;
  /** A whole state, in the form in which a toolchain gave it. */
  readonly stateValue?: (state: StateIndex) => unknown;
  /** For a language that reads the conditions of formulas itself. */
  readonly interpreted?: { readonly by: Interpreter; readonly fieldsOf: (state: StateIndex) => Int32Array };
}

export const NO_VARIABLES: Variables = { columns: new Map(), actors: [], constants: new Map() };

export function elementCount(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** Such as `[1][0]`. */
export function indexText(shape: readonly number[], element: number): string {
  return shape
    .map((length, dimension) => `[${Math.floor(element / elementCount(shape.slice(dimension + 1))) % length}]`)
    .join("");
}

/** The variables of a graph whose state `i` is `states[i]` here. */
export function selectedVariables(variables: Variables, states: Int32Array): Variables {
  const columns = new Map<string, VariableColumn>();
  for (const [name, variable] of variables.columns) {
    const select = (read: ValueReader): ValueReader => {
      return (state, element) => read(states[state], element);
    };
    const { open } = variable;
    columns.set(name, { ...variable, open: open && (() => select(open())) });
  }
  const { stateValue, interpreted } = variables;
  return {
    ...variables,
    columns,
    parts: undefined,
    stateValue: stateValue && ((state) => stateValue(states[state])),
    interpreted: interpreted && { ...interpreted, fieldsOf: (state) => interpreted.fieldsOf(states[state]) },
  };
}
