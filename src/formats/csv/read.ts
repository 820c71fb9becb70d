// An edge list: a table with the columns from, to, duration (or min and max) and action, and any others, which are ignored.

import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { Draft } from "../../graph/draft.js";
import { storedMax } from "../../graph/duration.js";
import type { Graph } from "../../graph/graph.js";
import { NameTable } from "../../graph/name-table.js";
import { readCompanion } from "../companions.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import type { TableRow } from "../io/table.js";
import { strayPunctuation } from "../slips.js";
import { MarkedRows } from "./comments.js";
import { labelsBeside } from "./companions.js";
import { areWrittenLabels, UNQUOTED_MARKS, writtenRowTest } from "./first-release.js";
import { readLabels, soleInitial } from "./labels.js";
import { readTable, type TableHeader } from "./table.js";

const FORMAT = {
  synonyms: {
    from: ["from", "source", "src", "origin", "start", "tail", "fromstate", "sourcestate", "sourceid"],
    to: [
      "to",
      "target",
      "destination",
      "dest",
      "dst",
      "tgt",
      "end",
      "head",
      "next",
      "tostate",
      "targetstate",
      "targetid",
      "nextstate",
    ],
    duration: ["duration", "time", "delay", "weight", "cost", "length", "dur"],
    min: ["min", "minimum", "lower", "lo", "low", "lowerbound", "minduration", "durationmin", "mintime", "mindelay"],
    max: ["max", "maximum", "upper", "hi", "high", "upperbound", "maxduration", "durationmax", "maxtime", "maxdelay"],
    action: ["action", "label", "event", "message", "act"],
  },
  required: ["from", "to"],
} as const;

const MOST_NAMES_COMPARED = 100_000;

type Columns = TableHeader<keyof typeof FORMAT.synonyms>["columns"];

function numberOf(text: string, canBeInfinite: boolean): number {
  if (canBeInfinite && /^(?:\+?inf(?:inity)?|\u221e|unbounded)$/i.test(text)) return Infinity;
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    throw new DtgError("model", `${quote(text)} could be a fraction or have a thousands separator`, {
      remedy: "write the duration as plain digits",
    });
  }
  const value = /^[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  if (Number.isFinite(value)) return value;
  const remedy = `write a whole number without a unit${canBeInfinite ? ", or inf" : ""}`;
  throw new DtgError("model", text === "" ? "a duration is missing" : `${quote(text)} is not a duration`, { remedy });
}

/** Plain digits, which is nearly every cell, need no string. */
function numberIn(row: TableRow, column: number, canBeInfinite = false): number {
  let value = row.select(column) && row.end - row.start < 15 ? 0 : Number.NaN;
  for (let at = row.start; at < row.end; at++)
    value = (row.bytes[at] - 48) >>> 0 < 10 ? value * 10 + row.bytes[at] - 48 : Number.NaN;
  return Number.isNaN(value) ? numberOf(row.text(column), canBeInfinite) : value;
}

function intervalIn(row: TableRow, { duration, min, max }: Columns): [number, number] {
  if (row.select(min) || row.select(max)) {
    const interval: [number, number] = [numberIn(row, min), numberIn(row, max, true)];
    if (!row.select(duration) || interval.every((end) => end === numberIn(row, duration))) return interval;
    throw new DtgError("model", "this row has both a duration and a different min and max", {
      remedy: "leave one or the other empty",
    });
  }
  const match =
    row.select(duration) && row.bytes[row.start] === 91
      ? /^\[\s*([^\s,;]+)\s*[,;]\s*([^\s\])]+)\s*([\])])$/.exec(row.text(duration))
      : null;
  if (match)
    return [
      numberOf(match[1], false),
      numberOf(match[3] === ")" && /^\d/.test(match[2]) ? `${match[2]})` : match[2], true),
    ];
  const value = numberIn(row, duration);
  return [value, value];
}

