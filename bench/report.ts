import { formatCount } from "../src/base/text.js";
import { logPlot } from "../src/campaign/report/plot.js";
import { markup } from "../src/report/markup.js";
import type { Row, Series } from "./harness.js";

function figure(value: number): string {
  return value >= 100 ? formatCount(Math.round(value)) : value >= 10 ? value.toFixed(0) : value.toPrecision(2);
}

function amount(value: number, unit: Row["unit"] = "ms"): string {
  return unit === "ms" && value >= 1000
    ? `${(value / 1000).toFixed(value < 10_000 ? 2 : value < 100_000 ? 1 : 0)} s`
    : `${figure(value)} ${unit}`;
}

function verdict({ ours, theirs, target, unit }: Row): string {
  const judged = (limit: string, isMet: boolean): string => `${limit}: ${isMet ? "met" : "**missed**"}`;
  if (target && "atMost" in target) return judged(`at most ${amount(target.atMost, unit)}`, ours <= target.atMost);
  if (target && "atLeast" in target) return judged(`at least ${amount(target.atLeast, unit)}`, ours >= target.atLeast);
  if (!target || theirs === undefined) return "";
  return "timesTheirs" in target
    ? judged(`at most ${target.timesTheirs}x`, ours <= target.timesTheirs * theirs)
    : judged(`${target.timesAsFast}x as fast`, theirs >= target.timesAsFast * ours);
}

function times(ratio: number): string {
  return `${ratio >= 100 || ratio < 0.1 ? figure(ratio) : ratio.toFixed(ratio < 10 ? 2 : 1)}x`;
}

/** For the terminal. */
export const TABLE_HEAD = "| What | Ours | Against | Theirs | Ratio | Target |\n|---|--:|---|--:|--:|---|";

export function tableRow(row: Row): string {
  const { what, ours, against, theirs, unit, target } = row;
  const isSpeedUp = theirs !== undefined && unit === undefined && (target ? "timesAsFast" in target : ours < theirs);
  const ratio = theirs === undefined ? "" : isSpeedUp ? `${times(theirs / ours)} as fast` : times(ours / theirs);
  const baseline = theirs === undefined ? ["", ""] : [against, amount(theirs, unit)];
  return `| ${[what, amount(ours, unit), ...baseline, ratio, verdict(row)].join(" | ")} |`;
}

/** Targets, and comparisons with our own past, guide the work but tell a user nothing. */
export function published({ target: _, ...row }: Row): Row {
  const { against, theirs: __, ...alone } = row;
  return against?.startsWith("commit ") ? alone : row;
}

/** For the page, where only times have a ratio. Memory that follows a time is that of the same job, and shares its line. */
export function pageTable(rows: readonly Row[]): string {
  const shown = rows.filter(({ isDetail }) => !isDetail);
  const isMemoryOfLast = (at: number): boolean =>
    at > 0 && shown[at]?.unit === "MB" && shown[at].theirs === undefined && shown[at - 1].unit === undefined;
  const hasPeer = shown.some(({ theirs }) => theirs !== undefined);
  const lines = shown.flatMap(({ what, ours, against, theirs, unit }, at) => {
    if (isMemoryOfLast(at)) return [];
    const memory = isMemoryOfLast(at + 1) ? `, ${amount(shown[at + 1].ours, "MB")}` : "";
    const peer =
      theirs === undefined ? ["", ""] : [`${against}: ${amount(theirs, unit)}`, unit ? "" : times(theirs / ours)];
    return [`| ${[what, amount(ours, unit) + memory, ...(hasPeer ? peer : [])].join(" | ")} |`];
  });
  const head = hasPeer ? "| What | Ours | Theirs | Ratio |\n|---|--:|---|--:|" : "| What | Ours |\n|---|--:|";
  return [head, ...lines].join("\n");
}

function range(values: readonly number[], show: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map(show))].join(" to ");
}

/** As a range of speed-ups if every row has a baseline in time, and else as amounts. */
function quoted(rows: readonly Row[]): string {
  const ratios = rows.flatMap(({ ours, theirs, unit }) => (theirs === undefined || unit ? [] : [theirs / ours]));
  const amounts = (["ms", "MB"] as const).flatMap((unit) => {
    const values = rows.filter((row) => (row.unit ?? "ms") === unit).map(({ ours }) => ours);
    return values.length === 0 ? [] : [range(values, (value) => amount(value, unit))];
  });
  return ratios.length === rows.length
    ? `${range(ratios, (ratio) => ratio.toFixed(1))} times as fast`
    : amounts.join(", in ");
}

/** The README's table. */
export function headlines(rows: readonly Row[]): string {
  const names = new Set(rows.flatMap(({ headline }) => headline ?? []));
  const lines = [...names].map((name) => `| ${name} | ${quoted(rows.filter(({ headline }) => headline === name))} |`);
  return ["| Job | Result |", "|---|---|", ...lines].join("\n");
}

export function chart(lines: readonly Series[]): string {
  const colours = ["#2f6fed", "#d9730d", "#1f9d55", "#c2399b"];
  const { x, y, draw } = logPlot(lines.flatMap((line) => line.points));
  const drawn = lines.map(
    ({ name, points }, index) => markup`<g fill="${colours[index]}">
<polyline fill="none" stroke="${colours[index]}" stroke-width="2" points="${points.map(([states, time]) => `${x(states)},${y(time)}`).join(" ")}"/>
${points.map(([states, time]) => markup`<circle cx="${x(states)}" cy="${y(time)}" r="3"/>`)}
<text x="470" y="${268 + 18 * index}" font-size="13">${name}</text></g>\n`,
  );
  return draw(markup`${drawn}`).text;
}
