// A time Petri net, as every reader gives it.
import { DtgError, type Place } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { listSome, quote } from "../../base/text.js";

export const MOST_TOKENS = 2 ** 31 - 1;

export interface Interval {
  readonly from: number;
  /** May be Infinity. */
  readonly to: number;
  readonly excludesFrom: boolean;
  readonly excludesTo: boolean;
}

export const ANY_DELAY: Interval = { from: 0, to: Infinity, excludesFrom: false, excludesTo: false };

export type ArcKind = "input" | "output" | "read" | "inhibitor" | "reset";

/** All the arcs between a transition and one place. */
export interface Arcs {
  input: number;
  output: number;
  read: number;
  /** Infinity if there is none. */
  inhibitor: number;
  reset: boolean;
}

export interface NetNode {
  readonly name: string;
  /** The file's own identifier, where formulas may use it too. */
  readonly id?: string;
}

interface NetPlace extends NetNode {
  tokens: number;
}

/** Transitions may share a name. */
export interface NetTransition extends NetNode {
  interval: Interval;
  /** By the place's index. */
  readonly arcs: Map<number, Arcs>;
}

function intervalText({ from, to, excludesFrom, excludesTo }: Interval): string {
  return `${excludesFrom ? "]" : "["}${from},${to === Infinity ? "w[" : to + (excludesTo ? "[" : "]")}`;
}

/** The first and the last whole time in an interval. */
export function wholeTimes({ from, to, excludesFrom, excludesTo }: Interval): [earliest: number, latest: number] {
  return [from + Number(excludesFrom), to - Number(excludesTo)];
}

export function isOpen({ to, excludesFrom, excludesTo }: Interval): boolean {
  return excludesFrom || (excludesTo && to < Infinity);
}

/** The least and the most tokens with which a place enables a transition. */
export function enablingTokens({ input, read, inhibitor }: Arcs): [least: number, most: number] {
  return [Math.max(input, read), inhibitor - 1];
}

export function wholeNumber(text: string, what: string, place: Place, scale = 1): number {
  if (!/^\s*\+?\d+(?:\.0+)?\s*$/.test(text)) {
    throw new DtgError("syntax", `${what} is ${quote(text.trim())}, which is not a whole number`, {
      place,
      remedy: what.includes("bound") ? "multiply all bounds so that they are whole" : "write a whole number, 0 or more",
    });
  }
  return withinLimit(Number(text) * scale, what, place);
}

function withinLimit(value: number, what: string, place: Place): number {
  if (value > MOST_TOKENS) throw pastLimit(`${what} is too large`, MOST_TOKENS, "lower it", place);
  return value;
}

const REMEDIES = {
  "coloured nets": "unfold it to a place/transition net",
  stopwatches: "a clock that can be suspended needs a stopwatch tool, such as Romeo",
  scheduling: "set each place's gamma to 0 if nothing is preempted",
  parameters: "put a number in place of each parameter",
  priorities: "remove them, or say the same with inhibitor arcs",
} as const;

export type Unsupported = keyof typeof REMEDIES;

export function unsupported(features: readonly Unsupported[], place: Place): DtgError {
  const verb = features.join() === "scheduling" ? "is" : "are";
  const listed = features.join(", ").replace(/, (?=[^,]*$)/, " and ");
  return new DtgError("model", `${listed} ${verb} not supported`, { place, remedy: REMEDIES[features[0]] });
}

export function unknownArc(kind: string, known: Iterable<string>, place: Place): DtgError {
  return new DtgError("model", `arcs of the kind ${quote(kind)} are not supported`, {
    place,
    remedy: `use one of: ${[...known].join(", ")}`,
  });
}

export class Net {
  readonly places: NetPlace[] = [];
  readonly transitions: NetTransition[] = [];
  readonly warnings: string[] = [];

  /** Without a single interval no time passes. */
  get isTimed(): boolean {
    return this.transitions.some(({ interval }) => interval.from > 0 || interval.to < Infinity || isOpen(interval));
  }

  addPlace(node: NetNode, place: Place): number {
    requireName(node, place);
    return this.places.push({ ...node, tokens: 0 }) - 1;
  }

  addTransition(node: NetNode, place: Place): number {
    requireName(node, place);
    return this.transitions.push({ ...node, interval: ANY_DELAY, arcs: new Map() }) - 1;
  }

  addTokens(index: number, tokens: number, place: Place): void {
    this.places[index].tokens = withinLimit(this.places[index].tokens + tokens, "the marking", place);
  }

  /** Arcs of one kind between the same nodes add up, or the most demanding one counts. */
  addArc(kind: ArcKind, placeIndex: number, transition: number, weight: number, place: Place): void {
    const all = this.transitions[transition].arcs;
    const arcs = all.get(placeIndex) ?? { input: 0, output: 0, read: 0, inhibitor: Infinity, reset: false };
    all.set(placeIndex, arcs);
    if (kind === "reset") arcs.reset = true;
    else if (kind === "read") arcs.read = Math.max(arcs.read, weight);
    else if (kind === "inhibitor") arcs.inhibitor = Math.min(arcs.inhibitor, weight);
    else arcs[kind] = withinLimit(arcs[kind] + weight, "the weight", place);
  }

  /** Several intervals of one transition intersect. */
  restrict(index: number, given: Interval, place: Place): void {
    const transition = this.transitions[index];
    const both = [transition.interval, given];
    const [from, to] = [Math.max(both[0].from, given.from), Math.min(both[0].to, given.to)];
    const interval = {
      from,
      to,
      excludesFrom: both.some((one) => one.from === from && one.excludesFrom),
      excludesTo: both.some((one) => one.to === to && one.excludesTo),
    };
    const [earliest, latest] = wholeTimes(interval);
    const subject = `the interval ${intervalText(interval)} of ${quote(transition.name)}`;
    if (from > to || (from === to && isOpen(interval)))
      throw new DtgError("model", `${subject} is empty`, { place, remedy: "put the earlier bound first" });
    if (earliest > latest) {
      const remedy = "time passes in whole ticks here: double all the bounds of the net";
      throw new DtgError("model", `${subject} holds no whole number`, { place, remedy });
    }
    withinLimit(earliest, "the bound", place);
    transition.interval = interval;
  }

  /** Call once, when all is read. */
  warnOfOpenEnds(): void {
    const open = this.transitions.filter(({ interval }) => isOpen(interval));
    const readings = open.map(({ name, interval }) => {
      const [from, to] = wholeTimes(interval);
      return `${intervalText(interval)} of ${quote(name)} as ${intervalText({ ...ANY_DELAY, from, to })}`;
    });
    if (open.length > 0) this.warnings.push(`whole ticks may miss behaviour, as they read ${listSome(readings, 3)}`);
  }
}

function requireName({ name }: NetNode, place: Place): void {
  if (name === "") throw new DtgError("syntax", "this name is empty", { place, remedy: "give the node a name" });
  if (new TextEncoder().encode(name).length > LIMITS.nameBytes)
    throw pastLimit("this name has too many bytes", LIMITS.nameBytes, "shorten it", place);
}
