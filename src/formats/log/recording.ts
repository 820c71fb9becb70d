// A log as it is read: a state for each row, and a transition to the next of its run that takes the time between them.
import { type DiagnosticCode, diagnostic } from "../../base/diagnostic.js";
import { DtgError, placed } from "../../base/errors.js";
import { pastLimit, requireMemory } from "../../base/limits.js";
import { plural, quote } from "../../base/text.js";
import { add, emptyBits } from "../../graph/bits.js";
import { Draft } from "../../graph/draft.js";
import type { Graph } from "../../graph/graph.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { Cases } from "./cases.js";
import { type Cells, cellText } from "./cells.js";
import { LogClock } from "./clock.js";
import { Column, type EmptyCells, type FinishedColumn } from "./column.js";
import { Lines } from "./lines.js";
import type { Notation } from "./numeral.js";
import type { LogOptions } from "./options.js";
import { KeptTimes, type Runs, runsOf, sortRuns } from "./runs.js";
import { Times } from "./times.js";
import { isEventTitle, noColumn, type Roles } from "./titles.js";
import { NumberList } from "./values.js";
import { arrayNameOf, doubtEmptyCells, namesOf, nullWarnings } from "./variables.js";

export const MOST_COLUMNS = 10_000;
const ROWS_BETWEEN_MEMORY_CHECKS = 1 << 16;

export function tooManyColumns(): DtgError {
  return pastLimit("too many columns", MOST_COLUMNS, "keep those that the formulas need");
}

type RecordingOptions = ReadOptions & Notation & Omit<LogOptions, "emptyCells"> & { readonly emptyCells?: EmptyCells };

export class Recording {
  rows = 0;
  private readonly times: Times;
  private clock: LogClock | undefined;
  /** Given if rows may not follow each other as they do in the file. Their transitions are then made at the end. */
  private readonly kept: KeptTimes | undefined;
  private readonly cases: Cases | undefined;
  private readonly draft = new Draft();
  private readonly columns = new Map<string, Column>();
  private readonly lines = new Lines();
  private events: Column | undefined;

  constructor(
    readonly roles: Roles,
    private readonly options: RecordingOptions,
  ) {
    this.times = new Times(roles, options);
    if (roles.case >= 0) this.cases = new Cases(roles.titles[roles.case], roles.case);
    if (this.cases || options.sort) this.kept = new KeptTimes();
  }

  column(name: string): Column {
    const known = this.columns.get(name);
    if (known) return known;
    if (this.columns.size === MOST_COLUMNS) throw tooManyColumns();
    const { options } = this;
    const isEvents = !this.events && isEventTitle(name, options.eventColumn) && name !== this.cases?.title;
    const column = isEvents
      ? new Column(name, options, "zero", undefined, true)
      : new Column(name, options, options.emptyCells ?? "keep", this.whyUnread(name), false);
    this.columns.set(name, column);
    if (isEvents) this.events = column;
    if (this.rows >= ROWS_BETWEEN_MEMORY_CHECKS) this.requireRoom();
    return column;
  }

  /** Ends a row, whose cells the columns have taken. */
  endRow(cells: Cells, line: number): void {
    const { events, kept } = this;
    const time = this.times.read(cells, line);
    const row = this.rows++;
    this.lines.set(row, line);
    if (this.rows % ROWS_BETWEEN_MEMORY_CHECKS === 0) this.requireRoom();
    if (events?.missing !== undefined) {
      throw new DtgError("limit", `the column ${quote(events.name)} cannot hold events: ${events.missing}`, {
        remedy: "give it another title",
      });
    }
    if (!this.clock) {
      this.clock = this.newClock(cells);
      this.clock.start(time);
    }
    this.cases?.take(row, line, cells);
    if (kept) kept.set(row, time);
    else this.link(row, row > 0, this.clock.advance(time, line), row);
  }

