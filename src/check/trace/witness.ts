// Paths for `E(hold U goal)`. They are found forwards, guided by the sets and times that gave the verdict.

import { quotientUp } from "../../base/integers.js";
import type { Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Allow } from "../../graph/search.js";
import type { Window } from "../bind/normal-form.js";
import type { UntilOperands } from "../plan/planner.js";
import type { Session } from "../run/session.js";
import type { Path } from "./path.js";
import { followSweep } from "./window.js";

/** Extends the path through `hold` to `goal`, taking at least `least` time. `latest` has the latest times to `goal`. */
export function* arriveLate(path: Path, hold: Bits, goal: Bits, latest: Float64Array, least: number): Work<void> {
  const { finder, graph } = path;
  const start = path.last;
  const stillNeeded = (): number => least - (path.last.time - start.time);
  const most = latest[start.state];
  if (most < Infinity) {
    const isTight: Allow = (from, edge, to) => has(hold, from) && latest[from] === latest[to] + graph.maxDuration(edge);
    const slots = yield* finder.shortest(
      start.state,
      isTight,
      (state) => has(goal, state) && most - latest[state] >= least,
    );
    for (const slot of slots ?? []) path.takeSlowly(slot, 0);
    return;
  }
  const staysEndless: Allow = (from, _, to) => has(hold, from) && latest[to] === Infinity;
  const gainsTime: Allow = (from, edge, to) =>
    has(hold, from) && graph.maxDuration(edge) > 0 && latest[to] + graph.maxDuration(edge) === Infinity;
  const visited = new Map<StateIndex, number>();
  while (stillNeeded() > 0) {
    const earlier = visited.get(path.last.state);
    if (earlier !== undefined) {
      path.repeat(earlier, quotientUp(stillNeeded(), path.last.time - path.steps[earlier].time));
      break;
    }
    visited.set(path.last.state, path.position);
    path.follow(
      yield* finder.shortest(path.last.state, staysEndless, (state) => finder.firstStep(state, gainsTime) >= 0),
    );
    path.takeSlowly(finder.firstStep(path.last.state, gainsTime), stillNeeded());
  }
  const staysPossible: Allow = (from, _, to) => has(hold, from) && latest[to] >= 0;
  path.follow(yield* finder.shortest(path.last.state, staysPossible, (state) => has(goal, state)));
}

export function* witness(session: Session, path: Path, operands: UntilOperands, { from, to }: Window): Work<void> {
  const { planner, evaluator, graph } = session;
  if (from > 0 && to < Infinity) return void (yield* followSweep(session, path, operands, { from, to }));
  const goalStep = planner.plan.and(operands.goal, operands.divergent);
  const isUntimed = from === 0 && to === Infinity;
  const guide = isUntimed ? planner.untimed(operands) : planner.times(operands, from === 0, { time: to });
  yield* evaluator.using([operands.hold, goalStep, guide], function* () {
    const [hold, goal, until] = [operands.hold, goalStep, guide].map((step) => evaluator.set(step));
    const times = evaluator.times(guide);
    if (from > 0) return yield* arriveLate(path, hold, goal, times, from);
    const { min } = graph.parts.edges;
    const allow: Allow = isUntimed
      ? (_source, _edge, target) => has(until, target)
      : (source, edge, target) => times[source] === times[target] + min[edge];
    path.follow(yield* path.finder.shortest(path.last.state, allow, (state) => has(goal, state)));
  });
}
