import { type Command, InvalidArgumentError } from "commander";
import { diagnostic, warningText } from "../base/diagnostic.js";
import type { CampaignOptions } from "../campaign/options.js";
import { campaignCsv, campaignJunit, campaignText, statusOf, totalsOf } from "../campaign/report/text.js";
import { writeToStdout } from "../node/stdout.js";
import { jsonPieces } from "../report/json.js";
import { interruptible, note, warn, writeReport } from "./console.js";
import { examples, wholeNumber } from "./flags.js";
import { queueOption } from "./queue-option.js";
import { terminalOf } from "./terminal.js";

interface Flags extends CampaignOptions {
  readonly json?: boolean;
  readonly csv?: string;
  readonly junit?: string;
  readonly html?: string;
}

function shard(text: string): CampaignOptions["shard"] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError("Write i/n, with i from 1 to n.");
  return { index, count };
}

async function run(path: string, flags: Flags): Promise<void> {
  // A password in the arguments would be shown by ps.
  if (flags.queue) process.title = "dtg batch";
  const { reportOutputs, requireReports } = await import("./outputs.js");
  const reports = reportOutputs({ csv: flags.csv, junit: flags.junit, html: flags.html });
  requireReports(reports, []);
  const { runCampaignFor } = await import("../campaign/batch.js");
  const onRun: Flags["onRun"] = (finished, done, total) =>
    note(`[${done}/${total}] ${statusOf(finished)}: ${finished.name}`);
  const report = await interruptible((signal) =>
    runCampaignFor(reports, path, { ...flags, signal, onRun, onNote: note }),
  );
  warn(report.diagnostics ?? []);
  warn(
    report.runs.flatMap((one) =>
      "error" in one ? [] : one.diagnostics.map((own) => diagnostic(own.code, `${one.name}: ${warningText(own)}`)),
    ),
  );
  const { error, unexpected, unknown } = totalsOf(report);
  process.exitCode = error > 0 ? 2 : unexpected > 0 ? 1 : unknown > 0 ? 3 : 0;
  await writeToStdout(flags.json ? jsonPieces(report) : campaignText(report, terminalOf(process.stdout).paint));
  if (flags.csv !== undefined) await writeReport(flags.csv, campaignCsv(report));
  if (flags.junit !== undefined) await writeReport(flags.junit, campaignJunit(report));
  if (flags.html !== undefined)
    await writeReport(flags.html, [(await import("../campaign/report/html.js")).campaignPage(report, path)]);
}

export function addBatch(program: Command): void {
  program
    .command("batch")
    .description("run a campaign of many models and suites; the same command resumes it")
    .argument("<campaign>", "a JSON file of runs")
    .option("-j, --jobs <count>", "how many runs at once (default: the number of cores)", wholeNumber)
    .option("--journal <file>", "where finished runs are kept (default: beside the campaign)")
    .option("--restart", "repeat the runs that the journal or the queue has")
    .option("--encoding <name>", "the encoding of a campaign file that is not UTF-8, such as windows-1251")
    .optionsGroup("Reports:")
    .option("--json", "print the results as JSON")
    .option("--csv <file>", "write them as CSV")
    .option("--junit <file>", "write them as JUnit XML")
    .option("--html <file>", "write them as one web page")
    .optionsGroup("Several machines:")
    .addOption(queueOption("give the runs to the workers of this Redis"))
    .option("--root <folder>", "the folder that the workers share (default: the campaign's)")
    .option("--shard <i/n>", "take every nth run, from the ith", shard)
    .option("--merge <journals...>", "report on the runs in these journals, and run nothing")
    .addHelpText(
      "after",
      examples(
        "dtg batch campaign.json --html report.html",
        "dtg batch campaign.json --queue redis://localhost:6379",
        "dtg batch campaign.json --shard 2/4",
        "dtg batch campaign.json --merge campaign.*-of-4.journal",
      ),
    )
    .addHelpText(
      "after",
      "\nExit status: 2 if a run had an error, else 1 if a verdict was not as expected, else 3 if one is unknown, else 0.",
    )
    .action(run);
}
