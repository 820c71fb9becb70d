// One column of a log. Its kind, and what its empty cells stand for, are settled once all its cells are known.
import { LIMITS } from "../../base/limits.js";
import { formatCount, quote } from "../../base/text.js";
import { NameTable } from "../../graph/name-table.js";
import { textOf } from "../io/line.js";
import { isDigit, NAME_THE_MARK, type Notation, Numerals } from "./numeral.js";
import type { Runs } from "./runs.js";
import { NumberList } from "./values.js";

const MOST_TEXTS = 1_000_000;
const [NULL, EMPTY] = [-1, -2];
const NOT_FINITE = /^[-+]?(?:nan|inf|infinity)$/i;
const HEXADECIMAL = /^(?:0x)?[\da-f]+$/i;

/** What an empty cell stands for: the value above it, 0, or no value at all. */
export type EmptyCells = "keep" | "zero" | "null";

export function isWord(word: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== word.length) return false;
  for (let at = 0; at < word.length; at++) if ((bytes[start + at] | 32) !== word.charCodeAt(at)) return false;
  return true;
}

function notFinite(text: string): number {
  return /nan/i.test(text) ? Number.NaN : text[0] === "-" ? -Infinity : Infinity;
}

export type FinishedColumn = Pick<Column, "name" | "kind" | "values" | "texts" | "isBits" | "hasMarks" | "missing">;

export class Column {
  /** Once it is finished, a text is its index in `texts` plus 1, and null is 0 among texts and NaN among numbers. */
  values = new NumberList();
  readonly texts = new NameTable();
  kind: "number" | "text" | undefined;
  isBits = true;
  hasMarks = false;
  /** The first state that is empty with no value above it, the first that keeps one, and the first number that is null. */
  firstUnset = -1;
  firstKept = -1;
  firstNull = -1;
  /** For each row NULL, EMPTY, or its text's index plus 1. For a number it is 0, unless its spelling may be needed. */
  private codes = new NumberList();
  private hasCodes = false;
  private readonly numerals: Numerals;
  private firstNumber = "";
  private firstText = "";
  private mixture = "";
  private inexact: string | undefined;
  /** Whether every text is `nan` or `inf`, and whether every cell is hexadecimal. Only then may numbers and texts mix. */
  private mayBeNumbers = true;
  private mayBeIds = true;
  private rows = 0;

  constructor(
    readonly name: string,
    notation: Notation,
    private readonly emptyCells: EmptyCells,
    /** Why formulas cannot use it. That is no fault of the log, whose other columns may be all that they need. */
    public missing: string | undefined,
    private readonly isAllText: boolean,
  ) {
    this.numerals = new Numerals(notation);
  }

  get bytesPerRow(): number {
    return this.values.items.BYTES_PER_ELEMENT + (this.hasCodes ? this.codes.items.BYTES_PER_ELEMENT : 0);
  }

  /** A cell that is not empty. */
  take(row: number, line: number, bytes: Uint8Array, start: number, end: number, isText: boolean): void {
    if (this.missing !== undefined) return;
    if (!isText && isWord("null", bytes, start, end)) {
      this.takeNull(row);
      return;
    }
    if (row !== this.rows) this.moveTo(row);
    this.rows = row + 1;
    if (isText || this.isAllText || !this.takeNumber(row, line, bytes, start, end))
      this.takeText(row, line, bytes, start, end);
    if (this.mixture && !this.mayBeNumbers && !this.mayBeIds) this.missing ??= this.mixture;
  }

  takeNull(row: number): void {
    if (this.missing !== undefined) return;
    this.moveTo(row);
    this.rows = row + 1;
    this.setCode(row, NULL);
  }

  /** The index of a row's text, or -1. Only for a column that is all text, and not yet finished. */
  textAt(row: number): number {
    return Math.max(0, this.codes.at(row)) - 1;
  }

  /** From a value for each of `rows` rows, to one for each of `states` states. */
  finish(rows: number, runs: Runs, states: number): void {
    if (this.missing !== undefined) return;
    const hasTexts = this.mixture ? !this.mayBeNumbers : this.firstText !== "";
    this.kind = hasTexts || this.isAllText ? "text" : this.firstNumber ? "number" : undefined;
    const doubt = this.numerals.doubt();
    if (this.kind === "number") this.missing = this.inexact ?? (doubt && `${doubt}; ${NAME_THE_MARK}`);
    if (this.missing !== undefined) return;
    this.moveTo(rows);
    if (this.kind === "text" && this.mixture) this.spellNumbers(rows);
    if (this.kind === "text") this.values = this.codes;
    else this.values.arrange(runs.rows, states);
    if (this.hasCodes) {
      this.codes.arrange(runs.rows, states);
      this.decode(runs.starts);
    }
    this.codes = new NumberList();
  }

  /** The rows before this one that had no cell are empty. A key that comes twice replaces its first value. */
  private moveTo(row: number): void {
    if (row < this.rows) this.setCode(row, 0);
    if (row <= this.rows) return;
    this.setCode(row - 1, EMPTY);
    this.codes.items.fill(EMPTY, this.rows, row);
  }

  private setCode(row: number, code: number): void {
    this.hasCodes = true;
    this.codes.set(row, code);
  }