  finish(input: Input): Promise<Graph> {
    const { rows, options, events, clock, cases, draft } = this;
    if (!clock) throw noRows();
    if (cases?.count === 0) throw noColumn(cases.title, "--case", this.columns.keys());
    if (options.eventColumn !== undefined && !events)
      throw noColumn(options.eventColumn, "--event-column", this.columns.keys());
    this.requireRoom();
    const timeWarnings = this.times.finish();
    const runs = this.kept
      ? this.linkRuns(this.kept, clock, input)
      : { rows: undefined, starts: Int32Array.of(0, rows) };
    const { starts } = runs;
    // Several runs have an entry, which comes after all their states.
    const [entry, hasEntry] = [starts[starts.length - 1], starts.length > 2];
    const states = entry + Number(hasEntry);
    const frontier = emptyBits(states);
    for (let run = 0; run + 1 < starts.length; run++) {
      if (hasEntry) draft.edges.add(entry, starts[run], 0, 0, -1);
      if (!options.ended) add(frontier, starts[run + 1] - 1);
    }
    if (hasEntry) draft.initial = entry;
    const lineOf = (state: number): number => this.lines.at(runs.rows?.[state] ?? state);
    const read = [...this.columns.values()];
    for (const column of read) column.finish(rows, runs, states);
    const others = read.filter((column) => column !== events);
    const warn = (code: DiagnosticCode, messages: readonly string[]): void => {
      for (const message of messages) input.warnings.push(diagnostic(code, message, { file: input.name }));
    };
    warn("rounded-time", clock.warnings());
    warn("guessed-time", timeWarnings);
    warn("ignored", cases?.warnings() ?? []);
    if (!options.emptyCells) warn("missing-value", doubtEmptyCells(others, lineOf));
    warn("missing-value", nullWarnings(others, lineOf));
    const columns = read.map(
      (column): FinishedColumn => (column.name === cases?.title ? cases.asColumn(starts, states) : column),
    );
    const log = { unit: this.times.unit?.text, events: events?.name, cases: cases?.title };
    return finishDraft(draft, input, options, {
      ...namesOf(columns, states),
      names: this.lines.asNames(runs, states),
      actionNames: events?.texts.names,
      frontier,
      origin: { log, ...(hasEntry && { severalInitial: "all" }), warnings: [] },
    });
  }

  private newClock(cells: Cells): LogClock {
    const { kept, roles, times, options } = this;
    return new LogClock(times, options, () => (kept ? "this row's time" : quote(cellText(cells, roles.time))));
  }

  private link(state: number, hasPrevious: boolean, duration: number, row: number): void {
    if (hasPrevious) this.draft.edges.add(state - 1, state, duration, duration, this.events?.textAt(row) ?? -1);
  }

  /** Puts the rows in order, and links those of each run. */
  private linkRuns(kept: KeptTimes, clock: LogClock, input: Input): Runs {
    const { cases, lines } = this;
    const { rows, starts } = runsOf(cases?.indices ?? new NumberList(), cases?.count ?? 1, this.rows);
    if (this.options.sort) sortRuns(rows, starts, kept);
    let line = 0;
    try {
      for (let run = 0; run + 1 < starts.length; run++) {
        clock.start(kept.at(rows[starts[run]]));
        for (let state = starts[run]; state < starts[run + 1]; state++) {
          const row = rows[state];
          line = lines.at(row);
          this.link(state, state > starts[run], clock.advance(kept.at(row), line), row);
        }
      }
    } catch (error) {
      throw placed(error, { file: input.name, line });
    }
    return { rows, starts };
  }

  /** A column has a value for every row, so a small file with many keys that it rarely uses can fill the memory. */
  private requireRoom(): void {
    const loaded = [...this.columns.values()].filter(({ missing }) => missing === undefined);
    const bytes = loaded.reduce((sum, { bytesPerRow }) => sum + this.rows * bytesPerRow, 0);
    requireMemory(bytes, `a log of ${plural(loaded.length, "column")} and ${plural(this.rows, "row")}`);
  }

  private whyUnread(name: string): string | undefined {
    const { roles, options } = this;
    if (name === roles.titles[roles.time]) return "it holds the log's times, which bounds measure, as in AF<=5";
    if (name === this.cases?.title) return "it is read as the names of the cases";
    // A name such as Train(0).Cross is not a plain one in a formula, and so is never listed.
    const isWanted =
      !options.variables || /\w\(/.test(name) || [name, arrayNameOf(name)].some((form) => options.variables?.has(form));
    return isWanted ? undefined : "it was not loaded, since variablesFor does not name it";
  }
}

export function noRows(): DtgError {
  return new DtgError("model", "the log has no rows", { remedy: "check that whatever writes it has started" });
}
