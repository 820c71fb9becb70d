// What generated code calls, in any language. A `site` is the number of a place in the model.
import { pastLimit } from "../../base/limits.js";
import type { FindingKind } from "../fault.js";
import type { Tables } from "./tables.js";

/** Twice this, and the cap above it, still fit a field. */
export const LARGEST_CLOCK = 2 ** 29;
const MOST_ROUNDS = 10_000_000;
const MOST_NESTED_CALLS = 1000;

/** A run-time error of the model. It ends a step, and becomes a finding if the step is reachable. */
export class Fault {
  constructor(
    readonly kind: FindingKind,
    readonly message: string,
    /** -1 for none. */
    readonly site: number,
  ) {}
}

type Result = number | Float64Array | undefined;
type Pending = Generator<CallResult, Result, Result>;

/** What a routine returns: its result, or if it calls others, a generator that yields those calls for their results. */
export type CallResult = Result | Pending;

function isPending(call: CallResult): call is Pending {
  return typeof call === "object" && !ArrayBuffer.isView(call);
}

export class Runtime {
  readonly arrays: readonly Float64Array[];
  readonly functions: readonly unknown[];
  /** Loop rounds and calls so far, and how deep the calls are. A step of the model starts with both at 0. */
  rounds = 0;
  depth = 0;

  constructor(
    readonly tables: Tables,
    private readonly endlessRemedy = "this may never end: check its condition",
  ) {
    this.arrays = tables.arrays;
    this.functions = tables.functions;
  }

  spend(site: number): void {
    if (++this.rounds <= MOST_ROUNDS) return;
    throw pastLimit(
      "too many loop rounds and calls in one step",
      MOST_ROUNDS,
      this.endlessRemedy,
      this.tables.sites[site],
    );
  }

  enter(site: number): void {
    this.spend(site);
    if (++this.depth <= MOST_NESTED_CALLS) return;
    throw pastLimit(
      "too many nested calls",
      MOST_NESTED_CALLS,
      "check that the recursion ends",
      this.tables.sites[site],
    );
  }

  /** Runs a call to its end. Only the innermost routine is on the stack, so no depth of calls can overflow that. */
  complete(call: CallResult): Result {
    if (!isPending(call)) return call;
    const callers = [call];
    let result: Result;
    while (callers.length > 0) {
      const { done, value } = callers[callers.length - 1].next(result);
      if (done) callers.pop();
      if (isPending(value)) callers.push(value);
      else result = value;
    }
    return result;
  }

  leave(result: Result): Result {
    this.depth--;
    return result;
  }

  result(value: Result, site: number): Result {
    if (value !== undefined) return value;
    throw new Fault("missing-return", "the method ends without returning a value", site);
  }

  /** The position of an element, counted from 0. */
  index(index: number, first: number, length: number, site: number): number {
    if (index >= first && index < first + length) return index - first;
    throw new Fault("index-out-of-range", `the index ${index} is outside ${first} to ${first + length - 1}`, site);
  }

  part(values: Float64Array, offset: number, length: number): Float64Array {
    return values.subarray(offset, offset + length);
  }

  divisor(value: number, site: number): number {
    if (value !== 0) return value;
    throw new Fault("division-by-zero", "division by zero", site);
  }

  /** An offset that is NaN reads as undefined, for which the generated code has a zero. */
  lenientIndex(index: number, first: number, length: number): number {
    return index >= first && index < first + length ? index - first : Number.NaN;
  }

  lenientPart(values: Float64Array, offset: number, length: number, zero: number): Float64Array {
    return Number.isNaN(offset) ? new Float64Array(length).fill(zero) : this.part(values, offset, length);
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

  shift(count: number, site: number): number {
    if (count >= 0) return count;
    throw new Fault("out-of-range", `a shift by ${count}`, site);
  }

  /** A clock's field holds twice its value. */
  clockValue(value: number, site: number): number {
    if (value < 0) throw new Fault("negative-time", `a clock is set to ${value}`, site);
    return 2 * this.within(value, 0, LARGEST_CLOCK, site);
  }

  /** It wraps round as a product does. A negative exponent gives the whole part. */
  power(base: number, exponent: number, site: number): number {
    if (exponent < 0) return (1 / this.divisor(base, site) ** -exponent) | 0;
    let result = 1;
    for (let [square, rest] = [base, exponent]; rest > 0; rest >>= 1, square = Math.imul(square, square))
      if (rest & 1) result = Math.imul(result, square);
    return result;
  }

  areEqual(left: Float64Array, right: Float64Array): boolean {
    return left.every((value, at) => value === right[at]);
  }

  fail(failure: number, values: readonly number[], site: number): never {
    const { tables } = this;
    const { kind, text } = tables.failures[failure];
    const parts = text.map((part) => (typeof part === "string" ? part : tables.shown(values[part.value], part.type)));
    throw new Fault(kind, parts.join(""), site);
  }

  /** Returns `value`, and raises the ambiguity unless the other reading gives the same. */
  ambiguity(value: number, ambiguity: number, otherReading?: () => number): number {
    const { raisedAmbiguities } = this.tables;
    if (raisedAmbiguities.has(ambiguity)) return value;
    try {
      const other = otherReading?.();
      if (other !== value && !Object.is(other, value)) raisedAmbiguities.add(ambiguity);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      raisedAmbiguities.add(ambiguity);
    }
    return value;
  }
}
