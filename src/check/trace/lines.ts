// Where in a recorded run a formula fails. This walks along the one path and, unlike a trace, keeps nothing for a row.
import { SLICE, type Work } from "../../base/work.js";
import { IntList, type StateIndex } from "../../graph/arrays.js";
import { add, emptyBits, has } from "../../graph/bits.js";
import { conventionsOf } from "../../graph/conventions.js";
import type { Graph } from "../../graph/graph.js";
import { Approximator } from "../bind/approximate.js";
import { type FormOf, isTemporal, type NormalForm, operandsOf, type Until } from "../bind/normal-form.js";
import { requireChains } from "../chain/chains.js";
import { followAccepted } from "../ltl/search.js";
import { Point } from "../run/point.js";
import type { Session } from "../run/session.js";
import { Path, Unwritable } from "./path.js";
import { hasChainOperator, reasonFor } from "./reasons.js";

/** The rows that give a formula its value: from the one that an `AG` is about, to the one that settles it. */
interface Stretch {
  readonly first?: StateIndex;
  readonly last: StateIndex;
}

class Locator {
  constructor(private readonly session: Session) {}

  *stretchOf(form: NormalForm, value: boolean, state: StateIndex): Work<Stretch> {
    if (!isTemporal(form)) return { last: state };
    if (form.kind === "not") return yield* this.stretchOf(form.operand, !value, state);
    if (form.kind === "quantified") return yield* this.stretchOf(form.operand, value, state);
    if (form.kind === "until") return yield* this.until(form, value, state);
    if (form.kind === "existsPath") return { last: value ? yield* this.acceptance(form, state) : this.end(state) };
    if (form.kind !== "existsNext") return yield* this.connective(form, value, state);
    const next = this.next(state);
    return next < 0 ? { last: state } : yield* this.stretchOf(form.operand, value, next);
  }

  /** Where one operand is enough, the one that is settled first; otherwise the last. */
  private *connective(form: NormalForm, value: boolean, state: StateIndex): Work<Stretch> {
    const { planner, evaluator } = this.session;
    const oneIsEnough = form.kind === (value ? "or" : "and");
    const point = new Point(planner.plan, evaluator, state);
    let best: Stretch | undefined;
    for (const operand of operandsOf(form)) {
      const isKnown = !oneIsEnough && form.kind !== "iff";
      const own = isKnown ? value : (yield* point.compute(planner.states(operand, 0))) === 1;
      if (oneIsEnough && own !== value) continue;
      const stretch = yield* this.stretchOf(operand, own, state);
      if (!best || (oneIsEnough ? stretch.last < best.last : stretch.last > best.last)) best = stretch;
    }
    return best ?? { last: state };
  }

  private *until(form: Until, value: boolean, start: StateIndex): Work<Stretch> {
    const { planner, evaluator, graph } = this.session;
    const { from, to } = planner.window(form, 0);
    const { starts, targets, edges } = graph.successors();
    const { hold, goal } = planner.operands(form, 0);
    const step = value ? goal : hold;
    let [state, isFound] = [start, false];
    yield* evaluator.using([step], function* () {
      const set = evaluator.set(step);
      const isWanted = (at: StateIndex, time: number): boolean =>
        value ? time >= from && has(set, at) : !has(set, at);
      const seen = emptyBits(graph.stateCount);
      // The states of one row, of which a run has one, and its product with an observer several.
      let [layer, following] = [new IntList(), new IntList()];
      layer.push(start);
      for (let time = 0, rows = 1; time <= to; rows++) {
        let duration = 0;
        following.length = 0;
        for (let at = 0; at < layer.length; at++) {
          state = layer.items[at];
          isFound = isWanted(state, time);
          if (isFound) return;
          for (let slot = starts[state]; slot < starts[state + 1]; slot++) {
            const target = targets[slot];
            if (has(seen, target) || target === state) continue;
            add(seen, target);
            following.push(target);
            duration = graph.parts.edges.min[edges[slot]];
          }
        }
        if (following.length === 0) return;
        const done = layer;
        layer = following;
        following = done;
        state = layer.items[0];
        time += duration;
        if (rows % SLICE === 0) yield;
      }
    });
    if (!isFound) return { last: state };
    const { last } = yield* this.stretchOf(value ? form.goal : form.hold, value, state);
    return value && form.hold.kind === "constant" ? { first: state, last } : { last };
  }

  private *acceptance(form: FormOf<"existsPath">, state: StateIndex): Work<StateIndex> {
    const { planner, evaluator, graph } = this.session;
    const steps = planner.searchSets(form, 0);
    const path = new Path(graph, state);
    const sets = (): Int32Array[] => steps.map((step) => evaluator.set(step));
    try {
      yield* evaluator.using(steps, () => followAccepted(path, planner.rules, form.automaton, sets()));
      return path.last.state;
    } catch (error) {
      if (error instanceof Unwritable) return this.end(state);
      throw error;
    }
  }

  /** -1 for the last row. */
  private next(state: StateIndex): StateIndex {
    const { starts, targets } = this.session.graph.successors();
    const slot = starts[state];
    return slot < starts[state + 1] && targets[slot] > state ? targets[slot] : -1;
  }

  private end(start: StateIndex): StateIndex {
    let state = start;
    while (this.next(state) >= 0) state = this.next(state);
    return state;
  }
}

function* stretchByReasons(session: Session, form: NormalForm): Work<Stretch> {
  const { states } = requireChains(session.planner.rules.graph);
  const { first, last } = yield* reasonFor(session, form, session.graph.initial, 0);
  return { first: first === undefined ? undefined : states[first], last: states[last] };
}

/** For a graph whose states come from lines. */
export function lineOf(graph: Graph, state: StateIndex): number {
  return conventionsOf(graph).lineOf?.(graph.stateName(state)) ?? Number.NaN;
}

/** The first and the last line of the earliest violation of a formula that fails, and has no `?`. */
export function* failingLines(session: Session, form: NormalForm): Work<[first: number, last: number]> {
  const { graph, evaluator } = session;
  yield* evaluator.indexSuccessors();
  const possible = graph.frontier ? new Approximator(graph.frontier).read(form, "possible") : form;
  const { first = graph.initial, last } = yield* hasChainOperator(possible)
    ? stretchByReasons(session, possible)
    : new Locator(session).stretchOf(possible, false, graph.initial);
  return [lineOf(graph, first), lineOf(graph, last)];
}
