// From a log's columns to the names that formulas use: propositions, numbers, enumerations and arrays.
import { listSome, quote } from "../../base/text.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import {
  elementCount,
  indexText,
  NO_VARIABLES,
  type ValueReader,
  type ValueType,
  type VariableColumn,
  type Variables,
} from "../../graph/variables.js";
import type { Column, FinishedColumn } from "./column.js";

const NAME_THE_RULE = "say what an empty cell is with --empty-cells keep or --empty-cells zero";

/** `queue` for `queue[2]`. */
export function arrayNameOf(title: string): string {
  return title.length > 1000 ? title : title.replace(/(?:\[\d+\])+$/, "");
}

/** For a log whose user has not said what an empty cell is. Returns the warnings. */
export function doubtEmptyCells(columns: readonly Column[], lineOf: (state: number) => number): string[] {
  for (const column of columns) {
    if (column.kind !== "text" && column.firstUnset >= 0)
      column.missing ??= `it is empty in line ${lineOf(column.firstUnset)}, with no value above to keep; ${NAME_THE_RULE}`;
  }
  const kept = columns.filter(({ missing, firstKept }) => missing === undefined && firstKept >= 0);
  if (kept.length === 0) return [];
  const names = listSome(kept.map(({ name, firstKept }) => `${quote(name)} (first in line ${lineOf(firstKept)})`));
  return [`empty cells keep the value above them in ${names}; ${NAME_THE_RULE}`];
}

export function nullWarnings(columns: readonly Column[], lineOf: (state: number) => number): string[] {
  const withNulls = columns.filter(({ missing, firstNull }) => missing === undefined && firstNull >= 0);
  return [true, false].flatMap((isBits) => {
    const alike = withNulls.filter((column) => column.isBits === isBits);
    if (alike.length === 0) return [];
    const names = listSome(alike.map(({ name, firstNull }) => `${quote(name)} (first in line ${lineOf(firstNull)})`));
    return [`null is ${isBits ? "false, or 0," : "neither equal to, less nor greater than any number"} in ${names}`];
  });
}

/** How the numbers are written decides, not how large they are. */
function typeOf({ kind, hasMarks, isBits }: FinishedColumn): ValueType {
  return kind === "text" ? "actor" : hasMarks && !isBits ? "real" : "integer";
}

/** `texts` numbers those of all columns, so that two columns can be compared. */
function variableOf(column: FinishedColumn, texts: Map<string, number>): VariableColumn {
  const { missing, values } = column;
  if (missing !== undefined) return { type: "integer", shape: [], missing };
  const { items } = values;
  const indices = Int32Array.from(
    [undefined, ...(column.kind === "text" ? column.texts.names.toArray() : [])],
    (text) => {
      if (text !== undefined && !texts.has(text)) texts.set(text, texts.size);
      return text === undefined ? -1 : (texts.get(text) as number);
    },
  );
  const read: ValueReader = column.kind === "text" ? (state) => indices[items[state]] : (state) => items[state];
  const type = typeOf(column);
  return { type, ...(type === "integer" && values.width === 2 && { isLong: true }), shape: [], open: () => read };
}

/** The array whose elements have these titles, if they are all of them. */
function arrayOf(
  name: string,
  titles: readonly string[],
  variables: ReadonlyMap<string, VariableColumn>,
): VariableColumn | undefined {
  const shape: number[] = [];
  for (const title of titles) {
    for (const [at, index] of (title.slice(name.length).match(/\d+/g) ?? []).entries())
      shape[at] = Math.max(shape[at] ?? 0, Number(index) + 1);
  }
  if (elementCount(shape) !== titles.length) return undefined;
  const elements = titles.flatMap((_, element) => variables.get(name + indexText(shape, element)) ?? []);
  if (elements.length < titles.length) return undefined;
  const lacking = elements.find(({ open }) => !open);
  if (lacking) return lacking;
  const types = new Set(elements.map(({ type }) => type));
  if (types.size > 1 && types.has("actor")) return undefined;
  const readers = elements.flatMap(({ open }) => open?.() ?? []);
  const read: ValueReader = (state, element) => readers[element](state, 0);
  const type = types.has("real") ? "real" : elements[0].type;
  const isLong = type === "integer" && elements.some((element) => element.isLong);
  return { type, ...(isLong && { isLong }), shape, open: () => read };
}

function joinArrays(variables: Map<string, VariableColumn>): void {
  const arrays = new Map<string, string[]>();
  for (const title of variables.keys()) {
    const name = arrayNameOf(title);
    if (variables.has(name)) continue;
    if (!arrays.has(name)) arrays.set(name, []);
    arrays.get(name)?.push(title);
  }
  for (const [name, titles] of arrays) {
    const array = arrayOf(name, titles, variables);
    if (!array) continue;
    variables.set(name, array);
    for (const title of titles) variables.delete(title);
  }
}

export function namesOf(
  all: readonly FinishedColumn[],
  rows: number,
): { labels: Map<string, Bits>; variables: Variables } {
  const texts = new Map<string, number>();
  const columns = new Map(all.map((column) => [column.name, variableOf(column, texts)]));
  joinArrays(columns);
  const labels = new Map<string, Bits>();
  for (const { name, kind, isBits, missing, values } of all) {
    if (missing !== undefined || kind === "text" || !isBits || !columns.delete(name)) continue;
    const bits = emptyBits(rows);
    for (let row = 0; row < rows; row++) if (values.items[row] === 1) add(bits, row);
    labels.set(name, bits);
  }
  return { labels, variables: { ...NO_VARIABLES, columns, actors: [...texts.keys()] } };
}
