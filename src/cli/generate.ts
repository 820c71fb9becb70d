import { existsSync } from "node:fs";
import { Argument, type Command, Option } from "commander";
import { diagnostic } from "../base/diagnostic.js";
import { sizeOf } from "../check/results.js";
import { headText, withInput } from "../formats/io/input.js";
import { FAMILIES, type GraphFamily } from "../generate/families.js";
import { type GenerateOptions, generate, SUITE_MARK } from "../generate/generate.js";
import { graphOf } from "../graph/graph.js";
import { KERNEL_BUILDS } from "../graph/memory.js";
import { describeGraph } from "../report/text.js";
import { note, warn, writeReport } from "./console.js";
import { examples, type OutputFlags, wholeNumber, withOutputFlags } from "./flags.js";
import { save } from "./rewrite.js";

interface Flags extends GenerateOptions, OutputFlags {
  readonly output: string;
  readonly suite?: string;
}

/** Beside the graph, unless that would replace a suite that somebody wrote. */
async function defaultSuitePath(output: string): Promise<string | undefined> {
  if ((await import("../node/output.js")).isStream(output)) return undefined;
  const path = `${output.replace(/(\.\w+)?(\.gz)?$/i, "")}.tctl`;
  if (path === output) return undefined;
  if (!existsSync(path) || (await withInput(path, {}, async (input) => headText(input).startsWith(SUITE_MARK))))
    return path;
  warn([
    diagnostic("no-effect", `${path} is not a generated suite, and was left alone; name another file with --suite`),
  ]);
  return undefined;
}

async function run(family: GraphFamily, flags: Flags): Promise<void> {
  const format = (await import("../node/save.js")).outputFormat(flags.output, flags.to);
  const suitePath = flags.suite ?? (await defaultSuitePath(flags.output));
  const outputs = (await import("./outputs.js")).graphOutputs(flags.output, format);
  (await import("../node/writable.js")).requireOutputs([...outputs, { path: suitePath, role: "the suite" }], []);
  const { graph, suite } = generate(family, flags);
  await save(graph, flags.output, format);
  if (suitePath !== undefined) await writeReport(suitePath, [suite]);
  note(describeGraph(sizeOf(graphOf(graph))) + (suitePath === undefined ? "" : `; the suite is ${suitePath}`));
}

export function addGenerate(program: Command): void {
  const command = program
    .command("generate")
    .description("make a reproducible graph of any size, and a suite that holds on it")
    .addArgument(new Argument("<family>", "the kind of graph").choices(Object.keys(FAMILIES)))
    .requiredOption("--states <count>", "the number of states", wholeNumber)
    .requiredOption("-o, --output <file>", "the file to write, or - for standard output")
    .option("--seed <number>", "the seed (default: 1)", wholeNumber)
    .option(
      "--max-duration <time>",
      "the longest duration in actor (default: 10) and random (default: 99)",
      wholeNumber,
    )
    .option("--suite <file>", "where to write the suite (default: beside the graph, as .tctl)")
    .addOption(new Option("--engine <engine>").choices(KERNEL_BUILDS).hideHelp())
    .addHelpText("after", examples("dtg generate actor --states 1e7 -o actor.dtgb", "dtg check actor.dtgb actor.tctl"))
    .action(run);
  withOutputFlags(command);
}
