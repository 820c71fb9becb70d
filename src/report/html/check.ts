import { describePlace } from "../../base/errors.js";
import { formatCount } from "../../base/text.js";
import { type Finding, remedyFor } from "../../evidence/finding.js";
import type { CheckJson, QueryError, ResultJson } from "../json.js";
import { type Markup, markup } from "../markup.js";
import { countOf, describeChecked, figuresOf, formatTime, whyUnknown } from "../text.js";
import { type Figure, figures, page } from "./page.js";
import { TIMELINE_SCRIPT, timeline } from "./timeline.js";

const CLASSES = { holds: "good", fails: "bad", unknown: "open" } as const;

function figuresOfReport({ model, log, folded, results, findings = [], errors = [], timings }: CheckJson): Figure[] {
  const unlessZero = (label: string, count = 0): Figure[] => (count > 0 ? [[label, formatCount(count)]] : []);
  const outcome: Figure =
    results.length > 0
      ? ["formulas that hold", `${countOf(results, "holds")} of ${results.length + errors.length}`]
      : ["findings", `${findings.length}`];
  const unit: Figure[] = log?.unit ? [["unit of time", log.unit]] : [];
  const size: Figure[] =
    log && !folded
      ? [["rows", formatCount(model.states)]]
      : [
          ["states", formatCount(model.states)],
          ...unlessZero("unexplored states", model.frontier),
          ["transitions", formatCount(model.transitions)],
          ["deadlocks", formatCount(model.deadlocks)],
        ];
  return [
    outcome,
    ...unlessZero("unknown", countOf(results, "unknown")),
    ...unlessZero("faulty queries", errors.length),
    ...size,
    ...unit,
    ["load", formatTime(timings.loadMs)],
    ["check", formatTime(timings.checkMs)],
  ];
}

function findingSection({ kind, message, place, trace }: Finding): Markup {
  return markup`<h2>Finding: ${message}</h2>${place && markup`<p>${describePlace(place)}: <code>${place.text}</code></p>`}
<p class="soft">${remedyFor(kind)}</p>${timeline(trace)}`;
}

function errorNote({ reason, place, remedy }: QueryError): Markup {
  return markup`<p><span class="bad">error</span> ${place && `${describePlace(place)}: `}${reason} <span class="soft">${remedy}</span></p>\n`;
}

function verdictRow(result: ResultJson, report: CheckJson, anchor: string): Markup {
  const { name, formula, translation, verdict, trace, traceNote } = result;
  const notes = [
    translation && markup`means <code>${translation}</code>`,
    verdict === "unknown" ? whyUnknown(report, result) : verdict === "fails" && !trace && traceNote,
  ];
  return markup`<tr><td class="${CLASSES[verdict]}">${verdict}</td><td>${name !== formula && name}</td>
<td><code>${formula}</code>${notes.map((note) => note && markup`<div class="soft note">${note}</div>`)}</td>
<td class="number result">${figuresOf(result)} ${trace && markup`<a href="#${anchor}">trace</a>`}</td></tr>\n`;
}

function traceSection({ name, formula, trace, traceNote }: ResultJson, anchor: string): Markup | undefined {
  if (!trace) return undefined;
  return markup`<section id="${anchor}"><h2>${name}</h2>${name !== formula && markup`<p><code>${formula}</code></p>`}
${timeline(trace)}${traceNote && markup`<p class="soft">${traceNote}</p>`}</section>\n`;
}

/** The figures, verdicts and traces of one check. `id` keeps its anchors apart from those of others on the page. */
export function checkSection(report: CheckJson, id: string): Markup {
  const { results, warnings } = report;
  const anchor = (index: number): string => `${id}-${index + 1}`;
  return markup`${figures(figuresOfReport(report))}
${[...(report.folded ? [describeChecked(report)] : []), ...warnings].map((warning) => markup`<p class="warning">${warning}</p>\n`)}
${report.notes?.map((note) => markup`<p class="soft">${note}</p>\n`)}${report.errors?.map(errorNote)}${report.findings?.map(findingSection)}
<div class="scroll" ${results.length === 0 && markup`hidden`}><table><thead><tr><th>Verdict</th><th>Name</th><th>Formula</th><th class="number">Result</th></tr></thead>
<tbody>${results.map((result, index) => verdictRow(result, report, anchor(index)))}</tbody></table></div>
${results.map((result, index) => traceSection(result, anchor(index)))}`;
}

export function checkPage(report: CheckJson, model: string): string {
  return page(model, checkSection(report, "trace"), TIMELINE_SCRIPT);
}
