import { join } from "node:path";
import { shippedFile } from "../node/shipped.js";
import "../node/host.js";
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { asDtgError } from "../base/errors.js";
import { FindingError } from "../evidence/finding.js";
import { graphOf } from "../graph/graph.js";
import { writeToStdout } from "../node/stdout.js";
import { formatError } from "../report/message.js";
import { printableLines } from "../report/terminal.js";
import { findingText } from "../report/text.js";
import { addBatch } from "./batch.js";
import { addCheck, addVerify } from "./check.js";
import { toStderr, warn } from "./console.js";
import { addConvert } from "./convert.js";
import { examples } from "./flags.js";
import { addFold } from "./fold.js";
import { addGenerate } from "./generate.js";
import { addInfo } from "./info.js";
import { addMinimize } from "./minimize.js";
import { addPlayground } from "./playground.js";
import { addReplay } from "./replay.js";
import { terminalOf } from "./terminal.js";
import { addWorker } from "./worker.js";

/** An installed package lies where its user would not look. */
function manualAndExamples(): string {
  const home = join(shippedFile("cli.cjs"), "../..");
  return `\nThe manual starts at ${join(home, "docs/guide/tutorial.md")}\nThe example models are in ${join(home, "datasets")}`;
}

const program = new Command("dtg")
  .description(
    "A model checker for deadlines: TCTL and LTL on timed actors, timed automata, Petri nets, state graphs and logs.",
  )
  .version(manifest.version)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => void writeToStdout([text]).catch(fail),
    writeErr: (text) => toStderr(printableLines(text)),
  })
  .showHelpAfterError("help: add --help to see what the command takes")
  .addHelpText(
    "after",
    examples(
      "dtg verify crossing.dtg -f 'AG(approach -> AF<=2 down)'",
      "dtg verify crossing.dtg crossing.tctl --trace",
    ),
  )
  .addHelpText("afterAll", manualAndExamples)
  .addHelpText(
    "after",
    "\nExit status: 0 when all formulas hold, 1 when one fails or the model has a run-time error,\n2 for any other error, 3 when none fails but one is unknown.",
  );

for (const add of [
  addVerify,
  addCheck,
  addInfo,
  addConvert,
  addFold,
  addMinimize,
  addReplay,
  addGenerate,
  addBatch,
  addWorker,
  addPlayground,
])
  add(program);

function fail(error: unknown): never {
  toStderr(formatError(asDtgError(error), terminalOf(process.stderr).paint));
  process.exit(2);
}

/** For the commands that need a whole graph. `check` reports a finding among its results. */
function showFinding(error: FindingError): void {
  warn(graphOf(error.graph).diagnostics);
  toStderr(findingText(error.finding, terminalOf(process.stderr).paint));
  process.exitCode = 1;
}

// Node's own status for these is 1, which would read as a verdict.
process.on("uncaughtException", fail);
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof FindingError) showFinding(error);
  else fail(error);
});
