// Random networks of timed automata as plain data, for the naive twin, and their text, for the product.
import fc from "fast-check";

export const LARGEST = 2;
const LOCATIONS = 3;
const small = (max) => fc.noBias(fc.nat(max));
const sometimes = (arbitrary, freq) =>
  fc.oneof({ arbitrary, weight: 1 }, { arbitrary: fc.constant(undefined), weight: freq });

/** A clock is "g", which all share, or "x", which is a process's own. A bound of "v" is the variable. */
const comparisons = (relations) =>
  fc.record({
    clock: fc.constantFrom("x", "x", "g"),
    relation: fc.constantFrom(...relations),
    bound: fc.constantFrom(0, 1, 1, 1, 2, 2, "v"),
  });

export function networks({ isClosed = false, processes = 2 } = {}) {
  const relations = ["<=", ">=", "==", ...(isClosed ? [] : ["<", ">", ">"])];
  const location = fc.record({
    invariant: sometimes(comparisons(isClosed ? ["<="] : ["<=", "<"]), 1),
    mark: sometimes(fc.constantFrom("urgent", "commit"), 7),
  });
  const edge = fc
    .record({
      from: small(LOCATIONS - 1),
      to: small(LOCATIONS - 1),
      clocks: fc.noBias(fc.array(comparisons(relations), { maxLength: 2 })),
      needs: sometimes(small(2), 3),
      sync: sometimes(
        fc.record({ channel: fc.constantFrom("a", "b", "b", "u", "c[v % 2]", "c[0]"), sends: fc.boolean() }),
        1,
      ),
      sets: sometimes(fc.record({ clock: fc.constantFrom("x", "x", "g"), value: fc.constantFrom(0, 0, 0, 1) }), 1),
      update: sometimes(fc.constantFrom("next", "double", "select"), 1),
    })
    .map((drawn) => {
      const { channel, sends } = drawn.sync ?? {};
      return channel === "u" || (isClosed && channel === "b" && !sends) ? { ...drawn, clocks: [] } : drawn;
    });
  const process = fc.record({
    locations: fc
      .array(location, { minLength: LOCATIONS, maxLength: LOCATIONS })
      .map(([first, ...others]) => [
        { ...first, invariant: first.invariant && { ...first.invariant, bound: 2 } },
        ...others,
      ]),
    edges: fc.noBias(fc.array(edge, { minLength: 4, maxLength: 7 })),
  });
  return fc.array(process, { minLength: processes, maxLength: processes });
}

const UPDATES = { next: "v = (v + 1) % 3", double: "twice(v)", select: "v = e" };
const comparisonText = ({ clock, relation, bound }) => `${clock} ${relation} ${bound}`;
const label = (keyword, parts, separator) =>
  parts.some(Boolean) ? `${keyword} ${parts.filter(Boolean).join(separator)}; ` : "";

function edgeText({ from, to, clocks, needs, sync, sets, update }) {
  const labels = [
    label("select", [update === "select" && "e : int[1,2]"]),
    label("guard", [...clocks.map(comparisonText), needs !== undefined && `v != ${needs}`], " && "),
    label("sync", [sync && sync.channel + (sync.sends ? "!" : "?")]),
    label("assign", [sets && `${sets.clock} = ${sets.value}`, UPDATES[update]], ", "),
  ];
  return `l${from} -> l${to} { ${labels.join("")}}`;
}

export function networkText(network) {
  const processes = network.map(({ locations, edges }, number) => {
    const states = locations.map(
      ({ invariant }, at) => `l${at}${invariant ? ` { ${comparisonText(invariant)} }` : ""}`,
    );
    const marked = (word) =>
      label(
        word,
        locations.map(({ mark }, at) => mark === word && `l${at}`),
        ", ",
      );
    return `process P${number}() { clock x; state ${states}; ${marked("commit")}${marked("urgent")}init l0;
      trans ${edges.map(edgeText).join(",\n")}; }`;
  });
  return `clock g; int[0,2] v; chan a, c[2]; broadcast chan b; urgent chan u;
    void twice(int[0,2] &n) { n = n * 2 % 3; }
    ${processes.join("\n")}
    system ${network.map((_, number) => `P${number}`)};`;
}
