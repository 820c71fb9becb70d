// What UPPAAL has and we refuse, by name.
import { DtgError, type Place } from "../../../base/errors.js";

const REMEDIES = {
  stopwatches: "remove the rate: every clock runs at rate 1",
  "clock differences": "compare each clock with a whole number; a clock that is reset at the right moment often serves",
  priorities: "remove them, or say the same with guards or committed locations",
  doubles: "use whole numbers, scaled if need be",
  "hybrid clocks": "use a plain clock",
  "dynamic templates": "list every process in the system line",
  "external functions": "write the function in the model",
  "live sequence charts": "remove the chart, and write its property as a formula",
  "clock guards on urgent channels": "drop the guard, or use an invariant and a plain channel",
} as const;

export type Feature = keyof typeof REMEDIES;

const OF_DOUBLES = new RegExp(
  "^(?:f(?:abs|mod|ma|max|min|dim|int|pclassify)|exp(?:2|m1)?|ln|i?log(?:10|2|1p|b)?|pow|sqrt|cbrt|hypot|a?(?:sin|cos|tan)h?|" +
    "atan2|erfc?|[tl]gamma|ceil|floor|trunc|round|ldexp|nextafter|copysign|signbit|is(?:finite|inf|nan|normal|unordered)|" +
    "random(?:_(?:arcsine|beta|gamma|normal|poisson|tri|weibull))?)$",
);

/** The feature that one of UPPAAL's predefined functions belongs to, if we lack it. */
export function featureOfFunction(name: string): Feature | undefined {
  if (name === "exit" || name === "numOf") return "dynamic templates";
  return OF_DOUBLES.test(name) ? "doubles" : undefined;
}

export function isDoubleConstant(name: string): boolean {
  return /^(?:(?:FLT|DBL)_M(?:IN|AX)|M_(?:PI(?:_[24])?|E|LOG(?:2|10)E|LN(?:2|10)|[12]_PI|2_SQRTPI|SQRT(?:1_)?2))$/.test(
    name,
  );
}

export function unsupported(feature: Feature, place: Place): DtgError {
  return new DtgError("model", `${feature} are not supported`, { place, remedy: REMEDIES[feature] });
}
