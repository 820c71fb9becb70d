// A language may mean something else by a deadlock than a state without transitions. Where a graph leaves its language
// behind, that meaning goes on as a proposition. A name that was unknown there would be refused, but these two would
// quietly get the plain meaning.
import type { Bits } from "../graph/arrays.js";
import { add, emptyBits } from "../graph/bits.js";
import { Graph } from "../graph/graph.js";
import { DEAD_MARKING, DEADLOCK_DEFINITION } from "../graph/variables.js";
import { ParsedSuite } from "../logic/suite.js";
import type { Formula } from "../logic/syntax.js";
import { check } from "./check.js";

export const OWN_DEADLOCKS: readonly string[] = [DEADLOCK_DEFINITION, DEAD_MARKING];

function statesNamed(graph: Graph, name: string): Bits {
  const place = { file: name };
  const tree: Formula = name === DEADLOCK_DEFINITION ? { kind: "deadlock", place } : { kind: "name", name, place };
  const suite = new ParsedSuite();
  suite.add(name, name, tree, place);
  const states = emptyBits(graph.stateCount);
  for (const state of check(graph, suite, { sat: true }).results[0].satisfying ?? []) add(states, state);
  return states;
}

/** `keepsDefinitions` says that only an interpreter is left behind. */
export function withOwnDeadlocks(graph: Graph, keepsDefinitions = false): Graph {
  const { interpreted, definitions } = graph.parts.variables;
  const labels = new Map(graph.parts.labels);
  for (const name of OWN_DEADLOCKS) {
    const isLeftBehind = definitions?.has(name) ? !keepsDefinitions : interpreted && name === DEADLOCK_DEFINITION;
    if (!isLeftBehind) continue;
    const states = statesNamed(graph, name);
    const otherwise = labels.get(DEADLOCK_DEFINITION) ?? graph.deadlocks;
    if (states.some((word, at) => word !== otherwise[at])) labels.set(name, states);
  }
  return labels.size === graph.parts.labels.size ? graph : new Graph({ ...graph.parts, labels });
}
