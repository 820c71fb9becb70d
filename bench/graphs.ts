// The graphs on which the passes are measured: those of two real models first, then the generated families.
import { existsSync, mkdirSync } from "node:fs";
import type { GraphFamily } from "../src/generate/families.js";
import { type Graph, graphOf } from "../src/graph/graph.js";
import { generate, loadGraph } from "../src/index.js";
import { type Bench, caseFile, dtg } from "./harness.js";

/** A bound too large to stop any search early. */
export const FAR = 1e15;

/** Kept from one run to the next, since a model's graph never changes. */
const SNAPSHOTS = "build/graphs";

export interface Subject {
  readonly name: string;
  readonly isModel: boolean;
  /** A proposition that nearly every state can reach. */
  readonly goal: string;
  /** A proposition, or its negation, that most states must reach. */
  readonly inevitable: string | undefined;
  /** What holds on the way there, though not everywhere, so that `A U>=c` has states to search from. */
  readonly safe: string;
  readonly load: (bench: Bench) => Promise<Graph | undefined>;
}

function negation(literal: string): string {
  return literal.startsWith("!") ? literal.slice(1) : `!${literal}`;
}

function model(name: string, goal: string, inevitable: string): Subject {
  const load = async (bench: Bench): Promise<Graph | undefined> => {
    const [source, property] = [caseFile(bench, `${name}.rebeca`), caseFile(bench, `${name}.property`)];
    if (!source || !property) return undefined;
    const snapshot = `${SNAPSHOTS}/${name}.dtgb`;
    mkdirSync(SNAPSHOTS, { recursive: true });
    if (!existsSync(snapshot)) dtg("convert", source, snapshot, "--props", property);
    return graphOf(await loadGraph(snapshot));
  };
  return { name, isModel: true, goal, inevitable, safe: negation(inevitable), load };
}

function generated(
  family: GraphFamily,
  inevitable: string | undefined,
  name: string = family,
  maxDuration?: number,
): Subject {
  const load = async ({ states }: Bench): Promise<Graph> => graphOf(generate(family, { states, maxDuration }).graph);
  const safe = family === "actor" || family === "random" ? "safe" : "!goal";
  return { name, isModel: false, goal: "goal", inevitable, safe, load };
}

export const SUBJECTS: readonly Subject[] = [
  model("yarn-4", "doneJobs1", "!doneJobs1"),
  model("ticket-8", "cc1", "cc1"),
  generated("random", "p0"),
  generated("random", undefined, "random with durations to 1e6", 1e6),
  generated("actor", "tick"),
  generated("grid", "goal"),
  generated("sccs", undefined),
  generated("chain", "goal"),
];
