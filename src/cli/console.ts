import { constants } from "node:os";
import type { Diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { formatBytes, formatCount, withoutPasswords } from "../base/text.js";
import type { Progress } from "../base/work.js";
import type { Pieces } from "../formats/format.js";
import { formatWarning } from "../report/message.js";
import { printable, printableLines } from "../report/terminal.js";
import { terminalOf } from "./terminal.js";

const QUIET_MS = 400;
const RATE_MS = 1000;
const BAR_WIDTH = 24;
const PHASES = { load: "loading", explore: "exploring", walk: "walking", check: "checking", write: "writing" } as const;

const UNITS: Partial<Record<Progress["phase"], string>> = { explore: " states", walk: " steps", check: " passes" };

let lastDrawn = performance.now() + QUIET_MS;
let isDrawn = false;
/** How many lines stand above the bar that the final output will repeat. */
let interimLines = 0;
const waitingLines: string[] = [];

/** The count of states at some recent time, and the rate that led to it. */
let pace: { readonly states: number; readonly time: number; readonly rate?: number } | undefined;

/** A progress bar is drawn on a terminal, once the command has run long enough to need one. */
function isBarDue(): boolean {
  return performance.now() - lastDrawn >= 100 && process.stderr.isTTY && process.env.TERM !== "dumb";
}

/** The rate is taken over a second or so. A lower count is that of another search. */
function paceAt(states: number): string {
  const time = performance.now();
  if (!pace || states < pace.states) pace = { states, time };
  else if (pace.rate === undefined || time - pace.time > RATE_MS)
    pace = { states, time, rate: Math.round((1000 * (states - pace.states)) / (time - pace.time)) };
  const rate = pace.rate === undefined ? "" : `, ${formatCount(pace.rate)} a second`;
  return `${rate}, ${formatBytes(process.memoryUsage.rss())}`;
}

function showBar(label: string, done: number, total: number | undefined, amount: string): void {
  lastDrawn = performance.now();
  isDrawn = true;
  const filled = total ? Math.round((Math.min(done, total) / total) * BAR_WIDTH) : 0;
  const bar = total ? `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ` : "";
  drawInterim();
  process.stderr.write(`${label} ${bar}${amount}`);
}

export function showProgress({ phase, done, total }: Progress): void {
  const format = phase === "load" || phase === "write" ? formatBytes : formatCount;
  if (!isBarDue()) return;
  const amount = format(done) + (total ? ` of ${format(total)}` : "") + (UNITS[phase] ?? "");
  showBar(PHASES[phase], done, total, phase === "explore" ? amount + paceAt(done) : amount);
}

function clearProgress(): void {
  if (isDrawn) process.stderr.write("\r\x1b[K");
  isDrawn = false;
}

export function toStderr(text: string): void {
  clearProgress();
  // With nobody listening there is nobody to tell.
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(withoutPasswords(text));
}

/** Shows a line above the progress bar, on a terminal, once the command has run long enough to need one. */
export function showInterim(line: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  waitingLines.push(line);
  if (isDrawn) drawInterim();
}

function drawInterim(): void {
  interimLines += waitingLines.length;
  process.stderr.write(`\r\x1b[K${waitingLines.splice(0).join("")}`);
}

/** Takes those lines off the screen again, unless some have scrolled away. */
export function clearInterim(): void {
  clearProgress();
  if (interimLines > 0 && interimLines < process.stderr.rows) process.stderr.write(`\x1b[${interimLines}A\x1b[J`);
  interimLines = waitingLines.length = 0;
}

export function note(text: string): void {
  toStderr(`${printable(text)}\n`);
}

export function warn(warnings: readonly Diagnostic[]): void {
  clearProgress();
  for (const warning of warnings) toStderr(formatWarning(warning, terminalOf(process.stderr).paint));
}

function endBy(signal: NodeJS.Signals): void {
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows reports SIGHUP, but cannot send it.
    process.exit(128 + constants.signals[signal]);
  }
}

/**
 * Turns Ctrl-C into an abort while `action` has something to clean up, and ends by that signal afterwards.
 * At all other times the signal keeps its default, which stops even a running kernel at once.
 */
export async function interruptible<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of signals) process.once(signal, abort);
  try {
    return await action(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, abort);
    if (controller.signal.aborted) {
      clearProgress();
      endBy(controller.signal.reason);
    }
  }
}

export function isTerminal(path: string): boolean {
  return path === "/dev/tty" || (["-", "/dev/stdout"].includes(path) && process.stdout.isTTY === true);
}

function* forTerminal(pieces: Pieces): Pieces {
  for (const piece of pieces) {
    if (typeof piece !== "string")
      throw new DtgError("usage", "this format is not text, and would garble the terminal", {
        remedy: "name a file, or send the output down a pipe",
      });
    yield printableLines(piece);
  }
}

export async function writeReport(path: string, pieces: Pieces): Promise<void> {
  const { writeOutputs } = await import("../node/output.js");
  const output = { path, pieces: isTerminal(path) ? forTerminal(pieces) : pieces };
  await interruptible((signal) => writeOutputs([output], { signal }));
}
