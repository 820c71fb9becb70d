// Until and since, next and previous, on chains. A chain is one path, so a path formula is true or false of a state,
// and each operator is one pass over the states, whatever its bound (Markey and Raskin, "Model Checking Restricted Sets
// of Timed Paths").
import { SLICE, type Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits, has } from "../../graph/bits.js";
import type { Atom } from "../bind/atom.js";
import { type Chains, type Direction, FORWARDS } from "./chains.js";

/** Whether one or more rounds of a loop can bring the elapsed time into the window. */
export function loopsInto(elapsed: number, loop: number, from: number, to: number): boolean {
  if (loop <= 0) return false;
  return elapsed + loop * Math.max(1, Math.ceil((from - elapsed) / loop)) <= to;
}

/**
 * The states from which, in this direction, `goal` is met after a time in the window, and `hold` is true before that.
 * The pass starts at the far end. Of the goals that are at least `from` away, only the nearest matters: a farther one
 * is no sooner, and needs `hold` for longer.
 */
function* along(chains: Chains, direction: Direction, hold: Bits, goal: Bits, from: number, to: number): Work<Bits> {
  const { states, times, starts, loops } = chains;
  const result = emptyBits(states.length);
  let done = 0;
  for (let chain = 0; chain < loops.length; chain++) {
    const length = starts[chain + 1] - starts[chain];
    const far = direction === FORWARDS ? starts[chain + 1] - 1 : starts[chain];
    const loop = direction === FORWARDS && has(goal, states[far]) ? loops[chain] : -1;
    // These three count states from the far end.
    let [admitted, nearestGoal, nearestBreak] = [0, -1, -1];
    for (let count = 0; count < length; count++) {
      const at = far - direction * count;
      for (; admitted <= count && Math.abs(times[far - direction * admitted] - times[at]) >= from; admitted++)
        if (has(goal, states[far - direction * admitted])) nearestGoal = admitted;
      if (!has(hold, states[at])) nearestBreak = count;
      const isMet =
        nearestGoal >= Math.max(0, nearestBreak) && Math.abs(times[far - direction * nearestGoal] - times[at]) <= to;
      if (isMet || (nearestBreak < 0 && loopsInto(times[far] - times[at], loop, from, to))) add(result, states[at]);
      if (++done % SLICE === 0) yield;
    }
  }
  return result;
}

/** A step of a plan, whose inputs are `hold` and `goal`. */
export function alongStep(chains: Chains, direction: Direction, from: number, to: number): Atom {
  return {
    key: `along ${direction} ${from} ${to}`,
    states: ([hold, goal]) => along(chains, direction, hold, goal, from, to),
  };
}

/** The states whose neighbour is in the one input. A chain's last state is its own next, and its first has no previous. */
export function neighbourStep({ states, starts, loops }: Chains, direction: Direction): Atom {
  return {
    key: `neighbour ${direction}`,
    *states([operand]): Work<Bits> {
      const result = emptyBits(states.length);
      for (let chain = 0; chain < loops.length; chain++) {
        const [first, last] = [starts[chain], starts[chain + 1] - 1];
        for (let at = first; at <= last; at++) {
          const neighbour = Math.min(at + direction, last);
          if (neighbour >= first && has(operand, states[neighbour])) add(result, states[at]);
          if (at % SLICE === 0) yield;
        }
      }
      return result;
    },
  };
}
