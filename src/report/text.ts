import { formatCount, plural, shorten } from "../base/text.js";
import type { GraphSize, Verdict } from "../check/results.js";
import { type Finding, remedyFor } from "../evidence/finding.js";
import type { CheckJson, QueryError, ResultJson } from "./json.js";
import { formatError } from "./message.js";
import { displayWidth, type Paint, padded, printable, type Terminal, widest } from "./terminal.js";
import { traceLines } from "./trace-text.js";

const VERDICTS = { holds: ["green", "holds"], fails: ["red", "FAILS"], unknown: ["yellow", "UNKNOWN"] } as const;

export function countOf(results: readonly ResultJson[], verdict: Verdict): number {
  return results.filter((result) => result.verdict === verdict).length;
}

/** Whether a search for findings alone ended before it had seen every state. */
export function isUnfinished({ results, findings, findingsInPart, model }: CheckJson): boolean {
  return results.length === 0 && !findings && (findingsInPart === true || model.frontier !== undefined);
}

/** Such as "2 of 4 hold, 1 unknown". */
export function tallyOf(results: readonly ResultJson[], errors: readonly QueryError[] = []): string {
  const unknown = countOf(results, "unknown");
  return [
    `${formatCount(countOf(results, "holds"))} of ${formatCount(results.length + errors.length)} hold`,
    unknown > 0 && `${formatCount(unknown)} unknown`,
    errors.length > 0 && `${formatCount(errors.length)} faulty`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function describeGraph({ states, transitions, frontier }: Omit<GraphSize, "deadlocks">): string {
  const unexplored = frontier ? ` (${formatCount(frontier)} unexplored)` : "";
  return `${plural(states, "state")}${unexplored}, ${plural(transitions, "transition")}`;
}

/** Why a verdict of this report is unknown. */
export function whyUnknown(
  { log, folded, model }: Pick<CheckJson, "log" | "folded" | "model">,
  result?: Pick<ResultJson, "reason">,
): string {
  if (result?.reason) return result.reason;
  if (folded && !model.frontier) return "it depends on what folding hides";
  return log
    ? "not violated so far, but the run may go on; if it has not, give --ended"
    : "it depends on unexplored states";
}

export function describeChecked({ model, folded, unfolded, regions, log }: Omit<CheckJson, "results">): string {
  if (log && !folded) {
    const cases = log.cases === undefined ? "" : ` in ${plural(log.cases, "case")}`;
    return `a log of ${plural(model.states, "row")}${cases}${log.unit ? `, in units of ${printable(log.unit)}` : ""}`;
  }
  if (model.states === 0) return "no state was stored";
  if (regions) return `${describeGraph(model)}; ${plural(regions.states, "region")}`;
  if (!folded) return describeGraph(model);
  const visited = model.visited === undefined ? "" : ` (${plural(model.visited, "state")} visited)`;
  return `the folded graph was checked: ${describeGraph(model)}${unfolded ? ` (from ${describeGraph(unfolded)})` : visited}`;
}

export function formatTime(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** A result from a journal has "inf" for Infinity. */
function rangeText([least, greatest]: readonly [number, number]): string {
  if (!Number.isFinite(least)) return "? = inf, if any";
  return Number.isFinite(greatest) ? `? is ${least} to ${greatest}` : least > 0 ? `? >= ${least}` : "";
}

function extremeSoFar(extremum: "sup" | "inf", [least, greatest]: readonly [number, number]): string {
  const [relation, found] = extremum === "sup" ? [">=", least] : ["<=", greatest];
  return Number.isFinite(found) ? `${extremum} ${relation} ${found}` : "";
}

function valueText({ value, valueRange, extremum }: ResultJson): string {
  if (valueRange) return extremum ? extremeSoFar(extremum, valueRange) : rangeText(valueRange);
  if (value === null) return extremum ? "no such state" : "no ? will do";
  return value === undefined ? "" : `${extremum ?? "?"} = ${String(value).replace("Infinity", "inf")}`;
}

export const INEXACT = "in integer time only";

export function isInexact({ exact, verdict }: Pick<ResultJson, "exact" | "verdict">): boolean {
  return exact === false && verdict !== "unknown";
}

function whereItFails({ case: name, failsIn }: ResultJson): string | undefined {
  if (name === undefined)
    return failsIn && `from ${formatCount(failsIn.count)} of ${plural(failsIn.of, "initial state")}`;
  const others = failsIn && failsIn.count > 1 ? ` and ${formatCount(failsIn.count - 1)} more` : "";
  return `case ${shorten(printable(name), 100)}${others}`;
}

export function figuresOf(result: ResultJson): string {
  const { fair, lines, satisfyingCount, unknownCount } = result;
  return [
    fair && "fair",
    whereItFails(result),
    lines && (lines[0] === lines[1] ? `line ${lines[0]}` : `lines ${lines[0]} to ${lines[1]}`),
    valueText(result),
    isInexact(result) && INEXACT,
    satisfyingCount !== undefined && `in ${plural(satisfyingCount, "state")}`,
    unknownCount && `unknown in ${formatCount(unknownCount)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function explanationLines(
  { trace, traceNote }: Pick<ResultJson, "trace" | "traceNote">,
  paint: Paint,
): string[] {
  return [...(trace ? traceLines(trace, paint) : []), ...(traceNote ? [paint("dim", printable(traceNote))] : [])];
}

function* details(result: ResultJson, paint: Paint): Generator<string> {
  if (result.translation) yield `       ${paint("dim", `means ${printable(result.translation)}`)}\n`;
  if (result.satisfying) {
    yield "       satisfied in:";
    for (const name of result.satisfying) yield ` ${printable(name)}`;
    yield "\n";
  }
  for (const line of explanationLines(result, paint)) yield `       ${line}\n`;
}

export function findingText({ kind, message, place, trace }: Finding, paint: Paint): string {
  return `${formatError({ reason: message, place, remedy: remedyFor(kind) }, paint, "finding:")}\n${[...traceLines(trace, paint)].join("\n")}\n`;
}

/** One verdict, before the others are known. */
export function verdictLine(result: ResultJson, { paint, columns }: Terminal): string {
  const [colour, word] = VERDICTS[result.verdict];
  const text = [figuresOf(result), printable(result.name)].filter(Boolean).join("  ");
  // At two columns a character, no line wraps.
  return `${paint(colour, word)}  ${shorten(text, displayWidth(text) > text.length ? columns / 2 - 8 : columns - 9)}\n`;
}

/** A line about the model, an aligned table of verdicts, and a summary. */
export function* checkText(report: CheckJson, model: string, terminal: Terminal): Generator<string> {
  const { paint } = terminal;
  const { results, timings } = report;
  yield `${paint("bold", printable(model))}: ${describeChecked(report)}\n`;
  for (const note of report.notes ?? []) yield `${paint("dim", printable(note))}\n`;
  yield "\n";
  for (const finding of report.findings ?? []) yield findingText(finding, paint);
  if (report.findings && results.length === 0) return;
  if (report.findings) yield "\n";
  const names = results.map(({ name, formula }) => (name === formula ? "" : printable(name)));
  const figures = results.map(figuresOf);
  const widths = [names, figures].map((column) => Math.min(40, widest(column)));
  const verdictWidth = widest(results.map(({ verdict }) => VERDICTS[verdict][1]));
  for (const [index, result] of results.entries()) {
    const cells = [names[index], figures[index]].map(
      (cell, column) => widths[column] && `${padded(cell, widths[column])}  `,
    );
    const lead = cells.filter(Boolean).join("");
    const formula = shorten(printable(result.formula), Math.max(40, terminal.columns - lead.length - verdictWidth - 3));
    const [colour, word] = VERDICTS[result.verdict];
    yield `${paint(colour, padded(word, verdictWidth))}  ${lead}${formula}\n`;
    yield* details(result, paint);
    if (result.trace && index < results.length - 1) yield "\n";
  }
  const times = `(load ${formatTime(timings.loadMs)}, check ${formatTime(timings.checkMs)})`;
  const summary =
    results.length === 0
      ? `no finding${isUnfinished(report) ? " so far" : ""}`
      : `\n${tallyOf(results, report.errors)}`;
  yield `${summary} ${paint("dim", times)}\n`;
  if (report.log && countOf(results, "unknown") > 0) yield `${paint("dim", `unknown: ${whyUnknown(report)}`)}\n`;
  for (const reason of new Set(results.flatMap(({ reason }) => reason ?? [])))
    yield `${paint("dim", `unknown: ${printable(reason)}`)}\n`;
}

/** Labels and values in two columns. */
export function factsText(facts: readonly (readonly [string, string])[], { paint }: Terminal): string[] {
  const width = widest(facts.map(([label]) => label));
  return facts.map(([label, value]) => `${paint("dim", padded(label, width))}  ${printable(value)}\n`);
}
