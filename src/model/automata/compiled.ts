// A network with its code compiled, and with what is known of its clocks: all that running it needs.
import { DtgError, type Place } from "../../base/errors.js";
import { Effects } from "../effects.js";
import { type Compiled, Functions } from "../js/functions.js";
import { Fault, Runtime } from "../js/runtime.js";
import type * as typed from "../network.js";
import type { Expression, Statement } from "../nodes.js";
import { fixedOffsetOf } from "../traverse.js";
import { type ChannelType, holds, leavesOf } from "../types.js";
import { type ClockComparison, conditionOf, isStrict } from "./conditions.js";
import { NetworkLayout } from "./layout.js";
import { type MetaUse, MetaUses } from "./meta-flow.js";
import { Ranges } from "./ranges.js";

export interface Sync extends ChannelType {
  readonly sends: boolean;
  /** The channels that it may be: one, unless an index is computed. */
  readonly first: number;
  readonly last: number;
  readonly channel: Compiled | undefined;
}

export interface Update {
  readonly run: Compiled | undefined;
  readonly meta: MetaUse;
}

export interface CompiledEdge extends Pick<typed.Edge, "source" | "target" | "event"> {
  /** Its place among all the edges of the network. */
  readonly number: number;
  readonly process: number;
  readonly guard: Compiled | undefined;
  /** By its guard and its channel. */
  readonly tested: MetaUse;
  readonly update: Update;
  readonly sync: Sync | undefined;
  readonly comparisons: readonly ClockComparison[];
  /** The clocks that it is sure to set. */
  readonly resets: readonly number[];
}

export interface CompiledLocation extends Omit<typed.Location, "invariant"> {
  readonly invariant: Compiled | undefined;
  readonly tested: MetaUse;
  readonly comparisons: readonly ClockComparison[];
}

export interface CompiledProcess extends Pick<typed.Process, "name" | "place"> {
  /** Holds the number of its location. */
  readonly field: number;
  readonly locations: readonly CompiledLocation[];
  readonly edges: readonly CompiledEdge[];
}

export interface Clock {
  readonly name: string;
  readonly field: number;
}

/** A process that joins a step only if it can stays out where its guard fails, and that negation is strict. */
function strictnessOf(processes: readonly CompiledProcess[], vectors: typed.Network["vectors"]): Place | undefined {
  const weak = vectors.flat().filter(({ isWeak }) => isWeak);
  for (const { locations, edges } of processes) {
    const strict = [...locations, ...edges].flatMap(({ comparisons }) => comparisons).find(isStrict);
    const optional = edges.find(
      ({ sync, process, event, comparisons }) =>
        comparisons.length > 0 &&
        (sync
          ? sync.isBroadcast && !sync.sends
          : weak.some((part) => part.process === process && part.event === event)),
    );
    const first = strict ?? optional?.comparisons[0];
    if (first) return first.constraint.place;
  }
  return undefined;
}

/** The clocks of `x = 0` and `n = x = y = 0`. */
function clocksSetBy(expression: Expression): Expression[] {
  if (expression.kind === "reset") return [expression.clock, ...clocksSetBy(expression.value)];
  if (expression.kind === "check") return clocksSetBy(expression.operand);
  return expression.kind === "assign" ? clocksSetBy(expression.value) : [];
}

export class CompiledNetwork {
  readonly layout: NetworkLayout;
  readonly effects: Effects;
  readonly ranges: Ranges;
  readonly functions: Functions;
  /** The first value of each field. A clock's field holds twice its value. */
  readonly initial: readonly number[];
  readonly processes: readonly CompiledProcess[];
  readonly vectors: typed.Network["vectors"];
  readonly beforeUpdate: Update;
  readonly afterUpdate: Update;
  /** Their names, by number. */
  readonly channels: readonly string[];
  readonly clocks: readonly Clock[];
  /** The first thing by which integer time may miss a location or a value. A model without any is closed. */
  readonly strictness: Place | undefined;
  private readonly metaUses: MetaUses;
  private edgeCount = 0;

