// The table of state labels: a `state` column, and either a `labels` column or a column of yes and no for each
// proposition. An `initial` column, or else the label `init`, marks the initial state.
import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { members } from "../../graph/bits.js";
import type { Draft } from "../../graph/draft.js";
import type { Input } from "../io/input.js";
import { textOf, wordEnds } from "../io/line.js";
import type { TableRow } from "../io/table.js";
import { MarkedRows } from "./comments.js";
import { readTable, type TableHeader } from "./table.js";

const LIST_ENDS = wordEnds(",;|");
const FORMAT = {
  synonyms: {
    state: ["state", "states", "name", "id", "node", "vertex", "stateid", "statename"],
    labels: ["labels", "label", "propositions", "proposition", "props", "prop", "ap", "aps", "atomicpropositions"],
    initial: ["initial", "init", "isinitial"],
  },
  required: ["state"],
} as const;

type Columns = TableHeader<keyof typeof FORMAT.synonyms>["columns"];

function isYes(row: TableRow, column: number): boolean {
  const text = row.text(column);
  const number = Number(text.replace(",", "."));
  if (number === 1 || /^(?:true|yes|y|x)$/i.test(text)) return true;
  if (number === 0 || /^(?:false|no|n)$/i.test(text)) return false;
  throw new DtgError("model", `${quote(text)} is neither yes nor no`, {
    remedy: "write 1 or 0, or list propositions under the title labels",
  });
}

function listedIn(row: TableRow, column: number, { labels }: Draft): number[] {
  if (!row.select(column)) return [];
  const { bytes, end } = row;
  if (row.isLiteral) return [labels.declare(bytes, row.start, end)];
  const listed: number[] = [];
  for (let at = row.start; at < end; at++) {
    const start = at;
    while (at < end && LIST_ENDS[bytes[at]] === 0) at++;
    if (bytes[start] < 48 && /^(?:#|\/\/)$/.test(textOf(bytes, start, at))) break;
    if (at > start) listed.push(labels.declare(bytes, start, at));
  }
  return listed;
}

function isStart(title: string): boolean {
  return /^\W*start\W*(?:\s[([].*)?$/is.test(title);
}

/** Beside a list of labels no column is a proposition, so there `start` can only mark the initial state. */
function withStart({ columns, titles }: TableHeader<keyof Columns>): Columns {
  return columns.labels >= 0 && columns.initial < 0 ? { ...columns, initial: titles.findIndex(isStart) } : columns;
}

/** Titles that could have been meant the other way. */
function doubtsAbout({ columns, titles }: TableHeader<keyof Columns>, { labels, initial }: Draft): string[] {
  const names = labels.table.names.toArray();
  if (columns.labels >= 0) {
    if (names.length === 0 || !names.every((name) => /^(?:[01]|true|false|yes|no)$/i.test(name))) return [];
    return [
      `the column ${quote(titles[columns.labels])} is read as lists of labels; if it is a proposition, rename it`,
    ];
  }
  const start = columns.initial < 0 ? names.findIndex(isStart) : -1;
  const [only, second] = start < 0 ? [] : members(labels.sets[start]);
  if (only === undefined || only === initial || second !== undefined) return [];
  return [`the column ${quote(names[start])} is a proposition; to mark the initial state, call it initial`];
}

/** The state that the table marks as initial, if it marks no other. Its row may start like a comment. */
export async function soleInitial(input: Input): Promise<string | undefined> {
  const initials = new Set<string>();
  await readTable<keyof Columns>(input, FORMAT, ({ columns }) => (row) => {
    if (row.select(columns.initial) && row.text(columns.initial) === "1" && initials.size < 2)
      initials.add(row.text(columns.state));
  });
  return initials.size === 1 ? [...initials][0] : undefined;
}

export async function readLabels(input: Input, draft: Draft, dataMarks?: readonly string[]): Promise<void> {
  let table: { header: TableHeader<keyof Columns>; marked: MarkedRows } | undefined;
  await readTable<keyof Columns>(input, { ...FORMAT, dataMarks }, (header) => {
    const visit = rowReader(draft, withStart(header), header.titles);
    const marked = new MarkedRows(input, [header.columns.state], visit);
    table = { header, marked };
    return (row) => (row.mark ? marked.add(row) : visit(row));
  });
  if (!table) return;
  table.marked.settle(draft.states);
  input.warnings.push(
    ...doubtsAbout(table.header, draft).map((doubt) => diagnostic("ambiguous-name", doubt, { file: input.name })),
  );
}

function rowReader(draft: Draft, columns: Columns, titles: readonly string[]): (row: TableRow) => void {
  const { states, labels } = draft;
  let initial: number | undefined;
  const isOwnColumn = (column: number): boolean =>
    columns.labels < 0 && titles[column] !== "" && column !== columns.state && column !== columns.initial;
  const matrix = [...titles.keys()]
    .filter(isOwnColumn)
    .map((column) => ({ column, proposition: labels.declareText(titles[column]) }));
  return (row) => {
    const held = [
      ...listedIn(row, columns.labels, draft),
      ...matrix.filter(({ column }) => isYes(row, column)).map(({ proposition }) => proposition),
    ];
    // A row without a state only declares its propositions.
    if (!row.selectName(columns.state)) return;
    const known = states.count;
    const state = states.intern(row.bytes, row.start, row.end);
    if (state === known)
      throw new DtgError("model", `the state ${quote(states.names.at(state))} is not in the edge list`, {
        remedy: "check its spelling",
      });
    for (const proposition of held) labels.add(state, proposition);
    const isInitial =
      columns.initial >= 0
        ? isYes(row, columns.initial)
        : held.some((proposition) => labels.table.names.at(proposition) === "init");
    if (!isInitial) return;
    if ((initial ?? state) !== state)
      throw new DtgError("model", "a second initial state", { remedy: "mark only one" });
    initial = state;
    draft.initial = state;
  };
}
