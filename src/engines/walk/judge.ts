// Walks only propose runs. A verdict comes from the checker, on the small graph of those runs, so it is as sound as any on
// a graph with a frontier, whatever a walk has guessed.
import type { Diagnostic, DiagnosticCode } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import type { Work } from "../../base/work.js";
import { checking } from "../../check/check.js";
import { type CheckOptions, semanticsOf } from "../../check/options.js";
import type { CheckResult } from "../../check/results.js";
import { Sessions } from "../../check/run/session.js";
import { traceTo } from "../../check/trace/reach.js";
import type { Finding } from "../../evidence/finding.js";
import { withRun } from "../../evidence/run.js";
import type { Trace } from "../../evidence/trace.js";
import { graphAlong, type Run } from "../../explore/along.js";
import type { Graph } from "../../graph/graph.js";
import type { ParsedSuite } from "../../logic/suite.js";
import { faultIn, type LanguageModel, originOf } from "../../model/executable.js";
import type { Goal } from "./goals.js";

/** The warnings that are true whatever the graph. The others would only describe a few runs. */
const OF_THE_FORMULA: readonly DiagnosticCode[] = ["integer-division", "atom-meaning"];

function asEvidence(trace: Trace, graph: Graph): Trace {
  return { ...withRun(trace, graph), local: true };
}

/**
 * The result, if the runs show what the goal says. `suites` have its formula alone. For a goal that is self-contained the
 * graph lacks transitions, but a state that can be reached without them can be with them.
 */
export function* judge(
  model: LanguageModel,
  suites: readonly ParsedSuite[],
  goal: Goal,
  runs: readonly Run[],
  options: CheckOptions,
  warn: (warnings: readonly Diagnostic[]) => void,
): Work<CheckResult | undefined> {
  const { graph } = yield* graphAlong(model, runs, goal.isSelfContained ? "taken" : "all", originOf(model, []));
  const sessions = new Sessions();
  try {
    const { trace, workLimit } = options;
    const report = yield* checking(graph, suites, { ...semanticsOf(options), trace, workLimit }, sessions);
    warn(report.diagnostics.filter(({ code }) => OF_THE_FORMULA.includes(code)));
    const [result] = report.results;
    if (result.verdict !== (goal.holds ? "holds" : "fails")) return undefined;
    // In how many initial states it fails, these runs cannot tell.
    const { failsIn: _, ...certain } = result;
    return result.trace ? { ...certain, trace: asEvidence(result.trace, graph) } : certain;
  } finally {
    sessions.close();
  }
}

export function* findingAtEndOf(model: LanguageModel, run: Run): Work<Finding> {
  const { graph, states } = yield* graphAlong(model, [run], "taken", originOf(model, []));
  const last = states[states.length - 1];
  const { remedy: _, ...fault } = faultIn(model, graph.parts.variables.parts?.fields(last) as Int32Array);
  const { trace, traceNote } = yield* traceTo(graph, last, fault.message);
  if (!trace) throw new DtgError("limit", `${fault.message}, but ${traceNote}`, { remedy: "try another --seed" });
  return { ...fault, trace: asEvidence(trace, graph) };
}
