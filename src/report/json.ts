import type { DtgError } from "../base/errors.js";
import type { CheckReport, CheckResult } from "../check/results.js";
import type { Finding } from "../lang/finding.js";
import { printable } from "./terminal.js";

interface Timings {
  readonly loadMs: number;
  readonly checkMs: number;
}

export const SCHEMA = 1;

export type ResultJson = Omit<CheckResult, "satisfying"> & { readonly satisfying?: Iterable<string> };

/** Why a query has no result. */
export type QueryError = Pick<DtgError, "code" | "reason" | "place" | "remedy">;

/** What `dtg check --json` prints. docs/schemas/check.json describes it. */
export type CheckJson = Omit<CheckReport, "results"> & {
  readonly schema: number;
  readonly results: readonly ResultJson[];
  readonly timings: Timings;
  readonly findings?: readonly Finding[];
  readonly errors?: readonly QueryError[];
};

export function checkJson(report: CheckReport, { loadMs, checkMs }: Timings): CheckJson {
  const results = report.results.map((result) => {
    const { satisfying } = result;
    return { ...result, satisfying: satisfying && { [Symbol.iterator]: () => satisfying.names()[Symbol.iterator]() } };
  });
  const rounded = (milliseconds: number): number => Math.round(milliseconds * 10) / 10;
  return { schema: SCHEMA, ...report, results, timings: { loadMs: rounded(loadMs), checkMs: rounded(checkMs) } };
}

/** JSON.stringify leaves the C1 and bidirectional controls raw. Escaped, they have the same value. */
function literal(value: unknown): string {
  return typeof value === "string" ? printable(JSON.stringify(value)) : JSON.stringify(value);
}

function* pieces(value: unknown, indent: string): Generator<string> {
  if (typeof value !== "object" || value === null) {
    yield literal(value === Infinity ? "inf" : value === -Infinity ? "-inf" : value);
    return;
  }
  const isList = Symbol.iterator in value;
  const entries = isList
    ? (value as Iterable<unknown>)
    : Object.entries(value).filter(([, item]) => item !== undefined);
  let separator = "";
  yield isList ? "[" : "{";
  for (const entry of entries) {
    const [key, item] = isList ? [undefined, entry] : (entry as [string, unknown]);
    yield `${separator}\n${indent}  ${key === undefined ? "" : `${literal(key)}: `}`;
    yield* pieces(item, `${indent}  `);
    separator = ",";
  }
  yield `${separator && `\n${indent}`}${isList ? "]" : "}"}`;
}

/** JSON in pieces, since a list of states can be longer than any string. Any iterable is a list; Infinity is "inf". */
export function* jsonPieces(value: unknown): Generator<string> {
  yield* pieces(value, "");
  yield "\n";
}
