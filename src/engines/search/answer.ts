// The method `search`: one search of the model as it is written.
import { asDtgError } from "../../base/errors.js";
import type { Assignment } from "../engine.js";
import type { Inquiry } from "../inquiry.js";
import type { ModelSubject } from "../subject.js";
import { SearchPlan } from "./plan.js";
import { runSearch, type SearchTask } from "./searching.js";

const METHOD = "search";

export async function answerBySearch(inquiry: Inquiry, assignment: Assignment): Promise<void> {
  const compiled = inquiry.subject as ModelSubject;
  const plan = new SearchPlan(inquiry, compiled.model, inquiry.suites, assignment.questions());
  for (const [question, obstacle] of plan.obstacles) assignment.pass(question, obstacle);
  if (inquiry.options.method !== METHOD && !plan.replacesGraph()) return;
  if (assignment.questions().length === 0 && !assignment.seeksFindings()) return;
  const task: SearchTask = {
    name: METHOD,
    compiled,
    plan,
    isOpen: (question) => !inquiry.isSettled(question),
    onReport(questions, { results, diagnostics }) {
      inquiry.warnings.set(
        METHOD,
        diagnostics.filter(({ property }) => property === undefined),
      );
      inquiry.warnOfFormulas(diagnostics.filter(({ property }) => property !== undefined));
      for (const [at, result] of results.entries()) inquiry.answer(questions[at], result, METHOD);
    },
  };
  inquiry.isSearched = true;
  try {
    const reason = await runSearch(inquiry, assignment, task);
    if (reason === undefined) return;
    inquiry.isSearched = false;
    if (inquiry.options.method !== METHOD) inquiry.sizes.delete(METHOD);
    for (const question of assignment.questions()) assignment.pass(question, reason);
  } catch (error) {
    assignment.signal.throwIfAborted();
    // The whole graph is no smaller.
    inquiry.isTooLarge ||= asDtgError(error).code === "limit";
    throw error;
  }
}
