// Networks with variables that do not matter, or that only just do: through one guard, one check or one call.
import fc from "fast-check";

const { constantFrom: oneOf, tuple } = fc;
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const cell = oneOf("g", "h", "n", "t", "t", "a[0]", "a[1]", "a[id]", "s.p", "s.q", "m", "b[1]", "b[t % 2]");
const small = oneOf(0, 1, 2);
const test = tuple(cell, oneOf("==", "!=", "<", ">=", "<=", ">"), fc.oneof(small, small, cell)).map((parts) =>
  parts.join(" "),
);

/** No check in these can fail. */
const safe = tuple(cell, cell, small, test).chain(([to, from, number, when]) =>
  oneOf(
    `${to} = ${number}`,
    `${to} = ${from}`,
    `${to} = (${to} + 1) % 3`,
    `${to} = (${from} + ${number}) % 3`,
    `${to} = ${to} < 2 ? ${to} + 1 : 0`,
    `${to} = ${when} ? ${from} : ${number}`,
    `${to} = twice(${from})`,
    `${when} && (${to} = ${number})`,
    `put(${to}, ${from})`,
  ),
);
const risky = tuple(cell, cell, small).chain(([to, from, number]) =>
  oneOf(
    `${to}++`,
    `${to} = ${from} + ${number}`,
    `${to} = (${from} + 1) % 4`,
    `${to} = (${from} - 1) % 3`,
    `${to} = ${from} <= 2 ? ${from} + 1 : 0`,
    `${to} = 2 / ${from}`,
    `b[${from}] = 1`,
    `assert(${from} != 2)`,
    `x = 1 - ${from}`,
  ),
);
const update = weighted([30, safe], [1, risky], [6, oneOf("f()", "x = 0")], [1, cell.map((from) => `x = ${from}`)]);

const body = tuple(
  cell,
  cell,
  test,
  update.filter((text) => text !== "f()"),
).chain(([to, from, when, other]) =>
  oneOf(
    `if (${to} < 2) ${to}++;`,
    `if (${to} >= 2) ${to} = 0; else ${to} += 1;`,
    `if (${to} != 0 && ${when}) ${to}--;`,
    `if (${to} < 2) { ${other}; ${to}++; }`,
    `if (${to} < 2 || ${when}) ${to}++;`,
    `if (${when}) { ${other}; } else ${to} = ${from};`,
    `if (${when}) return; ${other};`,
    `int k = ${from} + 1; ${to} = k % 3;`,
    `for (i : int[0,1]) b[i] = ${from};`,
    `while (${to} > 0) { ${to}--; ${from} = 0; }`,
  ),
);

const location = oneOf("l0", "l1", "l2");
const guard = weighted([5, oneOf("true")], [2, test], [2, oneOf("x >= 1", "x <= 1", "x > 1", "x < 1", "x >= t")]);
const sync = weighted(
  [8, oneOf("")],
  [3, oneOf("sync go[0]!;", "sync go[0]?;")],
  [1, oneOf("sync go[g % 2]!;", "sync go[t % 2]?;")],
);
const label = tuple(guard, sync, fc.array(update, { minLength: 1, maxLength: 2 })).map(
  ([when, signal, updates]) => `{ guard ${when}; ${signal} assign ${updates.join(", ")}; }`,
);
const automaton = tuple(
  tuple(label, label, label),
  fc.array(tuple(location, location, label), { maxLength: 2 }),
  oneOf("", "", "{ x <= 2 }", "{ x <= 1 + h }", "{ n < 2 }"),
  body,
).map(([ring, others, invariant, code]) => {
  const edges = [
    ...ring.map((text, at) => `l${at} -> l${(at + 1) % 3} ${text}`),
    ...others.map(([from, to, text]) => `${from} -> ${to} ${text}`),
  ];
  return `clock x; int[0,2] t; void f() { ${code} } state l0, l1 ${invariant}, l2; init l0; trans ${edges.join(",\n")};`;
});

const seen = oneOf("g", "h", "n", "P.t", "Q.t", "a[0]", "a[g % 2]", "s.p", "b[1]", "m", "total()", "twice(h)");
const condition = weighted(
  [3, oneOf("P.l0", "P.l2", "Q.l1", "(P.l1 && Q.l2)", "P.x > 1", "deadlock")],
  [3, tuple(seen, small).map(([name, value]) => `${name} == ${value}`)],
  [1, oneOf("(exists (i : int[0,1]) a[i] == 2)")],
);
const untimed = tuple(condition, condition, seen).chain(([p, q, value]) =>
  oneOf(
    `AG !(${p} && ${q})`,
    `EF (${p})`,
    `AG(${p} -> AF (${q}))`,
    `AG EF (${p})`,
    `A G F (${p})`,
    `E F G (${p})`,
    `sup{${p}}: ${value}`,
    `forall (i : int[0,1]) EF b[i] == 1`,
  ),
);
const timed = tuple(condition, condition).chain(([p, q]) =>
  oneOf(`EF<=? (${p})`, `AG(${p} -> AF<=? (${q}))`, `AG(${p} -> EX (${q}))`, `sup{${p}}: P.x`, `eventually ${p}`),
);

const text = tuple(
  automaton,
  automaton,
  oneOf("", "broadcast"),
  oneOf("", "", "", "", "before_update { h = g }", "after_update { n = (n + h) % 3 }"),
).map(
  ([
    first,
    second,
    kind,
    hook,
  ]) => `int[0,2] g, h = 1, n, a[2], b[2]; meta int[0,2] m; struct { int[0,2] p; int[0,2] q; } s;
${kind} chan go[2];
int[0,2] twice(int[0,2] v) { return 2 * v % 3; }
int total() { return a[1] + s.q; }
void put(int[0,2] &to, int[0,2] v) { if (v > 0) to = v; }
${hook}
process First(const int id) { ${first} }
process Second(const int id) { ${second} }
P = First(0); Q = Second(1); system P, Q;`,
);

const three = (formula) => fc.array(formula, { minLength: 3, maxLength: 3 });

export const slicedInTicks = fc.record({
  text,
  formulas: three(fc.oneof(untimed, timed)),
  options: oneOf({}, {}, { time: "integer" }, { fair: true }, { paths: "divergent" }),
});

export const slicedOnRegions = fc.record({ text, formulas: three(untimed), options: oneOf({ time: "regions" }) });

/** With two processes of one template, so that symmetry meets slicing. */
export const slicedTwins = fc
  .tuple(fc.oneof(slicedInTicks, slicedOnRegions), oneOf(0, 1))
  .map(([network, id]) => ({ ...network, text: network.text.replace("Q = Second(1)", `Q = First(${id})`) }));
