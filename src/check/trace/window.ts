// Paths for `=c` and `[a,b]`: the sweep is run again with its layers recorded, and then walked from the last to the first.

import { commonDivisor, quotient } from "../../base/integers.js";
import type { Work } from "../../base/work.js";
import type { Bits, EdgeIndex, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Allow } from "../../graph/search.js";
import type { Window } from "../bind/normal-form.js";
import { arraysOf } from "../passes/job.js";
import { sweep, sweepRange, timeUnit } from "../passes/sweep.js";
import { type SweepSets, sweepInputs, sweepSetsOf } from "../passes/sweep-sets.js";
import type { UntilOperands } from "../plan/planner.js";
import type { Session } from "../run/session.js";
import { History } from "./history.js";
import type { Ending, Path } from "./path.js";
import { stayForEver } from "./stay.js";

/** How many more rounds of a cycle keep the state in the layers, with at least `floor` time remaining. */
function roundsToSkip(history: History, state: StateIndex, remaining: number, floor: number, length: number): number {
  const most = quotient(remaining - floor, length);
  const candidates = Array.from({ length: Math.min(most, 64) }, (_, less) => most - less);
  const repeat = history.repeatAround(remaining);
  if (repeat) {
    // A whole number of periods is sure to do.
    const stride = repeat.period / commonDivisor(length, repeat.period);
    candidates.push(quotient(quotient(remaining - repeat.from, length), stride) * stride);
  }
  for (let part = most; part > 1; part = Math.floor(part / 2)) candidates.push(part);
  return Math.max(0, ...candidates.filter((rounds) => has(history.at(remaining - rounds * length).states, state)));
}

/** Walks to a base state, and returns the `through` set that then applies; nothing if the time ran out first. */
function* walk(
  path: Path,
  history: History,
  sets: SweepSets<Bits>,
  unit: number,
  last: number,
  lastOpen: number,
): Work<Bits | undefined> {
  const { finder, graph } = path;
  const { min } = graph.parts.edges;
  const visited = new Map<StateIndex, { position: number; remaining: number }>();
  for (let remaining = last; remaining >= 0; ) {
    const isOpen = remaining <= lastOpen;
    const { through, base } = isOpen ? sets.open : sets.early;
    const { state } = path.last;
    const earlier = visited.get(state);
    if (earlier && earlier.remaining <= lastOpen === isOpen) {
      const length = earlier.remaining - remaining;
      const rounds = roundsToSkip(history, state, remaining, isOpen ? 0 : lastOpen + 1, length);
      path.repeat(earlier.position, rounds);
      remaining -= rounds * length;
      if (rounds > 0) visited.clear();
    }
    visited.set(state, { position: path.position, remaining });
    const layer = history.at(remaining).states;
    const arrival = (edge: EdgeIndex, to: StateIndex): number | undefined =>
      history.latestWith(to, remaining - graph.maxDuration(edge) / unit, remaining - (min[edge] / unit || 1));
    const supports: Allow = (_, edge, to) => arrival(edge, to) !== undefined;
    const staysInLayer: Allow = (_, edge, to) => min[edge] === 0 && has(layer, to);
    path.follow(
      yield* finder.shortest(state, staysInLayer, (at) => has(base, at) || finder.firstStep(at, supports) >= 0),
    );
    if (has(base, path.last.state)) return through;
    const slot = finder.firstStep(path.last.state, supports);
    const next = arrival(finder.successors.edges[slot], finder.successors.targets[slot]) as number;
    path.take(slot, (remaining - next) * unit);
    remaining = next;
    yield;
  }
  return undefined;
}

/** A witness of an `E` until, or a counterexample to an `A` until. */
export function followSweep(session: Session, path: Path, operands: UntilOperands, { from, to }: Window): Work<Ending> {
  const { planner, evaluator } = session;
  const { workspace } = evaluator;
  const inputs = sweepInputs(planner.sweepSets(operands));
  return evaluator.using([...inputs, operands.hold], function* (): Work<Ending> {
    const job = workspace.prepare(
      "window",
      inputs.map((step) => evaluator.set(step)),
      [from, to],
    );
    const sets = sweepSetsOf(job.inputs);
    const history = new History(sets.overdue);
    yield* sweep(workspace.kernelsFor(arraysOf(job)), job, history);
    workspace.release(job.output, ...job.scratch);
    const unit = timeUnit(job.edges);
    const { last, lastOpen } = sweepRange(job, unit);
    const through = yield* walk(path, history, sets, unit, last, lastOpen);
    if (!through) return "late";
    if (operands.quantifier === "E") return "whole";
    if (!has(evaluator.set(operands.hold), path.last.state)) return "broken";
    return yield* stayForEver(session, path, through, "instant");
  });
}
