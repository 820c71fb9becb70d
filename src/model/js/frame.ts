// Where the variables of one generated function are.
import type { Variable } from "../nodes.js";

/** Further locals go into an array, so that one function's frame always fits the stack. */
const MOST_JAVASCRIPT_LOCALS = 4000;

/** `js` is a single value itself, or the array in which a value starts at `offset`, plus what `shift` computes. */
export interface Home {
  readonly js: string;
  readonly offset?: number;
  readonly shift?: string;
  /** Whether `shift` is NaN for an index that is out of range. */
  readonly isLenient?: boolean;
}

export function offsetOf({ offset = 0, shift }: Home): string {
  return shift === undefined ? String(offset) : offset === 0 ? shift : `${offset} + ${shift}`;
}

export class Frame {
  private readonly homes = new Map<Variable, Home>();
  private readonly names: string[] = [];
  private readonly freeTemporaries: string[] = [];

  /** `outer` has the variables that outlast the function. */
  constructor(private readonly outer: ReadonlyMap<Variable, Home>) {}

  /** A local gets its home when it is first asked for. */
  homeOf(variable: Variable): Home {
    return this.homes.get(variable) ?? this.outer.get(variable) ?? this.settle(variable, { js: this.newName() });
  }

  settle(variable: Variable, home: Home): Home {
    this.homes.set(variable, home);
    return home;
  }

  /** The names of JavaScript's parameters for these. A reference is two: an array, and an offset into it. */
  parameters(variables: readonly Variable[]): string[] {
    return variables.flatMap((variable, at) => {
      const isReference = variable.storage === "reference";
      const { js, shift } = this.settle(variable, { js: `p${at}`, ...(isReference && { offset: 0, shift: `o${at}` }) });
      return shift ? [js, shift] : [js];
    });
  }

  newName(): string {
    const { length } = this.names;
    this.names.push(length < MOST_JAVASCRIPT_LOCALS ? `x${length}` : `x[${length - MOST_JAVASCRIPT_LOCALS}]`);
    return this.names[length];
  }

  /** Lends a name while `write` runs. Code that is written before or after may use the same one. */
  withTemporary(write: (name: string) => string): string {
    const name = this.freeTemporaries.pop() ?? this.newName();
    const js = write(name);
    this.freeTemporaries.push(name);
    return js;
  }

  /** Asked once the body is written. */
  declarations(): string {
    const named = this.names.slice(0, MOST_JAVASCRIPT_LOCALS).map((name) => `${name} = 0`);
    const further = this.names.length - MOST_JAVASCRIPT_LOCALS;
    return named.length === 0 ? "" : `let ${named}${further > 0 ? `, x = Array(${further}).fill(0)` : ""};`;
  }
}
