// What the generated code of automata calls, beyond what every language has.
import { Fault, Runtime, type Tables } from "../../compiler/runtime.js";

/** Twice this, and the cap above it, still fit a field. */
export const LARGEST_CLOCK = 2 ** 29;

/** A guard, an update or any other expression of a state `s`. Only a query reads `isDeadlock`. */
export type Compiled = (r: AutomataRuntime, s: Int32Array, isDeadlock?: number) => number;

export interface AutomataTables extends Tables {
  readonly functions: readonly unknown[];
}

export class AutomataRuntime extends Runtime {
  readonly functions: readonly unknown[];

  constructor(tables: AutomataTables) {
    super(tables);
    this.functions = tables.functions;
  }

  within(value: number, least: number, most: number, site: number): number {
    if (value >= least && value <= most) return value;
    throw new Fault("out-of-range", `the value ${value} is outside ${least} to ${most}`, site);
  }

  /** `ranges` has the least and the greatest value for each. */
  allWithin(values: Float64Array, ranges: Float64Array, site: number): Float64Array {
    for (const [at, value] of values.entries()) this.within(value, ranges[2 * at], ranges[2 * at + 1], site);
    return values;
  }

  clockValue(value: number, site: number): number {
    if (value < 0) throw new Fault("negative-time", `a clock is set to ${value}`, site);
    return 2 * this.within(value, 0, LARGEST_CLOCK, site);
  }

  shift(count: number, site: number): number {
    if (count >= 0) return count;
    throw new Fault("out-of-range", `a shift by ${count}`, site);
  }

  /** It wraps round as a product does. A negative exponent gives the whole part. */
  power(base: number, exponent: number, site: number): number {
    if (exponent < 0) return (1 / this.divisor(base, site) ** -exponent) | 0;
    let result = 1;
    for (let [square, rest] = [base, exponent]; rest > 0; rest >>= 1, square = Math.imul(square, square))
      if (rest & 1) result = Math.imul(result, square);
    return result;
  }

  /** Assigns an array or a struct, and gives its new value. */
  store(target: Float64Array, values: Float64Array, offset: number): Float64Array {
    target.set(values, offset);
    return target.subarray(offset, offset + values.length);
  }

  areEqual(left: Float64Array, right: Float64Array): number {
    return Number(left.every((value, at) => value === right[at]));
  }

  assert(holds: number, site: number): number {
    if (holds) return 0;
    throw new Fault("assertion", "an assertion fails", site);
  }

  noResult(site: number): never {
    throw new Fault("missing-return", "the function ends without returning a value", site);
  }
}
