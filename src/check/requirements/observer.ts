// The observer of a requirement. Obligations may overlap, so it guesses which one to watch, and from then on has no
// choice. It reads each step as it enters a state, and has a state of its own from which it enters the first.
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { entryOf } from "../../graph/initial-states.js";
import type { Slot } from "../../graph/search.js";
import { type Event, isPrecedence, type Requirement, restarts, startsOnce } from "../../logic/sentences/requirement.js";
import { closesAsItOpens, type Signals } from "../../logic/sentences/translate.js";
import { matchingActions } from "../bind/enabled.js";
import { type Move, type Observer, STAY } from "../ltl/product.js";

/** An observer's state is a phase, its signals, and above those how far a chain or a count has got. */
const PHASE = 3;
const [UNSTARTED, OUTSIDE, INSIDE, WATCHING] = [0, 1, 2, 3];
export const SIGNALS: Signals<number> = { start: 4, hit: 8, uncaused: 16, caused: 32, closed: 64 };
const PROGRESS_SHIFT = 7;

/** Of the step that is being read. */
type Test = () => boolean;

export interface Inputs {
  readonly graph: Graph;
  readonly statesOf: (event: Event) => Bits;
  /** Whether it happens in a state, as the event of a row does: also in the first, and in each of several in a row. */
  readonly isStateEvent: (event: Event) => boolean;
  /** States in which the conditions have no known value. */
  readonly blind: Bits | undefined;
}

class StepReader {
  private from: StateIndex = 0;
  private to: StateIndex = 0;
  private slot: Slot = STAY;
  private readonly holds: readonly Test[];
  private readonly occurs: readonly Test[];
  private readonly opens: Test | undefined;
  private readonly closes: Test;
  private readonly trigger: readonly Test[] | undefined;
  private readonly mayBeEmpty: boolean;
  private readonly startsLater: boolean;

  constructor(
    private readonly requirement: Requirement,
    private readonly inputs: Inputs,
  ) {
    const { pattern, events, opens, closes, trigger } = requirement;
    this.holds = events.map((event) => this.testOf(event, false));
    this.occurs = events.map((event) => this.testOf(event, true));
    this.opens = opens && this.testOf(opens, true);
    this.closes = closes ? this.testOf(closes, true) : () => false;
    this.trigger = trigger?.map((event) => this.testOf(event, false));
    this.mayBeEmpty = !closesAsItOpens(requirement);
    this.startsLater = trigger !== undefined || restarts(pattern);
  }

  read(from: StateIndex, slot: Slot, to: StateIndex, observed: number, move: Move): void {
    this.from = from;
    this.slot = slot;
    this.to = to;
    const { blind } = this.inputs;
    const phase = observed & PHASE;
    if (observed & SIGNALS.closed) move(slot, WATCHING | SIGNALS.closed);
    else if (blind && has(blind, to)) move(slot, OUTSIDE);
    else if (phase === WATCHING) move(slot, this.advance(observed, false));
    else if (phase === INSIDE) {
      if (!this.closes()) this.inScope(false, observed >> PROGRESS_SHIFT, move);
    } else this.outOfScope(move);
  }

  private outOfScope(move: Move): void {
    const { opens, requirement, slot } = this;
    if (opens) move(slot, OUTSIDE);
    if (opens && !opens()) return;
    if (!this.mayBeEmpty || !this.closes()) this.inScope(true, 0, move);
    else if (startsOnce(requirement)) {
      // An empty scope asks for nothing.
      const isDemand = requirement.pattern === "eventually" || requirement.pattern === "at least";
      move(slot, WATCHING | SIGNALS.closed | (isDemand ? SIGNALS.hit : 0));
    }
  }

  /** `links` of a trigger's chain have come. Its first may be any, and each of the others is the next of its kind. */
  private inScope(isOpening: boolean, links: number, move: Move): void {
    const { trigger, slot } = this;
    if (this.startsLater && links === 0) move(slot, INSIDE);
    const seen = links + Number(trigger?.[links]() ?? 0);
    const starts = trigger ? seen === trigger.length : this.startsUntriggered(isOpening);
    if (starts) move(slot, this.advance(WATCHING, true) | SIGNALS.start);
    else if (seen > 0) move(slot, INSIDE | (seen << PROGRESS_SHIFT));
  }

