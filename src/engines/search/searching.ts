// Runs one search, and has the checker judge each formula as soon as the states so far decide it.
import { DtgError } from "../../base/errors.js";
import { runSliced, type Work } from "../../base/work.js";
import { checking } from "../../check/check.js";
import { deadlockWarnings } from "../../check/prepare.js";
import type { CheckReport } from "../../check/results.js";
import { Sessions } from "../../check/run/session.js";
import { runBreadthFirst } from "../../explore/breadth-first.js";
import { Search } from "../../explore/search.js";
import { withThreads } from "../../explore/threads.js";
import type { StateIndex } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import { originOf } from "../../model/executable.js";
import type { Assignment } from "../engine.js";
import { findingAt } from "../explicit/explore.js";
import { brokenOff, withEvidence } from "../explicit/steps.js";
import type { Inquiry, Question } from "../inquiry.js";
import type { CompiledModel } from "../subject.js";
import { digestOf } from "./digest.js";
import { Lookout } from "./lookout.js";
import type { SearchPlan } from "./plan.js";

export interface SearchTask {
  /** The search's name in the inquiry. */
  readonly name: string;
  readonly compiled: CompiledModel;
  readonly plan: SearchPlan;
  readonly maxStates?: number;
  readonly isReduced?: boolean;
  /** Another engine may settle a question first. */
  isOpen(question: Question): boolean;
  /** The report has a result for each of the questions, in order. */
  onReport(questions: readonly Question[], report: CheckReport): void;
}

/** Ends the search from within. */
class EarlyEnd extends Error {
  constructor(readonly whyUnanswered?: string) {
    super();
  }
}

class Searcher {
  private readonly search: Search;
  private readonly lookout: Lookout;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly assignment: Assignment,
    private readonly task: SearchTask,
  ) {
    const { options } = inquiry;
    const maxStates = task.maxStates ?? options.maxStates ?? task.compiled.maxStates;
    this.search = new Search(task.compiled.model, { ...options, maxStates });
    this.search.keepsTransitions = false;
    this.lookout = new Lookout(this.search, task.plan, options);
  }

  async run(): Promise<void> {
    const { inquiry, search, lookout, task } = this;
    const { signal } = this.assignment;
    try {
      await this.explore();
    } catch (error) {
      if (!(error instanceof DtgError) || error.code !== "limit" || error.place)
        throw brokenOff(inquiry, task.name, search, error);
      lookout.closeWindow();
      await runSliced(this.answer(false), signal);
      if (this.isWanted()) throw search.withAdvice(error);
      return;
    } finally {
      inquiry.sizes.set(task.name, lookout.size());
    }
    inquiry.loadedAt = performance.now();
    if (search.stoppedAt !== undefined) return runSliced(this.reportFinding(search.stoppedAt), signal);
    lookout.closeWindow();
    await runSliced(this.answer(true), signal);
    inquiry.sawEveryState();
  }

  private explore(): Promise<void> {
    const { inquiry, search, task } = this;
    const { signal, turn } = this.assignment;
    const atRest = async (): Promise<void> => {
      // The last state has been expanded, and only the threads are still to end.
      if (search.stoppedAt !== undefined || !this.lookout.size().frontier) return;
      await runSliced(this.answer(false), signal);
      if (!this.isWanted()) throw new EarlyEnd();
      await turn();
    };
    return withThreads(task.compiled.recipe, task.compiled.dictionary, { ...inquiry.options, signal }, (threads) =>
      runSliced(runBreadthFirst(search, threads), signal, atRest),
    );
  }

  private isWanted(): boolean {
    return this.lookout.open.size > 0 || this.assignment.seeksFindings();
  }

  private *answer(isComplete: boolean): Work<void> {
    const { open } = this.lookout;
    for (const question of open.keys()) if (!this.task.isOpen(question)) open.delete(question);
    try {
      yield* this.lookout.look();
    } catch (error) {
      // Such a language excuses a condition without a value if some path to a witness avoids it.
      const mayBeExcused = this.search.model.interpreter && error instanceof DtgError && error.code === "model";
      throw mayBeExcused ? new EarlyEnd(`${error.reason}; only the graph can tell whether that matters`) : error;
    }
    const decided = [...open].filter(([, { isDecided }]) => isDecided || isComplete);
    if (decided.length === 0 && !isComplete) return;
    const questions = decided.map(([question]) => question);
    const digest = yield* this.digest(decided.flatMap(([, sightings]) => sightings.states()));
    this.task.onReport(questions, yield* this.judge(digest, questions, isComplete));
    for (const question of questions) open.delete(question);
  }

  private *digest(states: readonly StateIndex[]): Work<Graph> {
    const { compiled, plan } = this.task;
    const [origin, { followsWaits }] = [originOf(compiled.model, compiled.warnings), plan];
    // A leap would pass for a wait, or for the way to an initial state.
    const leaps = !this.inquiry.options.trace && !followsWaits && !origin.severalInitial;
    const kept = leaps ? Int32Array.from(new Set([0, ...states])) : yield* this.lookout.ancestry.withAncestors(states);
    return yield* digestOf(this.search, kept, origin, { followsWaits, leaps });
  }

  private *judge(digest: Graph, questions: readonly Question[], isComplete: boolean): Work<CheckReport> {
    const { inquiry, task, lookout } = this;
    const suites = task.plan.suites.map((suite) =>
      suite.withProperties(questions.filter((question) => question.suite === suite).map(({ property }) => property)),
    );
    const sessions = new Sessions();
    try {
      const report = yield* checking(digest, suites, { ...inquiry.options, onProgress: undefined }, sessions);
      const first = task.isReduced || !isComplete ? undefined : `s${lookout.firstDeadlock}`;
      const diagnostics = [
        ...deadlockWarnings(digest, inquiry.options, { count: lookout.size().deadlocks, first }),
        ...report.diagnostics.filter(({ code }) => code !== "deadlocks" && (isComplete || code !== "never-occurs")),
      ];
      // In how many initial states a formula fails, one path cannot tell.
      const results = report.results.map(({ failsIn: _, ...result }) => withEvidence(result, digest, true));
      return { ...report, results, diagnostics };
    } finally {
      sessions.close();
    }
  }

  private *reportFinding(stoppedAt: StateIndex): Work<void> {
    const { inquiry, search, task } = this;
    const { model, warnings } = task.compiled;
    const path = yield* this.lookout.ancestry.withAncestors([stoppedAt]);
    const digest = yield* digestOf(search, path, originOf(model, warnings));
    const { remedy: _, ...finding } = yield* findingAt(model, digest, path.length - 1);
    inquiry.finding = { ...finding, trace: { ...finding.trace, local: true } };
    inquiry.warnings.set(task.name, digest.diagnostics);
  }
}

/** Gives the inquiry the search's size and any finding. Returns a reason if the graph is needed after all. */
export async function runSearch(
  inquiry: Inquiry,
  assignment: Assignment,
  task: SearchTask,
): Promise<string | undefined> {
  try {
    await new Searcher(inquiry, assignment, task).run();
    return undefined;
  } catch (error) {
    if (error instanceof EarlyEnd) return error.whyUnanswered;
    throw error;
  }
}
