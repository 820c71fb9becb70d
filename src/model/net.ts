// A time Petri net as plain data, whatever file it came from. docs/languages/nets.md has its semantics.
// Places and transitions are known by their indices, on which the numbers of the explored states depend.
import type { Place } from "../base/errors.js";

export const MOST_TOKENS = 2 ** 31 - 1;

export interface FiringInterval {
  readonly from: number;
  /** May be Infinity. */
  readonly to: number;
  readonly excludesFrom: boolean;
  readonly excludesTo: boolean;
}

export const ANY_DELAY: FiringInterval = { from: 0, to: Infinity, excludesFrom: false, excludesTo: false };

/** The weights of all the arcs between a transition and one place. */
export interface Arcs {
  readonly input: number;
  readonly output: number;
  readonly read: number;
  /** Infinity if there is none. */
  readonly inhibitor: number;
  readonly reset: boolean;
}

export type ArcKind = keyof Arcs;

export interface NetNode {
  readonly name: string;
  /** The file's own identifier, where formulas may use it too. */
  readonly id?: string;
  /** Where the file declares the node, or else first mentions it. */
  readonly declaredAt: Place;
}

export interface NetPlace extends NetNode {
  /** In the initial marking. */
  readonly tokens: number;
}

/** Transitions may share a name. */
export interface NetTransition extends NetNode {
  readonly interval: FiringInterval;
  /** By the place's index. */
  readonly arcs: ReadonlyMap<number, Arcs>;
  /** Every transition of higher priority. This one cannot fire while one of them is enabled and within its interval. */
  readonly yieldsTo: readonly number[];
}

export interface Net {
  readonly places: readonly NetPlace[];
  readonly transitions: readonly NetTransition[];
  /** False if every interval is [0,w[. No time passes then. */
  readonly isTimed: boolean;
}

/** The first and the last whole time in an interval. */
export function wholeTimes({ from, to, excludesFrom, excludesTo }: FiringInterval): [earliest: number, latest: number] {
  return [from + Number(excludesFrom), to - Number(excludesTo)];
}

export function isOpen({ to, excludesFrom, excludesTo }: FiringInterval): boolean {
  return excludesFrom || (excludesTo && to < Infinity);
}

/** The least and the most tokens with which a place enables a transition. */
export function enablingTokens({ input, read, inhibitor }: Arcs): [least: number, most: number] {
  return [Math.max(input, read), inhibitor - 1];
}

export function hasPriorities({ transitions }: Net): boolean {
  return transitions.some(({ yieldsTo }) => yieldsTo.length > 0);
}
