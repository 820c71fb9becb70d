// A log as it is read: a state for each row, and a transition to the next that takes the time between them.
import { DtgError } from "../../base/errors.js";
import { pastLimit, requireMemory } from "../../base/limits.js";
import { plural, quote } from "../../base/text.js";
import { add, emptyBits } from "../../graph/bits.js";
import { Draft } from "../../graph/draft.js";
import type { Graph } from "../../graph/graph.js";
import { LINE_PREFIX } from "../../graph/log.js";
import type { Names } from "../../graph/names.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { Clock } from "./clock.js";
import { Column, Values } from "./column.js";
import type { Notation } from "./numeral.js";
import type { LogOptions } from "./options.js";
import { isEventTitle, type Roles } from "./titles.js";
import { arrayNameOf, doubtEmptyCells, namesOf } from "./variables.js";

export const MOST_COLUMNS = 10_000;
const ROWS_BETWEEN_MEMORY_CHECKS = 1 << 16;

export function tooManyColumns(): DtgError {
  return pastLimit("too many columns", MOST_COLUMNS, "keep those that the formulas need");
}

export class Recording {
  readonly clock: Clock;
  rows = 0;
  private readonly draft = new Draft();
  private readonly columns = new Map<string, Column>();
  /** Those whose cells are read. */
  private readonly loaded: Column[] = [];
  /** For each row, how many lines above it are no rows. */
  private readonly skipped = new Values();
  private events: Column | undefined;

  constructor(
    readonly roles: Roles,
    private readonly options: ReadOptions & LogOptions & Notation,
  ) {
    this.clock = new Clock(roles, options);
  }

  column(name: string): Column {
    const known = this.columns.get(name);
    if (known) return known;
    if (this.columns.size === MOST_COLUMNS) throw tooManyColumns();
    const { options } = this;
    const isEvents = !this.events && isEventTitle(name);
    const keepsValues = !isEvents && options.emptyCells !== "zero";
    const column = new Column(name, options, keepsValues, isEvents ? undefined : this.whyUnread(name), isEvents);
    this.columns.set(name, column);
    if (isEvents) this.events = column;
    if (column.missing === undefined) this.loaded.push(column);
    if (this.rows >= ROWS_BETWEEN_MEMORY_CHECKS) this.requireRoom();
    return column;
  }

  /** Ends a row, whose cells the columns have taken. */
  endRow(line: number, duration: number): void {
    const row = this.rows++;
    this.skipped.set(row, line - row);
    if (this.rows % ROWS_BETWEEN_MEMORY_CHECKS === 0) this.requireRoom();
    const { events } = this;
    if (events?.missing !== undefined) {
      throw new DtgError("limit", `the column ${quote(events.name)} cannot hold events: ${events.missing}`, {
        remedy: "give it another title",
      });
    }
    const event = events && row < events.values.items.length ? events.values.items[row] - 1 : -1;
    if (row > 0) this.draft.edges.add(row - 1, row, duration, duration, event);
  }

  noTime(): DtgError {
    const { titles, time } = this.roles;
    return new DtgError("model", `this row has no ${quote(titles[time])}`, { remedy: "give every row its time" });
  }

  finish(input: Input): Promise<Graph> {
    const { rows, options, events, clock } = this;
    if (rows === 0) throw noRows();
    this.requireRoom();
    const skipped = this.skipped.items;
    const lineOf = (row: number): number => row + skipped[row];
    const columns = [...this.columns.values()];
    for (const column of columns) column.finish(rows);
    const others = columns.filter((column) => column !== events);
    const warnings = [...clock.finish(), ...(options.emptyCells ? [] : doubtEmptyCells(others, lineOf))];
    input.warnings.push(...warnings.map((warning) => `${input.name}: ${warning}`));
    const frontier = emptyBits(rows);
    if (!options.ended) add(frontier, rows - 1);
    return finishDraft(this.draft, input, options, {
      ...namesOf(columns, rows),
      names: linesAsNames(rows, skipped),
      actionNames: events?.texts.names,
      frontier,
      origin: { log: { unit: clock.unit?.text, events: events?.name }, warnings: [] },
    });
  }

  /** A column has a value for every row, so a small file with many keys that it rarely uses can fill the memory. */
  private requireRoom(): void {
    const { rows, loaded } = this;
    let bytes = 0;
    for (const { values, missing } of loaded) if (missing === undefined) bytes += rows * values.items.BYTES_PER_ELEMENT;
    requireMemory(bytes, `a log of ${plural(loaded.length, "column")} and ${plural(rows, "row")}`);
  }

  private whyUnread(name: string): string | undefined {
    const { roles, options } = this;
    if (name === roles.titles[roles.time]) return "it holds the log's times, which bounds measure, as in AF<=5";
    // A name such as Train(0).Cross is not a plain one in a formula, and so is never listed.
    const isWanted =
      !options.variables || /\w\(/.test(name) || [name, arrayNameOf(name)].some((form) => options.variables?.has(form));
    return isWanted ? undefined : "it was not loaded, since variablesFor does not name it";
  }
}

export function noRows(): DtgError {
  return new DtgError("model", "the log has no rows", { remedy: "check that whatever writes it has started" });
}

/** Made out here, so that the closure does not keep the recording alive. */
function linesAsNames(count: number, skipped: Values["items"]): Names {
  return { count, at: (row) => LINE_PREFIX + (row + skipped[row]) };
}
