// Spin's verifier for a Promela model.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFile } from "../harness.js";

interface SpinRun {
  readonly holds: boolean;
  /** With an `ltl` formula, of the product with its never claim. */
  readonly states: number;
  readonly transitions: number;
}

interface Settings {
  /** For the C compiler. Spin's partial-order reduction is always left out: it finds nothing among global variables. */
  readonly defines: readonly string[];
  readonly flags: readonly string[];
}

/** A breadth-first search for all states. */
export const ALL_STATES: Settings = { defines: ["-DBFS", "-DSAFETY"], flags: [] };

/** For one `ltl` formula on a few million states, without the checks that could only slow it. `depth` is its stack. */
export function acceptanceCycles(depth: number): Settings {
  return { defines: ["-DNOBOUNDCHECK", "-DNOFAIR"], flags: ["-a", "-n", "-w24", `-m${depth}`] };
}

/** Compiles the verifier, and returns what runs it. Undefined, with a note, without Spin and a C compiler. */
export function spinVerifier(name: string, promela: string, { defines, flags }: Settings): (() => SpinRun) | undefined {
  if (spawnSync("spin", ["-V"]).status !== 0 || spawnSync("gcc", ["--version"]).status !== 0) {
    console.error("skipped: Spin's side of this row; it needs: apt-get install spin gcc");
    return undefined;
  }
  const cwd = scratchFile(`spin-${name}`);
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "model.pml"), promela);
  execFileSync("spin", ["-a", "model.pml"], { cwd });
  execFileSync("gcc", ["-O3", "-w", "-DNOREDUCE", ...defines, "-o", "pan", "pan.c"], { cwd });
  return () => {
    const output = execFileSync("./pan", flags, { cwd, encoding: "utf8" });
    if (output.includes("too small")) throw new Error(`Spin's search was cut short:\n${output}`);
    const figure = (what: string): number => Number(new RegExp(`(\\S+) ${what}`).exec(output)?.[1]);
    // Spin counts a transition into the initial state.
    const transitions = figure("transitions \\(") - 1;
    return { holds: output.includes("errors: 0"), states: figure("states, stored"), transitions };
  };
}
