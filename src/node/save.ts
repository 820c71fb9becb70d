import { type Diagnostic, diagnostic, warningText } from "../base/diagnostic.js";
import { DtgError, requireChoice } from "../base/errors.js";
import type { Control } from "../base/work.js";
import { withOwnDeadlocks } from "../check/own-deadlocks.js";
import type { Format } from "../formats/descriptor.js";
import type { Target, Written } from "../formats/format.js";
import type { Dtg } from "../graph/dtg.js";
import { graphOf } from "../graph/graph.js";
import { formatByExtension, formatNamed, formatNames } from "../run/formats.js";
import type { FormatName } from "../run/registry.js";
import { isStream, writeOutputs } from "./output.js";

export interface SaveOptions extends Control {
  /** By default the extension decides; standard output gets .dtg text. */
  readonly format?: FormatName;
}

/** Lets a command refuse a bad output name before it spends time on the input. */
export function outputFormat(path: string, given: FormatName | undefined): FormatName {
  const writable = formatNames("writer");
  requireChoice("the output format", given, writable);
  const format = given ?? formatByExtension(path) ?? (isStream(path) ? "dtg" : undefined);
  if (format && writable.includes(format)) return format;
  throw new DtgError("usage", "the name does not end in a format that can be written", {
    place: { file: path },
    remedy: `end it in ${writable.map((name) => `.${name}`).join(", ")}, or name the format with --to`,
  });
}

/** A graph in a format that can be written. */
export async function writtenAs(dtg: Dtg, target: Target & { readonly format: FormatName }): Promise<Written> {
  const { reader, writer } = formatNamed(target.format) as Required<Format>;
  const graph = graphOf(dtg);
  // A drawing is never checked.
  return (await writer()).write(
    reader === undefined ? graph : withOwnDeadlocks(graph, target.format === "dtgb"),
    target,
  );
}

/** Writes a graph, whole or not at all. The warnings say what the format could not hold. */
export async function saveGraph(graph: Dtg, path: string, options: SaveOptions = {}): Promise<{ warnings: string[] }> {
  return { warnings: (await saveWithDiagnostics(graph, path, options)).map(warningText) };
}

export async function saveWithDiagnostics(graph: Dtg, path: string, options: SaveOptions): Promise<Diagnostic[]> {
  const format = outputFormat(path, options.format);
  const { pieces, companion, lost } = await writtenAs(graph, { format, path: isStream(path) ? undefined : path });
  await writeOutputs([{ path, pieces }, ...(companion ? [companion] : [])], options);
  if (lost.length === 0) return [];
  return [diagnostic("not-kept", `not kept in the ${format} format: ${lost.join("; ")}`)];
}
