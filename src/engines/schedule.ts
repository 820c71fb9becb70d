// Runs engines side by side, one at a time. Nothing short of trying tells whether a graph will fit or a walk will find
// anything, so they take turns, and none starts again. The time that led to an answer is not held against an engine.
import { limitWarning } from "../base/diagnostic.js";
import { asDtgError, type DtgError } from "../base/errors.js";
import type { Assignment, Engine } from "./engine.js";
import type { Inquiry, Question } from "./inquiry.js";
import type { VerifyResult } from "./report.js";

/** Of the whole graph's turn. A model that takes less is never shown to another engine. */
const TURN_MS = 400;

/** The findings have no `Question`. */
type Topic = Question | undefined;

/** An engine, and its run if it has one. */
class Contender {
  /** Its time so far, divided by its share. */
  account: number;
  readonly passed = new Map<Topic, string>();
  private running: { readonly ended: Promise<void>; readonly controller: AbortController } | undefined;
  private resume: (() => void) | undefined;
  private handBack: (() => void) | undefined;
  private turnStart: number | undefined;

  constructor(
    readonly engine: Engine,
    private readonly inquiry: Inquiry,
    private readonly signal: AbortSignal,
  ) {
    this.account = engine.share < 1 ? 1 : 0;
  }

  accepts(topic: Topic): boolean {
    return !this.passed.has(topic) && this.engine.declines(this.inquiry, topic) === undefined;
  }

  topics(): Topic[] {
    const { inquiry } = this;
    if (inquiry.finding) return [];
    const open = inquiry.questions.filter((question) => !inquiry.isSettled(question));
    return [...open, ...(inquiry.seeksFindings() ? [undefined] : [])].filter((topic) => this.accepts(topic));
  }

  async takeTurn(): Promise<void> {
    const { progress } = this.inquiry;
    const paused = new Promise<void>((resolve) => {
      this.handBack = resolve;
    });
    this.turnStart = this.running && performance.now();
    this.running ??= this.start();
    const { ended } = this.running;
    this.resume?.();
    await Promise.race([paused, ended]);
    const spent = this.turnStart === undefined ? 0 : performance.now() - this.turnStart;
    this.account = this.inquiry.progress > progress ? 0 : this.account + spent / this.engine.share;
  }

  async stop(): Promise<void> {
    const { running } = this;
    running?.controller.abort();
    this.resume?.();
    await running?.ended.catch(() => {});
  }

  private start(): NonNullable<Contender["running"]> {
    const controller = new AbortController();
    const signal = AbortSignal.any([this.signal, controller.signal]);
    const assignment: Assignment = {
      signal,
      onProgress: this.inquiry.options.onProgress,
      turn: () => (signal.aborted ? undefined : this.turn()),
      questions: () => this.topics().filter((topic) => topic !== undefined),
      seeksFindings: () => this.topics().includes(undefined),
      pass: (question, reason) => this.passed.set(question, reason),
    };
    return { controller, ended: this.run(assignment) };
  }

  private async run(assignment: Assignment): Promise<void> {
    const given = this.topics();
    let reason = "no method could settle it";
    try {
      await this.engine.run(this.inquiry, assignment);
    } catch (error) {
      assignment.signal.throwIfAborted();
      reason = this.giveUp(asDtgError(error), error);
    } finally {
      this.running = undefined;
    }
    for (const topic of given) if (!this.passed.has(topic)) this.passed.set(topic, reason);
  }

  /** A limit that has a place is the model's own fault. And where one method was asked for, its limit is the answer. */
  private giveUp({ code, place, reason, remedy }: DtgError, error: unknown): string {
    if (code !== "limit" || place || this.inquiry.options.method === "graph") throw error;
    this.inquiry.warnings.set(`limit of ${this.engine.method}`, [limitWarning({ reason, remedy })]);
    return reason;
  }

  /** The clock starts at the first call, so that an engine is not charged for loading its code and its model. */
  private turn(): Promise<void> | undefined {
    const now = performance.now();
    this.turnStart ??= now;
    if (now - this.turnStart < TURN_MS * this.engine.share) return undefined;
    this.handBack?.();
    return new Promise((resolve) => {
      this.resume = resolve;
    });
  }
}

export class Schedule {
  private readonly contenders: readonly Contender[];

  constructor(
    engines: readonly Engine[],
    private readonly inquiry: Inquiry,
    private readonly signal: AbortSignal,
  ) {
    this.contenders = engines.map((engine) => new Contender(engine, inquiry, signal));
  }

  /** Ends when no engine can take any question that is open. */
  async run(): Promise<void> {
    const { contenders } = this;
    try {
      for (;;) {
        this.signal.throwIfAborted();
        const busy = contenders.filter((contender) => contender.topics().length > 0);
        for (const contender of contenders) if (!busy.includes(contender)) await contender.stop();
        if (busy.length === 0) return;
        await busy.reduce((next, other) => (other.account < next.account ? other : next)).takeTurn();
      }
    } finally {
      for (const contender of contenders) await contender.stop();
    }
  }

  /** The first method that was still at a question, or else gave up on it, or else declined it, and then why. */
  excuseFor(question: Question): Pick<VerifyResult, "method" | "reason"> {
    const { contenders, inquiry } = this;
    const busy = contenders.find((contender) => contender.accepts(question));
    if (busy) return { method: busy.engine.method };
    const { engine, passed } = contenders.find((contender) => contender.passed.has(question)) ?? contenders[0];
    return { method: engine.method, reason: passed.get(question) ?? engine.declines(inquiry, question) };
  }
}