function rowReader(
  { states, actions, edges }: Draft,
  { columns, titles }: TableHeader<keyof Columns>,
  fixed: number | undefined,
): (row: TableRow) => void {
  if (fixed === undefined && columns.duration < 0 && (columns.min < 0 || columns.max < 0)) {
    throw new DtgError("model", "the table has no column of durations", {
      remedy: "call one duration, or two min and max; or give every step one with --duration",
    });
  }
  const stateIn = (row: TableRow, column: number): number => {
    if (row.selectName(column)) return states.intern(row.bytes, row.start, row.end);
    throw new DtgError("model", `the cell under ${quote(titles[column])} is empty`, { remedy: "name the state" });
  };
  return (row) => {
    const from = stateIn(row, columns.from);
    // A full row with nothing but its first state declares a state without transitions.
    const isBare =
      !row.select(columns.to) &&
      row.count >= titles.length &&
      Object.values(columns).every((column) => column === columns.from || !row.select(column));
    if (isBare) return;
    const to = stateIn(row, columns.to);
    const [min, max] = fixed === undefined ? intervalIn(row, columns) : [fixed, fixed];
    edges.add(
      from,
      to,
      min,
      storedMax(min, max),
      row.select(columns.action) ? actions.intern(row.bytes, row.start, row.end) : -1,
    );
  };
}

/** A table is often typed by hand, where `Idle` beside `idle` is a slip that would silently make two states. */
function lookalikes({ names }: NameTable): string[] {
  const loose = new NameTable();
  for (let index = 0; index < names.count && names.count <= MOST_NAMES_COMPARED; index++) {
    if (/\s(?:#|\/\/)\s/.test(names.at(index)))
      return [`${quote(names.at(index))} is taken as one name; a comment needs a line of its own`];
    const first = loose.internText(names.at(index).normalize("NFKC").toLowerCase().replace(/\.$/, ""));
    if (first < index)
      return [`${quote(names.at(first))} and ${quote(names.at(index))} look alike, and are taken as different`];
  }
  return [];
}

/** The rows that start like a comment, which are still to be settled. */
interface Unsettled {
  readonly marked: MarkedRows;
  readonly seemsWritten: (row: TableRow) => boolean;
}

/** `dataMarks` are no marks of comments in a row that seems written. */
async function readEdges(
  input: Input,
  draft: Draft,
  fixed: number | undefined,
  dataMarks: readonly string[],
): Promise<Unsettled | undefined> {
  let unsettled: Unsettled | undefined;
  let firstLine = Infinity;
  await readTable<keyof Columns>(input, { ...FORMAT, dataMarks }, (header) => {
    const read = rowReader(draft, header, fixed);
    const { from, to } = header.columns;
    const visit = (row: TableRow): void => {
      read(row);
      // A row that started like a comment is read late, and may yet be the first.
      if (row.line > firstLine) return;
      firstLine = row.line;
      row.selectName(from);
      draft.initial = draft.states.intern(row.bytes, row.start, row.end);
    };
    const marked = new MarkedRows(input, [from, to], visit);
    const seemsWritten = writtenRowTest(header.titles);
    unsettled = { marked, seemsWritten };
    return (row) => {
      if (!row.mark) visit(row);
      else if (dataMarks.includes(row.mark) && seemsWritten(row)) marked.take(row);
      else marked.add(row);
    };
  });
  return unsettled;
}

export async function read(input: Input, options: ReadOptions): Promise<Graph> {
  const draft = new Draft();
  const labelsPath = options.labels ?? labelsBeside(input.path);
  const dataMarks = labelsPath !== undefined && (await areWrittenLabels(labelsPath, options)) ? UNQUOTED_MARKS : [];
  const { marked, seemsWritten } = (await readEdges(input, draft, options.duration, dataMarks)) ?? {};
  if (marked?.mayBeOurs && options.labels === undefined) {
    await readCompanion(labelsPath, input, options, async (labels) => {
      const initial = await soleInitial(labels);
      if (initial && /^(?:%|\/\/)/.test(initial)) draft.states.internText(initial);
    });
  }
  // Beside labels that were typed, the table was typed too.
  marked?.settle(draft.states, labelsPath === undefined ? seemsWritten : undefined);
  await readCompanion(labelsPath, input, options, (labels) => readLabels(labels, draft, dataMarks));
  const slips = [draft.states, draft.labels.table].flatMap(lookalikes);
  slips.push(...strayPunctuation(draft.labels.table.names.toArray()));
  input.warnings.push(...slips.map((slip) => diagnostic("possible-slip", slip, { file: input.name })));
  return finishDraft(draft, input, options);
}
