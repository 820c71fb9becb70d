import { type Diagnostic, storedWarning } from "../base/diagnostic.js";
import { DtgError, type DtgErrorCode } from "../base/errors.js";
import { quote, suggest } from "../base/text.js";
import { isRecord } from "../formats/io/document.js";
import { type CheckJson, isKnownSchema, type ResultJson } from "../report/json.js";
import { isUnfinished } from "../report/text.js";
import type { Expectation, NamedRun } from "./file.js";

export interface RunError {
  readonly error: string;
  /** `worker` means that the run never got a fair try. */
  readonly code: DtgErrorCode;
  readonly remedy?: string;
  /** Given with `limit`: whether it is the machine's, and not one of ours, which lasts. */
  readonly lacksMemory?: boolean;
  /** The last that the run's process wrote there, if it died. */
  readonly stderr?: string;
  /** What was checked all the same, if only some queries were faulty. */
  readonly checked?: CheckJson;
}

export type RunOutcome = CheckJson | RunError;

type JudgedResult = ResultJson & { readonly asExpected: boolean };

/** An entry of `dtg batch --json`: what `dtg check --json` prints, or an error. */
export type RunReport = { readonly name: string } & (
  | RunError
  | (Omit<CheckJson, "results"> & { readonly results: readonly JudgedResult[]; readonly asExpected: boolean })
);

export interface CampaignReport {
  readonly schema: number;
  /** In the campaign's order. */
  readonly runs: readonly RunReport[];
  /** About the campaign's own file, if there are any. */
  readonly warnings?: readonly string[];
  readonly diagnostics?: readonly Diagnostic[];
}

export function errorOutcome({
  message,
  code,
  remedy,
  tag,
}: Pick<DtgError, "message" | "code" | "remedy" | "tag">): RunError {
  return { error: message, code, remedy, ...(code === "limit" && { lacksMemory: tag === "memory" }) };
}

export function outcomeOf(report: CheckJson): RunOutcome {
  const [first] = report.errors ?? [];
  return first ? { ...errorOutcome(new DtgError(first.code, first.reason, first)), checked: report } : report;
}

/** Releases 0.1 and 0.2 wrote no `lacksMemory`, so in their journals only these words of theirs tell. */
const SHORT_OF_MEMORY =
  /of memory, and .* is available$|out of memory: |memory cannot be reserved$|^the run's process died/;

/** Whether it is an error that another try, with nothing changed, may not meet. */
export function mayPass(outcome: RunOutcome): boolean {
  if (!("error" in outcome)) return false;
  const { code, error, lacksMemory = SHORT_OF_MEMORY.test(error) } = outcome;
  return code === "worker" || code === "io" || (code === "limit" && lacksMemory);
}

/** Of two outcomes of one run, the one that is worth more is kept. */
export function worth(outcome: RunOutcome | undefined): number {
  return outcome === undefined ? 0 : mayPass(outcome) ? 1 : "error" in outcome ? 2 : 3;
}

/** The object in a line of JSON, or an empty one if the line is torn. */
export function recordIn(line: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(line);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** For what comes from a journal or a queue. */
export function isOutcome(value: unknown): value is RunOutcome {
  if (!isRecord(value)) return false;
  if ("error" in value)
    return typeof value.error === "string" && (value.checked === undefined || isCheck(value.checked));
  return isCheck(value);
}

function isCheck(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const isResult = (result: unknown): boolean =>
    isRecord(result) &&
    typeof result.name === "string" &&
    typeof result.formula === "string" &&
    typeof result.holds === "boolean" &&
    (result.holds ? [undefined, "holds"] : [undefined, "fails", "unknown"]).some(
      (verdict) => verdict === result.verdict,
    );
  return (
    isKnownSchema(value.schema) &&
    [value.model, value.timings].every(isRecord) &&
    Array.isArray(value.warnings) &&
    Array.isArray(value.results) &&
    value.results.every(isResult)
  );
}

function expected(expect: Expectation, name: string): boolean | "any" {
  if (typeof expect !== "object") return expect;
  return Object.hasOwn(expect, name) ? expect[name] : true;
}

export function judged({ name, expect }: NamedRun, outcome: RunOutcome): RunReport {
  if ("error" in outcome) return { name, ...outcome };
  const names = outcome.results.map((result) => result.name);
  const stray =
    typeof expect === "object" && !outcome.findings
      ? Object.keys(expect).find((key) => !names.includes(key))
      : undefined;
  if (stray !== undefined)
    return {
      name,
      error: `expect names ${quote(stray)}, which the run does not check`,
      code: "name",
      remedy: suggest(stray, names, "remove it"),
    };
  const results = outcome.results.map((result) => {
    // Older journals and workers give no verdict.
    const verdict = result.verdict ?? (result.holds ? "holds" : "fails");
    const wanted = expected(expect, result.name);
    return { ...result, verdict, asExpected: wanted === "any" || verdict === (wanted ? "holds" : "fails") };
  });
  return {
    name,
    ...outcome,
    // Nor do they give diagnostics.
    diagnostics: outcome.diagnostics ?? outcome.warnings.map(storedWarning),
    results,
    asExpected:
      outcome.findings || isUnfinished(outcome) ? expect === "any" : results.every((result) => result.asExpected),
  };
}
