// A model's errors, of which several are gathered before the first is thrown.
import { DtgError, describePlace, type Place } from "../../base/errors.js";

const MOST_ERRORS = 20;

export function modelError(reason: string, place: Place, remedy: string): DtgError {
  return new DtgError("model", reason, { place, remedy });
}

export function typeMismatch(
  found: string,
  wanted: string,
  place: Place,
  remedy = "change the type, or the expression",
): DtgError {
  return modelError(`expected ${wanted}, found ${found}`, place, remedy);
}

export function notConstant(place: Place): DtgError {
  return modelError("this must be a constant", place, "use numbers and constants only");
}

/** Thrown where something is used whose own error has been noted, so that no second one follows from it. */
export class AlreadyNoted {}

export class Problems {
  /** One for each place, since a routine or a template may be typed many times. */
  private readonly errors = new Map<string, DtgError>();
  private isGathering = false;
  /** How many attempts have failed. */
  failures = 0;

  /** Types a whole model. If any attempt within fails, this throws the first error, with the others. */
  gather<Result>(work: () => Result): Result {
    this.isGathering = true;
    try {
      const result = work();
      if (this.errors.size === 0) return result;
    } catch (error) {
      if (!(error instanceof DtgError || error instanceof AlreadyNoted) || this.errors.size === 0) throw error;
      if (error instanceof DtgError) this.note(error);
    } finally {
      this.isGathering = false;
    }
    const [first, ...others] = this.errors.values();
    if (others.length === 0) throw first;
    others.sort((left, right) => (left.place?.line ?? 0) - (right.place?.line ?? 0));
    throw new DtgError(first.code, first.reason, { place: first.place, remedy: first.remedy, others });
  }

  /** Types one part, and gives nothing if that has an error. A limit, or a wrong option, ends the whole. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      const isLocal = error instanceof DtgError && error.place !== undefined && error.code !== "limit";
      if (!this.isGathering || !(isLocal || error instanceof AlreadyNoted)) throw error;
      if (isLocal) this.note(error);
      if (this.errors.size === MOST_ERRORS) throw new AlreadyNoted();
      this.failures++;
      return undefined;
    }
  }

  /** Whether an attempt has no error, nor any within it. */
  succeeds(work: () => void): boolean {
    const { failures } = this;
    this.attempt(work);
    return this.failures === failures;
  }

  private note(error: DtgError): void {
    const key = error.place ? describePlace(error.place) : "";
    if (!this.errors.has(key)) this.errors.set(key, error);
  }
}
