import { textOf } from "../io/line.js";
import type { Roles } from "./titles.js";

/** The cells of one row, by the index of their titles. */
export interface Cells {
  /** Of the cell last selected. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** Says whether the cell has anything in it. */
  select(column: number): boolean;
}

export function cellText(cells: Cells, column: number): string {
  return cells.select(column) ? textOf(cells.bytes, cells.start, cells.end) : "";
}

/** A cell that waits for the end of its row, since keys come in any order. */
export class KeptCell {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  row = -1;

  keep(bytes: Uint8Array, start: number, end: number, row: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.row = row;
  }
}

/** Those cells of an object that have a role. */
export class KeptCells extends KeptCell implements Cells {
  private readonly cells: (KeptCell | undefined)[];

  constructor(private readonly roles: Roles) {
    super();
    const { time, date, day, month, year, zone, otherDates, clocks } = roles;
    const wanted = new Set([time, roles.case, date, day, month, year, zone, ...otherDates, ...clocks]);
    this.cells = roles.titles.map((_, column) => (wanted.has(column) ? new KeptCell() : undefined));
  }

  cellFor(title: string): KeptCell | undefined {
    return this.cells[this.roles.titles.indexOf(title)];
  }

  /** Of the cells that were kept for `row`. */
  select(column: number): boolean {
    const cell = this.cells[column];
    if (cell?.row !== this.row) return false;
    this.keep(cell.bytes, cell.start, cell.end, cell.row);
    return this.start < this.end;
  }
}
