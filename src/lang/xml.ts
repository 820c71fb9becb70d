// A model's XML file as a tree whose elements know where they stand. Entity definitions are never expanded.
import { SaxesParser } from "saxes";
import { DtgError, type Place } from "../base/errors.js";
import { LIMITS, pastLimit } from "../base/limits.js";
import { quote } from "../base/text.js";
import { lazy } from "../base/work.js";
import { placeIn, rangeIn, type Source } from "../syntax/source.js";

const LINE_END = /\r\n|\r|\n/g;

/** Counted from 0. */
interface Position {
  readonly line: number;
  readonly column: number;
}

export class XmlElement {
  readonly children: XmlElement[] = [];
  /** Its own text, without that of its children. */
  text = "";

  constructor(
    /** Without a namespace's prefix. */
    readonly name: string,
    readonly attributes: Readonly<Record<string, string | undefined>>,
    private readonly source: Source,
    private readonly start: Position,
    private readonly textStart: Position,
  ) {}

  /** Of its start tag. */
  get place(): Place {
    const { source, start, textStart } = this;
    const end = textStart.line === start.line ? textStart.column : source.lines[start.line].length;
    return rangeIn(source, start.line, start.column, end);
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** A second one is an error, since either choice could be the wrong one. */
  optional(name: string): XmlElement | undefined {
    const [first, second] = this.all(name);
    if (second) throw second.error(`<${this.name}> has a second <${name}>`, "remove one of the two");
    return first;
  }

  required(name: string): XmlElement {
    const child = this.optional(name);
    if (child) return child;
    throw this.error(`<${this.name}> has no <${name}>`, "add one");
  }

  attribute(name: string): string {
    const value = this.attributes[name];
    if (value !== undefined) return value;
    throw this.error(`<${this.name}> has no attribute ${quote(name)}`, "add it");
  }

  error(reason: string, remedy: string): DtgError {
    return new DtgError("syntax", reason, { place: this.place, remedy });
  }

  /** Its text, whose places are those of the file as it is written, with its entities. */
  textSource(): Source {
    const { source, text } = this;
    const starts = [0, ...Array.from(text.matchAll(LINE_END), ({ index, 0: end }) => index + end.length)];
    const positions = lazy(() => rawPositions(source.lines, this.textStart, text.length));
    const placeOf = (line: number, column: number): Place => {
      const at = Math.min(starts[line] + column, text.length);
      return placeIn(source, positions().lines[at], positions().columns[at]);
    };
    return { file: source.file, lines: text.split(LINE_END), placeOf };
  }
}

/** Where each of the `length` code units of a text, and its end, stands in the file. */
function rawPositions(
  raw: readonly string[],
  start: Position,
  length: number,
): { lines: Int32Array; columns: Int32Array } {
  const [lines, columns] = [new Int32Array(length + 1), new Int32Array(length + 1)];
  let { line, column } = start;
  let isData = false;
  const isAt = (text: string): boolean => raw[line].startsWith(text, column);
  const skipPast = (end: string): void => {
    while (line + 1 < raw.length && !raw[line].includes(end, column)) [line, column] = [line + 1, 0];
    column = Math.max(column, raw[line].indexOf(end, column)) + end.length;
  };
  for (let at = 0; at <= length; at++) {
    while (at < length && isAt(isData ? "]]>" : "<")) {
      const opensData: boolean = isAt("<![CDATA[");
      skipPast(opensData ? "CDATA[" : isAt("<!--") ? "-->" : ">");
      isData = opensData;
    }
    [lines[at], columns[at]] = [line, column];
    if (column >= raw[line].length && line + 1 < raw.length) [line, column] = [line + 1, 0];
    else if (isData || !isAt("&")) column++;
    else {
      const from = column;
      skipPast(";");
      // A character past the basic plane takes two code units.
      if (Number(raw[line].slice(from, column - 1).replace("&#", "0")) > 0xffff)
        [lines[++at], columns[at]] = [line, from];
    }
  }
  return { lines, columns };
}

/** The root element. */
export function readXml(source: Source): XmlElement {
  const { lines } = source;
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let count = 0;
  // Blank lines before the declaration are not XML, but harm nobody.
  let line = Math.max(
    0,
    lines.findIndex((text) => text.trim() !== ""),
  );
  const skipped = line;
  let start: Position = { line, column: 0 };
  const column = (): number => (parser.line - 1 + skipped === line ? parser.columnIndex : lines[line].length);
  const addText = (text: string): void => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.on("opentagstart", () => {
    start = { line, column: Math.max(0, lines[line].lastIndexOf("<", column() - 1)) };
  });
  parser.on("opentag", ({ name, attributes }) => {
    const local = name.slice(name.indexOf(":") + 1);
    const element = new XmlElement(local, attributes, source, start, { line, column: column() });
    if (++count > LIMITS.tokens) throw pastLimit("too many elements", LIMITS.tokens, "split the file", element.place);
    if (open.length >= LIMITS.nesting)
      throw pastLimit("nested too deeply", LIMITS.nesting, "write it with fewer levels", element.place);
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    const fault = message.replace(/^\d+:\d+: |\.$/g, "");
    throw new DtgError("syntax", `this is not well-formed XML: ${fault}`, {
      place: placeIn(source, line, Math.max(0, column() - 1)),
      remedy: /entity|disallowed character/.test(fault)
        ? "write & as &amp; and < as &lt;; a file's own entities are not read"
        : "mend it, or save the file again from the tool that made it",
    });
  });
  for (; line < lines.length; line++) parser.write(`${line === skipped ? lines[line].trimStart() : lines[line]}\n`);
  line--;
  parser.close();
  return root as XmlElement;
}
