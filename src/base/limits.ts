import { DtgError, type ErrorTag, type Place } from "./errors.js";
import { host } from "./host.js";
import { formatBytes, formatCount } from "./text.js";

/** Every fixed limit. docs/reference/limits.md lists them for users. */
export const LIMITS = {
  states: 1_000_000_000,
  /** Of a search that keeps no transitions. */
  searchedStates: 1_500_000_000,
  transitions: 1_000_000_000,
  duration: 2 ** 31 - 1,
  propositions: 1_000_000,
  nameBytes: 65_535,
  allNamesBytes: 2 ** 32 - 1,
  lineBytes: 16 * 2 ** 20,
  sourceBytes: 64 * 2 ** 20,
  tokens: 2_000_000,
  nesting: 500,
  chain: 100,
  count: 1000,
  pathParts: 1000,
  automatonStates: 2000,
  automatonWork: 30_000_000,
} as const;

export function pastLimit(what: string, limit: number, remedy: string, place?: Place, tag?: ErrorTag): DtgError {
  return new DtgError("limit", `${what}: the limit is ${formatCount(limit)}`, { remedy, place, tag });
}

export function availableMemory(): number {
  return host.freeMemory();
}

/** Refuses before an allocation that the system would grant now and kill the process for later. */
export function requireMemory(bytes: number, purpose: string): void {
  if (bytes < 2 ** 25) return;
  const available = availableMemory();
  if (bytes <= available) return;
  const reason = `${purpose} needs about ${formatBytes(bytes)} of memory, and ${formatBytes(available)} is available`;
  throw new DtgError("limit", reason, {
    tag: "memory",
    remedy: "free some memory, use a larger machine, or make the model smaller",
  });
}
