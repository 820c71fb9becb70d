import type { Command } from "commander";
import { diagnostic } from "../base/diagnostic.js";
import { plural } from "../base/text.js";
import { readDocument } from "../formats/io/document.js";
import { writeToStdout } from "../node/stdout.js";
import { savedTraces } from "../report/saved.js";
import { printable } from "../report/terminal.js";
import { showProgress, warn } from "./console.js";
import { examples, type ModelFlags, withModelFlags } from "./flags.js";
import { terminalOf } from "./terminal.js";

async function run(model: string, result: string, flags: ModelFlags): Promise<void> {
  const saved = savedTraces(await readDocument(result), result);
  const { replaySaved } = await import("../run/replay.js");
  const [{ faults, warnings }, { traces }] = [
    await replaySaved(model, saved, { ...flags, onProgress: showProgress }),
    saved,
  ];
  warn(warnings);
  if (traces.length === 0) warn([diagnostic("no-effect", `${result} has no trace; save one with --trace --json`)]);
  const { paint } = terminalOf(process.stdout);
  process.exitCode = faults.some(Boolean) ? 1 : 0;
  await writeToStdout(
    traces.map(({ name, trace }, index) => {
      const verdict = faults[index] ? paint("red", "INVALID") : paint("green", "valid  ");
      return `${verdict}  ${printable(`${name}: ${faults[index] ?? plural(trace.steps.length - 1, "step")}`)}\n`;
    }),
  );
}

export function addReplay(program: Command): void {
  const command = program
    .command("replay")
    .description("run each saved trace again on the model; exit 1 if one is not a run of it")
    .argument("<model>", "the model that was checked")
    .argument("<result>", "the output of dtg verify --trace --json")
    .addHelpText(
      "after",
      examples(
        "dtg verify bridge.dtg -f 'EF<=60 safe' --trace --json > result.json",
        "dtg replay bridge.dtg result.json",
      ),
    )
    .action(run);
  withModelFlags(command);
}
