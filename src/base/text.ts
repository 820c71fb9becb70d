/** 1234567 as "1,234,567". Not toLocaleString, whose first call takes longer than checking a small model. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${Math.ceil(bytes / 1e6)} MB`;
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

/** A user's text as it appears in a message. */
export function quote(text: string): string {
  return `"${shorten(text, 80)}"`;
}

/** One UTF-16 unit as JSON and JavaScript write it. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function listSome(items: readonly string[], most = 8): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${formatCount(items.length - most)} more` : "");
}

function editDistance(left: string, right: string): number {
  let row = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let line = 1; line <= left.length; line++) {
    const next = [line];
    for (let column = 1; column <= right.length; column++) {
      const change = row[column - 1] + (left[line - 1] === right[column - 1] ? 0 : 1);
      next[column] = Math.min(change, row[column] + 1, next[column - 1] + 1);
    }
    row = next;
  }
  return row[right.length];
}

/** The known name that is nearest, and whether it is near enough for `name` to be a slip. */
export function nearestName(name: string, known: Iterable<string>): { nearest?: string; isNear: boolean } {
  const simplify = (text: string): string => text.slice(0, 64).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const distance = editDistance(simplify(name), simplify(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return { nearest, isNear: least <= Math.max(2, name.length / 3) };
}

/** A remedy that names the known name nearest to `name`; `otherwise` if none is known. */
export function suggest(name: string, known: Iterable<string>, otherwise: string): string {
  const { nearest, isNear } = nearestName(name, known);
  if (nearest === undefined) return otherwise;
  return isNear ? `did you mean ${quote(nearest)}?` : `the nearest name is ${quote(nearest)}; ${otherwise}`;
}

/** For any text that might repeat a queue's URL. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*)[^\n]*@/gi, "$1***@").replace(/(rediss?:\S*?[?&]password=)\S*/gi, "$1***");
}
