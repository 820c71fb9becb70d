import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { diagnostic, warned } from "../base/diagnostic.js";
import { DtgError, requireWhole } from "../base/errors.js";
import { jobCount } from "../base/jobs.js";
import { plural, quote } from "../base/text.js";
import { descriptorNamed } from "../node/files.js";
import { requireOutputs, type UsedFile } from "../node/writable.js";
import { SCHEMA } from "../report/json.js";
import { Executor } from "./execute.js";
import { type NamedRun, readCampaign } from "./file.js";
import { bytesToReserve, Gate } from "./gate.js";
import { filesOf, locate } from "./inputs.js";
import { Journal, readJournal } from "./journal.js";
import type { CampaignOptions } from "./options.js";
import {
  type CampaignReport,
  errorOutcome,
  judged,
  mayPass,
  type RunError,
  type RunOutcome,
  worth,
} from "./outcome.js";
import { EARLIER_RELEASES, type KeyedRun, keyOf, type OnOutcome, tasksOf } from "./tasks.js";
import { Versions } from "./versions.js";

const NOT_MERGED: RunError = {
  error: "none of the journals has this run",
  code: "incomplete",
  remedy: "run its shard, on the same files and the same release",
};

function shardOf(runs: NamedRun[], shard: CampaignOptions["shard"]): NamedRun[] {
  if (!shard) return runs;
  requireWhole("a shard's index", shard.index, 1);
  requireWhole("the number of shards", shard.count, shard.index);
  return runs.filter((_, position) => position % shard.count === shard.index - 1);
}

async function runHere(
  tasks: readonly KeyedRun[],
  folder: string,
  versions: Versions,
  options: CampaignOptions,
  finish: OnOutcome,
): Promise<void> {
  const gate = new Gate(jobCount(options));
  // If the journal cannot be written, the other runs must stop too.
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const executor = new Executor(versions, signal);
  const perform = async (task: KeyedRun): Promise<void> => {
    signal.throwIfAborted();
    const outcome = await executor.execute({ ...task, folder }).catch((error: unknown) => {
      if (signal.aborted || !(error instanceof DtgError)) throw error;
      return errorOutcome(error);
    });
    finish(task, outcome);
  };
  await Promise.all(
    tasks.map((task) =>
      gate.through(bytesToReserve(task.run.memoryLimit, task.bytes), () =>
        perform(task).catch((error) => failure.abort(error)),
      ),
    ),
  );
  await executor.close();
  signal.throwIfAborted();
}

async function mergeInto(journal: Journal, tasks: readonly KeyedRun[], others: readonly string[]): Promise<void> {
  for (const other of others) {
    const outcomes = await readJournal(other);
    for (const { key } of tasks) {
      const outcome = outcomes.get(key);
      if (outcome && worth(outcome) > worth(journal.outcomes.get(key))) journal.record(key, outcome);
    }
  }
}

/** What earlier releases found for the tasks that this one has not done, by today's keys. */
async function fromEarlierReleases(
  journal: Journal,
  tasks: readonly KeyedRun[],
  others: readonly string[],
): Promise<Map<string, RunOutcome>> {
  const found = new Map<string, RunOutcome>();
  const missing = tasks.filter(({ key }) => !journal.outcomes.has(key));
  for (const other of missing.length > 0 ? [undefined, ...others] : []) {
    const outcomes = other === undefined ? journal.outcomes : await readJournal(other);
    for (const task of outcomes.size > 0 ? missing : []) {
      for (const release of EARLIER_RELEASES) {
        const outcome = outcomes.get(keyOf(release, task, task.hashes));
        if (outcome && worth(outcome) > worth(found.get(task.key))) found.set(task.key, outcome);
      }
    }
  }
  return found;
}

/** The queue first, so that if it fails the journal still has what the queue has. */
async function forget(journal: Journal, tasks: readonly KeyedRun[], options: CampaignOptions): Promise<void> {
  const { queue, merge } = options;
  if (queue !== undefined && !merge) await (await import("./queue/submit.js")).forget(tasks, { ...options, queue });
  for (const { key } of tasks) if (journal.outcomes.has(key)) journal.record(key, null);
}

