import type { SpecsOf } from "../../base/descriptor.js";
import type { Format } from "../descriptor.js";
import type { LogOptions } from "./options.js";
import { DATE_ORDERS, DECIMAL_MARKS, EMPTY_CELLS } from "./options.js";

export type { LogOptions };

export const LOG: Format = {
  extensions: ["jsonl", "ndjson"],
  borrowedExtension: "json",
  signature: /^\s*\{.*\}[ \t]*[\r\n]\s*\{|^\s*\{\s*"resource(?:Logs|Spans|Metrics)"/,
  // A header with a time, and without the target that an edge list has.
  resemblance:
    /^(?!.*\b(?:to|target|dest\w*|dst)\b)(?=.*[,;\t|])(?:.*[,;\t|])?[ "#@]{0,9}(?:time|date|elapsed|ts?(?![a-z]))/im,
  isExplored: true,
  variablesHoldPropositions: true,
  options: {
    timeColumn: { type: "text", value: "title", help: "a log's column of times (default: time, timestamp, t, ...)" },
    timeUnit: { type: "text", value: "unit", help: "what 1 in a bound is in a log: ms, 10s, or a number like 0.001" },
    timeFormat: { type: "text", value: "format", help: "how a log's times are written, such as '%d.%m.%Y %H:%M'" },
    sort: { type: "boolean", help: "put a log's rows in the order of their times" },
    case: { type: "text", value: "title", help: "check the rows that agree in this column as a run of their own" },
    eventColumn: { type: "text", value: "title", help: "a log's column of events (default: event or action)" },
    roundTimes: { type: "boolean", help: "round a log's times to the nearest unit" },
    dateOrder: { type: DATE_ORDERS, value: "order", help: "how to read a log's date such as 01/02/2025" },
    decimalMark: { type: DECIMAL_MARKS, value: "mark", help: "how to read a log's number such as 1,250" },
    emptyCells: { type: EMPTY_CELLS, value: "rule", help: "a log's empty cell keeps the value above, or is zero" },
    ended: { type: "boolean", help: "the log is the whole run: nothing follows its last row" },
  } satisfies SpecsOf<LogOptions>,
  reader: () => import("./read.js"),
};
