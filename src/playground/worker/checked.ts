// One check of a project, and the graphs in which its traces lie.
import { type Control, runNow } from "../../base/work.js";
import { check } from "../../check/check.js";
import { stoppedAt } from "../../engines/explicit/explore.js";
import type { Trace } from "../../evidence/trace.js";
import { type Along, graphAlong, type Run } from "../../explore/along.js";
import { withIdleLoops } from "../../graph/derive.js";
import type { Graph } from "../../graph/graph.js";
import { suitesOf } from "../../logic/parse.js";
import type { ParsedSuite, Suite } from "../../logic/suite.js";
import { originOf } from "../../model/executable.js";
import { type CheckJson, checkJson } from "../../report/json.js";
import { FaultyQueries } from "../../run/faulty-queries.js";
import { languageNamed } from "../../run/formats.js";
import { loadGraph, loadSuiteWithFaults, type OpenModel, withModel } from "../../run/load.js";
import type { FormatName } from "../../run/registry.js";
import { graphAgain } from "../../run/replay.js";
import { allowsDeadlock, type VerifyOptions, verifyToJson } from "../../run/verify.js";
import { DEFAULT_MAX_STATES } from "../options.js";
import type { Project, TextFile } from "../project.js";

export interface Checked {
  readonly model: TextFile;
  readonly suites: readonly Suite[];
  readonly options: VerifyOptions;
  readonly report: CheckJson;
}

const BLANK = /^\s*(?:#|\/\/|$)/;

export async function checkProject(project: Project, format: FormatName, control: Control): Promise<Checked> {
  const { model, suite, settings } = project;
  const options: VerifyOptions = { maxStates: DEFAULT_MAX_STATES, ...settings, ...control, trace: true };
  const suites = suite.text.split("\n").every((line) => BLANK.test(line)) ? [] : [await loadSuiteWithFaults(suite)];
  // The command refuses a graph without a formula, but here there is still something to see.
  const report =
    languageNamed(format) || suites.some(({ properties }) => properties.length > 0)
      ? await verifyToJson(model, suites, options)
      : checkJson(check(await loadGraph(model, options), suites, options), { loadMs: 0, checkMs: 0 });
  return { model, suites, options, report };
}

/** Opens the model as the check did, and gives `use` what that asked of it. */
function reopened<T>(
  checked: Checked,
  use: (open: OpenModel, suites: readonly ParsedSuite[]) => Promise<T>,
): Promise<T> {
  const { model, suites, report } = checked;
  const [{ por }, allowDeadlock] = [checked.options, allowsDeadlock(checked.options)];
  const options = { ...checked.options, fold: report.folded, por: por && report.folded, allowDeadlock };
  return withModel(model, options, (open) =>
    new FaultyQueries().without(suitesOf(suites), (asked) => use(open, asked)),
  );
}

function idling(graph: Graph, { options }: Checked): Graph {
  return options.deadlock === "idle" && graph.deadlockCount > 0 ? runNow(withIdleLoops(graph)) : graph;
}

/** Builds a graph of the check again, as `dtg replay` does. `expanded` is for a check on the fly. */
export async function graphOfCheck(checked: Checked, savedGraph: Trace["graph"], expanded?: number): Promise<Graph> {
  const fold = checked.report.folded;
  return idling(
    await reopened(checked, (open, suites) => graphAgain(open, { fold }, { suites, savedGraph, expanded })),
    checked,
  );
}

/** For a model that is too large: only the states of one run, and their successors. */
export function graphOfRun(checked: Checked, savedGraph: Trace["graph"], run: Run): Promise<Along> {
  return reopened(checked, async ({ compile }, suites) => {
    if (!compile) throw new Error("only a model in a language has runs of its own");
    const { model } = await compile({ suites, savedGraph });
    const along = runNow(graphAlong(model, [run], "all", originOf(model, [])));
    const graph = along.isStopped ? stoppedAt(along.graph, along.states[along.states.length - 1]) : along.graph;
    return { ...along, graph: idling(graph, checked) };
  });
}
