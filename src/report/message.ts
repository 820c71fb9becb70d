import { type DtgError, describePlace, type Place } from "../base/errors.js";
import { displayWidth, type Paint, printable } from "./terminal.js";

const CONTEXT = 70;

function excerpt({ line, column, text }: Place, paint: Paint): string[] {
  if (text === undefined || line === undefined) return [];
  const at = (column ?? 1) - 1;
  const show = (part: string): string => printable(part.replaceAll("\t", "    "));
  const before = (at > CONTEXT ? "…" : "") + show(text.slice(Math.max(0, at - CONTEXT), at));
  const after = show(text.slice(at, at + CONTEXT)) + (text.length > at + CONTEXT ? "…" : "");
  const lines = [`${paint("dim", ` ${line} |`)} ${before}${after}`];
  const gutter = paint("dim", ` ${" ".repeat(String(line).length)} |`);
  return column === undefined ? lines : [...lines, `${gutter} ${" ".repeat(displayWidth(before))}${paint("red", "^")}`];
}

/** The cause, the place, the line with a caret, and what to do; and the same for each further error. */
export function formatError(
  { reason, place, remedy, others = [] }: Pick<DtgError, "reason" | "place" | "remedy" | "others">,
  paint: Paint,
  label = "error:",
): string {
  const where = place ? `${printable(describePlace(place))}: ` : "";
  const lines = [`${paint("red", label)} ${where}${paint("bold", printable(reason))}`];
  if (place) lines.push(...excerpt(place, paint));
  if (remedy) lines.push(`${paint("cyan", "help:")} ${printable(remedy)}`);
  return [`${lines.join("\n")}\n`, ...others.map((other) => formatError(other, paint, label))].join("\n");
}

export function formatWarning(warning: string, paint: Paint): string {
  return `${paint("yellow", "warning:")} ${printable(warning)}\n`;
}
