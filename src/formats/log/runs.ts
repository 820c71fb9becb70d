// The order of a log's states, where it is not that of its rows: case by case, and perhaps sorted by time.
import { requireMemory } from "../../base/limits.js";
import { Decimal } from "./numeral.js";
import { NumberList } from "./values.js";

export interface Runs {
  /** The row of each state, unless each state is the row of its own number. */
  readonly rows: Int32Array | undefined;
  /** The first state of each run, and then the end of the last. */
  readonly starts: Int32Array;
}

/** The time of every row, until it is known which row follows which. */
export class KeptTimes {
  private readonly high = new NumberList();
  /** Counted from the first row's, to keep them narrow. */
  private readonly whole = new NumberList();
  /** With a half added if the time `isCut`. */
  private readonly fraction = new NumberList();
  private firstWhole = 0;
  private readonly time = new Decimal();

  set(row: number, { high, whole, fraction, isCut }: Decimal): void {
    if (row === 0) this.firstWhole = whole;
    if (high !== 0) this.high.set(row, high);
    this.whole.set(row, whole - this.firstWhole);
    if (fraction !== 0 || isCut) this.fraction.set(row, isCut ? fraction + 0.5 : fraction);
  }

  /** The result is overwritten by the next. */
  at(row: number): Decimal {
    const { time } = this;
    const fraction = this.fraction.at(row);
    time.high = this.high.at(row);
    time.whole = this.whole.at(row) + this.firstWhole;
    time.fraction = Math.floor(fraction);
    time.isCut = time.fraction !== fraction;
    return time;
  }

  /** Rows with equal times stay in the order of the file. */
  readonly compare = (left: number, right: number): number => {
    const { high, whole, fraction } = this;
    return (
      high.at(left) - high.at(right) ||
      whole.at(left) - whole.at(right) ||
      fraction.at(left) - fraction.at(right) ||
      left - right
    );
  };
}

/** A stable counting sort by case. `cases` has the index of each row's case, or -1 for a row to leave out. */
export function runsOf(cases: NumberList, caseCount: number, rowCount: number): Runs & { readonly rows: Int32Array } {
  requireMemory(4 * rowCount + 8 * caseCount, "the order of the log's rows");
  const starts = new Int32Array(caseCount + 1);
  for (let row = 0; row < rowCount; row++) if (cases.at(row) >= 0) starts[cases.at(row) + 1]++;
  for (let run = 0; run < caseCount; run++) starts[run + 1] += starts[run];
  const [rows, next] = [new Int32Array(starts[caseCount]), starts.slice()];
  for (let row = 0; row < rowCount; row++) if (cases.at(row) >= 0) rows[next[cases.at(row)]++] = row;
  return { rows, starts };
}

export function sortRuns(rows: Int32Array, starts: Int32Array, { compare }: KeptTimes): void {
  for (let run = 0; run + 1 < starts.length; run++) {
    let state = starts[run] + 1;
    while (state < starts[run + 1] && compare(rows[state - 1], rows[state]) < 0) state++;
    if (state < starts[run + 1]) rows.subarray(starts[run], starts[run + 1]).sort(compare);
  }
}
