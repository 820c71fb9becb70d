// What the registry knows of a format of graphs.
import type { Descriptor, OptionSpecs } from "../base/descriptor.js";
import type { Graph } from "../graph/graph.js";
import type { ReadOptions, Target, Written } from "./format.js";
import type { Input } from "./io/input.js";

export interface Format extends Descriptor<ReadOptions> {
  /** No other tool's file has its signature, so a fault in such a file is never put down to its being foreign. */
  readonly isUnmistakable?: boolean;
  /** Matches a file that may be in this format, but that only `--format` can tell from a table of another. */
  readonly resemblance?: RegExp;
  /** A search from the initial state wrote it, so all its states are reachable. */
  readonly isExplored?: boolean;
  /** Whether only loading a variable shows that it is a proposition. */
  readonly variablesHoldPropositions?: boolean;
  /** The files that exist beside a model, and that its reader takes unless the options name others. */
  readonly companions?: (path: string) => readonly (string | undefined)[];
  /** The file that its writer adds beside this one. */
  readonly writesBeside?: (path: string) => string;
  readonly reader?: () => Promise<{ read(input: Input, options: ReadOptions): Promise<Graph> }>;
  readonly writer?: () => Promise<{ write(graph: Graph, target: Target): Written }>;
}

/** A format lists those of these that it has a use for. */
export const SHARED_OPTIONS = {
  duration: { type: "whole", value: "time", help: "one duration for every step of an .aut, CSV, PRISM or Storm file" },
  labels: { type: "path", value: "file", help: "the state labels of a CSV or .tra file (default: beside it)" },
} as const satisfies OptionSpecs;
