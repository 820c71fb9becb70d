// A log as a table: CSV with any separator.
import { diagnostic } from "../../base/diagnostic.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { readRows, type TableRow } from "../io/table.js";
import type { LogOptions } from "./options.js";
import { MOST_COLUMNS, Recording } from "./recording.js";
import { noColumn, noTimes, type Roles, rolesOf } from "./titles.js";

const SEMICOLON = 59;
/** It starts like a comment, but stands where a row has lost its value. */
const SPREADSHEET_ERROR = /^#(?:N\/A|NV|[A-Z]+(?:\/0)?[!?])$/;

/** A line above the header may be "Date,2025-01-31", or a single word. */
function mayBeHeader(titles: readonly string[]): boolean {
  return titles.filter(Boolean).length > 1 && !titles.some((title) => /^\d+[-/.:]\d+[-/.:]\d/.test(title));
}

function rowReader(recording: Recording, input: Input): (row: TableRow) => void {
  const { titles, time, date } = recording.roles;
  const seen = new Set<string>();
  const all = titles.flatMap((title, at) => {
    if (title === "") return [];
    const column = recording.column(title);
    if (seen.has(title)) column.missing = "two columns have this title";
    seen.add(title);
    return [{ at, column }];
  });
  const wanted = all.filter(({ column }) => column.missing === undefined);
  let hasWarned = false;
  return (row) => {
    if (row.mark && !SPREADSHEET_ERROR.test(row.text(0))) {
      // Only where the first cell is a time is it certain that such a row is no data.
      if (time === 0 || date === 0) return;
      if (!hasWarned)
        input.warnings.push(
          diagnostic("ambiguous-row", "this row starts like a comment, but was read", {
            file: input.name,
            line: row.line,
          }),
        );
      hasWarned = true;
    }
    const { bytes, line } = row;
    for (const { at, column } of wanted)
      if (row.select(at)) column.take(recording.rows, line, bytes, row.start, row.end, row.isLiteral);
    recording.endRow(row, line);
  };
}

export async function recordTable(input: Input, options: ReadOptions & LogOptions): Promise<Recording | undefined> {
  let recording: Recording | undefined;
  const candidates = new Set<string>();
  const headers = {
    headerOf: (titles: readonly string[]): Roles | undefined => {
      if (!mayBeHeader(titles)) return undefined;
      for (const title of titles) if (candidates.size < MOST_COLUMNS) candidates.add(title);
      return rolesOf(titles, options);
    },
    noHeader: () => noTimes(options.timeColumn, candidates),
  };
  await readRows(input, headers, (roles, separator) => {
    if (options.case !== undefined && roles.case < 0) throw noColumn(options.case, "--case", roles.titles);
    recording = new Recording(roles, { ...options, pointMayGroup: separator === SEMICOLON });
    return rowReader(recording, input);
  });
  return recording;
}
