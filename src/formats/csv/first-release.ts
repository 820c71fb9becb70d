// Release 0.1 knew no comments, and so wrote a state called %a or //a without quotes.
import { host } from "../../base/host.js";
import type { FormatOptions } from "../format.js";
import { headText, withInput } from "../io/input.js";
import type { TableRow } from "../io/table.js";

export const UNQUOTED_MARKS: readonly string[] = ["%", "//"];

/** Under these titles, whether a row that starts like a comment is to the letter as that release wrote rows. */
export function writtenRowTest(titles: readonly string[]): (row: TableRow) => boolean {
  if (!/^from,to,(?:duration|min,max)(?:,action)?$/.test(titles.join())) return () => false;
  const times = titles[2] === "min" ? [2, 3] : [2];
  return (row) =>
    UNQUOTED_MARKS.includes(row.mark) &&
    row.count === titles.length &&
    (!row.hasAnyFrom(1) || (row.select(1) && times.every((column) => /^(?:\d+|inf)$/.test(row.text(column)))));
}

/** A written table of labels first declares the propositions, or without any has only the initial state's row. */
export async function areWrittenLabels(path: string, { signal, encoding }: FormatOptions): Promise<boolean> {
  // A pipe could not be read again.
  if (!host.files?.exists(path) || host.files.sizeOf(path) === undefined) return false;
  const head = await withInput(path, { signal, encoding }, async (input) => headText(input));
  return /^state([,\t])labels\1initial\r?\n(?:\1|(?:"(?:[^"]|"")*"|[^\n"]*)\1{2}1\s*$)/.test(head);
}
