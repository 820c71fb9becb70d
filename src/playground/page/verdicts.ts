// The outcome of a check: verdicts, a finding or an error, and warnings.
import { describePlace, type Place } from "../../base/errors.js";
import { remedyFor } from "../../evidence/finding.js";
import { figuresOf, whyUnknown } from "../../report/text.js";
import type { Problem } from "../worker/main.js";
import type { Summary, TraceSource } from "../worker/workbench.js";
import { element, fill, find } from "./dom.js";

export interface VerdictHandlers {
  showTrace(origin: TraceSource): void;
  goTo(place: Place): void;
}

const BADGES = { holds: ["good", "✓"], fails: ["bad", "✗"], unknown: ["open", "?"] } as const;
const EXACT = "Certain for real-valued clocks too, and not only in whole ticks";

export function problemBox(
  { reason, place, remedy, others = [] }: Problem,
  actions: VerdictHandlers,
  label = "Error",
): HTMLElement {
  const { goTo } = actions;
  const where =
    place?.line !== undefined &&
    element("button", { className: "link", onclick: () => goTo(place) }, describePlace(place));
  const box = element(
    "div",
    { className: "problem" },
    element("p", {}, element("strong", { className: "bad" }, label), " ", where, " ", reason),
    remedy && element("p", { className: "soft" }, remedy),
  );
  for (const other of others) box.append(...problemBox(other, actions, label).children);
  return box;
}

function traceButton(label: string, name: string, origin: TraceSource, { showTrace }: VerdictHandlers): HTMLElement {
  const button = element("button", { className: "show-trace", onclick: () => showTrace(origin) }, label);
  button.dataset.origin = `${origin}`;
  button.ariaLabel = `${label} for ${name}`;
  return button;
}

function verdictRow(summary: Summary, index: number, actions: VerdictHandlers): HTMLElement {
  const result = summary.results[index];
  const { name, formula, translation, verdict, exact, traceKind, traceNote } = result;
  const [colour, symbol] = BADGES[verdict];
  const figures = figuresOf(result);
  const note = verdict === "unknown" ? whyUnknown(summary, result) : verdict === "fails" && traceNote;
  return element(
    "li",
    {},
    element("span", { className: `badge ${colour}` }, element("span", { ariaHidden: "true" }, symbol), verdict),
    element(
      "div",
      { className: "claim" },
      name !== formula && element("strong", {}, name),
      element("code", {}, formula),
      figures && element("span", { className: "figure" }, figures),
      exact && element("span", { className: "exact", title: EXACT }, "exact"),
      translation && element("p", { className: "soft" }, "means ", element("code", {}, translation)),
      note && element("p", { className: "soft" }, note),
    ),
    traceKind && traceButton(traceKind, name, index, actions),
  );
}

export function showVerdicts(summary: Summary, actions: VerdictHandlers): void {
  const { results, finding, errors = [], warnings } = summary;
  const found =
    finding &&
    problemBox({ place: finding.place, reason: finding.message, remedy: remedyFor(finding.kind) }, actions, "Finding");
  found?.append(traceButton("trace", "the finding", "finding", actions));
  const isEmpty = results.length === 0 && !finding;
  fill(
    find("#verdicts"),
    ...errors.map((error) => problemBox(error, actions)),
    found,
    results.length > 0 && element("ul", {}, ...results.map((_, index) => verdictRow(summary, index, actions))),
    isEmpty && element("p", { className: "soft" }, "Write a requirement to get a verdict."),
    ...warnings.map((warning) => element("p", { className: "warning" }, warning)),
  );
}

/** Marks the button of the trace that the simulator shows. */
export function markShown(origin: TraceSource): void {
  for (const button of document.querySelectorAll<HTMLElement>(".show-trace"))
    button.ariaPressed = `${button.dataset.origin === `${origin}`}`;
}
