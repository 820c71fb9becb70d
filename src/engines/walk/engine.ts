// Random and guided runs. They store nothing, so no model is too large, and they can only find what one run shows.
import type { Engine } from "../engine.js";
import { needsWholeGraph } from "../inquiry.js";

export const WALK: Engine = {
  method: "walk",
  share: 1 / 8,
  options: { seed: { type: "whole", value: "number", help: "the same seed gives the same walks (default: 0)" } },
  declines(inquiry, question) {
    if (inquiry.subject?.kind !== "model") return "walks run a model in a language, and this is a graph";
    if (needsWholeGraph(inquiry))
      return "walks do not go with --count, --sat, --init, --fold, --por or --deadlock error";
    if (inquiry.finalGraph) return "there is a graph already";
    if (question) return question.property.extremum && "no run shows that a value is the extreme";
    // Alone, they end with their formulas.
    return inquiry.options.method === "walk" && inquiry.questions.length > 0 ? "only formulas were asked" : undefined;
  },
  run: async (...given) => (await import("./hunt.js")).hunt(...given),
  onThread: async (request, compile) => (await import("./helpers.js")).serve(request, compile),
};
