import { existsSync } from "node:fs";
import type { Command } from "commander";
import { DtgError } from "../base/errors.js";
import type { Progress } from "../base/work.js";
import type { Method } from "../engines/engines.js";
import { sourceName } from "../formats/io/input.js";
import { parseFormula } from "../logic/parse.js";
import type { Suite } from "../logic/suite.js";
import { writeToStdout } from "../node/stdout.js";
import { type CheckJson, jsonPieces } from "../report/json.js";
import { junitXml, suiteOf } from "../report/junit.js";
import { formatError } from "../report/message.js";
import { checkText, countOf, isUnfinished, verdictLine } from "../report/text.js";
import { languages, suiteFormats } from "../run/formats.js";
import { loadSuiteWithFaults } from "../run/load.js";
import { CHECK_GROUPS } from "../run/options.js";
import { type VerifyOptions, verifyToJson } from "../run/verify.js";
import {
  clearInterim,
  interruptible,
  note,
  showInterim,
  showProgress,
  toStderr,
  warn,
  writeReport,
} from "./console.js";
import { collect, examples, withGroups, withModelFlags } from "./flags.js";
import { terminalOf } from "./terminal.js";

interface Flags extends VerifyOptions {
  readonly formula?: string[];
  readonly json?: boolean;
  readonly junit?: string;
  readonly html?: string;
}

const LONG_RUN_MS = 10_000;

/** A formula without its `-f` is taken for a file. */
function suiteAt(path: string, flags: Flags): Promise<Suite> {
  if (existsSync(path) || !/[<(!]|^[AE][GFX] |^(?:whenever|never|always) /.test(path))
    return loadSuiteWithFaults(path, flags);
  const remedy = "check the path, or put -f before a formula";
  throw new DtgError("io", "no such file or folder", { place: { file: path }, remedy });
}

function exitStatusOf(report: CheckJson): number {
  if (report.errors) return 2;
  if (report.findings || countOf(report.results, "fails") > 0) return 1;
  return countOf(report.results, "unknown") > 0 || isUnfinished(report) ? 3 : 0;
}

/** Says once, when building a graph takes long, that there are other ways. */
function progressWithHint(): (progress: Progress) => void {
  let hintAt = performance.now() + LONG_RUN_MS;
  return (progress) => {
    if (progress.phase === "explore" && performance.now() > hintAt) {
      hintAt = Infinity;
      note("this builds the whole graph; dtg verify may answer without it");
    }
    showProgress(progress);
  };
}

async function run(model: string, suitePaths: string[], flags: Flags): Promise<void> {
  const { junit, html } = flags;
  if (junit !== undefined || html !== undefined) {
    const { inputsOf, reportOutputs, requireReports } = await import("./outputs.js");
    requireReports(reportOutputs({ junit, html }), inputsOf(model, suitePaths, flags));
  }
  const suites: Suite[] = [];
  for (const path of suitePaths) suites.push(await suiteAt(path, flags));
  suites.push(...(flags.formula ?? []).map(parseFormula));
  // After Ctrl-C the report is still written, and then the process ends by that signal.
  await interruptible(async (interrupt) => {
    const report = await verifyToJson(model, suites, {
      ...flags,
      trace: flags.trace || html !== undefined,
      interrupt,
      onProgress: flags.method === "graph" && !flags.onTheFly ? progressWithHint() : showProgress,
      onResult: ({ satisfying: _, ...result }) => showInterim(verdictLine(result, terminalOf(process.stderr))),
    }).finally(clearInterim);
    await show(report, sourceName(model), flags);
  });
}

async function show(report: CheckJson, title: string, flags: Flags): Promise<void> {
  // Without formulas, nobody needs to hear that none was checked.
  warn(report.diagnostics.filter(({ code, property }) => code !== "stopped-at-finding" || property !== undefined));
  for (const error of report.errors ?? []) toStderr(formatError(error, terminalOf(process.stderr).paint));
  process.exitCode = exitStatusOf(report);
  // The page has traces in any case; the other outputs only if they were asked for.
  const shown = flags.trace
    ? report
    : { ...report, results: report.results.map(({ trace: _, traceNote: __, ...result }) => result) };
  await writeToStdout(flags.json ? jsonPieces(shown) : checkText(shown, title, terminalOf(process.stdout)));
  if (flags.junit !== undefined) await writeReport(flags.junit, junitXml([suiteOf(title, shown)]));
  if (flags.html !== undefined)
    await writeReport(flags.html, [(await import("../report/html/check.js")).checkPage(report, title)]);
}

function addCommand(program: Command, name: string, method: Method, description: string): void {
  const suiteExtensions = ["tctl", "property", ...suiteFormats().flatMap(({ extensions }) => extensions)];
  const command = program
    .command(name)
    .description(description)
    .argument("<model>", "a model in any format, or - for standard input")
    .argument("[suites...]", `files of formulas: .${[...new Set(suiteExtensions)].join(", .")}`)
    .option("-f, --formula <formula>", "a formula, or a requirement in words; may be repeated", collect)
    .option("--json", "print the results as JSON")
    .option("--junit <file>", "write the results as JUnit XML")
    .option("--html <file>", "write the results and their traces as one web page")
    .addHelpText(
      "after",
      examples(
        ...[
          "crossing.dtg -f 'AG(approach -> AF<=2 down)'",
          "crossing.dtg -f 'AG(approach -> AF<=? down)' --trace",
          "crossing.dtg -f 'G F approach -> G F down' --fair",
          ...languages().flatMap((language) => language.examples ?? []),
          "ticket.statespace.gz ticket.property --json",
        ].map((line) => `dtg ${name} ${line}`),
      ),
    )
    .action((model: string, suites: string[], flags: Flags) => run(model, suites, { method, ...flags }));
  withModelFlags(withGroups(command, CHECK_GROUPS));
}

export function addVerify(program: Command): void {
  addCommand(program, "verify", "auto", "answer formulas about a model, by the cheapest sound way");
}

export function addCheck(program: Command): void {
  addCommand(program, "check", "graph", "answer them on the model's whole graph");
}
