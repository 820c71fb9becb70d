// A trace as a grid: a row for each actor and a column for each step, grouped by the instant at which they happen.
import { formatCount } from "../../base/text.js";
import type { Trace } from "../../evidence/trace.js";
import type { TraceStep } from "../../model/trace-step.js";
import { type Markup, markup } from "../markup.js";
import { eventOf, marksOf, traceTitle } from "../trace-text.js";

/** The start counts as one. */
export const MOST_STEPS = 5000;
const NO_ACTOR = "(time)";

/** Shows the selected step's state, which it rebuilds from the changes up to there. It writes only text nodes. */
export const TIMELINE_SCRIPT = `
for (const trace of document.querySelectorAll(".trace")) {
  const steps = JSON.parse(trace.dataset.steps);
  const buttons = [...trace.querySelectorAll(".timeline button")];
  const select = (at) => {
    const labels = new Map(), values = new Map(), step = steps[at];
    for (const { propositions = {}, variables = {} } of steps.slice(0, at + 1)) {
      for (const entry of Object.entries(propositions)) labels.set(...entry);
      for (const entry of Object.entries(variables)) values.set(...entry);
    }
    const item = (text, changes, name) => Object.assign(document.createElement("span"),
      { textContent: text, className: at > 0 && Object.hasOwn(changes ?? {}, name) ? "changed" : "" });
    const [title, labelList, valueList] = trace.querySelector(".state").children;
    title.textContent = "Step " + at + ": state " + step.state + " at time " + step.time + (step.action ? ", after " + step.action : "");
    labelList.replaceChildren(...[...labels].map(([name, value]) => item((value ? "" : "!") + name, step.propositions, name)));
    valueList.replaceChildren(...[...values].map(([name, value]) => item(name + " = " + value, step.variables, name)));
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === at));
    const frame = trace.querySelector(".frame");
    const offset = buttons[at].getBoundingClientRect().left - frame.getBoundingClientRect().left;
    if (offset < frame.clientWidth / 4 || offset > frame.clientWidth - 80) frame.scrollLeft += offset - frame.clientWidth / 2;
  };
  trace.addEventListener("click", ({ target }) => target.dataset.step && select(Number(target.dataset.step)));
  trace.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key], next = buttons[Number(event.target.dataset.step) + move];
    if (next) { event.preventDefault(); next.focus(); next.click(); }
  });
  select(steps.length - 1);
}
`;

/** An action named `actor.message` belongs to that actor. */
function laneAndLabel(step: TraceStep): [string, string] {
  if (step.lanes) return Object.entries(step.lanes)[0];
  const match = /^([^.(]+)\.(.+)$/s.exec(step.action ?? "");
  if (match) return [match[1], match[2]];
  return step.action === undefined ? [NO_ACTOR, eventOf(step).replace(/[()]/g, "") || "·"] : ["(other)", step.action];
}

function grid(steps: readonly TraceStep[], marks: readonly string[][]): Markup {
  const events = steps.map(laneAndLabel);
  const partners = steps.map((step) => Object.entries(step.lanes ?? {}).slice(1));
  const lanes = [...new Set(events.flatMap(([lane], at) => [lane, ...partners[at].map(([other]) => other)]))];
  // The start spans all lanes, so it needs none of its own.
  if (steps.length === 1) lanes[0] = "";
  else if (!events.some(([lane], at) => at > 0 && lane === NO_ACTOR)) lanes.shift();
  const rows = lanes.length + 2;
  // A deadline has a column of its own, before the first step that is later.
  const deadlines = steps
    .flatMap(({ deadline }) => deadline ?? [])
    .map((time) => {
      const later = steps.findIndex((step) => step.time > time);
      return { time, before: later < 0 ? steps.length : later };
    })
    .sort((left, right) => left.time - right.time);
  const column = (at: number): number => at + 2 + deadlines.filter(({ before }) => before <= at).length;
  const area = (lane: string, at: number): string =>
    at === 0 ? `2/${column(at)}/${rows}` : `${lanes.indexOf(lane) + 2}/${column(at)}`;
  const instants = [...steps.keys()].filter((at) => at === 0 || steps[at].time !== steps[at - 1].time);
  return markup`<div class="frame scroll"><div class="timeline">
<div class="lane soft" style="grid-row:1">time</div>
${lanes.map((lane, row) => markup`<div class="lane" style="grid-row:${row + 2}" title="${lane}">${lane}</div><div class="track" style="grid-area:${row + 2}/2/auto/${column(steps.length)}"></div>\n`)}
${instants.map((at) => markup`<div class="instant" style="grid-area:1/${column(at)}/${rows}">${steps[at].time}</div>\n`)}
${deadlines.map(({ time, before }, index) => markup`<div class="deadline" style="grid-area:1/${before + 2 + index}/${rows}">deadline<br>${time}</div>\n`)}
${events.map(([lane, label], at) => markup`<button data-step="${at}" class="${marks[at].length > 0 ? "marked" : ""}" title="${eventOf(steps[at])}" style="grid-area:${area(lane, at)}">${label}</button>\n`)}
${partners.map((others, at) => others.map(([lane, label]) => markup`<div class="partner" data-step="${at}" style="grid-area:${area(lane, at)}">${label}</div>\n`))}
</div></div>`;
}

export function timeline(trace: Trace): Markup {
  const steps = trace.steps.slice(0, MOST_STEPS);
  const marks = marksOf(trace);
  const markItem = (texts: readonly string[], at: number): Markup | false =>
    texts.length > 0 &&
    markup`<li><button ${at < steps.length ? markup`data-step="${at}"` : markup`disabled`}>Step ${at}, time ${trace.steps[at].time}</button>: ${texts.join("; ")}</li>\n`;
  return markup`<div class="trace" data-steps="${JSON.stringify(steps)}">
<p class="soft">${traceTitle(trace)}. ${steps.length < trace.steps.length && `The first ${formatCount(MOST_STEPS)} are drawn. `}Select a step to see its state.</p>
${grid(steps, marks)}
<ul class="marks">${marks.map(markItem)}</ul>
<div class="state" aria-live="polite"><strong></strong><div></div><div></div></div>
</div>`;
}
