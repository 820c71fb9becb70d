// One run of a path formula's automaton beside a walk. Where the automaton has a choice, it is made at random.
import type { Automaton, LetterTransitions } from "../../check/ltl/automaton.js";
import type { TableauDemands } from "../../check/ltl/tableau.js";
import type { Random } from "../../generate/random.js";
import type { Gauge } from "./gauge.js";
import type { Loops } from "./loops.js";

export type PursuitStatus = "going" | "found" | "lost";

/** By automaton, state and letter. */
const knownMoves = new WeakMap<Automaton, Map<number, LetterTransitions>[]>();
const HOPELESS = 1e12;

export class Acceptor {
  private state = 0;
  private readonly known: Map<number, LetterTransitions>[];
  /** For each set of promises, the last visit at which it was made. */
  private readonly promised = new Map<TableauDemands, number>();
  /** A literal to head for, since most untils wait for one. */
  private sought: Gauge | undefined;

  constructor(
    private readonly automaton: Automaton,
    private readonly literals: readonly Gauge[],
    private readonly loops: Loops,
    private readonly random: Random,
  ) {
    this.known = knownMoves.get(automaton) ?? automaton.states.map(() => new Map());
    knownMoves.set(automaton, this.known);
    this.chooseSought();
  }

  /** Reads the view's state. */
  read(): PursuitStatus {
    const { isDecided, targets, promises } = this.moves();
    if (isDecided) return "found";
    const loop = this.loops.visit(this.state);
    if (loop >= 0 && this.keepsPromisesSince(loop)) return "found";
    if (targets.length === 0) return "lost";
    const choice = this.random.below(targets.length);
    this.promised.set(promises[choice], this.loops.visits - 1);
    if (targets[choice] !== this.state || this.sought?.holds(0, 0)) this.chooseSought();
    this.state = targets[choice];
    return "going";
  }

  /** Of the view's state, as the next one. */
  distance(): number {
    const { isDecided, targets } = this.moves();
    if (isDecided) return 0;
    return targets.length === 0 ? HOPELESS : 1 + (this.sought?.distance(0, 0) ?? 0);
  }

  private chooseSought(): void {
    this.sought = this.literals[this.random.below(this.literals.length + 1)];
  }

  private keepsPromisesSince(visit: number): boolean {
    let always = -1n;
    for (const [promises, last] of this.promised) if (last >= visit) always &= promises;
    return always === 0n;
  }

  private moves(): LetterTransitions {
    const { literals, state } = this;
    let letter = 0;
    for (let at = 0; at < literals.length; at++) letter = 2 * letter + (literals[at].holds(0, 0) ? 1 : 0);
    let moves = this.known[state].get(letter);
    if (!moves) {
      moves = this.automaton.movesOf(state, (literal) => Boolean(literals[literal].holds(0, 0)));
      if (Number.isSafeInteger(letter)) this.known[state].set(letter, moves);
    }
    return moves;
  }
}
