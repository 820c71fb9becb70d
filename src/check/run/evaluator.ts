import { PriorityQueue } from "@datastructures-js/priority-queue";
import type { Times } from "../../../wasm/platform/javascript.js";
import type { Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Runner, Value, Workspace } from "../passes/workspace.js";
import type { Plan, StepId } from "../plan/plan.js";
import { Dispatcher, type PassStep, type Running } from "./dispatcher.js";
import { type Consumer, type EvaluationTask, tasksFor } from "./tasks.js";
import { timeAt, wideCopy } from "./times.js";

/**
 * Computes the steps of a plan, each once, and frees each value after its last use.
 * Set operations run on this thread. Passes go to the runner, the one that heads the longest chain first, as many at a
 * time as the runner and the memory budget allow.
 */
export class Evaluator {
  private readonly values = new Map<StepId, Value>();
  private readonly widened = new WeakMap<Value, Float64Array>();
  private readonly dispatcher: Dispatcher;

  constructor(
    private readonly plan: Plan,
    readonly workspace: Workspace,
    private readonly runner: Runner,
    budget: number,
  ) {
    this.dispatcher = new Dispatcher(workspace, runner, budget);
  }

  set(step: StepId): Bits {
    return this.values.get(step) as Bits;
  }

  /** Narrow times are widened, which costs a copy. */
  times(step: StepId): Float64Array {
    const value = this.values.get(step) as Value;
    if (!(value instanceof Int16Array)) return value as Float64Array;
    const wide = this.widened.get(value) ?? this.copyOfTimes(step);
    this.widened.set(value, wide);
    return wide;
  }

  copyOfTimes(step: StepId): Float64Array {
    return wideCopy(this.values.get(step) as Times, this.workspace.graph.stateCount);
  }

  /** A time, or 1 or 0 for a set. */
  valueAt(step: StepId, state: StateIndex): number {
    const value = this.values.get(step) as Value;
    return value instanceof Int32Array ? Number(has(value, state)) : timeAt(value, state);
  }

  /** Runs `use` while the values of `steps` exist. A consumer may call this; it then finds its caller's values known. */
  *using<T>(steps: readonly StepId[], use: () => Work<T>): Work<T> {
    let result: T | undefined;
    yield* this.evaluate([
      {
        steps,
        *use() {
          result = yield* use();
        },
      },
    ]);
    return result as T;
  }

  /** Like `using`, for a quick look. */
  *reading<T>(steps: readonly StepId[], read: () => T): Work<T> {
    const results: T[] = [];
    yield* this.evaluate([{ steps, use: () => void results.push(read()) }]);
    return results[0];
  }

  /** Has the runner build the successor lists, which takes as long as a pass. */
  *indexSuccessors(): Work<void> {
    const { graph } = this.workspace;
    if (graph.successorIndex) return;
    const job = this.workspace.prepare("transpose", [], []);
    yield this.runner.run(job, this.workspace);
    const [starts, targets, edges] = job.scratch;
    // Another check may have built them meanwhile.
    if (!graph.successorIndex) this.workspace.disown(starts, targets, edges);
    graph.successorIndex ??= { starts, targets, edges };
  }

