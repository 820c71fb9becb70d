// CSV has no comments, but people comment rows out, and also call states #1 and #2. The rest of the table tells which.
import { placed } from "../../base/errors.js";
import { plural, quote } from "../../base/text.js";
import type { NameTable } from "../../graph/name-table.js";
import type { Input } from "../io/input.js";
import type { Row } from "../io/table.js";

/** Takes the rows that start like a comment, and gives `visit` those that turn out to be data. */
export class MarkedRows {
  private readonly undecided: Row[] = [];
  private hasWarned = false;

  constructor(
    private readonly input: Input,
    private readonly stateColumns: readonly number[],
    private readonly visit: (row: Row) => void,
  ) {}

  add(row: Row): void {
    const { stateColumns, input } = this;
    if (stateColumns.includes(0)) {
      const hasMarkedPeer = stateColumns.some((column) => column > 0 && row.text(column).startsWith(row.mark));
      if (hasMarkedPeer) this.visit(row);
      else this.undecided.push(row.copy());
      return;
    }
    if (!this.hasWarned)
      input.warnings.push(
        `${input.name}:${row.line}: this row starts like a comment, but was read; delete it, or quote its first cell`,
      );
    this.hasWarned = true;
    this.visit(row);
  }

  /** Whether an earlier release may have written one of them. It left only these two marks unquoted. */
  get mayBeOurs(): boolean {
    return this.undecided.some(({ mark }) => mark === "%" || mark === "//");
  }

  /** A row is data if another has named the state that it starts with. */
  settle({ names }: NameTable): void {
    const { undecided, input } = this;
    if (undecided.length === 0) return;
    const unknown = new Set(undecided.map((row) => row.text(0)));
    for (let state = 0; state < names.count; state++) unknown.delete(names.at(state));
    const comments = undecided.filter((row) => unknown.has(row.text(0)));
    if (comments.length > 0) {
      const [first] = comments;
      const others = comments.length > 1 ? `, along with ${plural(comments.length - 1, "other row")}` : "";
      input.warnings.push(
        `${input.name}:${first.line}: this row was skipped as a comment${others}; ` +
          `if ${quote(first.text(0))} is a state, put it in quotes`,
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
