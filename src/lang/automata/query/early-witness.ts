// `E<> a[i] == 0` holds once a run has met such a state, although `i` may later leave the array. So a condition under a
// plain EF or AG needs a value only on the way to one witness, or one counterexample. That settles the verdict, whatever
// the condition is taken to be in the states where it has none.
import { DtgError } from "../../../base/errors.js";
import { lazy } from "../../../base/work.js";
import { IntList } from "../../../graph/arrays.js";
import { add, emptyBits, has } from "../../../graph/bits.js";
import type { Graph } from "../../../graph/graph.js";
import type { Formula } from "../../../logic/syntax.js";
import type { GivenTerm, Interpretation, Query } from "../../../model/interpreter.js";

type Read = GivenTerm["read"];

/** `instead` is asked where there is no value. */
function orElse(read: Read, instead: (error: DtgError) => number): Read {
  return (state) => {
    try {
      return read(state);
    } catch (error) {
      if (error instanceof DtgError && error.code === "model") return instead(error);
      throw error;
    }
  };
}

/** Whether a path leads to a state with the wanted value, through states that all have a value. */
function reaches(graph: Graph, read: Read, wanted: number): boolean {
  const { offsets, sources } = graph.parts.edges;
  const valueIn = orElse(read, () => -1);
  const [closed, pending] = [emptyBits(graph.stateCount), new IntList()];
  for (let state = 0; state < graph.stateCount; state++) {
    const value = valueIn(state);
    if (value === wanted) pending.push(state);
    if (value === wanted || value < 0) add(closed, state);
  }
  while (pending.length > 0) {
    const state = pending.items[--pending.length];
    if (state === graph.initial) return true;
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      if (!has(closed, sources[edge])) pending.push(sources[edge]);
      add(closed, sources[edge]);
    }
  }
  return false;
}

/** The terms of a formula, which do without a value wherever its verdict can. */
export function sparingLaterStates(
  { property: { tree }, terms }: Interpretation,
  graph: Graph,
  { count, sat, fair, paths }: Query["options"],
): Interpretation["terms"] {
  // These ask about other states too, or about how a path goes on.
  if (count || sat || fair || paths === "divergent") return terms;
  if (tree.kind !== "modal" || tree.bound || !["EF", "AG"].includes(tree.quantifier + tree.operator)) return terms;
  const { operand } = tree;
  const sides = operand.kind === "implies" && !terms.has(operand) ? [operand.left, operand.right] : [operand];
  const given = sides.flatMap((side) => terms.get(side) ?? []);
  if (given.length < sides.length) return terms;
  const [first, second] = given;
  const read: Read = second ? (state) => Number(!first.read(state) || second.read(state)) : first.read;
  const wanted = Number(tree.quantifier === "E");
  const isSettled = lazy(() => reaches(graph, read, wanted));
  return new Map(
    given.map((term, at): [Formula, GivenTerm] => {
      // A state without a value must not pass for the witness.
      const harmless = second && at === 0 ? wanted : 1 - wanted;
      const instead = (error: DtgError): number => {
        if (isSettled()) return harmless;
        throw error;
      };
      const key = `${term.key} until ${wanted} ${given.map((one) => one.key)}`;
      return [sides[at], { ...term, key, read: orElse(term.read, instead) }];
    }),
  );
}
