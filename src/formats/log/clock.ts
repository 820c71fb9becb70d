// From each row's time to the whole number of units since the row before. All arithmetic is on whole numbers.
import { DtgError } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { plural } from "../../base/text.js";
import { Decimal, PLACES, POWERS } from "./numeral.js";
import type { LogOptions } from "./options.js";
import type { Times } from "./times.js";
import type { Scale } from "./units.js";

const ONE = POWERS[PLACES];

export class LogClock {
  private readonly now = new Decimal();
  private readonly scale: Scale;
  /** What the first time has beyond a whole tick. */
  private firstRest = 0;
  /** The ticks of the last time's fraction, and those by which that time lies past its unit, plus half a unit. */
  private fractionTicks = 0;
  private carried = 0;
  private rounded = 0;
  private firstRounded = Infinity;

  constructor(
    private readonly times: Times,
    private readonly options: Pick<LogOptions, "roundTimes" | "case">,
    /** The time at hand, for a message. */
    private readonly shown: () => string,
  ) {
    this.scale = times.scale();
  }

  /** Makes this time the one from which units are counted. */
  start(time: Decimal): void {
    const tick = POWERS[PLACES - this.scale.places];
    this.fractionTicks = Math.floor(time.fraction / tick);
    this.firstRest = time.fraction - this.fractionTicks * tick;
    this.carried = this.scale.ticks / 2;
    this.moveTo(time);
  }

  /** The units since the last time. */
  advance(time: Decimal, line: number): number {
    const { now } = this;
    const wholes = (time.high - now.high) * ONE + (time.whole - now.whole);
    if (wholes < 0 || (wholes === 0 && time.fraction < now.fraction)) throw this.backwards();
    const { places, factor, ticks } = this.scale;
    const tick = POWERS[PLACES - places];
    const floor = Math.floor(time.fraction / tick);
    const rest = time.fraction - floor * tick;
    const fractionTicks = rest < this.firstRest ? floor - 1 : floor;
    const passed = this.carried + (wholes * POWERS[places] + (fractionTicks - this.fractionTicks)) * factor;
    const units = Math.floor(passed / ticks);
    if (units > LIMITS.duration || passed > 2 ** 52) throw this.tooLong();
    this.carried = passed - units * ticks;
    if (2 * this.carried !== ticks || rest !== this.firstRest || time.isCut) {
      if (!this.options.roundTimes) throw this.notWhole();
      this.rounded++;
      this.firstRounded = Math.min(this.firstRounded, line);
    }
    this.fractionTicks = fractionTicks;
    this.moveTo(time);
    return units;
  }

  warnings(): string[] {
    const rounding = `${plural(this.rounded, "time")} had to be rounded to the nearest unit, the first in line ${this.firstRounded}, so a gap can be off by up to one unit`;
    return this.rounded > 0 ? [rounding] : [];
  }

  private moveTo({ high, whole, fraction }: Decimal): void {
    this.now.high = high;
    this.now.whole = whole;
    this.now.fraction = fraction;
  }

  private backwards(): DtgError {
    const reason = `time goes backwards: ${this.shown()} is before the row above${this.ofItsCase()}`;
    const remedies = ["give --sort if the rows are out of order", this.times.remedyForBackwards()];
    return this.times.doubt() ?? new DtgError("model", reason, { remedy: remedies.filter(Boolean).join("; ") });
  }

  private tooLong(): DtgError {
    const remedy = "give a larger --time-unit, or split the log here";
    return pastLimit(`too many units of time pass before ${this.shown()}`, LIMITS.duration, remedy);
  }

  private notWhole(): DtgError {
    const { unit } = this.times;
    const reason = `${this.shown()} is not a whole number of units of ${unit?.text ?? "1"} after the first row${this.ofItsCase()}`;
    const remedy = `give a smaller --time-unit, such as ${unit?.isNamed ? "ms or us" : "0.1 or 0.001"}, and write bounds in it; or give --round-times`;
    return this.times.doubt() ?? new DtgError("model", reason, { remedy });
  }

  private ofItsCase(): string {
    return this.options.case === undefined ? "" : " in its case";
  }
}
