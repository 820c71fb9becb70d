// A time Petri net as plain data, whatever file it came from. docs/languages/nets.md has its semantics.
// Places and transitions are known by their indices, on which the numbers of the explored states depend.
import type { Place } from "../base/errors.js";
import type { LanguageModel } from "./executable.js";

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

/** A state has a field for each place, and then the clocks. A firing's action is its transition's index. */
export interface NetModel extends LanguageModel {
  readonly net: Net;
  /** The model of a net with the same places and transitions, but other arcs. */
  withNet(net: Net): NetModel;
}

export function isNetModel(model: LanguageModel): model is NetModel {
  return "net" in model;
}

/** The first and the last whole time in an interval. */
export function wholeTimes({ from, to, excludesFrom, excludesTo }: FiringInterval): [earliest: number, latest: number] {
  return [from + Number(excludesFrom), to - Number(excludesTo)];
}

/** The value at which a transition's clock stops. */
export function capOf({ interval }: NetTransition): number {
  const [earliest, latest] = wholeTimes(interval);
  return latest === Infinity ? earliest : latest;
}

/** For each transition, the field of its clock, if that can matter. */
export function clockFieldsOf({ places, transitions }: Net): (number | undefined)[] {
  let fields = places.length;
  return transitions.map((transition) => (capOf(transition) === 0 ? undefined : fields++));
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
