import { formatCount } from "../../base/text.js";
import { checkSection } from "../../report/html/check.js";
import { figures, page } from "../../report/html/page.js";
import { TIMELINE_SCRIPT } from "../../report/html/timeline.js";
import { type Markup, markup } from "../../report/markup.js";
import { formatTime } from "../../report/text.js";
import type { CampaignReport, RunReport } from "../outcome.js";
import { logPlot } from "./plot.js";
import { millisecondsOf, statusOf, summaryOf, totalsOf } from "./text.js";

/** A cell with `data-value` sorts by that number. A link to a run opens its details. */
const SCRIPT = `
const table = document.querySelector(".runs"), headers = [...table.tHead.rows[0].cells];
headers.forEach((header, column) => header.addEventListener("click", () => {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of headers) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const compare = (left, right) => "value" in left.dataset
    ? left.dataset.value - right.dataset.value : left.textContent.localeCompare(right.textContent, "en", { numeric: true });
  for (const row of [...table.tBodies[0].rows].sort((left, right) => sign * compare(left.cells[column], right.cells[column]))) table.tBodies[0].append(row);
}));
table.addEventListener("click", ({ target }) => { if (target.hash) document.querySelector(target.hash).open = true; });
`;

function colourOf(run: RunReport): string {
  return { ok: "good", unknown: "open", unexpected: "bad", error: "bad" }[statusOf(run)];
}

function numberCell(value: number | undefined, format: (value: number) => string): Markup {
  return markup`<td class="number" data-value="${value ?? -1}">${value !== undefined && format(value)}</td>`;
}

function details(run: RunReport, index: number): Markup | undefined {
  const [id, checked] = [`run-${index + 1}`, "error" in run ? run.checked : run];
  return checked && markup`<details id="${id}"><summary>${run.name}</summary>${checkSection(checked, id)}</details>\n`;
}

function row(run: RunReport, index: number): Markup {
  const model = "error" in run ? undefined : run.model;
  return markup`<tr>${numberCell(index + 1, String)}<td class="${colourOf(run)}">${statusOf(run)}</td>
<td>${model ? markup`<a href="#run-${index + 1}">${run.name}</a>` : run.name}</td>${numberCell(model?.states, formatCount)}
${numberCell(model?.transitions, formatCount)}${numberCell(millisecondsOf(run), formatTime)}<td>${summaryOf(run)}</td></tr>\n`;
}

function plot(runs: readonly RunReport[]): Markup | false {
  const points = runs.flatMap((run) =>
    "error" in run ? [] : { run, states: run.model.states, time: Math.max(0.1, millisecondsOf(run) ?? 0) },
  );
  if (points.length === 0) return false;
  const { x, y, draw } = logPlot(points.map(({ states, time }) => [states, time]));
  const dots = points.map(
    ({ run, states, time }) =>
      markup`<circle class="${colourOf(run)}" cx="${x(states)}" cy="${y(time)}" r="5" opacity=".7"><title>${run.name}: ${formatCount(states)} states, ${formatTime(time)}</title></circle>\n`,
  );
  return markup`<h2>Time against size</h2><p class="soft">Loading and checking together. A run with an unexpected verdict is red.</p>${draw(markup`${dots}`)}`;
}

export function campaignPage(report: CampaignReport, title: string): string {
  const { runs } = report;
  const { ok, unexpected, unknown, error } = totalsOf(report);
  const titles = ["#", "Status", "Run", "States", "Transitions", "Time", "Result"];
  const isNumber = (column: number): boolean => [0, 3, 4, 5].includes(column);
  const body = markup`${figures([
    ["runs", formatCount(runs.length)],
    ["as expected", formatCount(ok)],
    ["not as expected", formatCount(unexpected)],
    ...(unknown > 0 ? [["unknown", formatCount(unknown)] as [string, string]] : []),
    ["errors", formatCount(error)],
  ])}
<div class="scroll"><table class="runs"><thead><tr>${titles.map((text, column) => markup`<th class="${isNumber(column) && "number"}"><button>${text}</button></th>`)}</tr></thead>
<tbody>${runs.map(row)}</tbody></table></div>
${plot(runs)}
<h2>Details</h2>
${runs.map(details)}`;
  return page(title, body, SCRIPT + TIMELINE_SCRIPT);
}
