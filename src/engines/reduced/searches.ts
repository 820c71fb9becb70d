// Runs a search for each group of formulas, and answers each question once its conjuncts allow it.

import { type Diagnostic, limitWarning } from "../../base/diagnostic.js";
import { asDtgError } from "../../base/errors.js";
import { formatCount, listSome } from "../../base/text.js";
import { runNow } from "../../base/work.js";
import { checkOnThreads } from "../../check/check-async.js";
import { type CheckReport, type CheckResult, sizeOf } from "../../check/results.js";
import { hereAtFirst } from "../../check/run/pool-runner.js";
import { Graph } from "../../graph/graph.js";
import type { ParsedSuite } from "../../logic/suite.js";
import { type ReducedModel, reduceModel } from "../../model/reduce/reductions.js";
import type { Assignment } from "../engine.js";
import { build, withEvidence } from "../explicit/steps.js";
import type { Inquiry, Question } from "../inquiry.js";
import { SearchPlan } from "../search/plan.js";
import { runSearch, type SearchTask } from "../search/searching.js";
import type { ModelSubject } from "../subject.js";
import { liftedFinding, liftedTrace } from "./lift.js";
import { type Clause, type ClauseGroup, groupOf, SearchPlanner, type Trial } from "./plan.js";

const METHOD = "reduced";
/** After a search of this size, one for all that is left is tried, with `JOINT_GROWTH` times as many states. */
const WORTH_JOINING = 20_000;
const JOINT_GROWTH = 2;
/** For a search for all that only seems better. */
const FIRST_JOINT_BUDGET = 2_000_000;