  private startsUntriggered(isOpening: boolean): boolean {
    const { pattern } = this.requirement;
    if (isOpening && pattern !== "at most in any") return true;
    return restarts(pattern) && this.occurs[this.occurs.length - 1]();
  }

  private advance(observed: number, isStart: boolean): number {
    const { pattern, events, count = 1 } = this.requirement;
    const progress = observed >> PROGRESS_SHIFT;
    const closed = !isStart && this.closes() ? SIGNALS.closed : 0;
    const towards = (goal: number, gains: boolean): number => {
      const next = progress + Number(gains && progress < goal);
      return WATCHING | closed | (next === goal ? SIGNALS.hit : 0) | (next << PROGRESS_SHIFT);
    };
    if (pattern === "eventually") return towards(events.length, progress < events.length && this.holds[progress]());
    if (pattern === "at least") return towards(count, this.occurs[0]());
    if (pattern === "at least in any") return towards(count, !isStart && this.occurs[0]());
    if (closed) return WATCHING | closed;
    if (isPrecedence(pattern)) return this.precedence(observed, isStart);
    if (pattern === "never" || pattern === "always")
      return WATCHING | (this.holds[0]() === (pattern === "never") ? SIGNALS.hit : 0);
    return towards(count + 1, this.occurs[0]());
  }

  /** Progress 1 says that the watch began with the cause. A later cause takes over, in a watch of its own. */
  private precedence(observed: number, isStart: boolean): number {
    const [subject, cause] = this.occurs;
    const isTimed = restarts(this.requirement.pattern);
    if (observed & SIGNALS.caused || (cause() && !(isStart && isTimed)))
      return WATCHING | SIGNALS.caused | (!isTimed && subject() ? SIGNALS.hit : 0);
    const progress = isStart ? Number(cause()) : observed >> PROGRESS_SHIFT;
    const signal = progress > 0 ? SIGNALS.hit : SIGNALS.uncaused;
    return WATCHING | (subject() ? signal : 0) | (progress << PROGRESS_SHIFT);
  }

  /** A condition occurs where a stretch of states with it begins. */
  private testOf(event: Event, isOccurrence: boolean): Test {
    const states = this.inputs.statesOf(event);
    const isChange = event.kind === "becomes true" || event.kind === "becomes false";
    if (!isChange && this.inputs.isStateEvent(event)) return () => has(states, this.to);
    if (event.condition.kind === "enabled" && event.kind === "action") return this.actionTest(event.condition.pattern);
    if (event.kind === "holds")
      return () => has(states, this.to) && (!isOccurrence || this.slot === STAY || !has(states, this.from));
    const value = event.kind === "becomes true";
    return () => has(states, this.to) === value && has(states, this.from) !== value;
  }

  private actionTest(pattern: string): Test {
    const { graph } = this.inputs;
    const actions = graph.parts.actions?.();
    if (!actions) return () => false;
    const { ids } = actions;
    const { edges } = graph.successors();
    const isWanted = matchingActions(graph, pattern);
    return () => this.slot !== STAY && ids[edges[this.slot]] >= 0 && isWanted[ids[edges[this.slot]]] === 1;
  }
}

export function isUnstarted(observed: number): boolean {
  return observed === UNSTARTED;
}

export function observerOf(requirement: Requirement, inputs: Inputs): Observer {
  const watcher = new StepReader(requirement, inputs);
  const { starts, targets } = inputs.graph.successors();
  const { frontier } = inputs.graph;
  const entry = entryOf(inputs.graph);
  return (state, observed, move) => {
    if (isUnstarted(observed) && state !== entry) watcher.read(state, STAY, state, observed, move);
    else if (!frontier || !has(frontier, state))
      for (let slot = starts[state]; slot < starts[state + 1]; slot++)
        if (state === entry) move(slot, UNSTARTED);
        else watcher.read(state, slot, targets[slot], observed, move);
  };
}
