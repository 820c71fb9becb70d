// The engines that check formulas on a stored graph. Together they are the method `graph`.
import { type Formula, isTemporalOperator, partsOf } from "../../logic/syntax.js";
import type { Engine } from "../engine.js";
import { type Inquiry, needsWholeGraph, type Question } from "../inquiry.js";

/** Every state, in whole units of time. */
export const WHOLE_GRAPH: Engine = {
  method: "graph",
  share: 1,
  declines({ subject, options, reducedTopics, isSearched }, question) {
    if (isSearched) return "a search will do";
    if (reducedTopics.has(question)) return "a reduced graph will do";
    return subject?.kind === "model" && options.onTheFly ? "the model is to be explored on the fly" : undefined;
  },
  run: async (...given) => (await import("./whole.js")).checkWholeGraph(...given),
};

/** Whether each outermost modality looks only so far ahead, so that a model's start may decide the formula. */
function looksNear(formula: Formula): boolean {
  if (!isTemporalOperator(formula)) return partsOf(formula).every(looksNear);
  const bound = formula.kind !== "leadsTo" && "bound" in formula ? formula.bound : undefined;
  return bound !== undefined && !bound.relation.startsWith(">");
}

/** The earliest states first, until they decide the formulas. */
export const ON_THE_FLY: Engine = {
  method: "graph",
  share: 1 / 16,
  declines(inquiry, question) {
    const { subject, options, finalGraph, isTooLarge } = inquiry;
    if (subject?.kind !== "model" || finalGraph) return "there is a graph already";
    if (options.onTheFly) return undefined;
    if (options.method === "graph" || needsWholeGraph(inquiry) || !question) return "it needs the whole graph";
    const { tree, extremum, ifNumber, observed } = question.property;
    return isTooLarge || (!extremum && !ifNumber && !observed && looksNear(tree))
      ? undefined
      : "it needs the whole graph";
  },
  run: async (...given) => (await import("./partial.js")).checkOnTheFly(...given),
};

export function whyNoRegions(inquiry: Inquiry, question?: Question): string | undefined {
  const { subject, options, finalGraph, suites } = inquiry;
  const model = subject?.kind === "model" ? subject.model : undefined;
  if (!model?.regions || !finalGraph) return "whole units of time come first";
  const idles = options.deadlock === "idle" && model.denseTime?.mayTimelock;
  if (options.time || options.init !== undefined || options.fold || options.fair || idles)
    return "regions do not go with these options";
  if (!question) return inquiry.mayHideFindings() ? undefined : "there is no finding between two ticks";
  const isInexact = inquiry.answerTo(question)?.exact === false && inquiry.answerTo(question)?.verdict !== "unknown";
  return isInexact && model.regions.canSettle(question.property, question.suite, suites)
    ? undefined
    : "regions cannot tell";
}

/** A second opinion on what whole units of time have left uncertain. */
export const REGIONS: Engine = {
  method: "graph",
  share: 1,
  declines: (inquiry, question) =>
    inquiry.finalGraph?.parts.origin.isReduced ? "reduced regions will do" : whyNoRegions(inquiry, question),
  run: async (...given) => (await import("./regions.js")).checkOnRegions(...given),
};
