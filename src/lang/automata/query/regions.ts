// When a network's regions are worth building, and what they can tell.

import type { RegionAdvice } from "../../../model/executable.js";
import { type Interpreted, interpreterOf } from "../../../model/interpreter.js";
import { clockUnder } from "./bounds.js";
import type { QueriedModel } from "./network.js";
import { translate } from "./translate.js";

/** Regions that nobody has asked for get some seconds if they are likely to fit, and else a fraction of one. */
const MOST_LIKELY_TO_FIT = 5_000_000;
const LEAST_TRIED = 200_000;
/** Clocks that move in step have two or three regions for each whole value. */
const GROWTH_TRIED = 3;
const SAMPLES = 2000;

/** How many regions there are for each whole point, if `count` clocks run independently: twice a Fubini number. */
function regionsPerPoint(count: number): number {
  return [1, 2, 6, 26, 150, 1082, 9366, 94_586][count] ?? 1e6;
}

function budgetFor({ network, caps }: QueriedModel, { graph, fieldsOf }: Interpreted): number {
  const ceilings = new Int32Array(network.clocks.length);
  const stride = Math.ceil(graph.stateCount / SAMPLES);
  let estimate = 0;
  for (let state = 0; state < graph.stateCount; state += stride) {
    const fields = fieldsOf(state);
    caps.ceilings(fields, ceilings);
    // A clock at its cap is above it as soon as it has a fraction.
    estimate +=
      stride * regionsPerPoint(network.clocks.filter(({ field }, clock) => fields[field] + 1 < ceilings[clock]).length);
  }
  const least = Math.min(MOST_LIKELY_TO_FIT, Math.max(LEAST_TRIED, GROWTH_TRIED * graph.stateCount));
  return estimate <= 2 * MOST_LIKELY_TO_FIT ? MOST_LIKELY_TO_FIT : least;
}

export function regionAdvice(model: QueriedModel): RegionAdvice {
  const { network } = model;
  return {
    mayHideFindings: network.strictness !== undefined,
    canSettle(property, suite, suites) {
      if (property.fairBecause) return false;
      const translation = translate(network, property, suite, suites);
      // A clock's extreme may lie where regions cannot tell, which must not cost the other results.
      return !translation.counting && (clockUnder(network, translation) === undefined || "alone");
    },
    budgetFor: (graph) => budgetFor(model, interpreterOf(graph)?.[1] as Interpreted),
  };
}
