// One line of JSON Lines, as cells. `{"pump":{"running":true},"q":[4]}` has the cells `pump.running` and `q[0]`.
// It works on the bytes, since JSON.parse would make an object for each row.
import { latin1Bytes } from "../../base/bytes.js";
import { host } from "../../base/host.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { NameTable } from "../../graph/name-table.js";
import { type Line, textOf, wordEnds } from "../io/line.js";
import { isWord } from "./column.js";
import { MOST_COLUMNS, tooManyColumns } from "./recording.js";

const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = latin1Bytes('",\\[]{}');
const VALUE_ENDS = wordEnds(',:[]{}"');
const WHOLE_OBJECT = "each line must be one whole JSON object; if the log was cut off, delete its last line";

/** A place in the objects, such as `pump.running`. */
class JsonKey<Cell> {
  readonly names = new NameTable();
  readonly members: JsonKey<Cell>[] = [];
  readonly elements: JsonKey<Cell>[] = [];
  cell: Cell | undefined;

  constructor(readonly title: string) {}
}

interface CellReader<Cell> {
  /** Asked once for each title. */
  cellFor(title: string): Cell;
  /** The value is the line's last word. */
  take(cell: Cell, line: Line): void;
  /** The line says that the cell is gone: its list is shorter now, or its object is empty or null. */
  clear(cell: Cell): void;
}

export class JsonLines<Cell> {
  private readonly root = new JsonKey<Cell>("");
  private keys = 0;

  constructor(private readonly reader: CellReader<Cell>) {}

  read(line: Line): void {
    line.expect("{", WHOLE_OBJECT);
    this.object(line, this.root, 1);
    if (!line.atEnd()) throw line.unexpected("the end of the line", WHOLE_OBJECT);
  }

  private object(line: Line, key: JsonKey<Cell>, depth: number): void {
    if (line.accept(CLOSE)) {
      if (key !== this.root) this.clear(key);
      return;
    }
    const { names, members } = key;
    let index = -1;
    do {
      if (line.peek() !== QUOTE) throw line.unexpected("a key in quotes", WHOLE_OBJECT);
      readString(line);
      // Keys nearly always come in the order in which they first did.
      const isNext = ++index < members.length && names.names.equals(index, line.word, line.start, line.end);
      if (!isNext) index = names.intern(line.word, line.start, line.end);
      members[index] ??= this.newKey(key === this.root ? line.wordText() : `${key.title}.${line.wordText()}`);
      line.expect(":", WHOLE_OBJECT);
      this.value(line, members[index], depth);
    } while (line.accept(COMMA));
    line.expect("}", WHOLE_OBJECT);
  }

  private list(line: Line, key: JsonKey<Cell>, depth: number): void {
    if (line.accept(CLOSE_LIST)) {
      this.clear(key);
      return;
    }
    let index = 0;
    do {
      key.elements[index] ??= this.newKey(`${key.title}[${index}]`);
      this.value(line, key.elements[index++], depth);
    } while (line.accept(COMMA));
    line.expect("]", WHOLE_OBJECT);
    while (index < key.elements.length) this.clear(key.elements[index++]);
  }

  private clear({ cell, members, elements }: JsonKey<Cell>): void {
    if (cell !== undefined) this.reader.clear(cell);
    for (const member of members) this.clear(member);
    for (const element of elements) this.clear(element);
  }

  private value(line: Line, key: JsonKey<Cell>, depth: number): void {
    const first = line.peek();
    if (first === OPEN || first === OPEN_LIST) {
      if (depth >= LIMITS.nesting) throw pastLimit("nested too deeply", LIMITS.nesting, "use fewer levels");
      line.at++;
      if (first === OPEN) this.object(line, key, depth + 1);
      else this.list(line, key, depth + 1);
      return;
    }
    if (first === QUOTE) readString(line);
    else if (!line.readWord(VALUE_ENDS)) throw line.unexpected("a value", WHOLE_OBJECT);
    if (key.members.length + key.elements.length > 0) {
      this.clear(key);
      if (isWord("null", line.word, line.start, line.end)) return;
    }
    key.cell ??= this.reader.cellFor(key.title);
    this.reader.take(key.cell, line);
  }

  private newKey(title: string): JsonKey<Cell> {
    if (++this.keys > 2 * MOST_COLUMNS) throw tooManyColumns();
    if (title.length > LIMITS.nameBytes) throw pastLimit("too many bytes in a name", LIMITS.nameBytes, "shorten it");
    return new JsonKey(title);
  }
}

function readString(line: Line): void {
  const { bytes } = line;
  const start = line.at + 1;
  let at = start;
  let hasEscape = false;
  for (; bytes[at] !== QUOTE; at++) {
    if (bytes[at] === BACKSLASH) {
      hasEscape = true;
      at++;
    }
    if (bytes[at] === 10 || bytes[at] === 13) throw line.error("this quote is never closed", WHOLE_OBJECT);
  }
  if (hasEscape) {
    const word = unescaped(line, textOf(bytes, start - 1, at + 1));
    line.setWord(word, 0, word.length);
  } else line.setWord(bytes, start, at);
  line.at = at + 1;
}

function unescaped(line: Line, literal: string): Uint8Array {
  try {
    return host.bytesOf((JSON.parse(literal) as string).normalize());
  } catch {
    throw line.error("this is not a JSON string", "double a backslash that stands for itself");
  }
}
