// The zone at the end of a timestamp: `Z`, `+01:00`, `CET`, `GMT+0100 (…)`, `+0100 CET` or `+01:00[Europe/Paris]`.
import { latin1Bytes } from "../../base/bytes.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { textOf } from "../io/line.js";
import { COLON, type Cursor, MINUS, PLUS, wordCode } from "./cursor.js";

const [OPEN, CLOSE, OPEN_LIST, CLOSE_LIST, EQUALS] = latin1Bytes("()[]=");

/** By hours ahead of UTC. */
const NAMES: readonly (readonly [hours: number, names: string])[] = [
  [-10, "HST"],
  [-9, "AKST"],
  [-8, "PST AKDT"],
  [-7, "MST PDT"],
  [-6, "MDT"],
  [-5, "EST"],
  [-4, "EDT"],
  [0, "Z UT UTC GMT WET"],
  [1, "CET MET MEZ WAT WEST"],
  [2, "CEST MEST MESZ EET CAT SAST"],
  [3, "EEST EAT MSK"],
  [5, "PKT"],
  [7, "WIB"],
  [8, "AWST HKT SGT"],
  [9, "JST KST"],
  [9.5, "ACST"],
  [10, "AEST"],
  [10.5, "ACDT"],
  [11, "AEDT"],
  [12, "NZST"],
  [13, "NZDT"],
];
const OFFSETS = new Map(
  NAMES.flatMap(([hours, names]) => names.split(" ").map((name) => [wordCode(name), hours * 3600])),
);
const [Z, UTC, GMT] = ["Z", "UTC", "GMT"].map(wordCode);

/** Each stands for several zones. */
const AMBIGUOUS = new Set("ADT AMT AST BST CDT CST ECT GST IDT IST NST SST".split(" ").map(wordCode));

/** NaN if there is no sign and hour. */
function offsetAt(cursor: Cursor): number {
  const sign = cursor.accept(PLUS) ? 1 : cursor.accept(MINUS) ? -1 : Number.NaN;
  const first = cursor.number();
  const isJoined = cursor.digits === 4;
  const hours = isJoined ? Math.floor(first / 100) : first;
  const hasMinutes = !isJoined && cursor.accept(COLON);
  const minutes = hasMinutes ? cursor.number() : isJoined ? first % 100 : 0;
  const isValid = hours < 24 && minutes < 60 && (!hasMinutes || cursor.digits === 2);
  return isValid ? sign * (hours * 3600 + minutes * 60) : Number.NaN;
}

function startsOffset(cursor: Cursor): boolean {
  return cursor.next() === PLUS || cursor.next() === MINUS;
}

/** After an offset, a zone's name adds nothing. Nor does Go's `m=+0.25`, a reading of its monotonic clock. */
function skipRemarks(cursor: Cursor): void {
  const { at, bytes, end } = cursor;
  cursor.skipSpaces();
  const [first, last] = [cursor.next(), bytes[end - 1]];
  if ((first === OPEN && last === CLOSE) || (first === OPEN_LIST && last === CLOSE_LIST)) {
    cursor.at = end;
    return;
  }
  const isNamed = startsOffset(cursor) ? !Number.isNaN(offsetAt(cursor)) : cursor.word() > wordCode("zz");
  if (!isNamed) cursor.at = at;
  const afterName = cursor.at;
  cursor.skipSpaces();
  cursor.at = cursor.acceptWord("m") && cursor.accept(EQUALS) ? end : afterName;
}

/** Reads the zones of one column. */
export class Zones {
  /** Whether the last timestamp had one. */
  isGiven = false;
  /** The code of the ambiguous name that the first zone had, or else 0. */
  private first: number | undefined;
  private ambiguous = "";

  /** In seconds ahead of UTC. The cursor stays where it is if no zone comes next. */
  read(cursor: Cursor): number {
    const start = cursor.at;
    cursor.skipSpaces();
    const name = cursor.word();
    const hasOffset = startsOffset(cursor) && (name === 0 || name === UTC || name === GMT);
    const known = name === Z ? 0 : hasOffset ? offsetAt(cursor) : OFFSETS.get(name);
    this.isGiven = known !== undefined || AMBIGUOUS.has(name);
    if (!this.isGiven) {
      cursor.at = start;
      return 0;
    }
    if (hasOffset && cursor.at < cursor.end) skipRemarks(cursor);
    const ambiguous = known === undefined ? name : 0;
    if (ambiguous !== this.first) this.compareWithFirst(ambiguous, textOf(cursor.bytes, start, cursor.at).trim());
    return known ?? 0;
  }

  /** Only gaps matter, so a name that every row has needs no offset. */
  private compareWithFirst(ambiguous: number, text: string): void {
    if (ambiguous !== 0) this.ambiguous ||= text;
    this.first ??= ambiguous;
    if (ambiguous === this.first) return;
    throw new DtgError("model", `${quote(this.ambiguous)} names several time zones, and not every row has it`, {
      remedy: "write zones as offsets, such as -06:00",
    });
  }
}
