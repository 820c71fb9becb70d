// Timed LTL with past on one run, straight from the definitions. A value is 0, 1, or 0.5 if the rest of the run decides.
const UNKNOWN = 0.5;

/** `ending` is "open" if more rows may come, "ended", or "idle" if the last row repeats once a unit of time for ever. */
export function valuesOn(rows, ending, formula) {
  const { op, from = 0, to = Infinity } = formula;
  const [left, right] = (formula.operands ?? []).map((operand) => valuesOn(rows, ending, operand));
  const last = rows.length - 1;
  const not = (values) => values.map((value) => 1 - value);
  const always = rows.map(() => 1);
  const until = (hold, goal, step) =>
    rows.map((row, start) => {
      let [best, held] = [0, 1];
      for (let at = start; at >= 0 && at <= last; at += step) {
        const elapsed = Math.abs(rows[at].time - row.time);
        if (elapsed >= from && elapsed <= to) best = Math.max(best, Math.min(held, goal[at]));
        held = Math.min(held, hold[at]);
      }
      const toEnd = rows[last].time - row.time;
      if (step < 0) return best;
      if (ending === "open" && toEnd <= to) return Math.max(best, Math.min(held, UNKNOWN));
      return ending === "idle" && toEnd < to ? Math.max(best, Math.min(held, goal[last])) : best;
    });
  const pointwise = (join) => left.map((value, at) => join(value, right[at]));
  const meanings = {
    "!": () => not(left),
    "&&": () => pointwise(Math.min),
    "||": () => pointwise(Math.max),
    "<->": () => pointwise((one, other) => Math.max(Math.min(one, other), 1 - Math.max(one, other))),
    X: () => rows.map((_, at) => (at < last ? left[at + 1] : ending === "open" ? UNKNOWN : left[last])),
    F: () => until(always, left, 1),
    G: () => not(until(always, not(left), 1)),
    U: () => until(left, right, 1),
    previous: () => rows.map((_, at) => left[at - 1] ?? 0),
    once: () => until(always, left, -1),
    historically: () => not(until(always, not(left), -1)),
    since: () => until(left, right, -1),
  };
  return meanings[op]?.() ?? rows.map((row) => row[op]);
}

export function textOf({ op, operands = [], from, to }) {
  const bound = from === undefined ? "" : to === Infinity ? `>=${from}` : `[${from},${to}]`;
  const [left, right] = operands.map((operand) => `(${textOf(operand)})`);
  return right ? `${left} ${op}${bound} ${right}` : left ? `${op}${bound} ${left}` : op;
}