  constructor(readonly typed: typed.Network) {
    this.layout = new NetworkLayout(typed);
    this.effects = new Effects(typed.routines);
    this.ranges = new Ranges(typed, this.effects);
    this.functions = new Functions(this.effects, this.layout.homes);
    this.metaUses = new MetaUses(typed, this.layout, this.effects);
    this.channels = typed.channels.flatMap(({ name, type }) => leavesOf(type, name).map(({ path }) => path));
    this.clocks = typed.variables
      .filter(({ variable }) => holds(variable.type, "clock"))
      .flatMap(({ variable }) =>
        leavesOf(variable.type, variable.name).flatMap(({ type, path }, at) =>
          type.kind === "clock" ? [{ name: path, field: this.layout.startOf(variable) + at }] : [],
        ),
      );
    this.processes = typed.processes.map(({ name, place, location, locations, edges }, number) => ({
      name,
      place,
      field: this.layout.startOf(location),
      locations: locations.map((each) => this.location(each)),
      edges: edges.map((edge) => this.edge(edge, number)),
    }));
    this.vectors = typed.vectors;
    this.beforeUpdate = this.update(typed.beforeUpdate);
    this.afterUpdate = this.update(typed.afterUpdate);
    this.strictness = strictnessOf(this.processes, typed.vectors);
    this.initial = this.started();
  }

  newRuntime(): Runtime {
    return new Runtime(this.functions.tables);
  }

  /** A fault before the first state is no finding, since no trace leads to it. */
  beforeStart<Result>(run: () => Result, remedy: string): Result {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new DtgError("model", error.message, { place: this.functions.tables.sites[error.site], remedy });
    }
  }

  private started(): number[] {
    const { variables, processes, atStart, routines } = this.typed;
    const state = Int32Array.from([...variables.flatMap(({ initial }) => initial), ...processes.map(() => 0)]);
    for (const { field } of this.clocks) state[field] *= 2;
    for (const call of atStart)
      this.beforeStart(
        () => this.functions.value(call)(this.newRuntime(), state),
        `mend ${routines[call.routine].name}`,
      );
    return [...state];
  }

  private location(location: typed.Location): CompiledLocation {
    const { invariant } = location;
    return {
      ...location,
      invariant: invariant && this.functions.test(invariant),
      tested: this.metaUses.of(invariant ? [invariant] : []),
      comparisons: conditionOf(invariant).comparisons,
    };
  }

  private edge({ source, target, event, guard, sync, updates }: typed.Edge, process: number): CompiledEdge {
    return {
      number: this.edgeCount++,
      process,
      source,
      target,
      event,
      guard: guard && this.functions.test(guard),
      tested: this.metaUses.of([guard, sync?.channel].filter((test) => test !== undefined)),
      update: this.update(updates),
      sync: sync && this.sync(sync.channel, sync.sends),
      comparisons: conditionOf(guard).comparisons,
      resets: this.resets(updates),
    };
  }

  private sync(expression: Expression, sends: boolean): Sync {
    const { isUrgent, isBroadcast } = expression.type as ChannelType;
    const candidates = this.layout.candidatesFor(expression).sort((left, right) => left - right);
    const channel = fixedOffsetOf(expression) === undefined ? this.functions.value(expression) : undefined;
    const [first, last] = [candidates[0], candidates[candidates.length - 1]];
    return { kind: "channel", isUrgent, isBroadcast, sends, first, last, channel };
  }

  private update(statements: readonly Statement[]): Update {
    const run = statements.length > 0 ? this.functions.statements(statements) : undefined;
    return { run, meta: this.metaUses.of(statements) };
  }

  /** A reset that is not seen here only leaves a cap higher than it need be. To see more would renumber the states. */
  private resets(updates: readonly Statement[]): number[] {
    if (updates.some(({ kind }) => kind === "declare")) return [];
    return updates
      .flatMap((update) => (update.kind === "evaluate" ? clocksSetBy(update.expression) : []))
      .flatMap((clock) => (fixedOffsetOf(clock) === undefined ? [] : this.layout.candidatesFor(clock)));
  }
}
