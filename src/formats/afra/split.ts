import type { Work } from "../../base/work.js";
import type { DraftPart } from "../../graph/draft.js";
import type { ReadOptions } from "../format.js";
import { feed } from "../io/feed.js";
import type { Input } from "../io/input.js";
import { irregular, type Splitter } from "../ranges.js";
import { type ExportColumn, store } from "./columns.js";
import { RecordReader } from "./records.js";

interface Part extends Pick<RecordReader, "root" | "isCut" | "isTimed" | "hasTimeSteps" | "hasSilentSteps"> {
  readonly draft: DraftPart;
  readonly declared: Int32Array;
  readonly columns: ReadonlyMap<string, ExportColumn>;
  readonly layout: string;
}

/** Equal for two ranges whose columns can be joined. */
function layoutOf({ variables: { columns, actorNames }, declared }: RecordReader): string {
  const described = [...columns].map(([name, { type, shape, missing, rows }]) => [
    name,
    type,
    shape,
    missing ?? rows === declared.length,
  ]);
  return JSON.stringify([described, actorNames.names.toArray()]);
}

async function readRecords(
  input: Input,
  { variables, engine }: ReadOptions,
  root: RecordReader["root"],
): Promise<RecordReader> {
  const reader = new RecordReader(input.name, variables, engine, input.head.length);
  reader.root = root;
  await feed(input.text(), reader);
  return reader;
}

export const SPLITTER: Splitter<RecordReader, Part> = {
  format: "afra",
  worthSplitting: 2 ** 28,
  boundary: /\n<(?:state|transition) /,
  read: (input, options) => readRecords(input, options, "ahead"),

  async readPart(input, options): Promise<Part> {
    const reader = await readRecords(input, options, "open");
    const { root, isCut, isTimed, hasTimeSteps, hasSilentSteps, draft, declared, variables } = reader;
    return {
      root,
      isCut,
      isTimed,
      hasTimeSteps,
      hasSilentSteps,
      draft: draft.pack(),
      declared: declared.view(),
      columns: variables.columns,
      layout: layoutOf(reader),
    };
  },

  *join(reader, parts): Work<void> {
    const layout = layoutOf(reader);
    for (const part of parts) {
      if (reader.isCut || part.isCut || reader.root !== "open" || (part.declared.length > 0 && part.layout !== layout))
        throw irregular();
      const states = yield* reader.draft.absorb(part.draft);
      for (const state of part.declared) reader.declare(states[state]);
      for (const [name, { values, rows, width, missing }] of part.columns) {
        const column = reader.variables.columns.get(name) as ExportColumn;
        for (let at = 0; missing === undefined && at < rows * width; at++)
          store(column, column.rows * width + at, values[at]);
        column.rows += rows;
        yield;
      }
      reader.root = part.root;
      reader.isTimed ||= part.isTimed;
      reader.hasTimeSteps ||= part.hasTimeSteps;
      reader.hasSilentSteps ||= part.hasSilentSteps;
    }
    if (reader.declared.length !== reader.draft.states.count) throw irregular();
  },
};
