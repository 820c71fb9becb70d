// A log as JSON Lines: an object for each row.
import { latin1Bytes } from "../../base/bytes.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import type { Line } from "../io/line.js";
import { readLines } from "../io/lines.js";
import { type KeptCell, KeptCells } from "./cells.js";
import type { Column } from "./column.js";
import { JsonLines } from "./json-line.js";
import type { LogOptions } from "./options.js";
import { Recording } from "./recording.js";
import { noTimes, rolesOf, withCase } from "./titles.js";

const [HASH, SLASH] = latin1Bytes("#/");

export function isComment(line: Line): boolean {
  const first = line.peek();
  return first === HASH || (first === SLASH && line.bytes[line.at + 1] === SLASH);
}

function titlesIn(line: Line): string[] {
  const titles: string[] = [];
  new JsonLines({ cellFor: (title) => titles.push(title), take: () => {}, clear: () => {} }).read(line);
  line.at = line.lineStart;
  return titles;
}

function lineReader(recording: Recording): (line: Line) => void {
  const cells = new KeptCells(recording.roles);
  const objects = new JsonLines<{ readonly column: Column; readonly kept: KeptCell | undefined }>({
    cellFor: (title) => ({ column: recording.column(title), kept: cells.cellFor(title) }),
    take({ column, kept }, { word, start, end, number }): void {
      kept?.keep(word, start, end, recording.rows);
      // An empty string is a value, so it keeps none from above.
      if (start < end) column.take(recording.rows, number, word, start, end, false);
      else column.takeNull(recording.rows);
    },
    clear: ({ column }) => column.takeNull(recording.rows),
  });
  return (line) => {
    objects.read(line);
    cells.row = recording.rows;
    recording.endRow(cells, line.number);
  };
}

export async function recordObjects(input: Input, options: ReadOptions & LogOptions): Promise<Recording | undefined> {
  let recording: Recording | undefined;
  let visit = (first: Line): void => {
    const titles = titlesIn(first);
    const roles = rolesOf(withCase(titles, options), options);
    if (!roles) throw noTimes(options.timeColumn, titles);
    recording = new Recording(roles, options);
    visit = lineReader(recording);
    visit(first);
  };
  await readLines(input, (line) => {
    if (!line.atEnd() && !isComment(line)) visit(line);
  });
  return recording;
}
