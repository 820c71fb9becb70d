import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { DtgError } from "../base/errors.js";
import { pastLimit } from "../base/limits.js";
import { quote } from "../base/text.js";
import { type Input, withInput } from "../formats/io/input.js";
import { readLines } from "../formats/io/lines.js";
import { shippedFile } from "../node/shipped.js";
import { offeredGroups } from "../playground/options.js";
import { MOST_FILE_BYTES, NO_SUITE, type Project, type TextFile, withProject } from "../playground/project.js";
import { formatNamed } from "../run/formats.js";
import { requireUseful } from "../run/options.js";
import { formatOf, refusalByKind } from "../run/recognise.js";
import { note, warn, writeReport } from "./console.js";
import { examples, type ModelFlags, withGroups } from "./flags.js";

interface Flags extends ModelFlags {
  readonly output: string;
}

/** The page may be passed on, so it gets the file's name without its folder. */
async function textOf(input: Input): Promise<TextFile> {
  const lines: string[] = [];
  let size = 0;
  await readLines(input, (line) => {
    lines.push(line.rest());
    size += line.at - line.lineStart + 1;
    if (size > MOST_FILE_BYTES) throw pastLimit("too many bytes for the playground", MOST_FILE_BYTES, "use dtg check");
  });
  warn(input.warnings);
  return { name: basename(input.name).replace(/\.gz$/i, ""), text: `${lines.join("\n")}\n` };
}

async function modelText(input: Input, flags: ModelFlags): Promise<TextFile> {
  try {
    const format = formatOf(input, flags.format);
    requireUseful(format, flags);
    const companion = input.path && formatNamed(format)?.companions?.(input.path).find(Boolean);
    if (!companion && format !== "dtgb") return await textOf(input);
    const reason = companion ? `the model goes on in ${quote(companion)}` : "a snapshot is not text";
    throw new DtgError("usage", `${reason}, and the playground edits one text`, {
      remedy: "make a .dtg file of it with dtg convert",
    });
  } catch (error) {
    throw (error instanceof DtgError && refusalByKind(input, flags.format)) || error;
  }
}

async function projectOf(model: string, suite: string | undefined, flags: ModelFlags): Promise<Project> {
  const { encoding, ...settings } = flags;
  return {
    model: await withInput(model, { encoding }, (input) => modelText(input, flags)),
    suite: suite === undefined ? NO_SUITE : await withInput(suite, { encoding }, textOf),
    settings,
  };
}

async function run(model: string | undefined, suite: string | undefined, { output, ...flags }: Flags): Promise<void> {
  const { inputsOf, requireReports } = await import("./outputs.js");
  requireReports([{ path: output, role: "the page" }], inputsOf(model, suite === undefined ? [] : [suite], flags));
  if (model === undefined && Object.keys(flags).length > 0)
    throw new DtgError("usage", "these options need a model", { remedy: "name one, or set them in the page" });
  const page = await readFile(shippedFile("playground.html"), "utf8");
  await writeReport(output, [model === undefined ? page : withProject(page, await projectOf(model, suite, flags))]);
  if (output !== "-") note(`open ${pathToFileURL(output).href} in a browser`);
}

export function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("write a web page in which to edit, check and simulate models; it needs no network")
    .argument("[model]", "the model to open; by default an example")
    .argument("[suite]", "its formulas")
    .option("-o, --output <file>", "the page to write, or - for standard output", "dtg-playground.html")
    .option("--encoding <name>", "the encoding of text that is not UTF-8, such as windows-1256")
    .addHelpText("after", examples("dtg playground", "dtg playground crossing.dtg crossing.tctl -o crossing.html"))
    .action(run);
  withGroups(command, offeredGroups());
}
