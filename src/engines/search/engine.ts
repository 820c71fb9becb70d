// Every state, and no transition. It answers what the set of reachable states can tell.
import type { Engine } from "../engine.js";
import { type Inquiry, needsWholeGraph } from "../inquiry.js";

/** Why no formula can do without the graph, if that is so. */
export function whyNoSearch(inquiry: Inquiry): string | undefined {
  const { subject, options } = inquiry;
  if (subject?.kind !== "model") return "a search runs a model in a language, and this is a graph";
  if (needsWholeGraph(inquiry) || options.onTheFly)
    return "a search does not go with --count, --sat, --init, --fold, --por, --on-the-fly or --deadlock error";
  return undefined;
}

export const SEARCH: Engine = {
  method: "search",
  share: 1,
  declines(inquiry, question) {
    if (inquiry.reducedTopics.has(question)) return "a reduced graph will do";
    return whyNoSearch(inquiry) ?? (inquiry.finalGraph && "there is a graph already");
  },
  run: async (...given) => (await import("./answer.js")).answerBySearch(...given),
};
