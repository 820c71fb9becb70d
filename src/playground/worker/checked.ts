// One check of a project, and the graphs in which its traces lie.
import { DtgError } from "../../base/errors.js";
import { type Control, runNow } from "../../base/work.js";
import { check } from "../../check/check.js";
import type { Trace } from "../../check/trace/trace.js";
import { withIdleLoops } from "../../graph/derive.js";
import { type Graph, graphOf } from "../../graph/graph.js";
import { FindingError } from "../../lang/finding.js";
import { QueryList } from "../../lang/query-list.js";
import { suitesOf } from "../../logic/parse.js";
import type { Suite } from "../../logic/suite.js";
import { fold } from "../../reduce/fold.js";
import { type CheckJson, checkJson } from "../../report/json.js";
import { FaultyQueries } from "../../run/faulty-queries.js";
import { languageNamed } from "../../run/formats.js";
import { loadGraph, loadSuiteWithFaults, withModel } from "../../run/load.js";
import type { FormatName } from "../../run/registry.js";
import { type RunOptions, runCheck } from "../../run/run.js";
import { DEFAULT_MAX_STATES } from "../options.js";
import type { Project, TextFile } from "../project.js";

export interface Checked {
  readonly model: TextFile;
  readonly suites: readonly Suite[];
  readonly options: RunOptions;
  readonly report: CheckJson;
}

const BLANK = /^\s*(?:#|\/\/|$)/;

/** A model that is too large, or endless, may still have verdicts that its start decides. */
async function runWithinLimit(model: TextFile, suites: readonly Suite[], options: RunOptions): Promise<CheckJson> {
  try {
    return await runCheck(model, suites, options);
  } catch (error) {
    if (options.onTheFly || !(error instanceof DtgError) || error.code !== "limit") throw error;
    // The first refusal says more about the cause.
    const report = await runCheck(model, suites, { ...options, onTheFly: true }).catch((second: unknown) => {
      throw second instanceof DtgError && second.code === "usage" ? error : second;
    });
    const note = `the model is too large for this page, so it was checked on the fly (${error.reason})`;
    return { ...report, warnings: [note, ...report.warnings] };
  }
}

export async function checkProject(project: Project, format: FormatName, control: Control): Promise<Checked> {
  const { model, suite, settings } = project;
  const options: RunOptions = { maxStates: DEFAULT_MAX_STATES, ...settings, ...control, trace: true };
  const suites = suite.text.split("\n").every((line) => BLANK.test(line)) ? [] : [await loadSuiteWithFaults(suite)];
  // The command refuses a graph without a formula, but here there is still something to see.
  const report = languageNamed(format)
    ? await runWithinLimit(model, suites, options)
    : suites.some((one) => one.properties.length > 0 || (one instanceof QueryList && one.faults.length > 0))
      ? await runCheck(model, suites, options)
      : checkJson(check(await loadGraph(model, options), suites, options), { loadMs: 0, checkMs: 0 });
  return { model, suites, options, report };
}

/** Builds a graph of the check again, as `dtg replay` does. `expanded` is for a check on the fly. */
export async function graphAgain(checked: Checked, savedGraph: Trace["graph"], expanded?: number): Promise<Graph> {
  const { model, suites, report } = checked;
  const { deadlock, allowDeadlock = deadlock === "end" || deadlock === "idle", por } = checked.options;
  const options = { ...checked.options, fold: report.folded, por: por && report.folded, allowDeadlock };
  const loaded = await withModel(model, { ...options, savedGraph, expanded }, (open) =>
    new FaultyQueries().without(suitesOf(suites), (asked) => open.graph({ suites: asked })),
  ).catch((error: unknown) => {
    if (error instanceof FindingError) return graphOf(error.graph);
    throw error;
  });
  const graph = report.folded && !loaded.parts.origin.folded ? graphOf(fold(loaded)) : loaded;
  return deadlock === "idle" && graph.deadlockCount > 0 ? runNow(withIdleLoops(graph)) : graph;
}
