// Collects a net as a reader meets its parts.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError, type Place } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { listSome, quote } from "../../base/text.js";
import {
  ANY_DELAY,
  type ArcKind,
  type Arcs,
  type FiringInterval,
  isOpen,
  MOST_TOKENS,
  type Net,
  type NetNode,
  type NetPlace,
  wholeTimes,
} from "../../model/net.js";

const MOST_PRIORITIES = 100_000;

export type NodeNames = Pick<NetNode, "name" | "id">;
type Growing<Finished> = { -readonly [Key in keyof Finished]: Finished[Key] };

interface GrowingTransition extends Growing<NetNode> {
  interval: FiringInterval;
  readonly arcs: Map<number, Growing<Arcs>>;
  /** The transitions that the file puts directly above it, and where it does. */
  readonly above: Map<number, Place>;
}

function intervalText({ from, to, excludesFrom, excludesTo }: FiringInterval): string {
  return `${excludesFrom ? "]" : "["}${from},${to === Infinity ? "w[" : to + (excludesTo ? "[" : "]")}`;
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

export class NetBuilder {
  readonly places: Growing<NetPlace>[] = [];
  readonly transitions: GrowingTransition[] = [];
  readonly warnings: Diagnostic[] = [];
  private priorities = 0;
  private isGame = false;

  addPlace(names: NodeNames, declaredAt: Place): number {
    requireName(names, declaredAt);
    return this.places.push({ ...names, declaredAt, tokens: 0 }) - 1;
  }

  addTransition(names: NodeNames, declaredAt: Place): number {
    requireName(names, declaredAt);
    return this.transitions.push({ ...names, declaredAt, interval: ANY_DELAY, arcs: new Map(), above: new Map() }) - 1;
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
  restrict(index: number, given: FiringInterval, place: Place): void {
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

  /** Gives each of `higher` priority over each of `lower`. */
  prefer(higher: readonly number[], lower: readonly number[], place: Place): void {
    this.priorities += higher.length * lower.length;
    requireFewPriorities(this.priorities, place);
    for (const low of lower) for (const high of higher) this.transitions[low].above.set(high, place);
  }

  warnOfGame(place: Place): void {
    const reading = "the net is a game, but no strategy is sought: any transition may fire, whoever controls it";
    if (!this.isGame) this.warnings.push(diagnostic("ignored", reading, place));
    this.isGame = true;
  }

  /** Call once, when all is read. */
  finish(): Net {
    this.warnOfOpenEnds();
    this.priorities = 0;
    return {
      places: this.places,
      transitions: this.transitions.map(({ above: _, ...parts }, index) => ({
        ...parts,
        yieldsTo: this.allAbove(index),
      })),
      isTimed: this.transitions.some(({ interval }) => interval.from > 0 || interval.to < Infinity || isOpen(interval)),
    };
  }

  private allAbove(lowest: number): number[] {
    const found = new Set([lowest]);
    for (const low of found) {
      for (const [high, place] of this.transitions[low].above) {
        if (high === lowest) {
          const reason = `these priorities put ${quote(this.transitions[high].name)} above itself`;
          throw new DtgError("model", reason, { place, remedy: "remove one of them" });
        }
        if (!found.has(high)) requireFewPriorities(++this.priorities, place);
        found.add(high);
      }
    }
    return [...found].slice(1);
  }

  private warnOfOpenEnds(): void {
    const open = this.transitions.filter(({ interval }) => isOpen(interval));
    const readings = open.map(({ name, interval }) => {
      const [from, to] = wholeTimes(interval);
      return `${intervalText(interval)} of ${quote(name)} as ${intervalText({ ...ANY_DELAY, from, to })}`;
    });
    if (open.length > 0)
      this.warnings.push(
        diagnostic("open-interval", `whole ticks may miss behaviour, as they read ${listSome(readings, 3)}`),
      );
  }
}

function requireFewPriorities(pairs: number, place: Place): void {
  if (pairs > MOST_PRIORITIES)
    throw pastLimit("too many pairs of transitions have a priority", MOST_PRIORITIES, "order fewer of them", place);
}

function requireName({ name }: NodeNames, place: Place): void {
  if (name === "") throw new DtgError("syntax", "this name is empty", { place, remedy: "give the node a name" });
  if (new TextEncoder().encode(name).length > LIMITS.nameBytes)
    throw pastLimit("this name has too many bytes", LIMITS.nameBytes, "shorten it", place);
}
