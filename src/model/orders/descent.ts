// The cycle condition, met without a search. A state holds numbers of things: tokens in places, messages that are due,
// processes in locations. Put the kinds of things in any order, and compare states by their numbers as words are by their
// letters. A step descends if the first number that it changes goes down, and no run descends for ever.
//
// The order decides only how many steps descend. It is one of kinds, and not of actors or processes, so a cycle that
// closes only once those are renamed cannot descend all the way either.

/** The kinds whose numbers a step lowers, and those that it may raise. */
export interface Change {
  readonly lowers: readonly number[];
  readonly raises: readonly number[];
}

/** Each kind's position in the order. */
export type Levels = Int32Array;

export function descends({ lowers, raises }: Change, levels: Levels): boolean {
  const first = (kinds: readonly number[]): number =>
    kinds.reduce((least, kind) => Math.min(least, levels[kind]), Infinity);
  return first(lowers) < first(raises);
}

/** A kind comes next once no unsettled step raises it. If there is none, the steps that raise one are given up. */
export function levelsFor(kinds: number, changes: readonly Change[]): Levels {
  const [lowering, raising] = [0, 1].map(() => Array.from({ length: kinds }, (): Change[] => []));
  for (const change of changes) {
    for (const kind of change.lowers) lowering[kind].push(change);
    for (const kind of change.raises) raising[kind].push(change);
  }
  const unsettled = new Set(changes);
  const raisers = raising.map(({ length }) => length);
  const order = new Set<number>();
  const placeFrom = (first: number): void => {
    const pending = [first];
    for (const kind of pending) {
      order.add(kind);
      for (const change of [...lowering[kind], ...raising[kind]]) {
        if (!unsettled.delete(change)) continue;
        for (const raised of change.raises) if (--raisers[raised] === 0 && !order.has(raised)) pending.push(raised);
      }
    }
  };
  const cheapestFirst = [...raisers.keys()].sort((left, right) => raisers[left] - raisers[right]);
  for (const kind of cheapestFirst) if (lowering[kind].some((change) => unsettled.has(change))) placeFrom(kind);
  const levels = new Int32Array(kinds).fill(kinds);
  for (const [level, kind] of [...order].entries()) levels[kind] = level;
  return levels;
}
