// Random requirements in words, as text. A `#` stands before each constant of time.
import fc from "fast-check";
import { parseSuite } from "../../src/index.js";

const BODIES = [
  "never E",
  "never E within T",
  "always C",
  "C for at least T",
  "eventually E",
  "E within T",
  "E within ?",
  "E at least 2 times within T",
  "E at most 2 times within T",
  "E then E then E within T",
];
const WHOLE = [
  "whenever E then E, E within T",
  "E at most once every T",
  "E at least once every T",
  "E at least once every ?",
  "E at least 2 times in any T",
  "E only after E",
  "E only within T after E",
  "E no sooner than T after E",
];
const SHAPES = [...BODIES, ...BODIES.map((body) => `whenever E, ${body}`), ...WHOLE];

/** Some are refused as misleading. */
function isAccepted(sentence) {
  try {
    return parseSuite(sentence.replaceAll("#", "")).properties.length === 1;
  } catch {
    return false;
  }
}

export function sentences({ conditions, actions }) {
  const events = fc.oneof(
    conditions,
    fc
      .tuple(conditions, fc.constantFrom("true", "false"))
      .map(([condition, value]) => `(${condition}) becomes ${value}`),
    fc.constantFrom(...actions).map((action) => `action "${action}"`),
  );
  const parts = { E: events, C: conditions, T: fc.constantFrom("#0", "#1", "#2", "#3") };
  return fc
    .tuple(fc.constantFrom("", "", "after E, ", "before E, ", "between E and E, "), fc.constantFrom(...SHAPES))
    .chain(([scope, shape]) => fc.tuple(...(scope + shape).split(/\b/).map((word) => parts[word] ?? fc.constant(word))))
    .map((words) => words.join(""))
    .filter(isAccepted);
}
