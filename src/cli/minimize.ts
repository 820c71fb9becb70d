import type { Command } from "commander";
import { minimize } from "../check/minimize.js";
import { examples } from "./flags.js";
import { rewrite, rewriteCommand } from "./rewrite.js";

function collectList(list: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...list
      .split(",")
      .map((name) => name.trim())
      .filter(Boolean),
  ];
}

export function addMinimize(program: Command): void {
  rewriteCommand(program, "minimize")
    .description("merge bisimilar states; this keeps every verdict over the kept propositions")
    .optionsGroup("Options:")
    .option("--keep <propositions...>", "the propositions to keep, separated by commas (default: all)", collectList)
    .addHelpText("after", examples("dtg minimize ticket.statespace small.dtg --keep cc1,cc2"))
    .action((input, output, flags) =>
      rewrite(input, output, flags, { verb: "minimised", apply: (graph) => minimize(graph, flags), drops: true }),
    );
}
