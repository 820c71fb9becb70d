// Which members (actors or processes) may change places. They are given as a graph with coloured nodes and numbered
// edges, and every permutation that is built from the result keeps both.

/** The members of a unit, in the order in which they correspond to those of its family's other units. */
export type Arrangement = readonly number[];
/** Members that are wired together, such as a client and its timer. A ring has an arrangement for each rotation. */
export type Unit = readonly Arrangement[];
/** Any unit, in any of its arrangements, may take the place of any other. */
export type Family = readonly Unit[];

export interface Wiring {
  readonly colours: readonly string[];
  /** For each member those that it refers to, or -1 for none. */
  readonly edges: readonly (readonly number[])[];
}

// Past these limits fewer permutations are found, which costs only states.
const MOST_ARRANGEMENTS = 120;
const LARGEST_UNIT = 200;
const MOST_TRIES = 100_000;

export function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The classes of an equivalence. */
export function classesOf<Item>(items: readonly Item[], areAlike: (one: Item, other: Item) => boolean): Item[][] {
  const classes: Item[][] = [];
  for (const item of items) if (!classes.find(([first]) => areAlike(first, item))?.push(item)) classes.push([item]);
  return classes;
}

/** Splits colours until members of one colour have neighbours of the same colours. */
function refined({ colours: given, edges }: Wiring): number[] {
  let [keys, count] = [given, 0];
  for (;;) {
    const numbers = new Map([...new Set(keys)].map((key, at) => [key, at]));
    const colours = keys.map((key) => numbers.get(key) as number);
    if (numbers.size === count) return colours;
    count = numbers.size;
    const incoming = edges.map((): string[] => []);
    for (const [from, targets] of edges.entries())
      for (const [at, to] of targets.entries()) incoming[to]?.push(`${colours[from]}.${at}`);
    keys = colours.map((colour, at) => `${colour} ${edges[at].map((to) => colours[to])} ${incoming[at].sort()}`);
  }
}

/** Each lists its members so that all but the first have a neighbour before them. */
function componentsOf(members: readonly number[], edges: Wiring["edges"]): number[][] {
  const neighbours = new Map(members.map((member): [number, number[]] => [member, []]));
  for (const from of members) {
    for (const to of edges[from].filter((some) => neighbours.has(some))) {
      neighbours.get(from)?.push(to);
      neighbours.get(to)?.push(from);
    }
  }
  return members.flatMap((first) => {
    if (!neighbours.has(first)) return [];
    const component = new Set([first]);
    for (const member of component) {
      for (const next of neighbours.get(member) ?? []) component.add(next);
      neighbours.delete(member);
    }
    return [[...component]];
  });
}

/** The isomorphisms from `pattern` to `component`. Edges that leave them are settled by the colours. */
function arrangementsOf(
  pattern: Arrangement,
  component: Arrangement,
  colours: readonly number[],
  edges: Wiring["edges"],
): Unit {
  const found: Arrangement[] = [];
  const chosen: number[] = [];
  let tries = 0;
  const agrees = (from: number, to: number): boolean =>
    edges[pattern[from]].every((target, at) => (target === pattern[to]) === (edges[chosen[from]][at] === chosen[to]));
  const extend = (): void => {
    const at = chosen.length;
    if (at === pattern.length) found.push([...chosen]);
    for (const member of component) {
      if (found.length === MOST_ARRANGEMENTS || tries > MOST_TRIES) return;
      if (colours[member] !== colours[pattern[at]] || chosen.includes(member)) continue;
      tries++;
      chosen.push(member);
      if (chosen.every((_, other) => agrees(at, other) && agrees(other, at))) extend();
      chosen.pop();
    }
  };
  if (pattern.length === component.length) extend();
  return found;
}

export function familiesOf(wiring: Wiring): Family[] {
  const colours = refined(wiring);
  const movable = groupsOf(colours.keys(), (member) => colours[member]).filter(({ length }) => length > 1);
  const families: Unit[][] = [];
  for (const component of componentsOf(movable.flat(), wiring.edges)) {
    if (component.length > LARGEST_UNIT) continue;
    const like = (pattern: Arrangement): Unit => arrangementsOf(pattern, component, colours, wiring.edges);
    const family = families.find(([[pattern]]) => like(pattern).length > 0);
    if (family) family.push(like(family[0][0]));
    else families.push([like(component)]);
  }
  return families.filter((units) => units.length > 1 || units[0].length > 1);
}

export function membersOf(families: readonly Family[]): number[] {
  return families.flatMap((units) => units.flatMap(([first]) => first));
}
