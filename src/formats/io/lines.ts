import { DtgError, placed } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import type { Source } from "../../syntax/source.js";
import { feed } from "./feed.js";
import type { Input } from "./input.js";
import { Line, textOf } from "./line.js";

/** Where the last whole line ends. A final CR may yet be followed by its LF. */
function wholeLinesEnd(bytes: Uint8Array, end: number): number {
  let at = bytes[end - 1] === 13 ? end - 1 : end;
  while (at > 0 && bytes[at - 1] !== 10 && bytes[at - 1] !== 13) at--;
  return at;
}

/** Text that looks the same becomes the same bytes: composed accents, plain spaces, nothing invisible. */
function tidied(bytes: Uint8Array): Uint8Array {
  const text = textOf(bytes, 0, bytes.length).normalize();
  return new TextEncoder().encode(text.replace(/[\u00a0\u2007\u202f]/g, " ").replace(/[\u200b\ufeff]/g, ""));
}

/** Calls `visit` for each line, blank ones too, whichever of LF, CRLF and CR ends it. */
export async function readLines(input: Input, visit: (line: Line) => void): Promise<void> {
  const line = new Line(input.name);
  const consume = (bytes: Uint8Array, end: number, isLast: boolean): number => {
    const lacksEnd = isLast && end > 0 && bytes[end - 1] !== 10;
    if (lacksEnd) bytes[end] = 10;
    const used = isLast ? end + Number(lacksEnd) : wholeLinesEnd(bytes, end);
    const block = bytes.subarray(0, used);
    line.bytes = host.isAscii(block) ? block : tidied(block);
    try {
      for (line.at = 0; line.at < line.bytes.length; line.nextLine()) {
        line.lineStart = line.at;
        line.number++;
        visit(line);
      }
    } catch (error) {
      throw placed(error, line.place(false));
    }
    return used;
  };
  try {
    await feed(input.text(), { record: "line", consume });
  } catch (error) {
    const isLongLine = error instanceof DtgError && error.code === "limit";
    throw isLongLine ? placed(error, { file: input.name, line: line.number + 1 }) : error;
  }
}

export async function readSource(input: Input): Promise<Source> {
  const lines: string[] = [];
  let size = 0;
  await readLines(input, (line) => {
    lines.push(line.rest());
    // A line costs memory even when it is blank.
    size += Math.max(16, line.at - line.lineStart);
    if (size > LIMITS.sourceBytes)
      throw pastLimit("too many bytes of source text", LIMITS.sourceBytes, "split the file");
  });
  return { file: input.name, lines };
}
