// Plans the stints of walks, shares them out, and has their runs judged.
//
// Their hauls are taken in order, and each stint is planned from those up to a fixed number before it. So any number of
// threads walk the same walks.

import { requireWhole } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { jobCount } from "../../base/jobs.js";
import { formatCount, plural } from "../../base/text.js";
import { runSliced, type Work } from "../../base/work.js";
import { semanticsOf } from "../../check/options.js";
import type { ParsedSuite } from "../../logic/suite.js";
import type { Assignment } from "../engine.js";
import type { Inquiry, Question } from "../inquiry.js";
import type { CompiledModel, ModelSubject } from "../subject.js";
import { Helpers } from "./helpers.js";
import { findingAtEndOf, judge } from "./judge.js";
import { ANY_TARGET, DEADLOCK, type Haul, isBloated, type Lead, type Stint, Walker } from "./walker.js";

/** Without a time limit, a hunt ends after it has worked so long in vain. */
const PATIENCE_MS = 5000;
/** Threads take about as long to start. */
const WORTH_THREADS_MS = 100;
const MOST_STINTS_AHEAD = 64;
/** For a formula that needs several runs at once. */
const MOST_RUNS_KEPT = 4;
/** A goal whose run the checker has rejected sits out twice as many stints each time, up to this. */
const LONGEST_REST = 16;

interface Planned {
  readonly stint: Stint;
  isTaken?: boolean;
  haul?: Haul;
  /** If another thread has it. */
  pending?: Promise<unknown>;
}

/** What is known of the pursuit of one aim. */
interface Pursued {
  lead?: Lead;
  rest: number;
  restsUntil: number;
}

class Hunt {
  walks = 0;
  steps = 0;
  helpers: Helpers | undefined;

