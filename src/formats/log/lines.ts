import { rowName } from "../../graph/log.js";
import type { Names } from "../../graph/names.js";
import type { Runs } from "./runs.js";
import { NumberList } from "./values.js";

const ENTRY = "all cases";

/** The line of each row of a log. */
export class Lines {
  /** Less the row's own number, which mostly leaves a byte. */
  private readonly offsets = new NumberList();

  set(row: number, line: number): void {
    this.offsets.set(row, line - row);
  }

  at(row: number): number {
    return row + this.offsets.items[row];
  }

  /** A state after those of the runs is their entry. */
  asNames({ rows, starts }: Runs, count: number): Names {
    const entry = starts[starts.length - 1];
    return { count, at: (state) => (state === entry ? ENTRY : this.nameOf(rows ? rows[state] : state)) };
  }

  private nameOf(row: number): string {
    const line = this.at(row);
    if (row === 0 || this.at(row - 1) < line) return rowName(line, 1);
    let [first, last] = [0, row];
    while (first < last) {
      const middle = (first + last) >>> 1;
      if (this.at(middle) < line) first = middle + 1;
      else last = middle;
    }
    return rowName(line, row - first + 1);
  }
}
