import { formatCount, listSome, plural } from "../base/text.js";
import { LONG_TIME, type Trace } from "../evidence/trace.js";
import { timeBetween, timeText } from "../model/fraction.js";
import type { TraceStep } from "../model/trace-step.js";
import { type Paint, padded, printable, widest } from "./terminal.js";

/** A longer trace shows only its ends and its marked steps; JSON has it whole. */
const MOST_ROWS = 400;

export function traceTitle({ kind, bound, steps }: Trace): string {
  const about = bound === undefined ? "" : bound === LONG_TIME ? " for a very large ?" : ` for ? = ${bound}`;
  return `${kind}${about}: ${plural(steps.length - 1, "step")}, to time ${timeText(steps[steps.length - 1])}`;
}

/** `lasting` is the step's duration as it is shown. */
export function eventOf({ action, duration }: TraceStep, lasting = String(duration)): string {
  if (duration === undefined) return "(start)";
  return [action, lasting === "0" ? undefined : `(+${lasting})`].filter((part) => part !== undefined).join(" ");
}

function changesOf({ propositions = {}, variables = {}, lanes = {} }: TraceStep, isFirst: boolean): string {
  // The action of automata names their locations already.
  const isMove = (name: string): boolean => Object.hasOwn(lanes, name.slice(0, name.lastIndexOf(".")));
  const labels = Object.entries(propositions)
    .filter(([name]) => !isMove(name))
    .map(([name, value]) => (value ? name : `!${name}`));
  const values = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
  return listSome([...labels, ...values], isFirst ? 4 : 12);
}

/** The marks of each step, with a line for each repeat. */
export function marksOf({ steps, repeats = [] }: Trace): string[][] {
  const marks = steps.map((step) => [...(step.marks ?? [])]);
  for (const { from, to, count } of repeats) {
    marks[to].unshift(
      `${to - from > 1 ? `steps ${from + 1} to ${to} run` : `step ${to} runs`} ${formatCount(count)} times`,
    );
  }
  return marks;
}

/** Whether a step is a tick in which nothing else happens, or one in which only the clocks of automata move. */
function isQuiet({ graph }: Trace, { action, duration, propositions, variables }: TraceStep): boolean {
  if (action !== undefined || propositions) return false;
  return graph ? duration !== undefined : duration === 1 && !variables;
}

/** The steps that get a row. In a model with variables, one row stands for a run of quiet ticks. */
function rowsOf(trace: Trace, marks: readonly string[][]): { at: number; step: TraceStep }[] {
  const { steps, graph } = trace;
  const quiet = (at: number): boolean => at < steps.length && isQuiet(trace, steps[at]) && marks[at].length === 0;
  const rows = [];
  for (let at = 0; at < steps.length; at++) {
    let step = steps[at];
    while ((graph || steps[0].variables) && quiet(at) && quiet(at + 1)) {
      const { duration = 0, variables } = steps[++at];
      step = { ...step, duration: (step.duration ?? 0) + duration, variables: { ...step.variables, ...variables } };
    }
    rows.push({ at, step });
  }
  return rows;
}

export function* traceLines(trace: Trace, paint: Paint): Generator<string> {
  const { steps } = trace;
  const marks = marksOf(trace);
  const all = rowsOf(trace, marks);
  const shown = [...all.keys()].filter(
    (row) => row < MOST_ROWS / 2 || row >= all.length - MOST_ROWS / 2 || marks[all[row].at].length > 0,
  );
  const header = ["step", "time", "state", "action", "changes"];
  const rows = shown.map((row) => {
    const { at, step } = all[row];
    const [before, after] = [steps[all[row - 1]?.at ?? 0], steps[at]];
    const lasting = before.fraction || after.fraction ? timeBetween(before, after) : undefined;
    return [`${at}`, timeText(after), after.state, eventOf(step, lasting), changesOf(step, at === 0)].map(printable);
  });
  const widths = header.map((title, column) => Math.min(40, widest([title, ...rows.map((row) => row[column])])));
  const format = (row: readonly string[]): string =>
    row
      .map((cell, column) => (column < 2 ? cell.padStart(widths[column]) : padded(cell, widths[column])))
      .join("  ")
      .trimEnd();
  const indent = " ".repeat(widths[0] + widths[1] + 4);
  yield traceTitle(trace);
  yield paint("dim", format(header));
  for (const [index, row] of shown.entries()) {
    const { at } = all[row];
    const skipped = index > 0 ? all[row - 1].at - all[shown[index - 1]].at : 0;
    if (skipped > 0) yield paint("dim", `${indent}… ${plural(skipped, "step")} left out; --json has them all`);
    yield format(rows[index]);
    for (const mark of marks[at]) yield indent + paint("yellow", `^ ${printable(mark)}`);
  }
}
