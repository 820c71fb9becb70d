// Splits one JSON object into its members, and chosen members into their items, so that no large text is ever parsed whole.
import { DtgError, placed } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import { javascriptKernels } from "../../graph/kernels.js";
import { JSON_RULES } from "../io/document.js";
import type { RecordParser } from "../io/feed.js";
import { textOf } from "../io/line.js";

export interface JsonVisitor {
  /** Starts a member, and says whether it is a list to be taken an item at a time. */
  member(key: string): boolean;
  value(key: string, value: unknown, line: number): void;
}

type Expecting =
  | "object"
  | "firstKey"
  | "key"
  | "colon"
  | "value"
  | "list"
  | "firstItem"
  | "item"
  | "afterItem"
  | "afterMember"
  | "nothing";

/** For each point in the text, where each piece of punctuation leads. */
const PUNCTUATION: Readonly<Record<Expecting, Readonly<Record<string, Expecting>>>> = {
  object: { "{": "firstKey" },
  firstKey: { "}": "nothing" },
  key: {},
  colon: { ":": "value" },
  value: {},
  list: { "[": "firstItem" },
  firstItem: { "]": "afterMember" },
  item: {},
  afterItem: { ",": "item", "]": "afterMember" },
  afterMember: { ",": "key", "}": "nothing" },
  nothing: {},
};
const AS_OBJECT = 'a graph is one object, such as { "transitions": [{ "from": "a", "to": "b", "duration": 1 }] }';

/** Where the value that starts at `start` ends, or -1 if that is past `end`. */
function valueEnd(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start, depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === 34) {
      for (at++; at < end && bytes[at] !== 34; at++) if (bytes[at] === 92) at++;
    } else if (byte === 123 || byte === 91) {
      if (++depth > LIMITS.nesting)
        throw pastLimit("nested too deeply", LIMITS.nesting, "check that this is the right file");
    } else if (byte === 125 || byte === 93 ? depth-- === 0 : depth === 0 && (byte === 44 || byte === 58)) {
      return at;
    }
  }
  return -1;
}

export class JsonStream implements RecordParser {
  readonly record = "JSON value";
  line = 1;
  private expecting: Expecting = "object";
  private key = "";
  private isList = false;

  constructor(
    private readonly file: string,
    private readonly visitor: JsonVisitor,
  ) {}

  consume(bytes: Uint8Array, end: number, isLast: boolean): number {
    try {
      const used = this.advance(bytes, end);
      if (isLast && this.expecting !== "nothing")
        throw new DtgError("incomplete", "the JSON is cut short", { remedy: "check that the file is whole" });
      return used;
    } catch (error) {
      throw placed(error, { file: this.file, line: this.line });
    }
  }

  private advance(bytes: Uint8Array, end: number): number {
    for (let at = 0; at < end; ) {
      if (bytes[at] <= 32) {
        if (bytes[at] === 13 && at + 1 === end) return at;
        if (bytes[at] === 10 || (bytes[at] === 13 && bytes[at + 1] !== 10)) this.line++;
        at++;
        continue;
      }
      const next = PUNCTUATION[this.expecting][String.fromCharCode(bytes[at])];
      if (next) {
        this.expecting = next === "value" && this.isList ? "list" : next;
        at++;
        continue;
      }
      if (!/key|^value|^item|^firstItem/i.test(this.expecting)) {
        const expected = Object.keys(PUNCTUATION[this.expecting]).map(quote).join(" or ") || "the end";
        throw new DtgError(
          "syntax",
          `expected ${expected}, found ${quote(textOf(bytes, at, Math.min(end, at + 20)))}`,
          { remedy: this.expecting === "object" || this.expecting === "list" ? AS_OBJECT : JSON_RULES },
        );
      }
      const stop = valueEnd(bytes, at, end);
      if (stop < 0) return at;
      this.take(textOf(bytes, at, stop));
      this.line += javascriptKernels.countLineEnds(bytes, at, stop);
      at = stop;
    }
    return end;
  }

  private take(text: string): void {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      throw new DtgError(
        "syntax",
        text === "" ? "a value is missing" : `this is not valid JSON: ${quote(text.replace(/\s+/g, " "))}`,
        { remedy: JSON_RULES },
      );
    }
    if (this.expecting === "key" || this.expecting === "firstKey") {
      if (typeof value !== "string") throw new DtgError("syntax", "a key must be a string", { remedy: JSON_RULES });
      [this.key, this.isList, this.expecting] = [value, this.visitor.member(value), "colon"];
    } else {
      this.visitor.value(this.key, value, this.line);
      this.expecting = this.isList ? "afterItem" : "afterMember";
    }
  }
}
