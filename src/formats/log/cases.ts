// The column that tells a log's cases apart. Its cells are compared as they are written, so 007 is not 7.
import { pastLimit } from "../../base/limits.js";
import { plural, quote } from "../../base/text.js";
import { NameTable } from "../../graph/name-table.js";
import type { Cells } from "./cells.js";
import { type FinishedColumn, isWord } from "./column.js";
import { NumberList } from "./values.js";

const MOST_CASES = 10_000_000;

export class Cases {
  /** For each row the index of its case, in order of first appearance, or -1. */
  readonly indices = new NumberList();
  private readonly names = new NameTable();
  private leftOut = 0;
  private firstLeftOut = 0;

  constructor(
    readonly title: string,
    private readonly column: number,
  ) {}

  get count(): number {
    return this.names.count;
  }

  take(row: number, line: number, cells: Cells): void {
    const hasCase = cells.select(this.column) && !isWord("null", cells.bytes, cells.start, cells.end);
    const index = hasCase ? this.names.intern(cells.bytes, cells.start, cells.end) : -1;
    if (index === MOST_CASES) throw pastLimit("too many cases", MOST_CASES, "split the log");
    if (!hasCase && this.leftOut++ === 0) this.firstLeftOut = line;
    this.indices.set(row, index);
  }

  warnings(): string[] {
    if (this.leftOut === 0) return [];
    return [
      `left out: ${plural(this.leftOut, "row")} with no ${quote(this.title)}, the first in line ${this.firstLeftOut}`,
    ];
  }

  /** Numbers if that loses no case's spelling, and otherwise texts. */
  asColumn(starts: Int32Array, states: number): FinishedColumn {
    const { names: texts, title: name, count } = this;
    let isNumbers = true;
    for (let run = 0; run < count && isNumbers; run++) isNumbers = /^(?:0|-?[1-9]\d{0,14})$/.test(texts.names.at(run));
    const values = new NumberList();
    values.arrange(undefined, states);
    for (let run = 0; run < count; run++) {
      const value = isNumbers ? Number(texts.names.at(run)) : run + 1;
      values.set(starts[run], value);
      values.items.fill(value, starts[run], starts[run + 1]);
    }
    return {
      name,
      kind: isNumbers ? "number" : "text",
      values,
      texts,
      isBits: false,
      hasMarks: false,
      missing: undefined,
    };
  }
}
