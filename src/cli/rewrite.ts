// The frame of convert, fold and minimize: read a model, change it, write it.

import type { Command } from "commander";
import { diagnostic } from "../base/diagnostic.js";
import { plural } from "../base/text.js";
import { definitionsOf, withPropositions } from "../check/labels.js";
import { sizeOf } from "../check/results.js";
import type { Dtg } from "../graph/dtg.js";
import { graphOf } from "../graph/graph.js";
import { writeToStdout } from "../node/stdout.js";
import { describeGraph } from "../report/text.js";
import { formatByExtension, formatNamed } from "../run/formats.js";
import { loadSuite, withModel } from "../run/load.js";
import type { FormatName } from "../run/registry.js";
import { interruptible, isTerminal, note, showProgress, warn, writeReport } from "./console.js";
import { type ModelFlags, type OutputFlags, withModelFlags, withOutputFlags } from "./flags.js";

type RewriteFlags = ModelFlags & OutputFlags & { readonly props?: string };

interface Change {
  readonly verb: string;
  readonly apply: (graph: Dtg) => Dtg;
  /** Whether it leaves out actions and state variables. */
  readonly drops?: boolean;
}

export function rewriteCommand(program: Command, name: string): Command {
  const command = program
    .command(name)
    .argument("<in>", "a model in any format, or - for standard input")
    .argument("<out>", "the file to write, or - for standard output; .gz compresses it")
    .option("--props <suite>", "first make a proposition of each definition in this suite");
  return withModelFlags(withOutputFlags(command));
}

/** As a report, so that the control characters in the model's names are made visible. */
async function show(graph: Dtg, terminal: string, format: FormatName): Promise<void> {
  const { pieces, lost } = await (await import("../node/save.js")).writtenAs(graph, { format, path: undefined });
  await writeReport(terminal, pieces);
  if (lost.length > 0) warn([diagnostic("not-kept", `not shown in the ${format} format: ${lost.join("; ")}`)]);
}

export async function save(graph: Dtg, path: string, format: FormatName): Promise<void> {
  if (isTerminal(path)) return show(graph, path, format);
  const { saveWithDiagnostics } = await import("../node/save.js");
  const diagnostics = await interruptible((signal) =>
    saveWithDiagnostics(graph, path, { format, signal, onProgress: showProgress }),
  );
  warn(diagnostics);
}

/** A graph may be rewritten in place, in its own format. Nothing else that is read may be replaced. */
async function requireOutput(input: string, output: string, format: FormatName, flags: RewriteFlags): Promise<void> {
  const { graphOutputs, inputsOf } = await import("./outputs.js");
  const { identityOf, requireOutputs } = await import("../node/writable.js");
  const suites = flags.props === undefined ? [] : [flags.props];
  const isInPlace = identityOf(input) === identityOf(output) && (flags.format ?? formatByExtension(input)) === format;
  requireOutputs(graphOutputs(output, format), inputsOf(isInPlace ? undefined : input, suites, flags));
}

export async function rewrite(input: string, output: string, flags: RewriteFlags, change?: Change): Promise<void> {
  const { outputFormat } = await import("../node/save.js");
  const format = outputFormat(output, flags.to);
  await requireOutput(input, output, format, flags);
  const suite = flags.props === undefined ? undefined : await loadSuite(flags.props, flags);
  const loaded = await withModel(input, { ...flags, onProgress: showProgress }, (model) => {
    const needsAll = (format === "dtgb" && !change?.drops) || formatNamed(model.format)?.variablesHoldPropositions;
    const variablesFor = needsAll ? undefined : suite ? [definitionsOf(suite)] : [];
    return model.graph({ variablesFor, suites: variablesFor ?? [] });
  });
  const before = graphOf(suite ? withPropositions(loaded, suite) : loaded);
  warn(graphOf(before).diagnostics);
  const after = graphOf(change ? change.apply(before) : before);
  const dropped = [
    before.parts.actions && "actions",
    before.parts.variables.columns.size > 0 && "state variables",
  ].filter(Boolean);
  if (change?.drops && dropped.length > 0)
    warn([diagnostic("not-kept", `not kept in the ${change.verb} graph: ${dropped.join(", ")}`)]);
  await save(after, output, format);
  if (!change) return;
  const { visited } = before.parts.origin;
  const given = visited === undefined ? describeGraph(sizeOf(before)) : plural(visited, "visited state");
  const sizes = `${given} ${change.verb} to ${describeGraph(sizeOf(after))}`;
  if ((await import("../node/output.js")).isStream(output)) note(sizes);
  else await writeToStdout([`${sizes}\n`]);
}
