// What every reader and writer has in common.

import type { ParallelOptions } from "../base/jobs.js";
import { runSliced } from "../base/work.js";
import type { Draft, Finish } from "../graph/draft.js";
import type { Graph } from "../graph/graph.js";
import type { KernelBuild } from "../graph/memory.js";
import type { Input, InputOptions } from "./io/input.js";

export interface FormatOptions extends InputOptions, ParallelOptions {
  readonly engine?: KernelBuild;
  /** The name of the initial state, in place of the file's own. */
  readonly init?: string;
  /** One duration for every transition of an .aut, CSV, PRISM or Storm file. */
  readonly duration?: number;
  /** The file of labels that goes with a CSV or .tra file. By default it is looked for beside it. */
  readonly labels?: string;
}

export interface ReadOptions extends FormatOptions {
  /** The state variables to load, where that is a choice. All, if not given. */
  readonly variables?: ReadonlySet<string>;
  /** Replaces a format's own size from which it is read in ranges. For tests. */
  readonly worthSplitting?: number;
}

/** Output as it is produced. */
export type Pieces = Iterable<string | Uint8Array>;

export interface Target {
  readonly format: string;
  /** Unless the output is a stream or a device. */
  readonly path: string | undefined;
}

export interface Written {
  readonly pieces: Pieces;
  readonly companion?: { readonly path: string; readonly pieces: Pieces };
  /** What the graph has and the format cannot hold. */
  readonly lost: string[];
}

export function finishDraft(draft: Draft, input: Input, options: ReadOptions, given: Finish = {}): Promise<Graph> {
  const origin = { ...given.origin, warnings: input.warnings };
  return runSliced(draft.finish({ ...given, origin, engine: options.engine }), options.signal);
}

/** What a text format loses of a graph, given what it keeps. */
export function whatIsLost(graph: Graph, keeps: readonly ("names" | "propositions")[]): string[] {
  const { variables, origin } = graph.parts;
  const lost = {
    "state names": !keeps.includes("names"),
    propositions: !keeps.includes("propositions") && graph.propositions.length > 0,
    "the note that there are several initial states, so formulas will be asked of one state before them":
      origin.severalInitial,
    "the note that these are regions, whose durations mean nothing to a time bound":
      origin.denseTime?.has === "regions",
    "the note that the graph is folded, so a ban on an action or a value that folding removed will hold": origin.folded,
    "the frontier, whose states look like deadlocks": graph.frontier,
    "the note that this is a log, from which failures get their lines": origin.log,
    "state variables": variables.columns.size > 0,
    "the names that the model defines": variables.definitions?.size,
    "the note that the export has floating time, so that its durations of 0 mean nothing": origin.floatingTime,
    "the note that the model has dense time, from which results say whether they are exact": origin.denseTime,
  };
  return Object.entries(lost).flatMap(([what, isLost]) => (isLost ? [what] : []));
}
