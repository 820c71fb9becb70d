// The questions about one model, and the best answers so far. Engines read it and add to it.
import { type Diagnostic, diagnostic, distinct, warned } from "../base/diagnostic.js";
import type { AsyncCheckOptions } from "../check/check-async.js";
import { semanticsOf } from "../check/options.js";
import type { CheckReport, CheckResult, GraphSize } from "../check/results.js";
import type { Finding } from "../evidence/finding.js";
import type { ReductionOptions } from "../explore/reduction.js";
import type { SearchOptions } from "../explore/search.js";
import type { Graph } from "../graph/graph.js";
import type { ParsedSuite, Property } from "../logic/suite.js";
import type { VerifyReport, VerifyResult } from "./report.js";
import type { Subject } from "./subject.js";

export const FINDINGS_IN_PART = diagnostic(
  "findings-in-part",
  "findings were sought only in the part that was explored",
);
const STOPPED_AT_FINDING = diagnostic(
  "stopped-at-finding",
  "the search stopped at this finding, so no formula was checked",
);

export interface Question {
  readonly property: Property;
  readonly suite: ParsedSuite;
}

/** Each of these has its flag in the `options` of one engine. */
export interface EngineOptions {
  /** The same seed gives the same walks, with any number of threads. */
  readonly seed?: number;
}

export interface InquiryOptions extends AsyncCheckOptions, SearchOptions, ReductionOptions, EngineOptions {
  /** Explores a model only until every verdict is certain. */
  readonly onTheFly?: boolean;
  /** In seconds. What is settled by then is reported, and the rest is unknown. */
  readonly timeLimit?: number;
  /** Called with each result once it is certain. */
  readonly onResult?: (result: VerifyResult) => void;
}

/** What a report says of the graph that was checked, apart from its size. */
type GraphFacts = Partial<Pick<CheckReport, "folded" | "unfolded" | "regions" | "onTheFly" | "log">>;

function isCertain(result: CheckResult | undefined): boolean {
  return result !== undefined && result.verdict !== "unknown" && result.exact !== false;
}

export class Inquiry {
  readonly questions: readonly Question[];
  /** Grows with each answer that is news. */
  progress = 0;
  finding: Finding | undefined;
  /** Whether it is known that there is no finding. */
  isCleared: boolean;
  /** The graph in whole units of time, once no other search there can tell more. */
  finalGraph: Graph | undefined;
  /** Whether that graph has proved too large. */
  isTooLarge = false;
  /** The questions that a smaller graph is to answer in its place. Undefined stands for the findings. */
  readonly reducedTopics = new Set<Question | undefined>();
  /** Whether a search that stores no transitions is to answer in its place. */
  isSearched = false;
  /** When there was first something to check formulas on. */
  loadedAt = performance.now();
  facts: GraphFacts = {};
  /** Each is kept under the name of a search, which may replace it or take it back. */
  readonly sizes = new Map<string, GraphSize>();
  readonly warnings = new Map<string, readonly Diagnostic[]>();
  readonly notes = new Map<string, string>();
  private formulaWarnings: readonly Diagnostic[] = [];
  private readonly mayHaveFindings: boolean;
  private readonly answers = new Map<Question, VerifyResult>();

  constructor(
    readonly subject: Subject | undefined,
    readonly suites: readonly ParsedSuite[],
    readonly options: InquiryOptions & { readonly method: string; readonly init?: string; readonly time?: string },
  ) {
    this.questions = suites.flatMap((suite) => suite.properties.map((property) => ({ property, suite })));
    this.mayHaveFindings = !subject || (subject.kind === "model" && subject.model.faultAt !== undefined);
    // Without a formula there would be nothing to do, and no size to report.
    this.isCleared = !this.mayHaveFindings && this.questions.length > 0;
  }

  /** Whether whole units of time are not enough to look for findings. `dtg check` asks that only without a formula. */
  mayHideFindings(): boolean {
    const { subject, options, questions } = this;
    const mayHide = subject?.kind === "model" && subject.model.regions?.mayHideFindings === true;
    return mayHide && (options.method !== "graph" || questions.length === 0);
  }

  /** Says that a search in whole units of time has ended without a finding. */
  sawEveryState(): void {
    this.isCleared ||= !this.mayHideFindings();
  }

