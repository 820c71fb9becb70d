// Timing, and the rows that the sections report. Every answer is verified, outside the timed part.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

export const SCRATCH = "build/bench";

export interface Row {
  readonly what: string;
  readonly ours: number;
  /** A peer, another way of our own, or `commit HASH`. The last is for the terminal alone, as targets are. */
  readonly against?: string;
  readonly theirs?: number;
  readonly unit?: "ms" | "MB" | "bytes" | "states" | "formulas";
  /** A limit on ours itself, on ours / theirs, or on theirs / ours. */
  readonly target?:
    | { readonly atMost: number }
    | { readonly atLeast: number }
    | { readonly timesTheirs: number }
    | { readonly timesAsFast: number };
  /** Puts the row in the README under this name. Rows that share a name are quoted as a range. */
  readonly headline?: string;
  /** Keeps the row off the page. It is still in the data beside it. */
  readonly isDetail?: true;
}

export interface Series {
  readonly name: string;
  readonly points: [states: number, milliseconds: number][];
}

export interface Bench {
  readonly isFull: boolean;
  /** The size of the usual graph. */
  readonly states: number;
  /** A folder with the Rebeca case studies, which are not part of the project. */
  readonly cases: string | undefined;
  add(row: Row): void;
  readonly growth: Series[];
}

export function scratchFile(name: string): string {
  mkdirSync(SCRATCH, { recursive: true });
  return join(SCRATCH, name);
}

/** Says so if the file is missing, since its rows are then left out. */
export function caseFile({ cases }: Bench, name: string): string | undefined {
  if (cases !== undefined && existsSync(join(cases, name))) return join(cases, name);
  console.error(`skipped: ${name} is not in ${cases}; name its folder with --cases`);
  return undefined;
}

export function power(states: number): string {
  return states.toExponential().replace("e+", "e");
}

setFlagsFromString("--expose-gc");
const collect: () => void = runInNewContext("gc");

/** Gives dropped graphs back to the system, so that no run pays for the one before. */
export async function tidy(): Promise<void> {
  collect();
  await sleep(20);
}

export interface Trial<T = unknown> {
  readonly run: () => T | Promise<T>;
  /** Throws if the result is wrong. */
  readonly verify: (result: T) => void;
}

export function trial<T>(run: Trial<T>["run"], verify: Trial<T>["verify"]): Trial {
  return { run, verify } as Trial;
}

/**
 * The best time of each trial. They take turns, so that a slow spell of the machine hits them alike, and the result of
 * every run is verified once its clock has stopped.
 */
export async function verifiedRace(runs: number, ...trials: Trial[]): Promise<number[]> {
  const best = trials.map(() => Infinity);
  for (let round = 0; round < runs; round++) {
    for (const [index, { run, verify }] of trials.entries()) {
      await tidy();
      const start = performance.now();
      const result = await run();
      best[index] = Math.min(best[index], performance.now() - start);
      verify(result);
    }
  }
  return best;
}

/** The same for actions that verify themselves. */
export function race(runs: number, ...actions: (() => unknown)[]): Promise<number[]> {
  return verifiedRace(runs, ...actions.map((action) => trial(action, () => {})));
}

/** Runs a program with only a PATH, since some of Node's variables slow its start. Statuses 1 and 3 are verdicts. */
export function run(program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    env: { PATH: process.env.PATH },
    maxBuffer: 2 ** 28,
  });
  if (![0, 1, 3].includes(status ?? -1)) throw new Error(`${program} ${args.join(" ")} failed: ${stderr}`);
  return stdout;
}

export function dtg(...args: string[]): string {
  return run(process.execPath, "dist/cli.cjs", ...args);
}

/** A Node process's output, wall time and peak resident memory. */
export function measured(...args: string[]): { stdout: string; milliseconds: number; megabytes: number } {
  const file = scratchFile("peak");
  const start = performance.now();
  const stdout = run("env", `PEAK_FILE=${file}`, process.execPath, "-r", "./bench/peak.cjs", ...args);
  return { stdout, milliseconds: performance.now() - start, megabytes: Number(readFileSync(file, "utf8")) / 1e6 };
}
