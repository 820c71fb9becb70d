// The run-time errors that a model can reach.
import type { Place } from "../base/errors.js";
import type { Dictionary } from "../explore/dictionary.js";

/** Later releases may add kinds. */
export type FindingKind =
  | "deadlock"
  | "deadline-missed"
  | "queue-overflow"
  | "assertion"
  | "null-reference"
  | "index-out-of-range"
  | "out-of-range"
  | "division-by-zero"
  | "negative-time"
  | "wrong-class"
  | "missing-return";

/** A finding without its trace, and what to do about it if the language knows. */
export interface ModelFault {
  readonly kind: FindingKind;
  readonly message: string;
  readonly place?: Place;
  readonly remedy?: string;
}

/** Faults as numbers that fit a field of a state, and mean the same on every thread. 0 is no fault. */
export class FaultTable {
  private readonly kind: number;

  constructor(private readonly dictionary: Dictionary) {
    this.kind = dictionary.kind();
  }

  numberOf(fault: ModelFault): number {
    return this.dictionary.internText(this.kind, JSON.stringify(fault)) + 1;
  }

  at(number: number): ModelFault {
    return JSON.parse(this.dictionary.text(this.kind, number - 1));
  }
}
