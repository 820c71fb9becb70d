// The graph of a model after slicing, symmetry and partial-order reduction. See src/model/reduce/.
import type { Engine } from "../engine.js";
import { whyNoRegions } from "../explicit/engines.js";
import { needsWholeGraph } from "../inquiry.js";

export const REDUCED: Engine = {
  method: "reduced",
  share: 1,
  declines(inquiry) {
    if (inquiry.subject?.kind !== "model") return "reductions need a model in a language, and this is a graph";
    if (needsWholeGraph(inquiry) || inquiry.options.onTheFly)
      return "reductions do not go with --count, --sat, --init, --fold, --por, --on-the-fly or --deadlock error";
    return inquiry.finalGraph ? "there is a graph already" : undefined;
  },
  run: async (...given) => (await import("./searches.js")).checkReduced(...given),
};

/** Where nothing was reduced, `auto` has the plain regions. */
export const REGIONS_AFTER_REDUCED: Engine = {
  method: "reduced",
  share: 1,
  declines: (inquiry, question) =>
    inquiry.options.method === "reduced" || inquiry.finalGraph?.parts.origin.isReduced
      ? whyNoRegions(inquiry, question)
      : "regions have their own turn",
  run: async (...given) => (await import("./regions.js")).checkOnReducedRegions(...given),
};
