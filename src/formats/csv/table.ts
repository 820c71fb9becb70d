// Tables whose columns are known by their titles.
import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { Input } from "../io/input.js";
import { readRows, type TableRow } from "../io/table.js";

export interface TableHeader<Name extends string> {
  /** -1 for a column that the table lacks. */
  readonly columns: Readonly<Record<Name, number>>;
  readonly titles: readonly string[];
}

interface TableFormat<Name extends string> {
  /** The titles that each column goes by, in lower case and without spaces or punctuation. */
  readonly synonyms: Readonly<Record<Name, readonly string[]>>;
  readonly required: readonly Name[];
  /** Marks of comments that a row of data may well start with. */
  readonly dataMarks?: readonly string[];
}

function headerOf<Name extends string>(
  titles: readonly string[],
  { synonyms, required }: TableFormat<Name>,
): TableHeader<Name> | undefined {
  // A unit may follow in brackets, as in "Duration (ms)". An index, as in "init[0]", is part of a name.
  const keys = titles.map((title) =>
    title
      .slice(0, 100)
      .toLowerCase()
      .replace(/[([](?!\d+[)\]]).*|[^\p{L}\p{N}]/gsu, ""),
  );
  const matches = (Object.keys(synonyms) as Name[]).map(
    (name) => [name, [...keys.keys()].filter((column) => synonyms[name].includes(keys[column]))] as const,
  );
  if (matches.some(([name, found]) => found.length === 0 && required.includes(name))) return undefined;
  for (const [name, [first, second]] of matches.filter(([, found]) => found.length > 1)) {
    throw new DtgError(
      "model",
      `both ${quote(titles[first])} and ${quote(titles[second])} could be the column "${name}"`,
      { remedy: "rename one of the two" },
    );
  }
  return {
    titles,
    columns: Object.fromEntries(matches.map(([name, found]) => [name, found[0] ?? -1])) as Record<Name, number>,
  };
}

export function readTable<Name extends string>(
  input: Input,
  format: TableFormat<Name>,
  start: (header: TableHeader<Name>) => (row: TableRow) => void,
): Promise<void> {
  const noHeader = (): DtgError =>
    new DtgError("model", "the table has no header that is recognised", {
      remedy: `start it with a line such as: ${Object.keys(format.synonyms)}`,
    });
  // A table without a header may have a row that passes for one, such as `start,end`. The rows above it are then lost.
  const fullRows = new Map<number, string>();
  const tryHeader = (cells: readonly string[]): TableHeader<Name> | undefined => {
    const header = headerOf(cells, format);
    if (!header && cells.every(Boolean) && /^[\p{L}\p{N}_]/u.test(cells[0])) fullRows.set(cells.length, cells.join());
    return header;
  };
  return readRows(input, { headerOf: tryHeader, noHeader, dataMarks: format.dataMarks }, (header) => {
    const { titles } = header;
    const skipped = titles.length > 1 ? fullRows.get(titles.length) : undefined;
    if (skipped !== undefined)
      input.warnings.push(
        diagnostic(
          "ambiguous-row",
          `${quote(titles.join())} was taken for the header, and ${quote(skipped)} above it was skipped; ` +
            "if that is a row, start the table with a header",
          { file: input.name },
        ),
      );
    return start(header);
  });
}
