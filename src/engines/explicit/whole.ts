// Builds a model's whole graph, or takes one that was given, and checks all that is open on it.
import { diagnostic } from "../../base/diagnostic.js";
import { asDtgError, DtgError } from "../../base/errors.js";
import { runSliced } from "../../base/work.js";
import { checkOnThreads } from "../../check/check-async.js";
import { reachWarnings } from "../../check/reachable.js";
import { sizeOf } from "../../check/results.js";
import { hereAtFirst } from "../../check/run/pool-runner.js";
import type { Graph } from "../../graph/graph.js";
import type { Assignment } from "../engine.js";
import type { Inquiry } from "../inquiry.js";
import type { ModelSubject, Subject } from "../subject.js";
import { build, describe, withEvidence } from "./steps.js";

const NAME = "graph";

async function buildWhole(inquiry: Inquiry, assignment: Assignment, subject: ModelSubject): Promise<Graph | undefined> {
  try {
    return await build(inquiry, assignment, subject, { name: NAME });
  } catch (error) {
    inquiry.notes.set(NAME, "the whole graph was not built");
    const { code, reason, place, remedy, tag } = asDtgError(error);
    if (code !== "limit" || place) throw error;
    inquiry.isTooLarge = true;
    if (inquiry.options.method !== "graph") throw error;
    throw new DtgError(code, reason, { tag, remedy: `${remedy}; dtg verify may answer without the whole graph` });
  }
}

export async function checkWholeGraph(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  const [subject, { signal }] = [inquiry.subject as Subject, assignment];
  const graph = subject.kind === "graph" ? subject.graph : await buildWhole(inquiry, assignment, subject);
  if (!graph) return;
  const mayHaveStrays = subject.kind === "graph" ? subject.mayHaveStrays : inquiry.options.init !== undefined;
  const strays = mayHaveStrays ? await runSliced(reachWarnings(graph), signal) : [];
  inquiry.loadedAt = performance.now();
  inquiry.sawEveryState();
  inquiry.reducedTopics.clear();
  const questions = assignment.questions();
  inquiry.sizes.set(NAME, sizeOf(graph));
  const report = await checkOnThreads(graph, inquiry.suitesFor(questions), { ...inquiry.options, signal }, hereAtFirst);
  const isIdle = inquiry.options.onTheFly && !report.onTheFly;
  const idleFlag = isIdle ? [diagnostic("no-effect", "--on-the-fly has no effect on a graph that is given whole")] : [];
  inquiry.warnings.clear();
  describe(inquiry, NAME, { ...report, diagnostics: [...strays, ...report.diagnostics, ...idleFlag] });
  inquiry.finalGraph = graph;
  for (const [at, result] of report.results.entries())
    inquiry.answer(questions[at], subject.kind === "model" ? withEvidence(result, graph) : result, "graph");
}
