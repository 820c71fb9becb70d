// A log, as a table or as JSON Lines, read as a timed path for each of its runs. See docs/languages/logs.md.
import { DtgError, requireChoice } from "../../base/errors.js";
import type { Graph } from "../../graph/graph.js";
import type { ReadOptions } from "../format.js";
import { headText, type Input } from "../io/input.js";
import { recordObjects } from "./objects.js";
import { BATCH, recordBatches } from "./opentelemetry.js";
import { DATE_ORDERS, DECIMAL_MARKS, EMPTY_CELLS, type LogOptions } from "./options.js";
import { noRows } from "./recording.js";
import { recordTable } from "./table.js";
import { parseFormat, SECONDS } from "./time-format.js";
import { parseUnit } from "./units.js";

/** At the start, or below a comment or the like. In a table's cell, the quote of a key would be doubled. */
const OBJECT = /^\s*\{|[\r\n][ \t]*\{[ \t]*"[^"]/;

export async function read(input: Input, options: ReadOptions & LogOptions): Promise<Graph> {
  requireChoice("dateOrder", options.dateOrder, DATE_ORDERS);
  requireChoice("decimalMark", options.decimalMark, DECIMAL_MARKS);
  requireChoice("emptyCells", options.emptyCells, EMPTY_CELLS);
  // Here, so that a fault in them is not laid to a line.
  if (options.timeUnit !== undefined) parseUnit(options.timeUnit);
  if (options.timeFormat !== undefined && options.timeFormat !== SECONDS) parseFormat(options.timeFormat);
  const head = headText(input);
  if (/^\s*\[\s*\{/.test(head)) {
    throw new DtgError("syntax", "this is one JSON list, and a log has an object on each line", {
      remedy: "convert it with: jq -c '.[]'",
    });
  }
  const record = BATCH.test(head) ? recordBatches : OBJECT.test(head) ? recordObjects : recordTable;
  const recording = await record(input, options);
  if (!recording) throw noRows();
  return recording.finish(input);
}
