import { DtgError, type Place } from "../base/errors.js";
import type { Dtg } from "../graph/dtg.js";
import type { FindingKind } from "../model/fault.js";
import type { Trace } from "./trace.js";

/** A run-time error that a model can reach. */
export interface Finding {
  readonly kind: FindingKind;
  readonly message: string;
  readonly place?: Place;
  readonly trace: Trace;
}

const REMEDIES: Partial<Record<FindingKind, string>> = {
  deadlock: "if the model is meant to end, give --allow-deadlock",
  "queue-overflow": "enlarge the number after the class's name, or send less",
  "out-of-range": "widen the range, or guard the step; the trace shows how the model gets there",
  "index-out-of-range": "mend the index; --lenient-index makes such a read yield zero",
};

export function remedyFor(kind: FindingKind): string {
  return REMEDIES[kind] ?? "the trace shows how the model gets there";
}

/** Loading a model ends with this, with the code `finding`, at the first run-time error. */
export class FindingError extends DtgError {
  constructor(
    readonly finding: Finding,
    /** The part of the state space that was built by then. */
    readonly graph: Dtg,
    remedy = remedyFor(finding.kind),
  ) {
    super("finding", finding.message, { place: finding.place, remedy });
  }
}
