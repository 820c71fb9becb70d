// Which transitions of a net depend on each other. The units are the transitions, the tick, and for each place the
// transitions that treat it in one way.
//
// One that can fire needs those that may disable it, that it may disable, or with which it does not commute. One that
// cannot needs those that could mend one reason why. In a time net one that can fire needs the tick, unless it is due. A
// tick that cannot happen needs a transition that is due. So time stands still until the set has moved, and a transition
// that waits for its clock needs nothing.

import { type Arcs, clockFieldsOf, enablingTokens, type Net, type NetModel, wholeTimes } from "../net.js";
import type { Observation } from "../reduce/observation.js";
import { type AmpleSets, DEADLOCK_IN_CONTEXT, demandsOf, mayReadDeadlock } from "./ample.js";
import { type Change, descends, levelsFor } from "./descent.js";
import { type Dependence, StubbornSets } from "./stubborn-sets.js";

const lowers = ({ input, output, reset }: Arcs): boolean => reset || output < input;
const raises = ({ input, output }: Arcs): boolean => output > input;
const changes = (arcs: Arcs): boolean => lowers(arcs) || raises(arcs);
const needsTokens = (arcs: Arcs): boolean => enablingTokens(arcs)[0] > 0;
const isInhibited = ({ inhibitor }: Arcs): boolean => inhibitor < Infinity;
const resets = ({ reset }: Arcs): boolean => reset;
const touches = (): boolean => true;

const ROLES = [lowers, raises, changes, needsTokens, isInhibited, resets, touches] as const;
type Role = (arcs: Arcs) => boolean;

/** Pairs of roles in which two transitions that share a place depend on each other. */
const CLASHES: readonly (readonly [Role, Role])[] = [
  [lowers, needsTokens],
  [raises, isInhibited],
  [resets, changes],
];

const NONE: readonly number[] = [];

/** A place that may disable a transition, and who could mend that. */
interface Guard {
  readonly place: number;
  readonly least: number;
  readonly most: number;
  readonly menders: readonly number[];
}

function changeOf(arcs: ReadonlyMap<number, Arcs>): Change {
  const places = (role: Role): number[] => [...arcs].flatMap(([place, some]) => (role(some) ? place : []));
  // A reset may find no more tokens than the transition needs.
  return { lowers: places(({ input, output }) => output < input), raises: places(raises) };
}

class NetDependence implements Dependence {
  readonly units: number;
  readonly visible: number | undefined;
  private readonly tick: number;
  /** What each unit needs. For a transition, that is if it can fire. */
  private readonly needed: number[][];
  private readonly groups = new Map<Role, number[]>(ROLES.map((role) => [role, []]));
  private readonly withTick: number[][];
  private readonly guards: Guard[][];
  /** For each transition, all that could lift a priority over it. */
  private readonly lifters: number[][];
  private readonly isFree: boolean[];
  private readonly clocks: readonly (number | undefined)[];
  private readonly earliest: number[];
  private readonly latest: number[];

  constructor(
    private readonly net: Net,
    observed: ReadonlySet<number>,
  ) {
    const { transitions } = net;
    this.tick = transitions.length;
    this.needed = Array.from({ length: this.tick + 1 }, () => []);
    this.clocks = clockFieldsOf(net);
    [this.earliest, this.latest] = [0, 1].map((end) => transitions.map(({ interval }) => wholeTimes(interval)[end]));
    for (const [transition, { arcs }] of transitions.entries())
      for (const [place, some] of arcs)
        for (const role of ROLES) if (role(some)) this.needed[this.group(role, place)].push(transition);
    this.addRivals();
    this.lifters = transitions.map(({ yieldsTo }) => [
      ...yieldsTo,
      ...new Set(yieldsTo.flatMap((higher) => this.placesOf(higher)).map((place) => this.group(touches, place))),
    ]);
    this.addPriorities();
    this.withTick = transitions.map((_, transition) => [this.tick, ...this.needed[transition]]);
    this.guards = transitions.map(({ arcs }) => this.guardsOf(arcs));
    const isSeen = transitions.map(({ arcs }) => [...arcs].some(([at, some]) => observed.has(at) && changes(some)));
    const seen = [...isSeen.keys()].filter((transition) => isSeen[transition]);
    this.visible = net.isTimed ? undefined : this.needed.push(seen) - 1;
    const effects = transitions.map(({ arcs }) => changeOf(arcs));
    const unseen = effects.filter((_, transition) => !isSeen[transition]);
    const levels = levelsFor(net.places.length, unseen);
    this.isFree = effects.map((change, transition) => !isSeen[transition] && descends(change, levels));
    this.units = this.needed.length;
  }