  /** For warnings that no later search outdates, nor repeats if their formula is settled by then. */
  warnOfFormulas(warnings: readonly Diagnostic[]): void {
    this.formulaWarnings = distinct([...this.formulaWarnings, ...warnings]);
  }

  withdraw(isOutdated: (warning: Diagnostic) => boolean): void {
    for (const [name, warnings] of this.warnings)
      this.warnings.set(
        name,
        warnings.filter((warning) => !isOutdated(warning)),
      );
  }

  forgetSearches(): void {
    this.sizes.clear();
    this.warnings.clear();
  }

  answerTo(question: Question): VerifyResult | undefined {
    return this.answers.get(question);
  }

  isSettled(question: Question): boolean {
    return isCertain(this.answers.get(question));
  }

  /** Findings are one more question, unless the formulas have shown that the model is wrong anyway. */
  seeksFindings(): boolean {
    if (this.isCleared || this.finding) return false;
    const isWrong = this.questions.some((question) => this.answers.get(question)?.verdict === "fails");
    return !isWrong || !this.questions.every((question) => this.isSettled(question));
  }

  /** The suites with all their definitions, and only these formulas. */
  suitesFor(questions: readonly Question[]): ParsedSuite[] {
    return this.suites.map((suite) => {
      const properties = questions.filter((question) => question.suite === suite).map(({ property }) => property);
      if (properties.length === suite.properties.length) return suite;
      const some = suite.withProperties(properties);
      some.diagnostics.push(...suite.diagnostics);
      return some;
    });
  }

  /** Keeps the result, unless an earlier one says more. */
  answer(question: Question, result: CheckResult, method: string): void {
    const earlier = this.answers.get(question);
    const rank = (some: CheckResult): number => Number(some.verdict !== "unknown") + Number(isCertain(some));
    if (earlier && rank(earlier) > rank(result)) return;
    const answer = { ...result, method };
    this.answers.set(question, answer);
    if (isCertain(earlier) || !isCertain(result)) return;
    this.progress++;
    this.options.onResult?.(answer);
  }

  /** `unanswered` gives the method and the reason for a question that has no answer. */
  report(unanswered: (question: Question) => Pick<VerifyResult, "method" | "reason">): VerifyReport {
    const { finding, questions } = this;
    const results = questions.map((question): VerifyResult => {
      const { name, formula, translation, extremum } = question.property;
      const details = { ...(translation && { translation }), ...(extremum && { extremum: extremum.operator }) };
      return (
        this.answers.get(question) ?? {
          name,
          formula,
          holds: false,
          verdict: "unknown",
          ...details,
          ...unanswered(question),
        }
      );
    });
    const hasResults = !finding || (this.options.method !== "graph" && this.progress > 0);
    const sawAll = this.isCleared || (this.finalGraph !== undefined && !this.finalGraph.frontier);
    const isInPart = this.mayHaveFindings && !finding && !sawAll;
    const { folded = false, regions, ...facts } = this.facts;
    const warnings = distinct([
      ...[...this.warnings.values()].flat(),
      ...(hasResults ? [...this.suites.flatMap((suite) => suite.diagnostics), ...this.formulaWarnings] : []),
      ...(isInPart && !this.finalGraph ? [FINDINGS_IN_PART] : []),
      ...(hasResults ? [] : [STOPPED_AT_FINDING]),
    ]);
    return {
      model: this.totalSize(),
      folded,
      ...facts,
      semantics: semanticsOf(this.options),
      results: hasResults ? results : [],
      ...warned(warnings),
      ...(regions && { regions }),
      ...(finding && { findings: [finding] }),
      ...(isInPart && { findingsInPart: true }),
      ...(this.notes.size > 0 && { notes: [...this.notes].sort().map(([, note]) => note) }),
    };
  }

  private totalSize(): GraphSize {
    const sizes = [...this.sizes.values()];
    if (sizes.length === 1) return sizes[0];
    const sum = (key: "states" | "transitions"): number => sizes.reduce((total, size) => total + size[key], 0);
    const deadlocks = Math.max(0, ...sizes.map((size) => size.deadlocks));
    return { states: sum("states"), transitions: sum("transitions"), deadlocks };
  }
}

/** Whether what is asked is about one particular graph. */
export function needsWholeGraph({ options }: Inquiry): boolean {
  const { count, sat, fold, por, init, deadlock } = options;
  return Boolean(count || sat || fold || por) || init !== undefined || deadlock === "error";
}
