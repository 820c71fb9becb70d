// What the outcome of a check marks in the editors.
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Place } from "../../base/errors.js";
import type { Problem } from "../worker/main.js";
import type { Summary } from "../worker/workbench.js";

export interface Mark {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place: Place;
}

export function problemMarks({ place, reason, remedy, others = [] }: Problem): Mark[] {
  const own: Mark[] = place ? [{ severity: "error", message: remedy ? `${reason}\n${remedy}` : reason, place }] : [];
  return [...own, ...others.flatMap(problemMarks)];
}

function warningMarks({ message, place }: Diagnostic): Mark[] {
  return place?.line === undefined ? [] : [{ severity: "warning", message, place }];
}

export function summaryMarks({ diagnostics, finding, errors = [], results }: Summary, model: string): Mark[] {
  const inLog = results.flatMap(({ name, lines = [] }) =>
    [...new Set(lines)].map((line, at, { length }): Mark => {
      const message = length === 1 ? "fails here" : at === 0 ? "starts to fail here" : "has failed by here";
      return { severity: "error", message: `“${name}” ${message}`, place: { file: model, line } };
    }),
  );
  const found = finding ? problemMarks({ place: finding.place, reason: finding.message, remedy: undefined }) : [];
  return [...diagnostics.flatMap(warningMarks), ...errors.flatMap(problemMarks), ...inLog, ...found];
}