class Searches {
  private count = 0;
  private readonly all: readonly Clause[];
  private readonly open: Set<Clause>;
  private lastGraph: Graph | undefined;
  private lastStates = 0;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly assignment: Assignment,
    groups: readonly ClauseGroup[],
  ) {
    this.all = groups.flatMap(({ clauses }) => clauses);
    this.open = new Set(this.all);
  }

  /** One search for all that is open in these groups, which is given up at `budget` states. */
  attempt(groups: readonly ClauseGroup[], budget: number): Promise<void> {
    return this.search(groupOf(this.openIn(groups)), budget);
  }

  /** Leaves a group to the whole graph. */
  handOver(trial: Trial): void {
    const { inquiry } = this;
    const clauses = this.openIn([trial]);
    if (clauses.length < trial.clauses.length) return;
    if (trial.reduced.notes.length > 0)
      inquiry.notes.set(`not ${METHOD}`, noteOn(trial.reduced, this.subjectOf(clauses)));
    for (const { question } of clauses) {
      inquiry.reducedTopics.delete(question);
      this.assignment.pass(question, "there is nothing to leave out");
    }
  }

  async run(groups: readonly ClauseGroup[]): Promise<void> {
    const { inquiry } = this;
    const isOpen = (group: ClauseGroup): boolean => group.clauses.length === 0 || this.openIn([group]).length > 0;
    let mayJoin = true;
    for (const [at, group] of groups.entries()) {
      if (inquiry.finding || !isOpen(group)) continue;
      await this.search({ ...group, clauses: this.openIn([group]) });
      const [states, later] = [this.lastStates, groups.slice(at + 1).filter(isOpen)];
      if (inquiry.finding || !mayJoin || states < WORTH_JOINING || later.length <= JOINT_GROWTH) continue;
      mayJoin = false;
      await this.attempt(later, JOINT_GROWTH * states);
    }
    if (inquiry.isTooLarge) return;
    // What is not exact goes on to regions, which wait for a final graph.
    if (inquiry.questions.every((question) => inquiry.answerTo(question))) inquiry.finalGraph ??= this.lastGraph;
    else inquiry.reducedTopics.clear();
  }

  /** For a note. */
  private subjectOf(clauses: readonly Clause[]): string {
    const names = clauses.map(({ property }) => property.name);
    return clauses.length < this.all.length ? ` for ${listSome(names, 3)}` : "";
  }

  private openIn(groups: readonly ClauseGroup[]): Clause[] {
    const isOpen = (clause: Clause): boolean => this.open.has(clause) && !this.inquiry.isSettled(clause.question);
    return groups.flatMap(({ clauses }) => clauses.filter(isOpen));
  }

  /** With a `budget` it is only an attempt. */
  private async search({ clauses, observation, reduced: tried }: ClauseGroup, budget?: number): Promise<void> {
    const { inquiry, assignment } = this;
    const name = searchName(++this.count);
    const ordered = inquiry.suites.flatMap((suite) => clauses.filter(({ question }) => question.suite === suite));
    const suites = suitesOf(inquiry, ordered);
    const written = await (inquiry.subject as ModelSubject).compile(suites);
    const reduction = { observation, only: tried?.layers.map((layer) => layer.name) };
    const reduced = await reduceModel(written.model, reduction, written.dictionary);
    const compiled = { ...written, model: reduced.model, recipe: { ...(written.recipe as object), reduction } };
    const subject = this.subjectOf(clauses);
    inquiry.notes.set(name, noteOn(tried?.layers.length === reduced.layers.length ? tried : reduced, subject));
    const maxStates =
      budget === undefined ? inquiry.options.maxStates : Math.min(budget, inquiry.options.maxStates ?? budget);
    try {
      const isDone = await this.withoutGraph({ name, compiled, maxStates }, reduced, ordered, suites);
      const built = !isDone && (await build(inquiry, assignment, compiled, { name, isLocal: true, maxStates }));
      if (built) await this.check(name, built, reduced, ordered, suites);
      else inquiry.finding &&= runNow(liftedFinding(reduced, inquiry.finding));
      this.lastStates = inquiry.sizes.get(name)?.states ?? 0;
    } catch (error) {
      assignment.signal.throwIfAborted();
      const { code, place, reason, remedy } = asDtgError(error);
      if (code !== "limit" || place) throw error;
      if (budget !== undefined) {
        inquiry.notes.set(name, `one search${subject} was given up after ${formatCount(budget)} states`);
        return;
      }
      // The whole graph is no smaller.
      inquiry.isTooLarge = true;
      inquiry.warnings.set(name, [limitWarning({ reason, remedy })]);
      for (const { question } of clauses) assignment.pass(question, reason);
    }
  }

  /** In `auto`, no transitions are stored where the formulas need none. False if the graph is needed. */
  private async withoutGraph(
    task: Pick<SearchTask, "name" | "compiled" | "maxStates">,
    reduced: ReducedModel,
    clauses: readonly Clause[],
    suites: readonly ParsedSuite[],
  ): Promise<boolean> {
    const { inquiry, assignment } = this;
    if (inquiry.options.method === METHOD) return false;
    const questions = suites.flatMap((suite) => suite.properties.map((property) => ({ property, suite })));
    const plan = new SearchPlan(inquiry, reduced.model, suites, questions);
    if (!plan.replacesGraph()) return false;
    const clauseOf = (question: Question): Clause => clauses[questions.indexOf(question)];
    const whyUnanswered = await runSearch(inquiry, assignment, {
      ...task,
      plan,
      isReduced: reduced.layers.length > 0,
      isOpen: (question) => !inquiry.isSettled(clauseOf(question).question),
      onReport: (answered, report) => this.recordAll(task.name, report, reduced, answered.map(clauseOf)),
    });
    return whyUnanswered === undefined;
  }

  private async check(
    name: string,
    built: Graph,
    reduced: ReducedModel,
    clauses: readonly Clause[],
    suites: readonly ParsedSuite[],
  ): Promise<void> {
    const { inquiry, assignment } = this;
    const isReduced = reduced.layers.length > 0;
    const graph = new Graph({ ...built.parts, origin: { ...built.parts.origin, isReduced } });
    inquiry.loadedAt = performance.now();
    inquiry.sawEveryState();
    inquiry.sizes.set(name, sizeOf(graph));
    const report = await checkOnThreads(graph, suites, { ...inquiry.options, signal: assignment.signal }, hereAtFirst);
    this.lastGraph = graph;
    this.recordAll(
      name,
      { ...report, results: report.results.map((result) => withEvidence(result, graph)) },
      reduced,
      clauses,
    );
  }

  /** The traces must have their runs. */
  private recordAll(name: string, report: CheckReport, reduced: ReducedModel, clauses: readonly Clause[]): void {
    this.warn(name, report, clauses);
    for (const [at, { trace, failsIn, ...result }] of report.results.entries()) {
      const evidence = trace && runNow(liftedTrace(reduced, trace));
      // A reduced model may have fewer initial states.
      this.record(clauses[at], { ...result, ...(failsIn && reduced.layers.length === 0 && { failsIn }), ...evidence });
    }
  }

  /** Regions may yet withdraw what is said of deadlocks, and of a result that is not exact. */
  private warn(name: string, { diagnostics, results }: CheckReport, clauses: readonly Clause[]): void {
    const inexact = new Set(results.flatMap((result) => (result.exact === false ? result.name : [])));
    const isOpen = ({ code, property }: Diagnostic): boolean => code === "deadlocks" || inexact.has(property as string);
    const ofWhole = (warning: Diagnostic): Diagnostic => {
      const clause = clauses.find(({ property }) => property.name === warning.property);
      return clause ? { ...warning, property: clause.question.property.name } : warning;
    };
    this.inquiry.warnings.set(name, diagnostics.filter(isOpen));
    this.inquiry.warnOfFormulas(diagnostics.filter((warning) => !isOpen(warning)).map(ofWhole));
  }

  private record(clause: Clause, result: CheckResult): void {
    const { question } = clause;
    const { name } = question.property;
    this.open.delete(clause);
    if (this.inquiry.isSettled(question)) return;
    if (clause.property === question.property) this.inquiry.answer(question, result, METHOD);
    else if (result.verdict === "fails") this.inquiry.answer(question, { ...result, name }, METHOD);
    else if (![...this.open].some((other) => other.question === question)) {
      const { trace, ...verdict } = result;
      const note = trace && { traceNote: "each conjunct has a path of its own" };
      this.inquiry.answer(question, { ...verdict, name, ...note }, METHOD);
    }
  }
}

