// From LTL to a generalised Büchi automaton with its acceptance on transitions: Couvreur's tableau ("On-the-fly
// verification of linear temporal logic", 1999), with the subsumption of Gastin and Oddoux ("Fast LTL to Büchi automata
// translation", 2001).
//
// A state is the set of formulas that the rest of the path must satisfy. A transition that puts off an until *promises*
// it, and a run is accepted unless it makes some promise at every step from some point on. `G F p` promises `p` wherever
// `p` is false, so any number of those make one transition, and not one for each subset.
import { LIMITS, pastLimit } from "../../base/limits.js";
import { bodyOf, type Ltl, type LtlTable, SPLIT_THE_FORMULA } from "./formula.js";

/** Three bits for each formula: it is true now, it must be true next, it is promised. So subsumption is inclusion. */
export type TableauDemands = bigint;

const NOW = 1n;
const NEXT = 2n;
const PROMISED = 4n;

interface Transition {
  /** The literals that must be true. */
  readonly guard: TableauDemands;
  readonly promises: TableauDemands;
  readonly target: number;
}

export interface TableauState {
  readonly obligations: TableauDemands;
  readonly transitions: readonly Transition[];
}

/** One way to satisfy a formula. */
interface Term {
  readonly demands: TableauDemands;
  /** The opposites of its literals. */
  readonly excluded: TableauDemands;
}

const NOTHING: Term = { demands: 0n, excluded: 0n };

function bit(formula: Ltl, role: bigint): TableauDemands {
  return role << BigInt(3 * formula.id);
}

export function isSubset(part: TableauDemands, whole: TableauDemands): boolean {
  return (part & whole) === part;
}

/** The letter in which these literals are true. */
export function letterOf(literals: readonly Ltl[]): TableauDemands {
  return literals.reduce((letter, literal) => letter | bit(literal, NOW), 0n);
}

/** Without the promises of the literals that are true. */
export function promisesUnder(letter: TableauDemands, promises: TableauDemands): TableauDemands {
  return promises & ~(letter * PROMISED);
}

/** The `p` of `G F p`. */
function recurringLiteral(formula: Ltl): Ltl | undefined {
  const body = bodyOf("until", bodyOf("release", formula));
  return body?.kind === "literal" ? body : undefined;
}

class Tableau {
  private readonly expansions = new Map<Ltl, Term[]>();
  private readonly closures = new Map<Ltl, TableauDemands>();
  private work = 0;

  constructor(private readonly table: LtlTable) {}

  states(formula: Ltl): TableauState[] {
    const numbers = new Map([[this.obligations(formula), 0]]);
    const everyNow = letterOf(this.table.formulas);
    const states: TableauState[] = [];
    for (const obligations of numbers.keys()) {
      const transitions = this.expandAll(obligations).map(({ demands }) => {
        const next = demands & (everyNow * NEXT);
        if (!numbers.has(next)) numbers.set(next, numbers.size);
        const target = numbers.get(next) as number;
        return { guard: demands & everyNow, promises: demands & (everyNow * PROMISED), target };
      });
      if (numbers.size > LIMITS.automatonStates)
        throw pastLimit("too many states in this formula's automaton", LIMITS.automatonStates, SPLIT_THE_FORMULA);
      states.push({ obligations, transitions });
    }
    return states;
  }

  /** With the formulas that its expansion expands anyway, so that `G f` and `f && G f` are one state. */
  private obligations(formula: Ltl): TableauDemands {
    let closure = this.closures.get(formula);
    if (closure !== undefined) return closure;
    const { kind, operands } = formula;
    const implied = kind === "and" ? operands : kind === "release" && !recurringLiteral(formula) ? [operands[1]] : [];
    closure = kind === "and" || kind === "true" ? 0n : bit(formula, NEXT);
    for (const part of implied) closure |= this.obligations(part);
    this.closures.set(formula, closure);
    return closure;
  }

  private expandAll(obligations: TableauDemands): Term[] {
    let terms = [NOTHING];
    // A formula comes after its parts in the table.
    for (let left = obligations; left !== 0n; ) {
      const formula = this.table.formulas[Math.floor((left.toString(2).length - 1) / 3)];
      terms = this.product(terms, this.expand(formula));
      left &= ~this.obligations(formula);
    }
    return terms;
  }

  private expand(formula: Ltl): Term[] {
    const terms = this.expansions.get(formula) ?? this.termsOf(formula);
    this.expansions.set(formula, terms);
    return terms;
  }

  private termsOf(formula: Ltl): Term[] {
    const [first, second] = formula.operands;
    const later = (next: Ltl, promised?: Ltl): Term[] => [
      { demands: this.obligations(next) | (promised ? bit(promised, PROMISED) : 0n), excluded: 0n },
    ];
    switch (formula.kind) {
      case "true":
        return [NOTHING];
      case "false":
        return [];
      case "literal":
        return [{ demands: bit(formula, NOW), excluded: bit(this.table.literal(formula.literal ^ 1), NOW) }];
      case "and":
        return formula.operands.reduce((terms, part) => this.product(terms, this.expand(part)), [NOTHING]);
      case "or":
        return this.weakest(formula.operands.flatMap((part) => this.expand(part)));
      case "next":
        return later(first);
      case "until":
        return this.weakest([...this.expand(second), ...this.product(this.expand(first), later(formula, formula))]);
      case "release": {
        const recurring = recurringLiteral(formula);
        if (recurring) return later(formula, recurring);
        return this.product(this.expand(second), [...this.expand(first), ...later(formula)]);
      }
    }
  }

  private product(lefts: readonly Term[], rights: readonly Term[]): Term[] {
    this.spend(10 * lefts.length * rights.length);
    const terms: Term[] = [];
    for (const left of lefts) {
      for (const right of rights) {
        if ((left.demands & right.excluded) !== 0n) continue;
        terms.push({ demands: left.demands | right.demands, excluded: left.excluded | right.excluded });
      }
    }
    return this.weakest(terms);
  }

  /** Drops each term that demands all that another does. */
  private weakest(terms: readonly Term[]): Term[] {
    // A subset is the smaller number.
    const sorted = terms.toSorted((left, right) => (left.demands < right.demands ? -1 : 1));
    const kept: Term[] = [];
    for (const term of sorted) {
      this.spend(kept.length);
      if (!kept.some(({ demands }) => isSubset(demands, term.demands))) kept.push(term);
    }
    return kept;
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > LIMITS.automatonWork)
      throw pastLimit("too many steps to make this formula's automaton", LIMITS.automatonWork, SPLIT_THE_FORMULA);
  }
}

/** The first state is the initial one. */
export function tableauOf(table: LtlTable, formula: Ltl): TableauState[] {
  return new Tableau(table).states(formula);
}
