// Every state, and no transition. It answers what the set of reachable states can tell.
import type { Engine } from "../engine.js";
import { needsWholeGraph } from "../inquiry.js";

export const SEARCH: Engine = {
  method: "search",
  share: 1,
  declines(inquiry, question) {
    if (inquiry.subject?.kind !== "model") return "a search runs a model in a language, and this is a graph";
    if (needsWholeGraph(inquiry) || inquiry.options.onTheFly)
      return "a search does not go with --count, --sat, --init, --fold, --por, --on-the-fly or --deadlock error";
    if (inquiry.reducedTopics.has(question)) return "a reduced graph will do";
    return inquiry.finalGraph ? "there is a graph already" : undefined;
  },
  run: async (...given) => (await import("./answer.js")).answerBySearch(...given),
};