function unfinished(journal: Journal, tasks: readonly KeyedRun[]): KeyedRun[] {
  const isUnfinished = ({ key }: KeyedRun): boolean => {
    const outcome = journal.outcomes.get(key);
    return outcome === undefined || mayPass(outcome);
  };
  return tasks.filter(isUnfinished).sort((left, right) => right.bytes - left.bytes);
}

/** Such a campaign lies in no folder, so the working folder stands in. */
function isPiped(path: string): boolean {
  return path === "-" || descriptorNamed(path) !== undefined;
}

function journalBeside(path: string, shard: CampaignOptions["shard"]): string {
  const stem = isPiped(path) ? "campaign" : path.replace(/(\.json)?(\.gz)?$/i, "");
  return `${stem}${shard ? `.${shard.index}-of-${shard.count}` : ""}.journal`;
}

function* filesOfRuns(runs: readonly NamedRun[], folder: string): Generator<UsedFile> {
  for (const { name, run } of runs)
    for (const file of filesOf(run, folder))
      yield { path: locate(folder, file), role: `a file of the run ${quote(name)}` };
}

/** Runs a campaign file, or what is left of it. */
export function runCampaign(path: string, options: CampaignOptions = {}): Promise<CampaignReport> {
  return runCampaignFor([], path, options);
}

/** The same for a caller that will write reports, which must not replace anything that the campaign reads. */
export async function runCampaignFor(
  reports: readonly UsedFile[],
  path: string,
  options: CampaignOptions,
): Promise<CampaignReport> {
  const { shard, merge, queue, signal, onRun, onNote } = options;
  const folderAsNamed = isPiped(path) ? resolve() : dirname(resolve(path));
  const { runs: named, warnings } = await readCampaign(path, folderAsNamed, options.encoding);
  const [folder, versions] = [realpathSync.native(folderAsNamed), new Versions(signal)];
  const journalPath = options.journal ?? journalBeside(path, shard);
  const journals = [journalPath, ...(merge ?? [])].map((journal) => ({ path: journal, role: "a journal" }));
  requireOutputs(reports, [{ path, role: "the campaign" }, ...journals]);
  requireOutputs(reports, filesOfRuns(named, folder));
  const all = await tasksOf(shardOf(named, shard), folder, versions);
  const tasks = [...all.values()].filter((task) => "key" in task);
  const journal = await Journal.open(journalPath, options);
  let earlier: Map<string, RunOutcome>;
  try {
    if (options.restart) await forget(journal, tasks, options);
    await mergeInto(journal, tasks, merge ?? []);
    earlier = await fromEarlierReleases(journal, tasks, merge ?? []);
    if (earlier.size > 0) {
      const found = `${plural(earlier.size, "result")} from an earlier release, whose faults may since have been mended`;
      if (merge) warnings.push(diagnostic("no-effect", `this has ${found}; without --merge such runs are repeated`));
      else onNote?.(`${journalPath} has ${found}; those runs are repeated`);
    }
    const pending = merge ? [] : unfinished(journal, tasks);
    let done = all.size - pending.length;
    if (!merge && pending.length < tasks.length)
      onNote?.(`${tasks.length - pending.length} of ${all.size} runs are taken from ${journalPath}`);
    const finish: OnOutcome = (task, outcome) => {
      journal.record(task.key, outcome);
      onRun?.(judged(task, outcome), ++done, all.size);
    };
    if (queue === undefined) await runHere(pending, folder, versions, options, finish);
    else if (pending.length > 0)
      await (await import("./queue/submit.js")).submit(pending, folderAsNamed, { ...options, queue }, finish);
  } finally {
    journal.close();
  }
  const runs = [...all].map(([run, task]) =>
    judged(run, "key" in task ? (journal.outcomes.get(task.key) ?? earlier.get(task.key) ?? NOT_MERGED) : task),
  );
  return { schema: SCHEMA, runs, ...(warnings.length > 0 && warned(warnings)) };
}