  private hasAskedForThreads = false;
  private walker: Walker;
  private readonly planned: Planned[] = [];
  private plannedCount = 0;
  private nextAim = 0;
  private readonly pursued = new Map<number, Pursued>();
  private readonly rejected = new Map<Question, Int32Array[]>();
  /** Its own, since the time that other engines take does not count. */
  private workedMs = 0;
  private luckyAt = 0;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly assignment: Assignment,
    private readonly questions: readonly Question[],
    private readonly suites: readonly ParsedSuite[],
    private compiled: CompiledModel,
  ) {
    this.walker = new Walker(compiled.model, suites, inquiry.options);
    for (const [at, question] of questions.entries()) {
      if (this.walker.goals.some(({ formula }) => formula === at)) continue;
      assignment.pass(question, "no single run can settle it");
    }
  }

  async run(): Promise<void> {
    const { inquiry, assignment } = this;
    const hasPatience = (): boolean =>
      inquiry.options.timeLimit !== undefined || this.workedMs - this.luckyAt < PATIENCE_MS;
    while ((assignment.questions().length > 0 || assignment.seeksFindings()) && hasPatience()) {
      if (isBloated(this.compiled.dictionary)) {
        this.compiled = await (inquiry.subject as ModelSubject).compile(this.suites);
        this.walker = new Walker(this.compiled.model, this.suites, inquiry.options);
      }
      await this.timed(this.advance());
      assignment.onProgress?.({ phase: "walk", done: this.steps });
    }
    for (const question of assignment.questions()) assignment.pass(question, "no walk has found a run that settles it");
  }

  private async timed(work: Work<void>): Promise<void> {
    const { signal, turn } = this.assignment;
    let start = performance.now();
    const pause = async (): Promise<void> => {
      this.workedMs += performance.now() - start;
      await turn();
      start = performance.now();
      this.shareOut();
    };
    await runSliced(work, signal, pause);
    await host.nextTurn();
    await pause();
  }

  /** Takes the oldest haul if it is there. Otherwise this thread walks too, rather than wait. */
  private *advance(): Work<void> {
    const { planned } = this;
    const taken = this.plannedCount - planned.length;
    while (planned.length < Math.min(MOST_STINTS_AHEAD, 1 + (taken >> 2)))
      planned.push({ stint: this.plan(this.plannedCount++) });
    const [oldest] = planned;
    const own = oldest.haul ? undefined : planned.find(({ isTaken }) => !isTaken);
    if (own) {
      own.isTaken = true;
      this.shareOut();
      own.haul = yield* this.walker.perform(own.stint);
    } else if (!oldest.haul) yield oldest.pending;
    else yield* this.take(oldest.stint, planned.shift()?.haul as Haul);
  }

  private shareOut(): void {
    if (this.workedMs > WORTH_THREADS_MS && !this.hasAskedForThreads) {
      const options = { ...semanticsOf(this.inquiry.options), trace: this.inquiry.options.trace };
      const briefing = { recipe: this.compiled.recipe, suites: this.suites, options };
      this.hasAskedForThreads = true;
      this.helpers = Helpers.start(jobCount(this.inquiry.options) - 1, briefing);
    }
    const { helpers } = this;
    for (const entry of this.planned) {
      if (!helpers || helpers.room === 0 || this.assignment.signal.aborted) return;
      if (entry.isTaken) continue;
      entry.isTaken = true;
      // What a thread fails at is done again here, where an error has its place.
      entry.pending = helpers.perform(entry.stint).then(
        (haul) => Object.assign(entry, { haul }),
        () => Object.assign(entry, { isTaken: false }),
      );
    }
  }

  private plan(number: number): Stint {
    const { goals } = this.walker;
    const open = new Set(this.assignment.questions());
    const isAwake = (aim: number): boolean => this.pursuitOf(aim).restsUntil <= number;
    const aims = [...goals.keys()].filter((aim) => open.has(this.questions[goals[aim].formula]) && isAwake(aim));
    const targets = aims.filter((aim) => goals[aim].target);
    const seeksFindings = this.assignment.seeksFindings();
    if (seeksFindings) aims.push(DEADLOCK);
    const roams =
      aims.length === 0 ||
      (targets.length > 1 && number < 2) ||
      ((targets.length > 0 || seeksFindings) && number % 4 === 1);
    const aim = roams ? ANY_TARGET : aims[this.nextAim++ % aims.length];
    return {
      seed: this.inquiry.options.seed ?? 0,
      number,
      aim,
      targets,
      lead: this.pursuitOf(aim).lead,
      pioneer: this.pursuitOf(ANY_TARGET).lead,
    };
  }

  private pursuitOf(aim: number): Pursued {
    const pursued = this.pursued.get(aim) ?? { rest: 1, restsUntil: 0 };
    this.pursued.set(aim, pursued);
    return pursued;
  }

  private *take({ aim }: Stint, { runs, finding, lead, walks, steps }: Haul): Work<void> {
    this.walks += walks;
    this.steps += steps;
    const pursued = this.pursuitOf(aim);
    if (lead && lead.distance <= (pursued.lead?.distance ?? Infinity)) pursued.lead = lead;
    for (const { goal, run } of runs) yield* this.propose(goal, run);
    if (finding) this.inquiry.finding = yield* findingAtEndOf(this.compiled.model, finding);
  }

  private *propose(aim: number, run: Int32Array): Work<void> {
    const { inquiry, assignment } = this;
    const goal = this.walker.goals[aim];
    const question = this.questions[goal.formula];
    if (!assignment.questions().includes(question)) return;
    const runs = [...(this.rejected.get(question) ?? []), run];
    const result = yield* judge(
      this.compiled.model,
      inquiry.suitesFor([question]),
      goal,
      runs,
      inquiry.options,
      (warnings) => inquiry.warnOfFormulas(warnings),
    );
    if (result) {
      this.luckyAt = this.workedMs;
      inquiry.answer(question, result, "walk");
      assignment.pass(question, "its run is certain in integer time only");
      return;
    }
    if (this.walker.goals.filter(({ formula }) => formula === goal.formula).length > 1)
      this.rejected.set(question, runs.slice(-MOST_RUNS_KEPT));
    const pursued = this.pursuitOf(aim);
    pursued.lead = undefined;
    pursued.restsUntil = this.plannedCount + pursued.rest;
    pursued.rest = Math.min(LONGEST_REST, 2 * pursued.rest);
  }
}

export async function hunt(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  const [subject, questions, { seed = 0, method }] = [
    inquiry.subject as ModelSubject,
    assignment.questions(),
    inquiry.options,
  ];
  requireWhole("seed", seed, 0);
  const suites = inquiry.suitesFor(questions);
  // Walks meet local states in another order than a search does, which would make its keys wider.
  const compiled = method === "walk" ? subject : await subject.compile(suites);
  const hunted = new Hunt(inquiry, assignment, questions, suites, compiled);
  try {
    await hunted.run();
  } finally {
    await hunted.helpers?.close();
    if (!inquiry.finalGraph) inquiry.warnings.set("walks", [...compiled.warnings, ...compiled.model.warnings()]);

    inquiry.notes.set(
      "walks",
      `${plural(hunted.walks, "walk")} took ${formatCount(hunted.steps)} steps, with the seed ${seed}`,
    );
  }
}
