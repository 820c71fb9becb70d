// The regions of a reduced model, for what a reduced search in whole units of time has left uncertain.
import { runNow } from "../../base/work.js";
import { withRun } from "../../evidence/run.js";
import { unionOf } from "../../model/reduce/observation.js";
import { reduceModel } from "../../model/reduce/reductions.js";
import type { Assignment } from "../engine.js";
import { checkOnRegions } from "../explicit/regions.js";
import type { Inquiry } from "../inquiry.js";
import { liftedFinding, liftedTrace } from "./lift.js";
import { Onlooker } from "./observe.js";

export function checkOnReducedRegions(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  return checkOnRegions(inquiry, assignment, async (written, questions) => {
    const onlooker = new Onlooker(written.model, inquiry.suites, inquiry.options);
    const observation = unionOf(questions.map(({ property, suite }) => onlooker.observe(property, suite)));
    const reduction = { observation };
    const reduced = await reduceModel(written.model, reduction, written.dictionary);
    if (reduced.layers.length === 0) return undefined;
    return {
      compiled: { ...written, model: reduced.model, recipe: { ...(written.recipe as object), reduction } },
      finding: (finding) => runNow(liftedFinding(reduced, finding)),
      result: ({ trace, failsIn: _, ...result }, graph) => ({
        ...result,
        ...(trace && runNow(liftedTrace(reduced, withRun(trace, graph)))),
      }),
    };
  });
}
