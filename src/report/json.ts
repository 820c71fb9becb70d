import type { CheckReport } from "../check/results.js";
import type { QueryError, VerifyReport, VerifyResult } from "../engines/report.js";
import { printable } from "./terminal.js";

interface Timings {
  readonly loadMs: number;
  readonly checkMs: number;
}

export const SCHEMA = 1;
/** The same with a `local` trace, which a release that knows only the first would take for invalid. */
const SCHEMA_WITH_LOCAL_TRACES = 2;

export function isKnownSchema(schema: unknown): boolean {
  return schema === SCHEMA || schema === SCHEMA_WITH_LOCAL_TRACES;
}

/** A result that an earlier release wrote, or that comes from `check`, has no method. */
export type ResultJson = Omit<VerifyResult, "satisfying" | "method"> & {
  readonly method?: string;
  readonly satisfying?: Iterable<string>;
};

export type { QueryError };

/** What `dtg verify --json` prints. docs/schemas/check.json describes it. */
export type CheckJson = Omit<VerifyReport, "results"> & {
  readonly schema: number;
  readonly results: readonly ResultJson[];
  readonly timings: Timings;
};

export function checkJson(
  report: CheckReport & Pick<VerifyReport, "findings">,
  { loadMs, checkMs }: Timings,
): CheckJson {
  const results = report.results.map((result) => {
    const { satisfying } = result;
    return { ...result, satisfying: satisfying && { [Symbol.iterator]: () => satisfying.names()[Symbol.iterator]() } };
  });
  const rounded = (milliseconds: number): number => Math.round(milliseconds * 10) / 10;
  const hasLocal = [...results, ...(report.findings ?? [])].some(({ trace }) => trace?.local);
  return {
    schema: hasLocal ? SCHEMA_WITH_LOCAL_TRACES : SCHEMA,
    ...report,
    results,
    timings: { loadMs: rounded(loadMs), checkMs: rounded(checkMs) },
  };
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
