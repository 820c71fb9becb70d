// The four timed operators on one thread, beside C++.
import type { Graph } from "../../src/graph/graph.js";
import { runBoost, runBuckets } from "../baselines/native.js";
import { SUBJECTS, type Subject } from "../graphs.js";
import { type Bench, type Row, verifiedRace } from "../harness.js";
import { TimedUntil } from "../passes.js";
import { verifyDistances } from "../verify.js";

const TRIES = 5;
/** Against Boost, whose tries take seconds. */
const FEW_TRIES = 2;

/** How many times as fast as the buckets, and as Boost's components. */
const TARGETS: Record<string, readonly [earliest: number, latest?: number]> = {
  "yarn-4": [2, 2],
  "ticket-8": [2],
  random: [2, 2],
  grid: [1],
  sccs: [1],
  chain: [1],
};

function asFast(timesAsFast: number | undefined): Row["target"] {
  return timesAsFast === undefined ? undefined : { timesAsFast };
}

async function existential({ add }: Bench, { name, goal, isModel }: Subject, graph: Graph): Promise<number> {
  const earliest = new TimedUntil(graph, { operator: "E<=", hold: "true", goal });
  const latest = new TimedUntil(graph, { operator: "E>=", hold: `!${goal}`, goal });
  const [ours, withTimes, inJavaScript] = await verifiedRace(
    TRIES,
    earliest.checked(),
    earliest.checked({}, `EF<=0 ${goal}`),
    earliest.checked({ engine: "js" }),
  );
  const ring = runBuckets(graph, goal, TRIES, earliest.bound);
  if (ring) verifyDistances(ring.distances, earliest.bounds, earliest.bound);
  const [soonest, longest] = await verifiedRace(FEW_TRIES, earliest.checked(), latest.checked());
  const boost = runBoost(graph, goal, FEW_TRIES);
  if (boost) verifyDistances(boost.distances, earliest.bounds, Infinity);

  const buckets = { against: "C++ buckets", theirs: ring?.buckets };
  const graphs = isModel ? "graphs of real models" : "generated graphs";
  const headline = ring && `\`E U<=c\` on ${graphs}, against a bucket queue in C++`;
  add({ what: `\`E U<=c\`, ${name}`, ours, ...buckets, target: asFast(TARGETS[name]?.[0]), headline });
  add({ what: "the same, keeping every state's time", ours: withTimes, ...buckets, isDetail: true });
  add({
    what: "the same on the JavaScript engine",
    ours: inJavaScript,
    against: "WebAssembly",
    theirs: ours,
    isDetail: true,
  });
  if (boost)
    add({
      what: "the same beside Boost",
      ours: soonest,
      against: "Boost's Dijkstra",
      theirs: boost.dijkstra,
      isDetail: true,
    });
  add({
    what: `\`E U>=c\`, ${name}`,
    ours: longest,
    against: "Boost's `strong_components`",
    theirs: boost?.components,
    target: asFast(TARGETS[name]?.[1]),
  });
  return ours;
}

export async function kernels(bench: Bench): Promise<void> {
  for (const subject of SUBJECTS) {
    const graph = await subject.load(bench);
    if (!graph) continue;
    const theirs = await existential(bench, subject, graph);
    if (!subject.inevitable) continue;
    for (const operator of ["A<=", "A>="] as const) {
      const until = new TimedUntil(graph, { operator, hold: subject.safe, goal: subject.inevitable });
      const [ours] = await verifiedRace(TRIES, until.checked());
      bench.add({
        what: `\`A U${operator.slice(1)}c\`, ${subject.name}`,
        ours,
        against: "`E U<=c`",
        theirs,
        isDetail: true,
      });
    }
  }
}
