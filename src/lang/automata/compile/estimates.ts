// Which values an expression can take, by interval arithmetic over all the assignments of a model. A clock that is
// compared with a variable is capped by this, and would otherwise have to count to the end of the variable's type.

export interface Interval {
  readonly least: number;
  readonly most: number;
}

export interface Inquiry {
  /** How many estimates wait for this one. */
  readonly depth: number;
  /** Whether shifts, operators on bits, `sum` and `abs` are followed too. */
  readonly isFine: boolean;
}

export const COARSE: Inquiry = { depth: 0, isFine: false };
export const FINE: Inquiry = { depth: 0, isFine: true };

/** Asked once the whole model is compiled. */
export type Estimate = (inquiry: Inquiry) => Interval;

export const ANY_VALUE: Interval = { least: -(2 ** 31), most: 2 ** 31 - 1 };
const DEEPEST = 200;

export function exactly(value: number): Interval {
  return { least: value, most: value };
}

export function hull(intervals: readonly Interval[]): Interval {
  return intervals.reduce((left, right) => ({
    least: Math.min(left.least, right.least),
    most: Math.max(left.most, right.most),
  }));
}

export function contains(outer: Interval, inner: Interval): boolean {
  return outer.least <= inner.least && inner.most <= outer.most;
}

export function valuesOf(type: Interval & { readonly estimate?: Estimate }, { depth, isFine }: Inquiry): Interval {
  const { least, most } = type.estimate && depth < DEEPEST ? type.estimate({ depth: depth + 1, isFine }) : type;
  return { least: Math.max(least, type.least), most: Math.min(most, type.most) };
}

/** Operators whose extremes lie at the ends of their operands' intervals. */
const MONOTONE: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  // A negative count is a fault, and gives no value.
  "<<": (left, right) => left * 2 ** Math.max(0, right),
  ">>": (left, right) => left >> Math.max(0, right),
  "<?": Math.min,
  ">?": Math.max,
};

function estimateBits(operator: string, left: Interval, right: Interval): Interval {
  const masks = [left, right].filter(({ least }) => least >= 0).map(({ most }) => most);
  if (operator === "&" && masks.length > 0) return { least: 0, most: Math.min(...masks) };
  const { least, most } = hull([left, right]);
  const span = 2 ** (32 - Math.clz32(Math.max(most, -least - 1)));
  return { least: least < 0 ? -span : 0, most: span - 1 };
}

export function estimateOperation(operator: string, left: Interval, right: Interval): Interval {
  if (operator === "/" || operator === "%") {
    const { least, most } = operator === "/" ? left : right;
    const magnitude = Math.max(-least, most);
    return { least: -magnitude, most: magnitude };
  }
  if (["&", "|", "^"].includes(operator)) return estimateBits(operator, left, right);
  if (operator === "**") {
    const magnitude = Math.max(1, -left.least, left.most) ** Math.max(0, right.most);
    return magnitude > ANY_VALUE.most ? ANY_VALUE : { least: left.least < 0 ? -magnitude : 0, most: magnitude };
  }
  // A count is taken modulo 32.
  if ((operator === "<<" || operator === ">>") && right.most > 31)
    return operator === ">>" ? hull([left, exactly(0)]) : ANY_VALUE;
  const apply = MONOTONE[operator];
  if (!apply) return ANY_VALUE;
  const corners = [left.least, left.most].flatMap((first) => [apply(first, right.least), apply(first, right.most)]);
  const result = hull(corners.map(exactly));
  return contains(ANY_VALUE, result) ? result : ANY_VALUE;
}

/** A declared name whose values are followed: part of the state, a constant array, or a reference parameter. */
export class Variable {
  readonly assigned: Estimate[] = [];
  /** By whether the inquiry is fine. */
  private readonly known = new Map<boolean, Interval>();

  /** `fields` are those of the state that it takes, if any. */
  constructor(
    readonly name: string,
    readonly fields: readonly number[] = [],
    readonly isMeta = false,
  ) {}

  readonly estimate: Estimate = (inquiry) => {
    const { known, assigned } = this;
    if (!known.has(inquiry.isFine)) {
      // What a variable that depends on itself is taken to be.
      known.set(inquiry.isFine, ANY_VALUE);
      if (assigned.length > 0) known.set(inquiry.isFine, hull(assigned.map((estimate) => estimate(inquiry))));
    }
    return known.get(inquiry.isFine) as Interval;
  };
}