  /** Says whether the cell is a number. */
  private takeNumber(row: number, line: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { numerals } = this;
    let value = bytes[start] & 1;
    if (end - start > 1 || (bytes[start] | 1) !== 49) {
      if (numerals.read(bytes, start, end, line)) value = this.numeral(row, line, bytes, start, end);
      else if (isWord("true", bytes, start, end) || isWord("false", bytes, start, end)) {
        value = Number(end - start === 4);
        this.mayBeIds = false;
      } else return false;
    }
    this.values.set(row, value);
    if (!this.firstNumber) this.firstNumber = this.first("number", this.firstText, textOf(bytes, start, end), line);
    return true;
  }

  /** The value of the numeral just read. */
  private numeral(row: number, line: number, bytes: Uint8Array, start: number, end: number): number {
    const { numerals } = this;
    const value = numerals.value(bytes, start, end);
    const isExact = numerals.hasMark || Number.isSafeInteger(value);
    if (!isExact)
      this.inexact ??= `${quote(textOf(bytes, start, end))} in line ${line} has too many digits to be compared exactly`;
    this.hasMarks ||= numerals.hasMark;
    this.isBits &&= value === 0 || value === 1;
    this.mayBeIds &&=
      hasOnlyDigitsAndE(bytes, start, end) && this.texts.count < MOST_TEXTS && end - start <= LIMITS.nameBytes;
    // As identifiers, 007 and 1E3 differ from 7 and 1000.
    if (this.mayBeIds && (bytes[start] === 48 || numerals.hasMark || !isExact))
      this.setCode(row, this.texts.intern(bytes, start, end) + 1);
    return value;
  }

  private takeText(row: number, line: number, bytes: Uint8Array, start: number, end: number): void {
    if (end - start > LIMITS.nameBytes) {
      this.missing = `its text in line ${line} has more than ${formatCount(LIMITS.nameBytes)} bytes`;
      return;
    }
    const { count } = this.texts;
    const index = this.texts.intern(bytes, start, end);
    this.setCode(row, index + 1);
    if (index < count && this.firstText) return;
    if (index >= MOST_TEXTS) this.missing = `it has more than ${formatCount(MOST_TEXTS)} different texts`;
    if (!this.mayBeNumbers && !this.mayBeIds && this.firstText) return;
    const text = textOf(bytes, start, end);
    const fitted = this.mayBeNumbers || this.mayBeIds;
    this.mayBeNumbers &&= NOT_FINITE.test(text);
    this.mayBeIds &&= HEXADECIMAL.test(text);
    if (!this.firstText || (fitted && !this.mayBeNumbers && !this.mayBeIds))
      this.firstText = this.first("text", this.firstNumber, text, line);
  }

  /** Describes the first cell of a kind, and notes if there is one of the other. */
  private first(kind: string, other: string, text: string, line: number): string {
    const cell = `the ${kind} ${quote(text)} in line ${line}`;
    if (other) this.mixture = `it has both ${other} and ${cell}`;
    return cell;
  }

  /** Among hexadecimal identifiers, those without a letter are texts too. */
  private spellNumbers(rows: number): void {
    const { codes, values, texts } = this;
    const known = new Map<number, number>();
    for (let row = 0; row < rows; row++) {
      if (codes.at(row) !== 0) continue;
      const value = values.at(row);
      if (!known.has(value)) known.set(value, texts.internText(String(value)) + 1);
      codes.set(row, known.get(value) ?? 0);
      if (texts.count <= MOST_TEXTS) continue;
      this.missing = `it has more than ${formatCount(MOST_TEXTS)} different texts`;
      return;
    }
  }

  /** Gives a value to each state whose cell was empty, null, `nan` or `inf`. A run keeps nothing from the one before. */
  private decode(starts: Int32Array): void {
    const { values, emptyCells } = this;
    const codes = this.codes.items;
    const isText = this.kind === "text";
    const words = !isText && this.mixture ? this.texts.names.toArray() : [];
    const specials = words.map((word) => (NOT_FINITE.test(word) ? notFinite(word) : undefined));
    this.isBits &&= words.length === 0;
    const none = isText || this.isBits || emptyCells === "zero" ? 0 : Number.NaN;
    for (let run = 0; run + 1 < starts.length; run++) {
      let hasValue = false;
      for (let state = starts[run]; state < starts[run + 1]; state++) {
        const code = codes[state];
        if (code >= 0) {
          const special = code > 0 && words.length > 0 ? specials[code - 1] : undefined;
          if (special !== undefined) values.set(state, special);
        } else if (code === NULL || emptyCells === "null") {
          if (!isText && emptyCells !== "zero" && this.firstNull < 0) this.firstNull = state;
          values.set(state, none);
        } else if (hasValue && emptyCells === "keep") {
          if (this.firstKept < 0) this.firstKept = state;
          values.set(state, values.items[state - 1]);
        } else {
          if (!hasValue && this.firstUnset < 0) this.firstUnset = state;
          values.set(state, 0);
        }
        hasValue ||= code !== EMPTY;
      }
    }
  }
}

function hasOnlyDigitsAndE(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (!isDigit(bytes[at]) && (bytes[at] | 32) !== 101) return false;
  return true;
}
