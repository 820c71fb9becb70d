// Integer time comes first, since its graph is the smaller and has durations. What it leaves uncertain is checked again on
// regions, if they can tell and are not too many.
import { type DiagnosticCode, diagnostic } from "../../base/diagnostic.js";
import { asDtgError, DtgError } from "../../base/errors.js";
import { formatCount } from "../../base/text.js";
import { checkAsync } from "../../check/check-async.js";
import { type CheckResult, sizeOf } from "../../check/results.js";
import type { Finding } from "../../evidence/finding.js";
import type { Graph } from "../../graph/graph.js";
import type { RegionAdvice } from "../../model/executable.js";
import type { Assignment } from "../engine.js";
import type { Inquiry, Question } from "../inquiry.js";
import type { CompiledModel, ModelSubject } from "../subject.js";
import { build, withEvidence } from "./steps.js";

const NAME = "regions";
/** What these say is outdated when the verdict is replaced. */
const OF_A_VERDICT: readonly DiagnosticCode[] = ["vacuous", "skipped-start"];

function orLimit<Value>(attempt: Promise<Value>): Promise<Value | DtgError> {
  return attempt.catch((error: unknown) => {
    if (asDtgError(error).code === "limit") return asDtgError(error);
    throw error;
  });
}

/** A smaller model to explore instead, and how what is found there is told of the model as written. */
export interface StandIn {
  readonly compiled: CompiledModel;
  finding(found: Finding): Finding;
  result(found: CheckResult, graph: Graph): CheckResult;
}

export async function checkOnRegions(
  inquiry: Inquiry,
  assignment: Assignment,
  standInFor?: (written: CompiledModel, questions: readonly Question[]) => Promise<StandIn | undefined>,
): Promise<void> {
  const [subject, { options }, questions] = [inquiry.subject as ModelSubject, inquiry, assignment.questions()];
  const advice = subject.model.regions as RegionAdvice;
  const maxStates = options.maxStates ?? advice.budgetFor(inquiry.finalGraph as Graph);
  const suites = inquiry.suitesFor(questions);
  const written = await subject.compile(suites, { time: "regions" });
  const standIn = await standInFor?.(written, questions);
  const exploreFor = options.onTheFly ? suites : undefined;
  const building = { name: NAME, maxStates, exploreFor, isLocal: standIn !== undefined };
  const regions = await orLimit(build(inquiry, assignment, standIn?.compiled ?? written, building));
  if (!regions && standIn) inquiry.finding &&= standIn.finding(inquiry.finding);
  if (!regions) return;
  inquiry.sizes.delete(NAME);
  if (regions instanceof DtgError) {
    const cause =
      regions.tag === "max-states"
        ? `there are more than ${formatCount(maxStates)} regions (${options.maxStates ? "--max-states" : "--time regions"} allows more)`
        : regions.reason;
    const effect = questions.length === 0 ? "findings were sought in" : "some results are for";
    inquiry.warnings.set(NAME, [diagnostic("limit", `${cause}, so ${effect} integer time only`)]);
    return;
  }
  inquiry.facts = { ...inquiry.facts, regions: sizeOf(regions) };
  inquiry.isCleared ||= !regions.frontier;
  // The states without a transition that count are those of the regions.
  inquiry.withdraw(({ code }) => code === "deadlocks");
  const alone = questions.filter(({ property, suite }) => advice.canSettle(property, suite, suites) === "alone");
  for (const group of [questions.filter((question) => !alone.includes(question)), ...alone.map((one) => [one])]) {
    const report = await orLimit(
      checkAsync(regions, inquiry.suitesFor(group), { ...options, signal: assignment.signal }),
    );
    if (report instanceof DtgError) continue;
    for (const [at, result] of report.results.entries()) {
      if (!result.exact) continue;
      inquiry.withdraw(({ code, property }) => property === result.name && OF_A_VERDICT.includes(code));
      if (standIn) inquiry.answer(group[at], standIn.result(result, regions), "reduced");
      else inquiry.answer(group[at], withEvidence(result, regions), "graph");
    }
    inquiry.warnings.set(NAME, [...(inquiry.warnings.get(NAME) ?? []), ...report.diagnostics]);
  }
}
