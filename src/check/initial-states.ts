// Formulas on a graph with several initial states: each is asked one step after the graph's entry.
import type { Work } from "../base/work.js";
import type { Bits, StateIndex } from "../graph/arrays.js";
import { has } from "../graph/bits.js";
import { conventionsOf } from "../graph/conventions.js";
import type { Graph } from "../graph/graph.js";
import { entrySetOf, initialStatesOf } from "../graph/initial-states.js";
import { Approximator } from "./bind/approximate.js";
import { storedAtom } from "./bind/atoms.js";
import { type NormalForm, negate } from "./bind/normal-form.js";
import type { StepId } from "./plan/plan.js";
import type { Session } from "./run/session.js";

/** The form that is true in the graph's `initial` if this one holds in the initial states. */
export function inInitialStates({ parts }: Graph, form: NormalForm): NormalForm {
  const { severalInitial } = parts.origin;
  if (!severalInitial) return form;
  const { source } = form;
  const inSome = (operand: NormalForm): NormalForm => ({ kind: "existsNext", operand, leavesEntry: true, source });
  const isExistential = "quantifier" in source && source.quantifier === "E";
  return isExistential && severalInitial === "some for E" ? inSome(form) : negate(inSome(negate(form)), source);
}

/** Undoes `inInitialStates`. */
export function asWritten(form: NormalForm): NormalForm {
  const step = form.kind === "not" ? form.operand : form;
  if (step.kind !== "existsNext" || !step.leavesEntry) return form;
  return step !== form && step.operand.kind === "not" ? step.operand.operand : step.operand;
}

/** Takes the entry out of a set of states, if the graph has one. */
export function withoutEntry(graph: Graph, states: Bits): Bits {
  const entry = graph.parts.origin.severalInitial ? graph.initial : conventionsOf(graph).entry;
  if (entry !== undefined) states[entry >> 5] &= ~(1 << entry);
  return states;
}

/** The same for a step of a plan. */
export function stepWithoutEntry({ graph, planner: { plan } }: Session, step: StepId): StepId {
  if (!graph.parts.origin.severalInitial) return step;
  return plan.and(step, plan.not(plan.atom(storedAtom("the entry", entrySetOf(graph)))));
}

/** The step that is true in the graph's `initial` if this one is in some initial state. */
export function inSomeInitialState({ graph, planner }: Session, step: StepId): StepId {
  return graph.parts.origin.severalInitial ? planner.plan.pass("existsNext", [step]) : step;
}

/** The initial states in which a formula surely fails, in the order of the entry's transitions. */
export function* failingInitialStates(session: Session, form: NormalForm, parameter: number): Work<StateIndex[]> {
  const { graph, planner, evaluator } = session;
  const written = asWritten(form);
  const step = planner.states(
    graph.frontier ? new Approximator(graph.frontier).read(written, "possible") : written,
    parameter,
  );
  yield* evaluator.indexSuccessors();
  return yield* evaluator.reading([step], () => {
    const holding = evaluator.set(step);
    return [...initialStatesOf(graph)].filter((state) => !has(holding, state));
  });
}
