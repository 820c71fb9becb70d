// Reads back what `dtg check --json` printed, as far as a replay needs it.
import { DtgError } from "../base/errors.js";
import type { Trace } from "../evidence/trace.js";
import { isRecord } from "../formats/io/document.js";
import { isKnownSchema } from "./json.js";

export interface SavedTraces {
  readonly folded: boolean;
  /** Partial-order reduction numbers the states in its own way. */
  readonly por: boolean;
  readonly idles: boolean;
  /** Whether the search stopped at a deadlock of a model, as a replay's must then too. */
  readonly stoppedAtDeadlock: boolean;
  /** How many states were expanded, if that was on the fly. */
  readonly expanded: number | undefined;
  /** `finding` is the kind of the one that a trace leads to. */
  readonly traces: readonly { readonly name: string; readonly trace: Trace; readonly finding?: string }[];
}

function isStep(step: unknown): boolean {
  if (!isRecord(step) || typeof step.state !== "string" || !Number.isSafeInteger(step.time)) return false;
  if (![step.variables ?? {}, step.propositions ?? {}].every(isRecord)) return false;
  return Number.isSafeInteger(step.duration ?? 0) && typeof (step.action ?? "") === "string";
}

function isTrace(trace: unknown): trace is Trace {
  if (!isRecord(trace) || !Array.isArray(trace.steps) || trace.steps.length === 0 || !trace.steps.every(isStep))
    return false;
  const { repeats = [], loop = 0, graph = {}, run = [] } = trace;
  if (!Array.isArray(run) || !run.every((transition) => Number.isSafeInteger(transition) && transition >= 0))
    return false;
  if (!isRecord(graph) || !Number.isSafeInteger(graph.expanded ?? 0)) return false;
  const isRepeat = (repeat: unknown): boolean =>
    isRecord(repeat) && [repeat.from, repeat.to, repeat.count].every(Number.isSafeInteger);
  return Array.isArray(repeats) && repeats.every(isRepeat) && Number.isSafeInteger(loop);
}

export function savedTraces(document: unknown, file: string): SavedTraces {
  const refuse = (reason: string): DtgError =>
    new DtgError("usage", reason, { place: { file }, remedy: "give the output of dtg check --trace --json" });
  if (!isRecord(document) || !isKnownSchema(document.schema) || !Array.isArray(document.results))
    throw refuse("this is not a saved result");
  const findings: unknown[] = Array.isArray(document.findings) ? document.findings : [];
  const traces = [...document.results, ...findings].flatMap((result: unknown, index) => {
    if (!isRecord(result) || result.trace === undefined) return [];
    if (!isTrace(result.trace)) throw refuse(`the trace of result ${index + 1} is malformed`);
    const name = result.name ?? result.kind;
    const finding = findings.includes(result) ? String(result.kind) : undefined;
    return [{ name: typeof name === "string" ? name : `result ${index + 1}`, trace: result.trace, finding }];
  });
  const idles = isRecord(document.semantics) && document.semantics.deadlock === "idle";
  const expanded = isRecord(document.onTheFly) ? document.onTheFly.expanded : undefined;
  if (expanded !== undefined && !Number.isSafeInteger(expanded)) throw refuse("its onTheFly is malformed");
  return {
    expanded: expanded as number | undefined,
    folded: document.folded === true,
    por: isRecord(document.model) && document.model.visited !== undefined,
    idles,
    stoppedAtDeadlock: findings.some((finding) => isRecord(finding) && finding.kind === "deadlock"),
    traces,
  };
}
