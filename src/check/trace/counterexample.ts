// Paths on which `hold U goal` fails, for an `A` until that is false.
import { SLICE, type Work } from "../../base/work.js";
import type { StateIndex } from "../../graph/arrays.js";
import { add, emptyBits, has, nextMember } from "../../graph/bits.js";
import type { Allow } from "../../graph/search.js";
import type { Window } from "../bind/normal-form.js";
import type { UntilOperands } from "../plan/planner.js";
import type { Session } from "../run/session.js";
import type { Ending, Path } from "./path.js";
import { stayForEver } from "./stay.js";
import { followSweep } from "./window.js";
import { arriveLate } from "./witness.js";

/** Ends the path in a loop. Every state that `allow` leads to must have an allowed transition. */
function* lasso(path: Path, allow: Allow): Work<Ending> {
  const { finder } = path;
  const seen = emptyBits(path.graph.stateCount);
  let anchor = path.last.state;
  for (let steps = 1; !has(seen, anchor); steps++) {
    add(seen, anchor);
    anchor = finder.successors.targets[finder.firstStep(anchor, allow)];
    if (steps % SLICE === 0) yield;
  }
  path.follow(yield* finder.shortest(path.last.state, allow, (state) => state === anchor));
  return yield* path.loopWithin(allow);
}

function* neverArrive(session: Session, path: Path, operands: UntilOperands): Work<Ending> {
  const { planner, evaluator } = session;
  const { plan, isDivergent, isRestricted } = planner;
  const waitingStep = plan.not(operands.goal);
  const stalls = isRestricted ? planner.endless(waitingStep) : planner.deadlocks;
  const brokenStep = planner.broken(plan.or(operands.hold, operands.goal), operands.divergent);
  const steps = [planner.untimed(operands), waitingStep, brokenStep, stalls];
  return yield* evaluator.using(steps, function* () {
    const [until, waiting, broken, stalled] = steps.map((step) => evaluator.set(step));
    const keepsFailing: Allow = (_from, _edge, to) => !has(until, to);
    const canEnd = nextMember(broken, 0) >= 0 || nextMember(stalled, 0) >= 0;
    const slots =
      canEnd &&
      (yield* path.finder.shortest(
        path.last.state,
        keepsFailing,
        (state) => has(broken, state) || has(stalled, state),
      ));
    if (!slots) return yield* lasso(path, keepsFailing);
    path.follow(slots);
    if (has(broken, path.last.state)) return "broken";
    return yield* stayForEver(session, path, waiting, isDivergent ? "timed" : "any");
  });
}

/** Always takes the slowest way on, so the trace shows the worst case and not merely a bad one. */
function* takeSlowestPath(
  path: Path,
  holds: (state: StateIndex) => boolean,
  worst: Float64Array,
  most: number,
): Work<Ending> {
  const { graph } = path;
  const { starts, targets, edges } = path.finder.successors;
  const start = path.last.time;
  const visited = new Map<StateIndex, number>();
  while (path.last.time - start <= most) {
    const { state } = path.last;
    const earlier = visited.get(state);
    if (!holds(state)) return "broken";
    if (starts[state] === starts[state + 1]) return path.endInDeadlock();
    if (earlier !== undefined) return path.endInLoop(earlier);
    visited.set(state, path.position);
    let slot = starts[state];
    while (graph.maxDuration(edges[slot]) + worst[targets[slot]] < worst[state]) slot++;
    path.takeSlowly(slot, most - (path.last.time - start) + 1);
    if (path.position % SLICE === 0) yield;
  }
  return "late";
}

function* arriveTooLate(session: Session, path: Path, operands: UntilOperands, most: number): Work<Ending> {
  const { planner, evaluator } = session;
  const steps = [
    planner.times(operands, true, { time: most }),
    operands.hold,
    planner.plan.not(operands.goal),
    operands.divergent,
  ];
  return yield* evaluator.using(steps, function* () {
    const [, hold, waiting, divergent] = steps.map((step) => evaluator.set(step));
    const worst = evaluator.times(steps[0]);
    if (!planner.isRestricted) return yield* takeSlowestPath(path, (state) => has(hold, state), worst, most);
    const until = planner.untimed(operands);
    if (!(yield* evaluator.reading([until], () => has(evaluator.set(until), path.last.state))))
      return yield* neverArrive(session, path, operands);
    yield* arriveLate(path, waiting, divergent, worst, most + 1);
    return "late";
  });
}

/** For `U>=least`: before that time, the path commits to never seeing `goal` again, or to never letting time pass. */
function* giveUpEarly(session: Session, path: Path, operands: UntilOperands, least: number): Work<Ending> {
  const { planner, evaluator, graph } = session;
  const steps = [
    planner.times(operands, false, { time: least - 1 }),
    planner.broken(operands.hold, operands.divergent),
    planner.isRestricted ? planner.standstills(planner.plan.all) : planner.deadlocks,
    planner.plan.all,
  ];
  const ending = yield* evaluator.using(steps, function* (): Work<Ending | undefined> {
    const { finder } = path;
    const times = evaluator.times(steps[0]);
    const [, broken, stalled, all] = steps.map((step) => evaluator.set(step));
    const isTight: Allow = (from, edge, to) =>
      Math.max(0, times[from]) === Math.max(0, times[to]) + graph.parts.edges.min[edge];
    const leavesInTime: Allow = (_, edge, to) => times[to] < 0 && graph.maxDuration(edge) > 0;
    const isEnd = (state: StateIndex): boolean => times[state] < 0 || has(broken, state) || has(stalled, state);
    const slots = yield* finder.shortest(
      path.last.state,
      isTight,
      (state) => isEnd(state) || finder.firstStep(state, leavesInTime) >= 0,
    );
    if (!slots) return yield* lasso(path, isTight);
    path.follow(slots);
    const { state } = path.last;
    if (has(broken, state)) return "broken";
    if (has(stalled, state)) return yield* stayForEver(session, path, all, "instant");
    if (!isEnd(state)) path.takeSlowly(finder.firstStep(state, leavesInTime), 1);
    return undefined;
  });
  return ending ?? (yield* neverArrive(session, path, operands));
}

export function counterexample(
  session: Session,
  path: Path,
  operands: UntilOperands,
  { from, to }: Window,
): Work<Ending> {
  if (to === Infinity)
    return from === 0 ? neverArrive(session, path, operands) : giveUpEarly(session, path, operands, from);
  return from === 0 ? arriveTooLate(session, path, operands, to) : followSweep(session, path, operands, { from, to });
}
