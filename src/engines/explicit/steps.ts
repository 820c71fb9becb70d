// What the engines of this folder do alike: build a graph for an inquiry, and give it the results.
import { type CheckReport, type CheckResult, searchOf, sizeOf } from "../../check/results.js";
import { FindingError } from "../../evidence/finding.js";
import { withRun } from "../../evidence/run.js";
import type { Search } from "../../explore/search.js";
import { type Graph, graphOf } from "../../graph/graph.js";
import type { Assignment } from "../engine.js";
import type { Inquiry } from "../inquiry.js";
import type { CompiledModel } from "../subject.js";
import { exploreModel, type ModelOptions } from "./explore.js";

export interface Building extends ModelOptions {
  /** The search's name in the inquiry. */
  readonly name: string;
  /** Whether its states are numbered as no replay would number them. */
  readonly isLocal?: boolean;
}

/** The error that has ended a search. It says how far that came, or at the time limit a note does. */
export function brokenOff(inquiry: Inquiry, name: string, search: Search, error: unknown): unknown {
  if (inquiry.options.signal?.aborted) inquiry.notes.set(`${name}, how far`, search.describe());
  return search.withAdvice(error);
}

/** Undefined if the search has met a finding, which the inquiry then has. */
export async function build(
  inquiry: Inquiry,
  { signal, turn, onProgress }: Assignment,
  compiled: CompiledModel,
  { name, isLocal, ...changes }: Building,
): Promise<Graph | undefined> {
  let search: Search | undefined;
  const onSearch = (started: Search): void => {
    search = started;
  };
  try {
    return await exploreModel(compiled, { ...inquiry.options, signal, turn, onProgress, onSearch, ...changes });
  } catch (error) {
    if (!(error instanceof FindingError)) {
      if (!search) throw error;
      inquiry.sizes.set(name, { states: search.states.count, transitions: search.draft.edges.count, deadlocks: 0 });
      throw brokenOff(inquiry, name, search, error);
    }
    const [graph, { finding }] = [graphOf(error.graph), error];
    if (inquiry.options.method === "graph") inquiry.forgetSearches();
    inquiry.loadedAt = performance.now();
    inquiry.finding = isLocal ? { ...finding, trace: { ...finding.trace, local: true } } : finding;
    inquiry.sizes.set(name, sizeOf(graph));
    inquiry.warnings.set(name, graph.diagnostics);
    if (!isLocal) inquiry.facts = searchOf(graph);
    return undefined;
  } finally {
    // Its tables are of no use to the check.
    search = undefined;
  }
}

/** The result with a trace that can be run again. */
export function withEvidence(result: CheckResult, graph: Graph, isLocal = false): CheckResult {
  if (!result.trace) return result;
  return { ...result, trace: { ...withRun(result.trace, graph), ...(isLocal && { local: true }) } };
}

/** For the graph that a report is about. */
export function describe(inquiry: Inquiry, name: string, report: CheckReport): void {
  const { model, semantics: _, results: __, warnings: ___, diagnostics, ...facts } = report;
  inquiry.sizes.set(name, model);
  inquiry.warnings.set(name, diagnostics);
  inquiry.facts = facts;
}
