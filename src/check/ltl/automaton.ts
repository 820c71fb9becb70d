// A formula's automaton: its tableau without the states that accept nothing, and with bisimilar states merged.
import { runNow } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import { add, has } from "../../graph/bits.js";
import { Draft } from "../../graph/draft.js";
import { numberedNames } from "../../graph/names.js";
import { allStates, findCycles, statesReaching } from "./cycles.js";
import type { Literal, Ltl, LtlTable } from "./formula.js";
import { isSubset, letterOf, promisesUnder, type TableauDemands, type TableauState, tableauOf } from "./tableau.js";

/** What a state can do on one letter. */
export interface LetterTransitions {
  /** Whether the formula is now true however the path goes on. Then there are no targets. */
  readonly isDecided: boolean;
  readonly targets: readonly number[];
  /** For each target. */
  readonly promises: readonly TableauDemands[];
}

interface State extends TableauState {
  /** Whether an accepted run can come here infinitely often. */
  readonly mayRecur: boolean;
}

const DECIDED: LetterTransitions = { isDecided: true, targets: [], promises: [] };

/** The states on accepting cycles, and those that reach one, if every literal is true where that helps. */
function usefulStates(states: readonly TableauState[], everyLiteral: TableauDemands): [recurring: Bits, useful: Bits] {
  const draft = new Draft();
  const promised: TableauDemands[] = [];
  for (const [from, { transitions }] of states.entries()) {
    for (const { target, promises } of transitions)
      draft.edges.add(from, target, 0, 0, promised.push(promisesUnder(everyLiteral, promises)) - 1);
  }
  const graph = runNow(draft.finish({ engine: "js", names: numberedNames(states.length) }));
  const ids = graph.parts.actions?.().ids ?? [];
  const duties = { pace: "any", promises: (_: number, edge: number) => promised[ids[edge]] } as const;
  const { accepting } = runNow(findCycles(graph, allStates(graph), duties, "js"));
  const useful = statesReaching(graph, accepting, "js");
  add(useful, 0);
  return [accepting, useful];
}

/** For each state, the first that is bisimilar to it. */
function representatives(states: readonly TableauState[]): number[] {
  const labels = new Map<TableauDemands, number>();
  const labelOf = (demands: TableauDemands): number => labels.get(demands) ?? labels.set(demands, labels.size).size - 1;
  const rows = states.map(({ transitions }) => transitions.map(({ guard, promises }) => labelOf(guard | promises)));
  let classes = states.map(() => 0);
  for (let count = 1; ; ) {
    const firsts = new Map<string, number>();
    const before = classes;
    classes = states.map(({ transitions }, state) => {
      const steps = new Set(transitions.map(({ target }, at) => rows[state][at] * states.length + before[target]));
      const signature = `${before[state]} ${Float64Array.from(steps).sort()}`;
      if (!firsts.has(signature)) firsts.set(signature, state);
      return firsts.get(signature) as number;
    });
    if (firsts.size === count) return classes;
    count = firsts.size;
  }
}

function simplified(tableau: readonly TableauState[], everyLiteral: TableauDemands): State[] {
  const [recurring, useful] = usefulStates(tableau, everyLiteral);
  const pruned = tableau.map((state) => ({
    ...state,
    transitions: state.transitions.filter(({ target }) => has(useful, target)),
  }));
  const classes = representatives(pruned);
  const numbers = new Map([[0, 0]]);
  const states: State[] = [];
  for (const first of numbers.keys()) {
    const members = pruned.flatMap((state, at) => (classes[at] === first ? { ...state, at } : []));
    const transitions = pruned[first].transitions.map((transition) => {
      const target = classes[transition.target];
      if (!numbers.has(target)) numbers.set(target, numbers.size);
      return { ...transition, target: numbers.get(target) as number };
    });
    const { obligations } = members.find((member) => member.obligations === 0n) ?? pruned[first];
    states.push({ obligations, transitions, mayRecur: members.some(({ at }) => has(recurring, at)) });
  }
  return states;
}

/** It starts in state 0, and reads the letter of each state of a path as it leaves that state. */
export class Automaton {
  /** Equal for equal automata. */
  readonly key: string;
  /** The ones that it reads. A literal that is true in more states never makes it accept less. */
  readonly literals: readonly Literal[];
  readonly states: readonly State[];
  private readonly literalFormulas: readonly Ltl[];

  constructor(table: LtlTable, formula: Ltl) {
    const parts = new Set([formula]);
    for (const { operands } of parts) for (const operand of operands) parts.add(operand);
    const literals = [...parts].filter((part) => part.kind === "literal");
    this.key = [...parts]
      .map(
        (part) =>
          `${part.id}${part.kind}(${part.kind === "literal" ? part.literal : part.operands.map(({ id }) => id)})`,
      )
      .join("");
    this.literalFormulas = literals;
    this.literals = literals.map(({ literal }) => literal);
    this.states = simplified(tableauOf(table, formula), letterOf(literals));
  }

  /** `isTrue` takes a position in `literals`. A move is left out if another promises and obliges no more. */
  movesOf(state: number, isTrue: (literal: number) => boolean): LetterTransitions {
    const letter = letterOf(this.literalFormulas.filter((_, at) => isTrue(at)));
    const enabled = this.states[state].transitions
      .filter(({ guard }) => isSubset(guard, letter))
      .map(({ target, promises }) => ({ target, promises: promisesUnder(letter, promises) }))
      .map((move) => ({ ...move, demands: move.promises | this.states[move.target].obligations }))
      .sort((left, right) => (left.demands < right.demands ? -1 : 1));
    if (enabled.some(({ target }) => this.states[target].obligations === 0n)) return DECIDED;
    const kept: TableauDemands[] = [];
    const byTarget = new Map<number, TableauDemands>();
    for (const { target, promises, demands } of enabled) {
      if (kept.some((weaker) => isSubset(weaker, demands))) continue;
      kept.push(demands);
      // A run that takes this step for ever can take each of its transitions in turn.
      byTarget.set(target, promises & (byTarget.get(target) ?? promises));
    }
    return { isDecided: false, targets: [...byTarget.keys()], promises: [...byTarget.values()] };
  }
}
