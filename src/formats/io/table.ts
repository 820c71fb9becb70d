// Tables as spreadsheets and scripts save them: any of four separators, quoted cells, a title above the header.
import { latin1Bytes } from "../../base/bytes.js";
import { DtgError, placed } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { grown, IntList } from "../../graph/arrays.js";
import type { Input } from "./input.js";
import { type Line, textOf } from "./line.js";
import { readLines } from "./lines.js";

const SEPARATORS = latin1Bytes(",;\t|");
const [QUOTE, APOSTROPHE, DOT, ZERO] = latin1Bytes("\"'.0");
const COMMENT_MARK = /^(?:#|\/\/|%|--)/;
const MOST_TITLE_LINES = 50;

function markOf({ bytes, lineStart }: Line): string {
  let at = lineStart;
  while (bytes[at] === 32) at++;
  return bytes[at] < ZERO ? (COMMENT_MARK.exec(String.fromCharCode(bytes[at], bytes[at + 1]))?.[0] ?? "") : "";
}

/** One row's cells, without their quotes and the spaces round them. */
export class TableRow {
  bytes = new Uint8Array(256);
  /** The range of the cell last selected, and whether a leading apostrophe marked it as text to be taken as it is. */
  start = 0;
  end = 0;
  isLiteral = false;
  /** Whether a quoted cell goes on in the next line. */
  isOpen = false;
  /** Where the row starts, and the mark of a comment that it starts with, if any. */
  line = 0;
  mark = "";
  private readonly ends = new IntList();
  private length = 0;

  get count(): number {
    return this.ends.length;
  }

  copy(): TableRow {
    const copy = new TableRow();
    [copy.line, copy.mark, copy.bytes] = [this.line, this.mark, this.bytes.slice(0, this.length)];
    for (const end of this.ends.view()) copy.ends.push(end);
    return copy;
  }

  /** Says whether the line is well-formed. */
  split(line: Line, separator: number): boolean {
    const [source, last] = [line.bytes, line.lineEnd()];
    if (!this.isOpen) {
      [this.length, this.ends.length] = [0, 0];
      this.line = line.number;
      this.mark = markOf(line);
    }
    if (this.length + last - line.lineStart + 1 > this.bytes.length)
      this.bytes = grown(this.bytes, this.length + last - line.lineStart + 1);
    const { bytes } = this;
    let [inQuotes, isFresh, wasQuoted] = [this.isOpen, !this.isOpen, false];
    for (let at = line.lineStart; at < last; at++) {
      const byte = source[at];
      if (inQuotes && byte === QUOTE && source[at + 1] !== QUOTE) {
        [inQuotes, wasQuoted] = [false, true];
      } else if (inQuotes) {
        bytes[this.length++] = source[byte === QUOTE ? at++ : at];
      } else if (byte === separator) {
        this.ends.push(this.length);
        isFresh = true;
        wasQuoted = false;
      } else if (byte > 32 || !(isFresh || wasQuoted)) {
        if (wasQuoted) return false;
        inQuotes = isFresh && byte === QUOTE;
        if (!inQuotes) bytes[this.length++] = byte;
        isFresh = false;
      }
    }
    this.isOpen = inQuotes;
    if (inQuotes) bytes[this.length++] = 10;
    else this.ends.push(this.length);
    if (this.length > LIMITS.lineBytes)
      throw pastLimit("too many bytes in one row", LIMITS.lineBytes, "look for a quote that is never closed");
    return true;
  }

  /** Says whether the cell has anything in it. A column that is absent (-1) has not. */
  select(column: number): boolean {
    const { bytes } = this;
    const exists = column >= 0 && column < this.count;
    let start = exists && column > 0 ? this.ends.items[column - 1] : 0;
    let end = exists ? this.ends.items[column] : 0;
    while (start < end && bytes[start] <= 32) start++;
    this.isLiteral = start < end && bytes[start] === APOSTROPHE;
    while (start < end && bytes[end - 1] <= 32 && !this.isLiteral) end--;
    this.start = start + Number(this.isLiteral);
    this.end = end;
    return this.start < end;
  }

  /** Selects a state's name. A spreadsheet may have turned 3 into 3.0. */
  selectName(column: number): boolean {
    if (!this.select(column)) return false;
    if (this.isLiteral || this.bytes[this.end - 1] !== ZERO) return true;
    let dot = this.start;
    while (dot < this.end && (this.bytes[dot] - ZERO) >>> 0 < 10) dot++;
    if (
      dot > this.start &&
      dot < this.end &&
      this.bytes[dot] === DOT &&
      /^\.0+$/.test(textOf(this.bytes, dot, this.end))
    )
      this.end = dot;
    return true;
  }

  text(column: number): string {
    return this.select(column) ? textOf(this.bytes, this.start, this.end) : "";
  }

  hasAnyFrom(first: number): boolean {
    for (let column = first; column < this.count; column++) if (this.select(column)) return true;
    return false;
  }
}

/** The rows that end in this line, with each separator. `open` keeps those in which a quoted title goes on. */
function* rowsEndingAt(line: Line, open: Map<number, TableRow[]>): Generator<[separator: number, TableRow]> {
  for (const separator of SEPARATORS) {
    const rows = [...(open.get(separator) ?? []), new TableRow()].filter((row) => row.split(line, separator));
    open.set(
      separator,
      rows.filter((row) => row.isOpen),
    );
    for (const row of rows) if (!row.isOpen) yield [separator, row];
  }
}

/** Whether a row that starts like a comment cannot be data. */
function isProse(row: TableRow, width: number): boolean {
  const isSpaced = row.bytes[row.mark.length] === 32;
  return row.isOpen || row.count === 1 || row.hasAnyFrom(width) || (isSpaced && row.count < width);
}

interface Headers<Header> {
  headerOf(titles: readonly string[]): Header | undefined;
  noHeader(): DtgError;
  /** The marks of comments after which a quoted cell may go on in the next line, as in any row. */
  readonly dataMarks?: readonly string[];
}

/** Finds the header, has `start` make a reader of rows for it, and gives that every row that is not blank. */
export async function readRows<Header extends { readonly titles: readonly string[] }>(
  input: Input,
  headers: Headers<Header>,
  start: (header: Header, separator: number) => (row: TableRow) => void,
): Promise<void> {
  const row = new TableRow();
  const noHeader = (): unknown => placed(headers.noHeader(), { file: input.name, line: 1 });
  let table: { separator: number; width: number; visit: (row: TableRow) => void } | undefined;
  const openTitles = new Map<number, TableRow[]>();
  let titleLines = 0;
  await readLines(input, (line) => {
    if (!row.isOpen && line.atEnd()) return;
    if (table) {
      const isWellFormed = row.split(line, table.separator);
      if (isWellFormed && row.isOpen && headers.dataMarks?.includes(row.mark)) return;
      if (row.mark && (!isWellFormed || isProse(row, table.width))) {
        row.isOpen = false;
        return;
      }
      if (!isWellFormed)
        throw new DtgError("syntax", "text follows a closing quote", { remedy: 'double a " inside a quoted cell' });
      if (row.isOpen || !row.hasAnyFrom(0) || (row.count === 1 && row.text(0).startsWith("#"))) return;
      if (row.hasAnyFrom(table.width))
        throw new DtgError("syntax", "this row has more cells than the header", {
          remedy: "quote a cell that contains the separator",
        });
      table.visit(row);
      return;
    }
    const found = [...rowsEndingAt(line, openTitles)].flatMap(([separator, titles]) => {
      const header = headers.headerOf(Array.from({ length: titles.count }, (_, column) => titles.text(column)));
      return header ? [{ separator, header }] : [];
    });
    const [best] = found.sort((left, right) => right.header.titles.length - left.header.titles.length);
    if (best)
      table = {
        separator: best.separator,
        width: best.header.titles.length,
        visit: start(best.header, best.separator),
      };
    else if (++titleLines > MOST_TITLE_LINES) throw noHeader();
  });
  if (row.isOpen)
    throw new DtgError("syntax", "a quote is never closed", {
      place: { file: input.name, line: row.line },
      remedy: 'add the closing "',
    });
  if (!table) throw noHeader();
}
