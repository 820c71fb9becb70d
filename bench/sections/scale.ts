// The largest graphs, each in a process of its own, with all four operators verified in every state.
import assert from "node:assert/strict";
import { host } from "../../src/base/host.js";
import { formatBytes, formatCount } from "../../src/base/text.js";
import type { GraphFamily } from "../../src/generate/families.js";
import { layoutOf } from "../../src/generate/generate.js";
import { type Graph, graphOf } from "../../src/graph/graph.js";
import { check, type Dtg, fold, generate, minimize, parseSuite, tightestBounds } from "../../src/index.js";
import { type Bench, measured, tidy, trial, verifiedRace } from "../harness.js";
import { formulaOf, type Until, verifyEquation } from "../verify.js";

interface Outcome {
  /** Of generating the graph, and of each step of the task. */
  readonly generating: number;
  readonly steps: readonly number[];
  readonly megabytes: number;
  readonly transitions: number;
  readonly graphBytes: number;
  readonly isWasm: boolean;
}

const OPERATORS = ["E<=", "E>=", "A<=", "A>="] as const;

export function inChild(task: string, family: string, states: number): Outcome {
  const { stdout, megabytes } = measured(process.argv[1], "bench/main.ts", "--child", task, family, String(states));
  return { ...JSON.parse(stdout), megabytes };
}

/** Against answers in closed form where the family has them, and else against the defining equations. */
function checkAll(graph: Graph, family: GraphFamily): Promise<number[]> {
  const { answers } = layoutOf(family, { states: graph.stateCount });
  const trials = OPERATORS.map((operator, index) => {
    const goal = answers || operator[0] === "E" ? "goal" : "tick";
    const until: Until = { operator, hold: answers ? "true" : "safe", goal };
    const verify = (bounds: Float64Array): void => {
      if (!answers) assert(verifyEquation(graph, until, bounds) > 0.5);
      for (let state = 0; answers && state < bounds.length; state++)
        if (!Object.is(bounds[state], answers(state)[index])) assert.fail(`${operator} in state ${state}`);
      host.discard(bounds.buffer);
      console.error(`${operator} is verified after ${Math.round(process.uptime())} s`);
    };
    return trial(() => tightestBounds(graph, formulaOf(until, "?")), verify);
  });
  return verifiedRace(1, ...trials);
}

function reduce(task: string, graph: Graph, family: string, suite: string): Promise<number[]> {
  const keep = graph.propositions.filter((name) => family === "random" || !/^p\d/.test(name));
  const verify = (reduced: Dtg): void => {
    if (task === "fold") assert.equal(reduced.stateCount, Math.ceil(graph.stateCount / 32) + 1);
    else assert(check(reduced, parseSuite(suite)).results.every((result) => result.holds));
  };
  return verifiedRace(
    1,
    trial(() => (task === "fold" ? fold(graph) : minimize(graph, { keep })), verify),
  );
}

export async function child([task, family, size]: string[]): Promise<void> {
  const start = performance.now();
  const generated = generate(family as GraphFamily, { states: Number(size) });
  const generating = performance.now() - start;
  const graph = graphOf(generated.graph);
  await tidy();
  const steps = await (task === "check"
    ? checkAll(graph, family as GraphFamily)
    : reduce(task, graph, family, generated.suite));
  const graphBytes = [...new Set(Object.values(graph.parts.edges))].reduce((sum, array) => sum + array.byteLength, 0);
  const isWasm = graph.parts.memory.wasm !== undefined;
  console.log(JSON.stringify({ generating, steps, transitions: graph.transitionCount, graphBytes, isWasm }));
}

function describe(family: GraphFamily, { transitions, graphBytes, isWasm }: Outcome): string {
  const engine = isWasm ? "" : ", JavaScript engine";
  return `${family}, ${formatCount(transitions)} transitions (${formatBytes(graphBytes)}${engine})`;
}

function total(times: readonly number[]): number {
  return times.reduce((sum, time) => sum + time);
}

export function scale(bench: Bench): void {
  const { states, add } = bench;
  for (const [family, size] of [
    ["chain", states],
    ["sccs", states],
    ["grid", 4 * states],
  ] as const) {
    const outcome = inChild("check", family, size);
    add({ what: `four operators for every state: ${describe(family, outcome)}`, ours: total(outcome.steps) });
  }
  largeActor(bench, 4 * states);
}

/** As many transitions as a graph may have, but for a few. */
export function billion(bench: Bench): void {
  largeActor(bench, 333_333_333, "a billion transitions, generated and checked with four bounded operators");
}

function largeActor({ add }: Bench, states: number, headline?: string): void {
  const outcome = inChild("check", "actor", states);
  const ours = outcome.generating + total(outcome.steps);
  add({ what: `generating and checking ${describe("actor", outcome)}`, ours, headline });
  for (const [index, operator] of OPERATORS.entries())
    add({
      what: `of that, \`${operator[0]} U${operator.slice(1)}?\` for every state`,
      ours: outcome.steps[index],
      isDetail: true,
    });
  add({ what: "its peak memory", ours: outcome.megabytes, unit: "MB", target: { atMost: 16_000 }, headline });
}
