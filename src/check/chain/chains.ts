// A graph in which a run has no choices, as chains of states that lie side by side.
import { quote } from "../../base/text.js";
import type { StateIndex } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";

/** Towards the end of a chain, or towards its start. */
export type Direction = 1 | -1;
export const FORWARDS = 1;
export const BACKWARDS = -1;

/** An index into `Chains.states`. */
export type ChainPosition = number;

export interface Chains {
  /** Chain after chain, each from its first state to its last. */
  readonly states: Int32Array;
  /** For each position, the time since the start of its chain. */
  readonly times: Float64Array;
  /** The position at which each chain starts, and then the number of states. */
  readonly starts: Int32Array;
  /** For each chain, the duration of the transition from its last state to itself, or -1 if there is none. */
  readonly loops: Int32Array;
}

const known = new WeakMap<Graph, Chains | string>();

/** The graph's chains, or why it has none. The entry to several initial states counts as a chain by itself. */
export function chainsOf(graph: Graph): Chains | string {
  const chains = known.get(graph) ?? findChains(graph);
  known.set(graph, chains);
  return chains;
}

function findChains(graph: Graph): Chains | string {
  const { stateCount, parts } = graph;
  const { offsets, sources, min, max, outDegrees } = parts.edges;
  const entry = parts.origin.severalInitial ? graph.initial : -1;
  const name = (state: StateIndex): string => quote(graph.stateName(state));
  // A chain of whole ticks stands for many runs.
  if (parts.origin.denseTime) return "this model has real-valued clocks";
  for (let state = 0; state < stateCount; state++)
    if (outDegrees[state] > 1 && state !== entry) return `the state ${name(state)} has several transitions`;

  const next = new Int32Array(stateCount).fill(-1);
  const durations = new Int32Array(stateCount).fill(-1);
  const firsts: StateIndex[] = [];
  for (let state = 0; state < stateCount; state++) {
    let [predecessors, isInitial] = [0, false];
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      const source = sources[edge];
      isInitial ||= source === entry;
      if (source === entry) continue;
      if (min[edge] !== max[edge]) return `the transition from ${name(source)} has a choice of durations`;
      durations[source] = min[edge];
      if (source === state) continue;
      next[source] = state;
      predecessors++;
    }
    if (predecessors > 1) return `several transitions enter the state ${name(state)}`;
    if (predecessors > 0 && isInitial) return `one run starts in the state ${name(state)}, and another enters it`;
    if (predecessors === 0) firsts.push(state);
  }

  const [states, times] = [new Int32Array(stateCount), new Float64Array(stateCount)];
  const [starts, loops] = [new Int32Array(firsts.length + 1), new Int32Array(firsts.length)];
  let at = 0;
  for (let chain = 0; chain < firsts.length; chain++) {
    for (let state = firsts[chain], time = 0; state >= 0; time += durations[state], state = next[state]) {
      states[at] = state;
      times[at++] = time;
    }
    if (times[at - 1] > Number.MAX_SAFE_INTEGER) return "its times are too large to be exact";
    loops[chain] = durations[states[at - 1]];
    starts[chain + 1] = at;
  }
  return at < stateCount ? "this graph has a cycle" : { states, times, starts, loops };
}

/** The chains of a graph that is known to have them. */
export function requireChains(graph: Graph): Chains {
  const chains = chainsOf(graph);
  if (typeof chains === "string") throw new Error(`an operator on chains was let through, but ${chains}`);
  return chains;
}
