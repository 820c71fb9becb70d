// Finds a name that was mistyped in a file where any new name makes a new thing, so that no error can show the slip.

/** Past this many comparisons of names, the rest are not looked at. */
const MOST_COMPARISONS = 500_000;
const MOST_SLIPS = 5;
const SMALL_LETTERS = /^\p{Ll}+$/u;
const LETTER = /\p{L}/u;

/**
 * Whether two names differ as if by a slip: in case, or by one small letter that is added, changed or swapped.
 * The names of a series do not: p1 and p2, doneA and doneB, p_a and p_c, forka and forkb.
 */
export function differBySlip(one: string, other: string): boolean {
  const [long, short] = one.length < other.length ? [other, one] : [one, other];
  if (long.length < 3 || long.length > short.length + 1 || long === short) return false;
  let [start, end] = [0, 0];
  while (start < short.length && long[start] === short[start]) start++;
  while (start + end < short.length && long[long.length - 1 - end] === short[short.length - 1 - end]) end++;
  const [added, removed] = [long.slice(start, long.length - end), short.slice(start, short.length - end)];
  if (added.toLowerCase() === removed.toLowerCase() || (added === "_" && removed === "" && start * end > 0))
    return true;
  if (added.length > 2 || !SMALL_LETTERS.test(added + removed)) return false;
  if (added.length === 2) return removed === added[1] + added[0];
  const isInWord = LETTER.test(long[start - 1] ?? "") || SMALL_LETTERS.test(long[start + 1] ?? "");
  if (removed === "") return isInWord;
  const isNumbering = end === 0 && /^(?:[a-d]{2}|[x-z]{2})$/.test(added + removed);
  return isInWord && long.length > 3 && !isNumbering;
}

/**
 * Each suspect that is a slip away from just one other name, with that name. Several would be a family of names.
 * Of two suspects that point at each other, the earlier in the list is taken for the slip.
 */
export function misspellings(names: readonly string[], suspects: readonly number[]): [slip: number, meant: number][] {
  const found: [slip: number, meant: number][] = [];
  for (const suspect of suspects.slice(0, Math.ceil(MOST_COMPARISONS / names.length))) {
    if (found.length === MOST_SLIPS) break;
    const isNear = (name: string): boolean => differBySlip(names[suspect], name);
    const meant = names.findIndex(isNear);
    if (meant < 0 || names.slice(meant + 1).some(isNear)) continue;
    if (!found.some(([slip]) => slip === meant)) found.push([suspect, meant]);
  }
  return found;
}
