import type { Place } from "../base/errors.js";

/** A suite or a model's source, line by line. */
export interface Source {
  readonly file: string;
  readonly lines: readonly string[];
  /** For a text that was taken out of a file: where one of its characters stands there. */
  readonly placeOf?: (line: number, column: number) => Place;
}

export function sourceOf(text: string, file: string): Source {
  return {
    file,
    lines: text
      .replace(/^\uFEFF/, "")
      .normalize()
      .split(/\r\n|\r|\n/),
  };
}

export function placeIn(source: Source, line: number, column: number): Place {
  return (
    source.placeOf?.(line, column) ?? {
      file: source.file,
      line: line + 1,
      column: column + 1,
      text: source.lines[line],
    }
  );
}

/** The place of the characters from `column` up to `end`. */
export function rangeIn(source: Source, line: number, column: number, end: number): Place {
  const start = placeIn(source, line, column);
  if (end <= column) return start;
  const after = source.placeOf?.(line, end) ?? { line: line + 1, column: end + 1 };
  return after.line === start.line ? { ...start, endColumn: after.column } : start;
}
