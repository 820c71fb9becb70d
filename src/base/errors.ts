import { host } from "./host.js";

/** What kind of thing went wrong. Later releases may add kinds. */
export type DtgErrorCode =
  "syntax" | "name" | "model" | "incomplete" | "finding" | "limit" | "usage" | "io" | "worker" | "internal";

/** Tells apart errors of one code: too little memory, or more states than `maxStates`. */
export type ErrorTag = "memory" | "max-states";

export interface Place {
  readonly file: string;
  /** Counted from 1, like the column. */
  readonly line?: number;
  readonly column?: number;
  /** The column just after what is meant, on the same line. */
  readonly endColumn?: number;
  /** The text of that line. */
  readonly text?: string;
}

interface ErrorDetails {
  readonly place?: Place;
  readonly remedy?: string;
  readonly others?: readonly DtgError[];
  readonly tag?: ErrorTag;
  readonly property?: string;
}

/** The one error that the library throws on purpose. Its message is the place followed by the reason. */
export class DtgError extends Error {
  override readonly name = "DtgError";
  readonly code: DtgErrorCode;
  readonly reason: string;
  readonly place: Place | undefined;
  readonly remedy: string | undefined;
  /** The further errors of the same model, if it has several. */
  declare readonly others?: readonly DtgError[];
  declare readonly tag?: ErrorTag;
  /** The name of the property that it concerns. */
  declare readonly property?: string;

  constructor(code: DtgErrorCode, reason: string, { place, remedy, others, tag, property }: ErrorDetails = {}) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
    this.code = code;
    this.reason = reason;
    this.place = place;
    this.remedy = remedy;
    if (others) this.others = others;
    if (tag) this.tag = tag;
    if (property !== undefined) this.property = property;
  }
}

export function describePlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** Gives a place to an error from a layer that knows none. */
export function placed(error: unknown, place: Place): unknown {
  if (!(error instanceof DtgError) || error.place || error.code === "finding") return error;
  return new DtgError(error.code, error.reason, { ...error, place });
}

/** Does some work for a property, so that an error in it names that property. */
export function concerning<Value>(property: string | undefined, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (error instanceof DtgError && property !== undefined) Object.assign(error, { property });
    throw error;
  }
}

/** Guards an option that a JavaScript caller may have misspelt, where a guess could change a verdict. */
export function requireChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new DtgError("usage", `${option} cannot be "${value}"`, { remedy: `use one of: ${choices.join(", ")}` });
}

export function requireWhole(option: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return;
  throw new DtgError("usage", `${option} cannot be ${value}`, { remedy: `give a whole number of at least ${least}` });
}

/** For the edge of a process, where even a fault of ours must become a message. */
export function asDtgError(error: unknown): DtgError {
  if (error instanceof DtgError) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /allocat|array length/i.test(message)) {
    return new DtgError("limit", `out of memory: ${message}`, {
      tag: "memory",
      remedy: "free some memory, or use a larger machine",
    });
  }
  const detail = host.showsStacks() && error instanceof Error ? error.stack : message;
  return new DtgError("internal", `internal error: ${detail}`, {
    remedy: "this is a fault in dtg-check; please report it with the input and the output under DTG_DEBUG=1",
  });
}
