// The state variables of an export: <rebec name="c1"> … <variable name="Customer.sent" type="boolean">true</variable>
import { quote } from "../../base/text.js";
import { grown, type Narrow, narrowType } from "../../graph/arrays.js";
import type { Memory } from "../../graph/memory.js";
import { NameTable } from "../../graph/name-table.js";
import { elementCount, type ValueType } from "../../graph/variables.js";
import { textOf, wordEnds } from "../io/line.js";
import { malformed, type XmlCursor } from "./xml.js";

/** One variable of one actor, with a row of values for each state read so far. */
export interface ExportColumn {
  readonly type: ValueType;
  readonly shape: readonly number[];
  readonly width: number;
  values: Narrow;
  rows: number;
  /** Why its values are not being read. */
  missing: string | undefined;
}

/** A `<rebec>` or `<variable>` tag of the last state. The next state nearly always has the same ones in the same order. */
interface KnownTag {
  readonly actor: string | undefined;
  readonly column: ExportColumn | undefined;
}

const KNOWN_BYTES = 1 << 20;
const VALUE_ENDS = wordEnds("[],");
const TYPES = new Map<string, ValueType>([
  ["boolean", "boolean"],
  ["byte", "integer"],
  ["short", "integer"],
  ["int", "integer"],
  ["float", "real"],
  ["double", "real"],
]);

export class ColumnReader {
  readonly columns = new Map<string, ExportColumn>();
  readonly actorNames = new NameTable();
  /** The arguments of the skimState kernel. */
  readonly known: Uint8Array;
  readonly notes: Int32Array;
  /** Each tag in `known`, by where it starts and by where it ends. */
  private readonly startingAt = new Map<number, KnownTag>();
  private readonly endingAt = new Map<number, KnownTag>();
  /** The actor at hand, while `known` is out of use because a tag did not fit into it. */
  private overflow: KnownTag | undefined;
  private isActive = true;
  private row = 0;

  constructor(
    private readonly xml: XmlCursor,
    private readonly wanted: ReadonlySet<string> | undefined,
    memory: Memory,
  ) {
    this.known = memory.take(Uint8Array, KNOWN_BYTES + 64);
    this.notes = memory.take(Int32Array, KNOWN_BYTES / 2);
  }

  /** Forgets what was read of a state that the bytes at hand cut. */
  retract(): void {
    if (this.row === 0) {
      this.columns.clear();
      this.known[0] = 0;
    }
    for (const column of this.columns.values()) column.rows = Math.min(column.rows, this.row);
  }

  startState(): void {
    this.notes[0] = this.isActive ? 0 : -1;
    this.overflow = undefined;
  }

  endState(): void {
    if (this.row++ === 0) this.isActive = [...this.columns.values()].some((column) => column.missing === undefined);
  }

  /** Reads the values of the variables that skimState noted. */
  readNoted(): void {
    const { notes, xml } = this;
    for (let note = 2; note < notes[1]; note += 2) {
      xml.at = notes[note + 1];
      this.readValues(this.startingAt.get(notes[note])?.column as ExportColumn);
    }
  }

  /** Takes in the tag just read, from `start`, at which skimState stopped. What `known` had from there on is dropped. */
  learn(start: number): void {
    const { xml, known, notes } = this;
    const place = notes[0];
    const length = xml.at - start;
    const actor = xml.opens("rebec") ? this.actorHere() : (this.overflow ?? this.endingAt.get(place))?.actor;
    const column = actor !== undefined && xml.opens("variable") ? this.columnHere(actor) : undefined;
    const isWanted = column !== undefined && column.missing === undefined && !xml.isEmpty;
    const end = place + length + 2;
    if (this.overflow || length > 255 || end >= KNOWN_BYTES) {
      known[place] = 0;
      this.overflow = { actor, column };
    } else {
      known.set([length, Number(isWanted), ...xml.bytes.subarray(start, xml.at), 0], place);
      this.startingAt.set(place, { actor, column });
      this.endingAt.set(end, { actor, column });
      notes[0] = end;
    }
    if (isWanted) this.readValues(column);
  }

  private actorHere(): string {
    this.xml.requireAttribute("name");
    const name = this.xml.valueText().trim();
    this.actorNames.internText(name);
    return name;
  }

  private columnHere(actor: string): ExportColumn | undefined {
    const { xml } = this;
    xml.requireAttribute("name");
    // The prefix, which old exports lack, is the declaring class.
    const name = `${actor}.${xml.valueText().trim().replace(/^.*\./, "")}`.normalize();
    if (this.row > 0 || this.columns.has(name)) return this.columns.get(name);
    xml.requireAttribute("type");
    const [typeName, ...lengths] = xml
      .valueText()
      .split(/[[\]\s]+/)
      .filter(Boolean);
    const type = TYPES.get(typeName) ?? "actor";
    const shape = lengths.map(Number);
    if (!shape.every((length) => Number.isInteger(length) && length > 0))
      throw malformed(`unknown type ${quote(xml.valueText())}`);
    const column: ExportColumn = {
      type,
      shape,
      width: elementCount(shape),
      values: new Int8Array(0),
      rows: 0,
      missing: undefined,
    };
    if (type === "real" || typeName === "Timer") column.missing = `the export does not give the value of a ${typeName}`;
    else if (this.wanted?.has(name) === false)
      column.missing = "it was not among the variables asked for when the model was loaded";
    this.columns.set(name, column);
    return column;
  }

  private readValues(column: ExportColumn): void {
    if (column.rows++ !== this.row) {
      column.missing = "it does not occur exactly once in every state";
      return;
    }
    this.xml.readText();
    const { value: bytes, valueStart, valueEnd } = this.xml;
    const first = this.row * column.width;
    let slot = first;
    for (let at = valueStart; at < valueEnd; at++) {
      const start = at;
      while (at < valueEnd && VALUE_ENDS[bytes[at]] === 0) at++;
      if (at > start) store(column, slot++, this.parse(column.type, bytes, start, at));
    }
    if (slot - first !== column.width)
      throw malformed(`a variable has ${slot - first} values where its type has ${column.width}`);
  }

  private parse(type: ValueType, bytes: Uint8Array, start: number, end: number): number {
    if (type === "actor") {
      const isNull = end - start === 4 && textOf(bytes, start, end) === "NULL";
      return isNull ? -1 : this.actorNames.intern(bytes, start, end);
    }
    if (type === "boolean") {
      const word = bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24);
      if (end - start === 4 && word === 0x65757274 /* true */) return 1;
      if (end - start === 5 && word === 0x736c6166 /* fals */ && bytes[start + 4] === 101) return 0;
    } else {
      const sign = bytes[start] === 45 && end - start > 1 ? -1 : 1;
      let at = sign < 0 ? start + 1 : start;
      let value = 0;
      for (; at < end && (bytes[at] - 48) >>> 0 < 10; at++) value = value * 10 + bytes[at] - 48;
      value = at === end ? sign * value : Number(textOf(bytes, start, end));
      if ((value | 0) === value) return value | 0;
    }
    throw malformed(`${quote(textOf(bytes, start, end))} is not a valid ${type}`);
  }
}

export function store(column: ExportColumn, slot: number, value: number): void {
  if (slot >= column.values.length) column.values = grown(column.values, slot + 1);
  column.values[slot] = value;
  if (column.values[slot] === value) return;
  column.values = new (narrowType(value ^ (value >> 31)))(column.values);
  column.values[slot] = value;
}
