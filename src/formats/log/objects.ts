// A log as JSON Lines: an object for each row.
import { latin1Bytes } from "../../base/bytes.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import type { Line } from "../io/line.js";
import { readLines } from "../io/lines.js";
import type { Column } from "./column.js";
import { JsonLines } from "./json-line.js";
import type { LogOptions } from "./options.js";
import { Recording } from "./recording.js";
import { noTimes, rolesOf } from "./titles.js";

const NULL = latin1Bytes("null");
const [HASH, SLASH] = latin1Bytes("#/");

/** A cell that waits for the end of its line, since keys come in any order. */
class Pending {
  bytes: Uint8Array = NULL;
  start = 0;
  end = 0;
  line = 0;

  keep({ word, start, end, number }: Line): void {
    this.bytes = word;
    this.start = start;
    this.end = end;
    this.line = number;
  }
}

function isComment(line: Line): boolean {
  const first = line.peek();
  return first === HASH || (first === SLASH && line.bytes[line.at + 1] === SLASH);
}

function titlesIn(line: Line): string[] {
  const titles: string[] = [];
  new JsonLines({ cellFor: (title) => titles.push(title), take: () => {} }).read(line);
  line.at = line.lineStart;
  return titles;
}

function lineReader(recording: Recording): (line: Line) => void {
  const { clock, roles } = recording;
  const [time, date] = [new Pending(), new Pending()];
  const [timeColumn, dateColumn] = [roles.time, roles.date].map((at) => at >= 0 && recording.column(roles.titles[at]));
  const objects = new JsonLines<Column>({
    cellFor: (title) => recording.column(title),
    take(column, line): void {
      const { word, start, end, number } = line;
      if (column === timeColumn) time.keep(line);
      if (column === dateColumn) date.keep(line);
      // An empty string is a value, which a column of text has as null.
      if (start < end) column.take(recording.rows, number, word, start, end, false);
      else column.take(recording.rows, number, NULL, 0, NULL.length, false);
    },
  });
  let needsDate = false;
  return (line) => {
    objects.read(line);
    if (time.line !== line.number) throw recording.noTime();
    if (recording.rows === 0) needsDate = clock.needsDate(time.bytes, time.start, time.end);
    if (needsDate && date.line === line.number) clock.takeDate(date.bytes, date.start, date.end);
    recording.endRow(line.number, clock.advance(time.bytes, time.start, time.end, line.number));
  };
}

export async function recordObjects(input: Input, options: ReadOptions & LogOptions): Promise<Recording | undefined> {
  let recording: Recording | undefined;
  let visit = (first: Line): void => {
    const roles = rolesOf(titlesIn(first), options.timeColumn);
    if (!roles) throw noTimes(options.timeColumn);
    recording = new Recording(roles, options);
    visit = lineReader(recording);
    visit(first);
  };
  await readLines(input, (line) => {
    if (!line.atEnd() && !isComment(line)) visit(line);
  });
  return recording;
}
