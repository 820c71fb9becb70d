// Checks formulas on as much of a model's start as decides them.
import type { Work } from "../../base/work.js";
import { checking } from "../../check/check.js";
import { checkOnThreads } from "../../check/check-async.js";
import type { CheckResult } from "../../check/results.js";
import { hereAtFirst } from "../../check/run/pool-runner.js";
import { Sessions } from "../../check/run/session.js";
import type { Graph } from "../../graph/graph.js";
import type { Assignment } from "../engine.js";
import type { Inquiry } from "../inquiry.js";
import type { ModelSubject } from "../subject.js";
import { build, describe, withEvidence } from "./steps.js";

const NAME = "on the fly";

export async function checkOnTheFly(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  const [subject, { options }, questions] = [inquiry.subject as ModelSubject, inquiry, assignment.questions()];
  const suites = inquiry.suitesFor(questions);
  // Unasked, it runs beside the whole graph, which has the subject's own model and gives the report its facts.
  const isAside = !options.onTheFly;
  const compiled = isAside ? await subject.compile(suites) : subject;
  function* onInterim(graph: Graph, verdicts: readonly CheckResult[]): Work<void> {
    const news = questions.filter((question, at) => verdicts[at].verdict !== "unknown" && !inquiry.answerTo(question));
    if (news.length === 0) return;
    const sessions = new Sessions();
    try {
      const { results } = yield* checking(graph, inquiry.suitesFor(news), options, sessions);
      for (const [at, result] of results.entries())
        inquiry.answer(news[at], withEvidence(result, graph, true), "graph");
    } finally {
      sessions.close();
    }
  }
  const graph = await build(inquiry, assignment, compiled, {
    name: NAME,
    isLocal: isAside,
    exploreFor: suites,
    onInterim,
  });
  if (!graph) return;
  inquiry.loadedAt = performance.now();
  const report = await checkOnThreads(graph, suites, { ...options, signal: assignment.signal }, hereAtFirst);
  if (isAside) {
    inquiry.sizes.set(NAME, report.model);
    inquiry.warnings.set(
      NAME,
      report.diagnostics.filter(({ code }) => code !== "findings-in-part"),
    );
    inquiry.notes.set(NAME, "the model's start was explored on the fly");
  } else describe(inquiry, NAME, report);
  if (!isAside || !graph.frontier) inquiry.finalGraph = graph;
  if (!graph.frontier) inquiry.sawEveryState();
  for (const [at, result] of report.results.entries())
    inquiry.answer(questions[at], withEvidence(result, graph, isAside), "graph");
}
