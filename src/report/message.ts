import type { Diagnostic } from "../base/diagnostic.js";
import { type DtgError, describePlace, type Place } from "../base/errors.js";
import { displayWidth, type Paint, printable } from "./terminal.js";

const CONTEXT = 70;

function excerpt({ line, column, endColumn, text }: Place, paint: Paint, colour: "red" | "yellow"): string[] {
  if (text === undefined || line === undefined) return [];
  const at = (column ?? 1) - 1;
  const show = (part: string): string => printable(part.replaceAll("\t", "    "));
  const before = (at > CONTEXT ? "…" : "") + show(text.slice(Math.max(0, at - CONTEXT), at));
  const after = show(text.slice(at, at + CONTEXT)) + (text.length > at + CONTEXT ? "…" : "");
  const lines = [`${paint("dim", ` ${line} |`)} ${before}${after}`];
  const gutter = paint("dim", ` ${" ".repeat(String(line).length)} |`);
  if (column === undefined) return lines;
  const marked = show(text.slice(at, Math.min((endColumn ?? column) - 1, at + CONTEXT)));
  const carets = "^".repeat(Math.max(1, displayWidth(marked)));
  return [...lines, `${gutter} ${" ".repeat(displayWidth(before))}${paint(colour, carets)}`];
}

/** The cause, the place, the line with the range underlined, and what to do; and the same for each further error. */
export function formatError(
  { reason, place, remedy, others = [] }: Pick<DtgError, "reason" | "place" | "remedy" | "others">,
  paint: Paint,
  label = "error:",
): string {
  const where = place ? `${printable(describePlace(place))}: ` : "";
  const lines = [`${paint("red", label)} ${where}${paint("bold", printable(reason))}`];
  if (place) lines.push(...excerpt(place, paint, "red"));
  if (remedy) lines.push(`${paint("cyan", "help:")} ${printable(remedy)}`);
  return [`${lines.join("\n")}\n`, ...others.map((other) => formatError(other, paint, label))].join("\n");
}

export function formatWarning({ message, place }: Diagnostic, paint: Paint): string {
  const where = place ? `${describePlace(place)}: ` : "";
  const lines = [`${paint("yellow", "warning:")} ${printable(where + message)}`];
  if (place) lines.push(...excerpt(place, paint, "yellow"));
  return `${lines.join("\n")}\n`;
}
