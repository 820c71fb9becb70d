import type { Command } from "commander";
import { formatCount, listSome } from "../base/text.js";
import { describe } from "../check/describe.js";
import { writeToStdout } from "../node/stdout.js";
import { showCycle } from "../reduce/cycle.js";
import { jsonPieces, SCHEMA } from "../report/json.js";
import { factsText } from "../report/text.js";
import { loadGraph } from "../run/load.js";
import { showProgress, warn } from "./console.js";
import { examples, type ModelFlags, withModelFlags } from "./flags.js";
import { terminalOf } from "./terminal.js";

async function run(model: string, flags: ModelFlags & { json?: boolean }): Promise<void> {
  const info = describe(await loadGraph(model, { ...flags, variablesFor: [], onProgress: showProgress }));
  warn(info.diagnostics);
  if (flags.json) return writeToStdout(jsonPieces({ schema: SCHEMA, ...info }));
  const facts: [string, string][] = [
    ["states", `${formatCount(info.states)} (${formatCount(info.reachable)} reachable)`],
    ...(info.frontier ? [["unexplored", formatCount(info.frontier)] as [string, string]] : []),
    ["transitions", formatCount(info.transitions)],
    ["initial state", info.initial],
    ["deadlocks", formatCount(info.deadlocks)],
    ["timelocks", formatCount(info.timelocks)],
    ["zero-time cycle", info.zenoCycle ? showCycle(info.zenoCycle) : "none is reachable"],
    ["propositions", listSome(info.propositions, 40) || "none"],
    ["variables", listSome(info.variables, 40) || "none"],
  ];
  return writeToStdout(factsText(facts, terminalOf(process.stdout)));
}

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("show a model's size, names, deadlocks and Zeno behaviour")
    .argument("<model>", "a model in any format, or - for standard input")
    .option("--json", "print the facts as JSON")
    .addHelpText("after", examples("dtg info crossing.dtg", "zcat ticket.statespace.gz | dtg info - --json"))
    .action(run);
  withModelFlags(command);
}