  *evaluate(consumers: readonly Consumer[], onPass?: (done: number, total: number) => void): Work<void> {
    this.plan.seal();
    const tasks = tasksFor(this.plan, consumers, (step) => this.values.has(step));
    const ready = new PriorityQueue<EvaluationTask>((left, right) => left.order - right.order);
    const passes = new PriorityQueue<EvaluationTask>(
      (left, right) => right.chainCost - left.chainCost || left.order - right.order,
    );
    const running = new Map<Running, EvaluationTask>();
    const finish = (task: EvaluationTask): void => {
      for (const input of task.inputs) if (--input.usesLeft === 0) this.free(input.subject as StepId);
      for (const dependent of task.dependents) if (--dependent.missingInputs === 0) ready.push(dependent);
    };
    for (const task of tasks) if (task.missingInputs === 0) ready.push(task);
    const total = tasks.filter((task) => this.passOf(task)).length;
    let done = 0;
    // Lining up more passes than can run gives the choice of the longest.
    const lineUp = this.runner.width === 1 ? 1 : 16 * this.runner.width;
    while (ready.size() + passes.size() + running.size > 0) {
      const ended = [...running].find(([entry]) => !entry.ended);
      const linedUp = passes.size() + running.size;
      const next = ready.front();
      if (ended) {
        const [entry, task] = ended;
        running.delete(entry);
        if (!this.collect(entry, task)) {
          passes.push(task);
          continue;
        }
        finish(task);
        onPass?.(++done, total);
      } else if (next && linedUp < lineUp) {
        ready.pop();
        if (this.passOf(next)) {
          passes.push(next);
          continue;
        }
        yield* this.perform(next.subject);
        finish(next);
      } else if (this.canStart(passes.front(), running.size)) {
        const task = passes.pop() as EvaluationTask;
        running.set(this.start(task, linedUp === 1), task);
      } else {
        yield Promise.race([...running.keys()].map((entry) => entry.ended));
      }
      yield;
    }
  }

  private passOf({ subject }: EvaluationTask): PassStep | undefined {
    const step = typeof subject === "number" ? this.plan.steps[subject] : undefined;
    return step?.op === "pass" ? step : undefined;
  }

  private canStart(task: EvaluationTask | null, running: number): boolean {
    const step = task && this.passOf(task);
    return !!step && this.dispatcher.canStart(step, running);
  }

  /** The comparison of Dijkstra's times with their horizon, if nothing else reads them: they need not be kept then. */
  private soleComparison(task: EvaluationTask): StepId | undefined {
    const { pass, settings } = this.passOf(task) as PassStep;
    const [{ subject }, ...others] = task.dependents;
    if (pass !== "earliest" || others.length > 0 || typeof subject !== "number") return undefined;
    const reader = this.plan.steps[subject];
    const [horizon, awaited] = settings;
    return reader.op === "atMost" && reader.bound === horizon && horizon >= 0 && awaited < 0 ? subject : undefined;
  }

  private start(task: EvaluationTask, isAlone: boolean): Running {
    const step = this.passOf(task) as PassStep;
    const inputs = step.inputs.map((input) => this.set(input));
    return this.dispatcher.start(step, inputs, isAlone, this.soleComparison(task) !== undefined);
  }

  /** Says whether the pass gave its value. */
  private collect(running: Running, task: EvaluationTask): boolean {
    const value = this.dispatcher.collect(running);
    if (value) this.values.set(this.soleComparison(task) ?? (task.subject as StepId), value);
    return value !== undefined;
  }

  private free(step: StepId): void {
    const value = this.values.get(step);
    if (value) this.workspace.release(value);
    this.values.delete(step);
  }

  private *perform(subject: StepId | Consumer): Work<void> {
    if (typeof subject !== "number") {
      yield* subject.use() ?? [];
      return;
    }
    if (this.values.has(subject)) return;
    const step = this.plan.steps[subject];
    const states = this.workspace.graph.stateCount;
    const out = this.workspace.takeSet();
    const inputs = step.inputs.map((input) => this.set(input));
    const kernels = this.workspace.kernelsFor([out, ...inputs]);
    if (step.op === "none") out.fill(0);
    if (step.op === "atom") out.set(yield* step.atom.states(inputs));
    if (step.op === "not") kernels.complement(out, inputs[0], states);
    if (step.op === "and") kernels.intersect(out, inputs[0], inputs[1], states);
    if (step.op === "or") kernels.unite(out, inputs[0], inputs[1], states);
    if (step.op === "atMost") kernels.selectAtMost(out, this.values.get(step.inputs[0]) as Times, step.bound, states);
    this.values.set(subject, out);
  }
}