  unitOf(action: number): number {
    return action < 0 ? this.tick : action;
  }

  mayGoFirst(action: number): boolean {
    return action >= 0 && this.isFree[action];
  }

  needs(unit: number, state: Int32Array, canMove: boolean): readonly number[] {
    if (unit > this.tick) return this.needed[unit];
    if (unit === this.tick) return this.holdingTime(state);
    if (canMove) return this.net.isTimed && !this.isDue(unit, state) ? this.withTick[unit] : this.needed[unit];
    const unmet = this.unmetGuard(unit, state);
    if (unmet) return unmet.menders;
    return this.clockOf(unit, state) < this.earliest[unit] ? NONE : this.lifters[unit];
  }

  private placesOf(transition: number): number[] {
    return [...this.net.transitions[transition].arcs.keys()];
  }

  private group(role: Role, place: number): number {
    const units = this.groups.get(role) as number[];
    units[place] ??= this.needed.push([]) - 1;
    return units[place];
  }

  /** Whether a clock starts again depends on the tokens between two firings, so there any two that meet are rivals. */
  private addRivals(): void {
    const { transitions } = this.net;
    const timed = new Set(this.clocks.flatMap((clock, at) => (clock === undefined ? [] : this.placesOf(at))));
    for (const [transition, { arcs }] of transitions.entries()) {
      const needed = this.needed[transition];
      for (const [place, some] of arcs) {
        if (timed.has(place)) needed.push(this.group(touches, place));
        for (const [one, other] of CLASHES) {
          if (one(some)) needed.push(this.group(other, place));
          if (other(some)) needed.push(this.group(one, place));
        }
      }
    }
  }

  /** A transition depends on all that meet one to which it yields, and they on it. */
  private addPriorities(): void {
    const barredBy = this.net.places.map((): number[] => []);
    for (const [transition, { yieldsTo }] of this.net.transitions.entries()) {
      for (const unit of this.lifters[transition]) this.needed[transition].push(unit);
      for (const place of new Set(yieldsTo.flatMap((higher) => this.placesOf(higher))))
        barredBy[place].push(transition);
    }
    for (const [place, barred] of barredBy.entries()) {
      if (barred.length === 0) continue;
      const unit = this.needed.push(barred) - 1;
      for (const transition of this.needed[this.group(changes, place)]) this.needed[transition].push(unit);
    }
  }

  /** Those with the fewest menders come first. */
  private guardsOf(arcs: ReadonlyMap<number, Arcs>): Guard[] {
    const guards = [...arcs].flatMap(([place, some]): Guard[] => {
      const [least, most] = enablingTokens(some);
      const menders = (role: Role): number[] => this.needed[this.group(role, place)];
      return [
        ...(least > 0 ? [{ place, least, most: Infinity, menders: menders(raises) }] : []),
        ...(most < Infinity ? [{ place, least: 0, most, menders: menders(lowers) }] : []),
      ];
    });
    return guards.sort((left, right) => left.menders.length - right.menders.length);
  }

  private unmetGuard(transition: number, state: Int32Array): Guard | undefined {
    for (const guard of this.guards[transition])
      if (state[guard.place] < guard.least || state[guard.place] > guard.most) return guard;
    return undefined;
  }

  private clockOf(transition: number, state: Int32Array): number {
    const field = this.clocks[transition];
    return field === undefined ? 0 : state[field];
  }

  private isDue(transition: number, state: Int32Array): boolean {
    return this.clockOf(transition, state) === this.latest[transition] && !this.unmetGuard(transition, state);
  }

  /** A transition that is due, and its rivals, since a priority may keep it from firing. */
  private holdingTime(state: Int32Array): readonly number[] {
    for (let transition = 0; transition < this.tick; transition++)
      if (this.isDue(transition, state)) return [transition, ...this.needed[transition]];
    return NONE;
  }
}

/** Or why there are none. */
export function netAmpleSets(model: NetModel, observation: Observation): AmpleSets | string {
  const observed = new Set(
    [...observation.variables.keys()].flatMap((name) => model.variables?.get(name)?.fields ?? []),
  );
  // A net's one proposition is that of a marking which enables nothing.
  const readsDeadlock = observation.readsDeadlock || observation.propositions.length > 0;
  if (readsDeadlock && !mayReadDeadlock(observation, observed.size > 0)) return DEADLOCK_IN_CONTEXT;
  return new StubbornSets(model, new NetDependence(model.net, observed), demandsOf(observation));
}
