// Partial-order reduction by ample sets (Peled, "All from One, One for All"; Gerth, Kuiper, Peled and Penczek, "A Partial
// Order Approach to Branching Time Logic Model Checking"). A state keeps either all its transitions, or some that are:
//
// 1. Persistent: whatever the model does first, each could have gone before that, with the same result.
// 2. Invisible: they change nothing that a formula reads, cause no finding, and take no time.
// 3. Descending: they lower a measure that cannot sink for ever. So every cycle passes a state that keeps all, and no
//    transition is put off for good. See descent.ts.
// 4. For branching time, just one. Then no choice is made earlier than in the model.
//
// Take any run from such a state. By 1, the first kept transition in it moves to its front, and if it has none, one can be
// put there. By 2, the conditions then change in the same order and at the same times. By 3, this ends with every step
// of the run taken. So findings, deadlocks, cycles of no time, and runs on which time diverges all stay.
import type { Successors } from "../../explore/model.js";
import type { Observation } from "../reduce/observation.js";

/** What each language supplies. */
export interface AmpleSets {
  /** Gives the transitions that a state keeps, in the model's order. It depends on the state alone. */
  successors(state: Int32Array, out: Successors): void;
}

/** What the formulas ask of the transitions that a state keeps. */
export interface Demands {
  /** Condition 4. */
  readonly isBranching: boolean;
  /** Whether only finite runs count. */
  readonly isReachability: boolean;
}

export function demandsOf({ logic, paths }: Observation): Demands {
  return { isBranching: logic === "branching", isReachability: logic === "reachability" && paths === "maximal" };
}

/**
 * Any step may be the last, so none is invisible to `deadlock`. Yet all deadlocks stay, which is enough for formulas
 * that only ask whether there is one.
 */
export function mayReadDeadlock(observation: Observation, readsMore: boolean): boolean {
  return demandsOf(observation).isReachability && !observation.isTimed && !readsMore;
}

export const DEADLOCK_IN_CONTEXT = "a formula asks more of deadlocks than whether there is one";

/** Why no order may be skipped, whatever the language. */
export function obstacleIn({ hasNext, isFair, actions }: Observation): string | undefined {
  if (hasNext) return "a formula counts single steps";
  if (isFair) return "fairness depends on every step that could be taken";
  return actions.length > 0 ? "a formula names actions" : undefined;
}
