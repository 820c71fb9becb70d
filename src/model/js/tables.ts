// What generated code refers to by number. No part of that code is ever the model's text.
import type { Place } from "../../base/errors.js";
import type { ValueType } from "../../graph/variables.js";
import type { FindingKind } from "../fault.js";

/** Of a fault's message: some words, or one of the values that come with it. */
export type TextPart = string | { readonly value: number; readonly type: ValueType };

export class Tables {
  /** The places at which something can go wrong. */
  readonly sites: Place[] = [];
  readonly arrays: Float64Array[] = [];
  readonly failures: { readonly kind: FindingKind; readonly text: readonly TextPart[] }[] = [];
  /** For code that is written piece by piece. */
  readonly functions: unknown[] = [];
  /** Running the code adds to these. */
  readonly raisedAmbiguities = new Set<number>();
  private readonly arrayNumbers = new Map<readonly number[], number>();

  constructor(readonly actorNames: readonly string[] = []) {}

  site(place: Place): number {
    return this.sites.push(place) - 1;
  }

  array(values: readonly number[]): number {
    if (!this.arrayNumbers.has(values)) this.arrayNumbers.set(values, this.arrays.push(Float64Array.from(values)) - 1);
    return this.arrayNumbers.get(values) as number;
  }

  failure(kind: FindingKind, text: readonly TextPart[]): number {
    return this.failures.push({ kind, text }) - 1;
  }

  shown(value: number, type: ValueType): string {
    return type === "actor" ? (this.actorNames[value] ?? "null") : String(type === "boolean" ? value !== 0 : value);
  }
}
