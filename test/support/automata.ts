import "../../src/node/host.js";
import { suitesOf } from "../../src/logic/parse.js";
import { runCheck } from "./run.js";

/** A whole run, as `dtg check` makes it, on a path or on the text of an .xta file. */
export const run = (model, formulas = [], options = {}) =>
  /^[^\s;]+$/.test(model)
    ? runCheck(model, suitesOf(formulas), { jobs: 1, ...options })
    : runCheck(Buffer.from(model), suitesOf(formulas), { format: "xta", jobs: 1, ...options });

/** Each result's value or verdict, in a list if it is not exact. */
export async function answers(model, formulas, options = {}) {
  return (await run(model, formulas, options)).results.map(({ holds, value, exact }) => {
    const answer = value === undefined ? holds : value;
    return exact ? answer : [answer];
  });
}

/** A text for each state's locations and variables. */
export function discreteStates(graph) {
  const { network } = graph.parts.variables.interpreted.by.model;
  const clocks = new Set(network.clocks.map(({ field }) => field));
  const fields = [...network.initial.keys()].filter((field) => !clocks.has(field));
  const texts = new Set();
  for (let state = 0; state < graph.stateCount; state++) {
    const values = graph.parts.variables.interpreted.fieldsOf(state);
    texts.add(String(fields.map((field) => values[field])));
  }
  return texts;
}
