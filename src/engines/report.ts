// What the engines have found, together.
import type { DtgError } from "../base/errors.js";
import type { CheckReport, CheckResult } from "../check/results.js";
import type { Finding } from "../evidence/finding.js";

export interface VerifyResult<State = unknown> extends CheckResult<State> {
  /** The method that gave it. */
  readonly method: string;
  /** Why it is unknown, if no method got as far as an answer. */
  readonly reason?: string;
}

/** Why a query has no result. */
export type QueryError = Pick<DtgError, "code" | "reason" | "place" | "remedy" | "property">;

/** What can end the work before its time. */
export type Interruption = "time-limit" | "interrupt";

export interface VerifyReport<State = unknown> extends Omit<CheckReport<State>, "results"> {
  /** In the order given. A finding ends the work, and there are none if it came before any verdict. */
  readonly results: readonly VerifyResult<State>[];
  readonly findings?: readonly Finding[];
  /** Set if no finding was met, but some states were never seen. */
  readonly findingsInPart?: true;
  /** The queries of a list that were set aside. */
  readonly errors?: readonly QueryError[];
  readonly endedBy?: Interruption;
  /** What the engines did, a line each, where that is more than building one graph. */
  readonly notes?: readonly string[];
}
