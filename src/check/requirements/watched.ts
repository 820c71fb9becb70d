// A model together with a requirement's observer, as a graph that is checked like any other.
import type { Work } from "../../base/work.js";
import { decorate } from "../../evidence/decorate.js";
import type { Trace } from "../../evidence/trace.js";
import { has } from "../../graph/bits.js";
import { productOrigin } from "../../graph/derive.js";
import { Graph } from "../../graph/graph.js";
import { entryOf } from "../../graph/initial-states.js";
import { numberedNames } from "../../graph/names.js";
import type { Slot } from "../../graph/search.js";
import type { Requirement } from "../../logic/sentences/requirement.js";
import { type Signals, signalNames } from "../../logic/sentences/translate.js";
import type { TraceStep } from "../../model/trace-step.js";
import { type Product, productOf, STAY } from "../ltl/product.js";
import type { CheckOptions } from "../options.js";
import { Path } from "../trace/path.js";
import { type Inputs, isUnstarted, observerOf, SIGNALS } from "./observer.js";

/** The proposition of the states in which the observer has read nothing. No signal's name is one word. */
export const UNSTARTED = "unstarted";

interface Watched {
  /** Its states are named by their numbers. */
  readonly graph: Graph;
  readonly product: Product;
  readonly model: Graph;
}

/** With `count` or `sat`, its state `i` is the model's state `i` with the observer unstarted. */
export function* watch(requirement: Requirement, inputs: Inputs, options: CheckOptions): Work<Watched> {
  const model = inputs.graph;
  const root = options.count || options.sat ? undefined : model.initial;
  const product = yield* productOf(model, observerOf(requirement, inputs), root, options.engine);
  const labels = new Map([[UNSTARTED, product.select((_, observed) => isUnstarted(observed))]]);
  const names = signalNames(requirement);
  for (const signal of Object.keys(SIGNALS) as (keyof Signals<number>)[]) {
    const states = product.select((_, observed) => (observed & SIGNALS[signal]) !== 0);
    labels.set(names[signal].normalize(), states);
  }
  const { frontier } = model;
  const graph = new Graph({
    ...product.graph.parts,
    initial: root === undefined ? model.initial : 0,
    labels,
    names: () => numberedNames(product.states.length),
    actions: actionsIn(product, model),
    origin: productOrigin(model),
    frontier:
      frontier &&
      product.select((state, observed) => has(frontier, state) && (!isUnstarted(observed) || state === entryOf(model))),
  });
  return { graph, product, model };
}

/** The model's own actions, which fairness reads. */
function actionsIn(product: Product, model: Graph): Graph["parts"]["actions"] {
  const actions = model.parts.actions?.();
  if (!actions) return undefined;
  const { edges } = model.successors();
  const ids = new Int32Array(product.graph.transitionCount).map((_, edge) =>
    product.slotOf(edge) === STAY ? -1 : actions.ids[edges[product.slotOf(edge)]],
  );
  return () => ({ names: actions.names, ids });
}

function slotOf({ graph, product }: Watched, from: TraceStep, { state, action, duration = 0 }: TraceStep): Slot {
  const { starts, targets, edges } = graph.successors();
  for (let slot = starts[Number(from.state)]; slot < starts[Number(from.state) + 1]; slot++) {
    const edge = edges[slot];
    const fits = graph.parts.edges.min[edge] <= duration && duration <= graph.maxDuration(edge);
    if (fits && targets[slot] === Number(state) && graph.actionName(edge) === action) return product.slotOf(edge);
  }
  throw new Error("a trace of the product is not a path of it");
}

/** The model's half of a trace. The step in the initial state is the observer's alone, so the later ones move up by one. */
export function inModel(watched: Watched, { steps, repeats = [], loop, deadlock, kind, bound }: Trace): Trace {
  const path = new Path(watched.model);
  const observersStep = watched.model.parts.origin.severalInitial ? 2 : 1;
  for (const [at, step] of steps.entries()) {
    if (at > 0 && at !== observersStep) path.take(slotOf(watched, steps[at - 1], step), step.duration);
    path.last.time = step.time;
    if (step.deadline !== undefined) path.last.deadline = step.deadline;
    // The last mark of a loop names a step by its number.
    const marks = loop !== undefined && at === steps.length - 1 ? step.marks?.slice(0, -1) : step.marks;
    for (const mark of marks ?? []) path.mark(mark);
  }
  for (const { from, to, count } of repeats) path.repeats.push({ from: from - 1, to: to - 1, count });
  if (loop !== undefined) path.endInLoop(loop - 1);
  path.isDeadlocked = deadlock === true;
  return { ...(bound !== undefined && { bound }), ...decorate(path, kind) };
}
