import type { Work } from "../../base/work.js";
import { PASSES } from "../passes/passes.js";
import type { Plan, StepId } from "../plan/plan.js";

/** Something to do with the values of some steps, which are kept until it is done. */
export interface Consumer {
  readonly steps: readonly StepId[];
  readonly use: () => Work<void> | undefined;
}

/** A step to compute, or a consumer to run. */
export interface EvaluationTask {
  readonly subject: StepId | Consumer;
  readonly inputs: EvaluationTask[];
  readonly dependents: EvaluationTask[];
  /** Depth-first order, in which few values are alive at a time. */
  readonly order: number;
  /** The cost of the longest chain of passes that starts with this task. */
  chainCost: number;
  missingInputs: number;
  usesLeft: number;
}

/** The tasks that serve the consumers, inputs first, leaving out the steps whose values are known. */
export function tasksFor(
  plan: Plan,
  consumers: readonly Consumer[],
  isKnown: (step: StepId) => boolean,
): EvaluationTask[] {
  const tasks: EvaluationTask[] = [];
  const byStep = new Map<StepId, EvaluationTask>();
  const add = (subject: StepId | Consumer, needs: readonly StepId[]): EvaluationTask => {
    const inputs = [...new Set(needs)].flatMap((step) => byStep.get(step) ?? []);
    const task = {
      subject,
      inputs,
      dependents: [],
      order: tasks.length,
      chainCost: 0,
      missingInputs: inputs.length,
      usesLeft: 0,
    };
    for (const input of inputs) input.usesLeft = input.dependents.push(task);
    tasks.push(task);
    return task;
  };
  const isMissing = (step: StepId): boolean => !isKnown(step) && !byStep.has(step);
  for (const consumer of consumers) {
    const stack = consumer.steps.toReversed();
    for (let step = stack.at(-1); step !== undefined; step = stack.at(-1)) {
      const { inputs } = plan.steps[step];
      const missing = isMissing(step) ? inputs.find(isMissing) : undefined;
      if (missing !== undefined) {
        stack.push(missing);
        continue;
      }
      if (isMissing(step)) byStep.set(step, add(step, inputs));
      stack.pop();
    }
    add(consumer, consumer.steps);
  }
  for (const task of tasks.toReversed()) {
    const step = typeof task.subject === "number" ? plan.steps[task.subject] : undefined;
    if (step?.op === "pass") task.chainCost += PASSES[step.pass].cost;
    for (const input of task.inputs) input.chainCost = Math.max(input.chainCost, task.chainCost);
  }
  return tasks;
}
