// The process of runs. It reads a request from each line of standard input, and answers with a line.
import "../node/host.js";
import { createInterface } from "node:readline";
import { asDtgError } from "../base/errors.js";
import { formatBytes } from "../base/text.js";
import type { SearchProgress } from "../base/work.js";
import { ioFailure } from "../formats/io/failures.js";
import { generate } from "../generate/generate.js";
import { parseFormula, parseSuite } from "../logic/parse.js";
import type { Suite } from "../logic/suite.js";
import { writeToStdout } from "../node/stdout.js";
import { jsonPieces } from "../report/json.js";
import { printable } from "../report/terminal.js";
import { loadSuiteWithFaults } from "../run/load.js";
import { verifyToJson } from "../run/verify.js";
import { errorOutcome, outcomeOf, type RunError, type RunOutcome } from "./outcome.js";
import type { CampaignRun } from "./run.js";
import { memoryLimitError, type RunRequest } from "./run-process.js";
import { startWatchdog } from "./watchdog.js";

/** It must fit one line of a journal, with room for escapes. */
const MOST_RESULT_BYTES = 5e6;
const TOO_LARGE: RunError = {
  error: `the result is larger than ${formatBytes(MOST_RESULT_BYTES)}`,
  code: "limit",
  remedy: "leave out sat or trace, or run this one with dtg check",
};
const SHARE_OF_TIME_LIMIT = 0.8;
const TELLING_MS = 200;
const SHARE_FOR_TELLING = 0.01;
/** Only a process that ends is sure to give its memory back. */
const MOST_BYTES_KEPT = 150e6;

/** A process that is killed at a limit can say nothing more, so it tells its parent beforehand how far it has come. */
function progressTeller(): (progress: SearchProgress) => void {
  let tellAt = performance.now() + TELLING_MS;
  return ({ describe }) => {
    const start = performance.now();
    if (!describe || start < tellAt) return;
    process.stdout.write(`${printable(JSON.stringify({ progress: describe() }))}\n`);
    tellAt = start + Math.max(TELLING_MS, (performance.now() - start) / SHARE_FOR_TELLING);
  };
}

async function perform({
  model,
  generator,
  suites: paths,
  formulas,
  options,
  env,
  timeLimit,
}: CampaignRun): Promise<RunOutcome> {
  const suites: Suite[] = [];
  for (const path of paths) suites.push(await loadSuiteWithFaults(path, options));
  suites.push(...formulas.map(parseFormula));
  const start = performance.now();
  const generated = generator && generate(generator.family, { ...generator, engine: options.engine });
  const generatingMs = Math.round(performance.now() - start);
  if (generated && suites.length === 0) suites.push(parseSuite(generated.suite));
  const { method = "graph" } = options;
  // A graph has nothing to show before it is whole. Other methods stop in time to report what they have settled.
  const own = method === "graph" || timeLimit === undefined ? {} : { timeLimit: SHARE_OF_TIME_LIMIT * timeLimit };
  const report = await verifyToJson(generated?.graph ?? (model as string), suites, {
    ...options,
    ...own,
    method,
    env,
    jobs: 1,
    onProgress: progressTeller(),
  });
  return outcomeOf(generated ? { ...report, timings: { ...report.timings, loadMs: generatingMs } } : report);
}

function oneLine(outcome: RunOutcome): string {
  let [text, bytes] = ["", 0];
  for (const piece of jsonPieces(outcome)) {
    bytes += Buffer.byteLength(piece);
    if (bytes > MOST_RESULT_BYTES) return JSON.stringify(TOO_LARGE);
    text += piece;
  }
  return text.replaceAll("\n", "");
}

async function answer({ run, folder }: RunRequest): Promise<string> {
  try {
    process.chdir(folder);
    return oneLine(await perform(run));
  } catch (error) {
    return oneLine(errorOutcome(asDtgError(ioFailure(error, folder))));
  }
}

async function main(): Promise<void> {
  const limitMemory = await startWatchdog(Number(process.argv[2]));
  for await (const line of createInterface(process.stdin)) {
    const request: RunRequest = JSON.parse(line);
    const limit = (request.run.memoryLimit ?? Infinity) * 1e6;
    limitMemory(limit);
    const answered = await answer(request);
    limitMemory(Infinity);
    // A short run can be over before the watchdog looks.
    const bytes = process.memoryUsage.rss();
    const outcome = bytes > limit ? oneLine(memoryLimitError(request.run)) : answered;
    await writeToStdout([`{"outcome":${outcome},"isReusable":${bytes < MOST_BYTES_KEPT}}\n`]);
  }
}

void main();
