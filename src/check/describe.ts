// The facts of `dtg info`, among them Zeno behaviour and timelocks.

import { type Warned, warned } from "../base/diagnostic.js";
import { runNow, type Work } from "../base/work.js";
import type { Bits } from "../graph/arrays.js";
import { countMembers, emptyBits, has, subtract } from "../graph/bits.js";
import { conventionsOf } from "../graph/conventions.js";
import type { Dtg } from "../graph/dtg.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { initialStatesOf } from "../graph/initial-states.js";
import { type Allow, PathFinder } from "../graph/search.js";
import { reachableStates } from "./reachable.js";
import { type GraphSize, sizeOf } from "./results.js";
import { type Session, withSessions } from "./run/session.js";

export interface GraphInfo extends GraphSize, Warned {
  /** With several named runs, the start of the first. */
  readonly initial: string;
  readonly reachable: number;
  /** Whether a cycle that can take no time is reachable. */
  readonly zeno: boolean;
  /** The states of one such cycle; of a very long one, the first thousand. */
  readonly zenoCycle?: readonly string[];
  /** Reachable states from which time cannot grow without limit. Deadlocks are among them, and no state that leads to the frontier. */
  readonly timelocks: number;
  readonly propositions: readonly string[];
  readonly variables: readonly string[];
}

function* nearestInstantCycle(graph: Graph, onCycles: Bits): Work<string[] | undefined> {
  if (countMembers(onCycles, graph.stateCount) === 0) return undefined;
  const finder = new PathFinder(graph);
  const approach = yield* finder.shortest(
    graph.initial,
    () => true,
    (state) => has(onCycles, state),
  );
  if (!approach) return undefined;
  const start = finder.end(graph.initial, approach);
  const isInstant: Allow = (_, edge) => graph.parts.edges.min[edge] === 0;
  const cycle = (yield* finder.cycle(start, isInstant)) ?? [];
  return [
    start,
    ...cycle
      .slice(0, -1)
      .slice(0, 999)
      .map((slot) => finder.successors.targets[slot]),
  ].map((state) => graph.stateName(state));
}

function* describing(session: Session): Work<GraphInfo> {
  const { graph, planner, evaluator } = session;
  const { plan } = planner;
  const reachable = yield* reachableStates(graph);
  const divergent = plan.pass("existsUntil", [
    plan.all,
    plan.or(plan.pass("timedCycles", [plan.all]), planner.frontier),
  ]);
  const onCycles = plan.pass("instantCycles", [plan.all]);
  return yield* evaluator.using([divergent, onCycles], function* () {
    const timelocks = emptyBits(graph.stateCount);
    subtract(timelocks, reachable, evaluator.set(divergent), graph.stateCount);
    const zenoCycle = yield* nearestInstantCycle(graph, evaluator.set(onCycles));
    const startsInEntry = conventionsOf(graph).entry === graph.initial;
    const countOf = (states: Bits): number =>
      countMembers(states, graph.stateCount) - Number(startsInEntry && has(states, graph.initial));
    return {
      ...sizeOf(graph),
      initial: graph.stateName(startsInEntry ? initialStatesOf(graph)[0] : graph.initial),
      reachable: countOf(reachable),
      zeno: zenoCycle !== undefined,
      ...(zenoCycle && { zenoCycle }),
      timelocks: countOf(timelocks),
      propositions: graph.propositions,
      variables: [...graph.parts.variables.columns].map(
        ([name, { shape }]) => name + shape.map((length) => `[${length}]`).join(""),
      ),
      ...warned(graph.diagnostics),
    };
  });
}

export function describe(graph: Dtg): GraphInfo {
  return withSessions((sessions) => runNow(describing(sessions.open(graphOf(graph), {}))));
}
