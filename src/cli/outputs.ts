// What a command's outputs must spare. It is loaded only by a command that writes a file.
import { existsSync } from "node:fs";
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import { filesOf } from "../campaign/inputs.js";
import { isStream } from "../node/output.js";
import { requireOutputs, type UsedFile } from "../node/writable.js";
import { formatByExtension, formatNamed, languageNamed } from "../run/formats.js";
import type { FormatName } from "../run/registry.js";
import type { ModelFlags } from "./flags.js";

/** The model, its suites, and the files of labels or rewards that are named or lie beside it. */
export function inputsOf(model: string | undefined, suites: readonly string[], options: ModelFlags): UsedFile[] {
  return [
    { path: model, role: "the model" },
    ...suites.map((path) => ({ path, role: "the suite" })),
    ...filesOf({ model, suites, options }, process.cwd()).map((path) => ({ path, role: "a part of the model" })),
  ];
}

/** The files that saving a graph writes. */
export function graphOutputs(path: string, format: FormatName): UsedFile[] {
  const labels = isStream(path) ? undefined : formatNamed(format)?.writesBeside?.(path);
  return [
    { path, role: "the graph" },
    { path: labels, role: "the graph's labels" },
  ];
}

/** By the names of their flags. */
export function reportOutputs(reports: Readonly<Record<string, string | undefined>>): UsedFile[] {
  return Object.entries(reports).map(([flag, path]) => ({ path, role: `the report of --${flag}` }));
}

/** In `model.dtg --html suite.tctl` the report's own name is missing, so that no input is named twice. */
export function requireReports(reports: readonly UsedFile[], inputs: readonly UsedFile[]): void {
  requireOutputs(reports, inputs);
  for (const { path, role } of reports) {
    if (path === undefined || !existsSync(path)) continue;
    if (/\.(?:tctl|property|q)$/i.test(path) || languageNamed(formatByExtension(path) ?? "dtg"))
      throw new DtgError("usage", `${role} would replace ${quote(path)}`, { remedy: "name a file for the report" });
  }
}
