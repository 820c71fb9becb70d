// The exact times of a trace in dense time.
import type { TraceStep } from "./trace-step.js";

type Moment = Pick<TraceStep, "time" | "fraction">;

/** In its lowest terms. */
export function fractionText(numerator: number, denominator: number): string {
  let [divisor, rest] = [denominator, numerator];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return `${numerator / divisor}/${denominator / divisor}`;
}

/** Such as `2`, `1/3` or `2+1/3`. */
export function timeText({ time, fraction }: Moment): string {
  return fraction === undefined ? String(time) : time === 0 ? fraction : `${time}+${fraction}`;
}

export function timeBetween(earlier: Moment, later: Moment): string {
  const [[from, fromUnit], [to, toUnit]] = [earlier, later].map(({ fraction = "0/1" }) =>
    fraction.split("/").map(Number),
  );
  const [difference, unit] = [to * fromUnit - from * toUnit, fromUnit * toUnit];
  const rest = (difference + unit) % unit;
  const time = later.time - earlier.time - Number(difference < 0);
  return timeText({ time, fraction: rest === 0 ? undefined : fractionText(rest, unit) });
}
