// OpenTelemetry's batches, one on each line, in the JSON encoding of OTLP. A log record is a row. A span is a row where it
// starts, one for each of its events, and one where it ends.
import { DtgError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { readLines } from "../io/lines.js";
import { KeptCells } from "./cells.js";
import { isComment } from "./objects.js";
import type { LogOptions } from "./options.js";
import { Recording } from "./recording.js";
import { noColumn, rolesOf, withCase } from "./titles.js";

export const BATCH = /^\s*\{\s*"resource(?:Logs|Spans|Metrics)"\s*:/;

const TIME = "timeUnixNano";
/** As numbers, these would lose digits. */
const LONG_NUMBERS = /("(?:\w+UnixNano|intValue)"\s*:\s*)(-?\d+)(?=\s*[,}])/g;

type Message = Readonly<Record<string, unknown>>;
type Cell = readonly [title: string, text: string];

function isMessage(value: unknown): value is Message {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function messagesIn(list: unknown): Message[] {
  return Array.isArray(list) ? list.filter(isMessage) : [];
}

/** Attributes are lists of keys and values, and each value is wrapped in its type. Both wrappings are taken off. */
function* cellsOf(title: string, value: unknown, depth = 0): Generator<Cell> {
  if (depth >= LIMITS.nesting) throw pastLimit("nested too deeply", LIMITS.nesting, "use fewer levels");
  if (Array.isArray(value)) {
    for (const [at, item] of value.entries()) {
      if (isMessage(item) && typeof item.key === "string")
        yield* cellsOf(`${title}.${item.key}`, item.value, depth + 1);
      else yield* cellsOf(`${title}[${at}]`, item, depth + 1);
    }
  } else if (isMessage(value)) {
    for (const [key, member] of Object.entries(value)) {
      const isWrapping = /^(?:[a-z]+Value|values)$/.test(key);
      yield* cellsOf(isWrapping ? title : title ? `${title}.${key}` : key, member, depth + 1);
    }
  } else if (value !== undefined && value !== null && value !== "")
    yield [title.normalize(), String(value).normalize()];
}

function* rowsOfSpan({ startTimeUnixNano, endTimeUnixNano, events, ...span }: Message): Generator<Message> {
  yield { ...span, [TIME]: startTimeUnixNano, event: `${span.name}.start` };
  for (const { name, attributes, [TIME]: time } of messagesIn(events))
    yield {
      ...span,
      [TIME]: time,
      event: name,
      attributes: [...messagesIn(span.attributes), ...messagesIn(attributes)],
    };
  yield { ...span, [TIME]: endTimeUnixNano, event: `${span.name}.end` };
}

function* rowsOf(batch: Message): Generator<Cell[]> {
  if (!batch.resourceLogs && !batch.resourceSpans && Object.keys(batch).length > 0) {
    throw new DtgError("model", "this is not a batch of OpenTelemetry's logs or spans", {
      remedy: "export those to a file of their own; metrics are not read",
    });
  }
  for (const { resource, scopeLogs, scopeSpans } of [batch.resourceLogs, batch.resourceSpans].flatMap(messagesIn)) {
    for (const { scope, logRecords, spans } of [scopeLogs, scopeSpans].flatMap(messagesIn)) {
      const shared = [
        ...cellsOf("resource", isMessage(resource) ? resource.attributes : []),
        ...cellsOf("scope", scope),
      ];
      for (const { eventName, ...record } of messagesIn(logRecords)) {
        const time = Number(record[TIME] ?? 0) === 0 ? record.observedTimeUnixNano : record[TIME];
        yield [...shared, ...cellsOf("", { ...record, [TIME]: time, event: eventName })];
      }
      for (const span of messagesIn(spans)) for (const row of rowsOfSpan(span)) yield [...shared, ...cellsOf("", row)];
    }
  }
}

function parseBatch(text: string): Message {
  let batch: unknown;
  try {
    batch = JSON.parse(text.replace(LONG_NUMBERS, '$1"$2"'));
  } catch {
    batch = undefined;
  }
  if (isMessage(batch)) return batch;
  throw new DtgError("syntax", "this line is not one whole batch in JSON", {
    remedy: "put each batch on one line with: jq -c . ; if the log was cut off, delete its last line",
  });
}

/** Batches promise no order, and a record keeps nothing from the one before it. */
export async function recordBatches(input: Input, options: ReadOptions & LogOptions): Promise<Recording> {
  const { timeColumn = TIME, emptyCells = "null" } = options;
  const roles = rolesOf(withCase([timeColumn], options), { ...options, timeColumn });
  if (!roles) throw noColumn(timeColumn, "--time-column", []);
  const recording = new Recording(roles, { ...options, emptyCells, sort: true });
  const cells = new KeptCells(roles);
  await readLines(input, (line) => {
    if (line.atEnd() || isComment(line)) return;
    for (const row of rowsOf(parseBatch(line.rest()))) {
      for (const [title, text] of row) {
        const [column, kept] = [recording.column(title), cells.cellFor(title)];
        if (column.missing !== undefined && !kept) continue;
        const bytes = host.bytesOf(text);
        kept?.keep(bytes, 0, bytes.length, recording.rows);
        column.take(recording.rows, line.number, bytes, 0, bytes.length, false);
      }
      cells.row = recording.rows;
      recording.endRow(cells, line.number);
    }
  });
  return recording;
}
