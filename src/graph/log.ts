/** What a graph of recorded runs knows of its log. It is plain data, so a snapshot keeps it. */
export interface LogOrigin {
  /** What 1 in a bound stands for, if the user has said. */
  readonly unit?: string;
  /** The variable that holds each row's event. */
  readonly events?: string;
  /** The variable that names each row's case, if the log has a run for each. */
  readonly cases?: string;
}

const LINE_PREFIX = "line ";

export function isLogOrigin(value: unknown): value is LogOrigin {
  if (typeof value !== "object" || value === null) return false;
  const { unit = "", events = "", cases = "" } = value as LogOrigin;
  return [unit, events, cases].every((text) => typeof text === "string");
}

/** The name of a log's state. A line may hold several rows, which count from 1. */
export function rowName(line: number, rowInLine: number): string {
  return rowInLine > 1 ? `${LINE_PREFIX}${line}, row ${rowInLine}` : LINE_PREFIX + line;
}

export function lineIn(stateName: string): number {
  return Number.parseInt(stateName.replace(LINE_PREFIX, ""), 10);
}