/** Notes are shown in the order of these names. */
function searchName(number: number): string {
  return `${METHOD} ${String(number).padStart(2, "0")}`;
}

function suitesOf(inquiry: Inquiry, clauses: readonly Clause[]): ParsedSuite[] {
  return inquiry.suites.map((suite) =>
    suite.withProperties(clauses.filter(({ question }) => question.suite === suite).map(({ property }) => property)),
  );
}

function noteOn({ layers, notes }: ReducedModel, subject: string): string {
  return `${layers.length > 0 ? "reduced" : "not reduced"}${subject}: ${notes.join("; ") || "there is nothing to leave out"}`;
}

export async function checkReduced(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  const planner = new SearchPlanner((inquiry.subject as ModelSubject).model, inquiry);
  const questions = assignment.questions();
  const trials = await planner.plan(questions);
  const taken = trials.filter(({ reduced }) => reduced.layers.length > 0 || inquiry.options.method === METHOD);
  if (planner.notes.length > 0) inquiry.notes.set(searchName(0), planner.notes.join("; "));
  const searches = new Searches(inquiry, assignment, trials);
  if (taken.length > 0) {
    for (const topic of [undefined, ...questions]) inquiry.reducedTopics.add(topic);
    if (await planner.seemsBetterJoint(trials)) await searches.attempt(trials, FIRST_JOINT_BUDGET);
  }
  for (const trial of trials.filter((some) => !taken.includes(some))) searches.handOver(trial);
  if (taken.length > 0) await searches.run(taken);
}
