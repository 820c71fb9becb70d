// The files that a run reads: which they are, and roughly what they will cost.
import { statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import type { FileSize } from "../base/descriptor.js";
import { formatNamed, formatNames, formatsByExtension } from "../run/formats.js";
import { FORMATS, type FormatName } from "../run/registry.js";
import { type CampaignRun, RUN_OPTIONS } from "./run.js";

/** The SHA-256 of each file, by its path from the campaign's folder. */
export type Hashes = readonly (readonly [path: string, hash: string])[];

type Reading = Pick<CampaignRun, "model" | "suites" | "options">;

const BASE_BYTES = 100e6;
const BYTES_PER_GENERATED_STATE = 110;

/** The path that a process in `folder` would open. Not resolve(), to which `link/..` means something else. */
export function locate(folder: string, path: string): string {
  return isAbsolute(path) ? path : folder + sep + path;
}

export function namedFiles({ model, suites, options }: Reading): string[] {
  const paths = Object.entries(options).flatMap(([name, value]) => (RUN_OPTIONS[name]?.type === "path" ? [value] : []));
  return [model, ...suites, ...paths].filter((path) => typeof path === "string");
}

/** What the model's name and options allow, without a look inside. Empty if they say nothing. */
function possibleFormats(model: string, { format }: CampaignRun["options"]): FormatName[] {
  return format === undefined ? formatsByExtension(model) : formatNames("reader").filter((name) => name === format);
}

/** Those named, and any that a reader might find beside the model. */
export function filesOf(run: Reading, folder: string): string[] {
  const { model, options } = run;
  if (model === undefined) return [...new Set(namedFiles(run))];
  const known = possibleFormats(model, options);
  // Last first, which is the order in which journals have hashed the companions.
  const formats = known.length > 0 ? known : formatNames("reader").reverse();
  const beside = formats.flatMap((format) => formatNamed(format)?.companions?.(locate(folder, model)) ?? []);
  const fromFolder = (path: string): string => {
    if (!model.split(/[\\/]/).includes("..")) return relative(folder, path);
    return isAbsolute(model) ? path : path.slice(folder.length + sep.length);
  };
  return [...new Set([...namedFiles(run), ...beside.flatMap((path) => (path ? fromFolder(path) : []))])];
}

function usualEstimate({ bytes, isGzip }: FileSize): number {
  return 3 * bytes * (isGzip ? 5 : 1);
}

/** A guess at the memory that a run needs, which also orders the runs by size. */
export function estimatedBytes({ model, generator, options }: CampaignRun, folder: string): number {
  if (model === undefined) return BASE_BYTES + BYTES_PER_GENERATED_STATE * (generator?.states ?? 0);
  const bytes = statSync(locate(folder, model), { throwIfNoEntry: false })?.size ?? 0;
  const file = { bytes, isGzip: /\.gz$/i.test(model) };
  const estimates = possibleFormats(model, options).map(
    (format) => FORMATS[format].estimateBytes?.(file, options) ?? usualEstimate(file),
  );
  return BASE_BYTES + (estimates.length > 0 ? Math.max(...estimates) : usualEstimate(file));
}
