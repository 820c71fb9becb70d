// CSV has no comments, but people comment rows out, and also call states #1 and #2. The rest of the table tells which.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { placed } from "../../base/errors.js";
import { plural, quote } from "../../base/text.js";
import type { NameTable } from "../../graph/name-table.js";
import type { Input } from "../io/input.js";
import type { TableRow } from "../io/table.js";
import { UNQUOTED_MARKS } from "./first-release.js";

function behindMark(row: TableRow): string {
  return row.text(0).slice(row.mark.length).trim();
}

function readAsState({ name }: Input, row: TableRow): Diagnostic {
  return diagnostic(
    "ambiguous-row",
    `${quote(row.text(0))} was read as a state; to make its row a comment, start that with #`,
    { file: name, line: row.line },
  );
}

/** Takes the rows that start like a comment, and gives `visit` those that turn out to be data. */
export class MarkedRows {
  private readonly undecided: TableRow[] = [];
  /** By the state behind its mark, the first row that was taken at once. */
  private readonly taken = new Map<string, TableRow>();
  private hasWarned = false;

  constructor(
    private readonly input: Input,
    private readonly stateColumns: readonly number[],
    private readonly visit: (row: TableRow) => void,
  ) {}

  add(row: TableRow): void {
    const { stateColumns, input } = this;
    if (stateColumns.includes(0)) {
      const hasMarkedPeer = stateColumns.some((column) => column > 0 && row.text(column).startsWith(row.mark));
      if (hasMarkedPeer) this.visit(row);
      else this.undecided.push(row.copy());
      return;
    }
    if (!this.hasWarned)
      input.warnings.push(
        diagnostic(
          "ambiguous-row",
          "this row starts like a comment, but was read; delete it, or quote its first cell",
          { file: input.name, line: row.line },
        ),
      );
    this.hasWarned = true;
    this.visit(row);
  }

  /** Reads a row at once that is known to have been written so. */
  take(row: TableRow): void {
    if (!this.taken.has(behindMark(row))) this.taken.set(behindMark(row), row.copy());
    this.visit(row);
  }

  /** Whether release 0.1 may have written one of them. */
  get mayBeOurs(): boolean {
    return this.undecided.some(({ mark }) => UNQUOTED_MARKS.includes(mark));
  }

  /** The states that these rows would start in without their marks, as far as any row names them. */
  private statesBehindMarks({ names }: NameTable, rows: readonly TableRow[]): Set<string> {
    const wanted = new Set(rows.map(behindMark));
    const named = this.undecided.flatMap((row) => this.stateColumns.map((column) => row.text(column)));
    const found = new Set(named.filter((name) => wanted.has(name)));
    for (let state = 0; state < names.count && wanted.size > 0; state++)
      if (wanted.has(names.at(state))) found.add(names.at(state));
    return found;
  }

  /**
   * A row is data if another has named the state that it starts with. So is one that `seemsWritten`, unless it looks
   * like a row of another state, commented out.
   */
  settle(states: NameTable, seemsWritten: (row: TableRow) => boolean = () => false): void {
    const { undecided, input } = this;
    const [doubted] = this.statesBehindMarks(states, [...this.taken.values()]);
    if (doubted !== undefined) input.warnings.push(readAsState(input, this.taken.get(doubted) as TableRow));
    if (undecided.length === 0) return;
    const unknown = new Set(undecided.map((row) => row.text(0)));
    for (let state = 0; state < states.count; state++) unknown.delete(states.names.at(state));
    const candidates = undecided.filter((row) => unknown.has(row.text(0)) && seemsWritten(row));
    const commentedOut = this.statesBehindMarks(states, candidates);
    const written = candidates.filter((row) => !commentedOut.has(behindMark(row)));
    for (const row of written) unknown.delete(row.text(0));
    if (written.length > 0) input.warnings.push(readAsState(input, written[0]));
    const comments = undecided.filter((row) => unknown.has(row.text(0)));
    if (comments.length > 0) {
      const [first] = comments;
      const others = comments.length > 1 ? `, along with ${plural(comments.length - 1, "other row")}` : "";
      input.warnings.push(
        diagnostic(
          "ambiguous-row",
          `this row was skipped as a comment${others}; ` + `if ${quote(first.text(0))} is a state, put it in quotes`,
          { file: input.name, line: first.line },
        ),
      );
    }
    for (const row of undecided) {
      if (unknown.has(row.text(0))) continue;
      try {
        this.visit(row);
      } catch (error) {
        throw placed(error, { file: input.name, line: row.line });
      }
    }
  }
}
