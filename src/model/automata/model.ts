// A network as a model for the explorer: from each state its steps, which take no time, and one delay.

import type { Diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { pastLimit } from "../../base/limits.js";
import { formatCount, listSome } from "../../base/text.js";
import type { Dictionary } from "../../explore/dictionary.js";
import type { ModelVariable, Successors } from "../../explore/model.js";
import type { DenseTime } from "../../graph/dense-time.js";
import type { LanguageModel } from "../executable.js";
import { FaultTable, type ModelFault } from "../fault.js";
import type { Compiled } from "../js/functions.js";
import { Fault, type Runtime } from "../js/runtime.js";
import { Actions } from "./actions.js";
import { Caps, type ClockBounds } from "./caps.js";
import type { CompiledEdge, CompiledNetwork } from "./compiled.js";
import type { DeadFields } from "./liveness.js";
import { deadMetaFields } from "./meta.js";
import { Steps } from "./steps.js";
import { IntegerTime, Regions, type Time } from "./time.js";
import { type Propositions, propositionsOf, variablesOf } from "./variables.js";

const MOST_INITIAL_STATES = 10_000;

/** All that decides, beside the network, which graph is built. */
export interface Abstraction {
  readonly time: "integer" | "regions";
  readonly clocks: ClockBounds;
  /** The `meta` variables that a query reads. */
  readonly meta?: readonly string[];
  /** Whether regions tell the paths on which time diverges. */
  readonly metronome?: boolean;
  /** Only to replay its traces: release 0.2 kept no `meta` variable, and followed no shift in a clock's bound. */
  readonly asRelease02?: boolean;
}

function denseTimeOf({ processes, strictness }: CompiledNetwork, { time, metronome }: Abstraction): DenseTime {
  const locations = processes.flatMap((each) => each.locations);
  const edges = processes.flatMap((each) => each.edges);
  const mayStopTime = locations.some(({ invariant, isUrgent, isCommitted }) => invariant || isUrgent || isCommitted);
  const mayTimelock = mayStopTime && [...locations, ...edges].some(({ comparisons }) => comparisons.length > 0);
  if (time === "regions") return { has: "regions", mayTimelock, hidesDivergence: !metronome };
  return { has: strictness ? "some runs" : "rounded runs", mayTimelock };
}

export class NetworkModel<Network extends CompiledNetwork = CompiledNetwork> implements LanguageModel {
  readonly initial: Int32Array;
  readonly propositions: readonly string[];
  readonly variables: ReadonlyMap<string, ModelVariable>;
  readonly denseTime: DenseTime;
  readonly caps: Caps;
  readonly actions: Actions;
  /** With more than one, the graph starts in a copy of the first, from which a step of no time leads to each. */
  readonly starts: readonly Int32Array[];
  /** The fields that follow the network's own. */
  readonly faultField: number;
  readonly choosingField: number;
  readonly firstRank: number;
  readonly faults: FaultTable;
  private readonly runtime: Runtime;
  private readonly steps: Steps;
  private readonly time: Time;
  private readonly labelsAt: Propositions["byLocation"];
  private readonly locationFields: Int32Array;
  /** Of the processes that have any, by location. */
  private readonly invariants: readonly { readonly field: number; readonly holds: (Compiled | undefined)[] }[];
  private readonly metaFields: DeadFields | undefined;
  // What a call of `successors` works on.
  private state: Int32Array;
  private out!: Successors;
  private action = -1;
  private readonly next: Int32Array;

  constructor(
    readonly network: Network,
    readonly abstraction: Abstraction,
    dictionary: Dictionary,
    /** What a slice forgets. */
    private readonly sliced?: DeadFields,
  ) {
    const { processes, clocks, initial } = network;
    [this.faultField, this.choosingField, this.firstRank] = [0, 1, 2].map((at) => initial.length + at);
    const hasRegions = abstraction.time === "regions";
    this.state = this.next = new Int32Array(this.firstRank + (hasRegions ? clocks.length + 1 : 0));
    this.runtime = network.newRuntime();
    this.faults = new FaultTable(dictionary);
    this.actions = new Actions(network, dictionary);
    this.caps = new Caps(network, abstraction.clocks, abstraction.asRelease02);
    this.time = hasRegions
      ? new Regions(network, this.caps, this.firstRank, abstraction.metronome === true)
      : new IntegerTime(network, this.caps);
    this.denseTime = denseTimeOf(network, abstraction);
    this.steps = new Steps(network, this.runtime, (edges, count, channel) => this.take(edges, count, channel));
    ({ names: this.propositions, byLocation: this.labelsAt } = propositionsOf(network));
    this.variables = variablesOf(network);
    this.locationFields = Int32Array.from(processes, ({ field }) => field);
    this.invariants = processes
      .map(({ field, locations }) => ({ field, holds: locations.map(({ invariant }) => invariant) }))
      .filter(({ holds }) => holds.some(Boolean));
    this.metaFields = deadMetaFields(network, abstraction.meta ?? [], abstraction.asRelease02);
    this.starts = this.initialStates();
    this.initial = this.starts[0].slice();
    this.initial[this.choosingField] = Number(this.starts.length > 1);
  }

  successors(state: Int32Array, out: Successors): void {
    if (state[this.faultField] !== 0) out.stop();
    else if (state[this.choosingField] !== 0) this.chooseStart(out);
    else this.expand(state, out);
  }

  labels(state: Int32Array, out: Pick<Successors, "label">): void {
    const { locationFields, labelsAt } = this;
    for (let process = 0; process < locationFields.length; process++)
      for (const label of labelsAt[process][state[locationFields[process]]]) out.label(label);
  }

  /** The fields that have their first values in every state, because they are sliced away. */
  get dropped(): ReadonlySet<number> {
    return this.sliced?.dropped ?? new Set();
  }

  /** Sets the fields that are dead in a state back to their first values. */
  forget(state: Int32Array): void {
    this.metaFields?.forget(state);
    this.sliced?.forget(state);
  }

  actionName(action: number): string {
    return this.actions.name(action);
  }

  faultAt(state: Int32Array): ModelFault {
    return this.faults.at(state[this.faultField]);
  }

  warnings(): readonly Diagnostic[] {
    return this.network.typed.warnings;
  }

  adviceAtLimit(): string {
    const largest = this.network.clocks
      .map(({ name }, clock) => ({ name, cap: this.caps.most[clock] }))
      .filter(({ cap }) => cap > 0)
      .sort((left, right) => right.cap - left.cap)
      .map(({ name, cap }) => `${formatCount(cap)} (clock ${name})`);
    if (largest.length === 0) return "";
    const regions = this.abstraction.time === "regions" ? "; --time integer needs fewer states" : "";
    return `the states grow with the clocks' largest constants, which are ${listSome(largest, 4)}: use a coarser unit of time, or fewer processes${regions}`;
  }

  private expand(state: Int32Array, out: Successors): void {
    const { next, time } = this;
    this.state = state;
    this.out = out;
    this.runtime.rounds = this.runtime.depth = 0;
    try {
      if (!this.steps.enumerate(state)) return;
      next.set(state);
      time.delay(next);
      if (!this.isAllowed(next)) return;
      out.setAll(next);
      out.emit(time.min, time.max, -1);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // The step leads to a state of its own, so that the trace shows it.
      const { kind, message, site } = error;
      out.set(this.faultField, this.faults.numberOf({ kind, message, place: this.runtime.tables.sites[site] }));
      out.emit(0, 0, this.action);
      this.action = -1;
    }
  }

  private take(edges: readonly CompiledEdge[], count: number, channel: number): void {
    const { next, runtime, locationFields } = this;
    this.action = this.actions.numberOf(edges, count, channel);
    const { beforeUpdate, afterUpdate } = this.network;
    next.set(this.state);
    beforeUpdate.run?.(runtime, next);
    for (let at = 0; at < count; at++) {
      const { process, target, update } = edges[at];
      next[locationFields[process]] = target;
      update.run?.(runtime, next);
    }
    afterUpdate.run?.(runtime, next);
    if (this.isAllowed(next)) {
      this.forget(next);
      this.time.settle(next);
      this.out.setAll(next);
      this.out.emit(0, 0, this.action);
    }
    this.action = -1;
  }

  private isAllowed(state: Int32Array): boolean {
    for (const { field, holds } of this.invariants) {
      const invariant = holds[state[field]];
      if (invariant !== undefined && invariant(this.runtime, state) === 0) return false;
    }
    return true;
  }

  private chooseStart(out: Successors): void {
    for (const start of this.starts) {
      out.setAll(start);
      out.emit(0, 0, -1);
    }
  }

  private initialStates(): Int32Array[] {
    const { processes, initial } = this.network;
    let states = [this.next.slice()];
    states[0].set(initial);
    for (const { field, locations, place } of processes) {
      const firsts = [...locations.keys()].filter((location) => locations[location].isInitial);
      if (states.length * firsts.length > MOST_INITIAL_STATES)
        throw pastLimit("too many initial states", MOST_INITIAL_STATES, "mark fewer locations as initial", place);
      states = states.flatMap((state) => firsts.map((location) => state.with(field, location)));
      const isAllowed = (state: Int32Array): boolean => locations[state[field]].invariant?.(this.runtime, state) !== 0;
      states = this.network.beforeStart(() => states.filter(isAllowed), "mend the first values");
      if (states.length > 0) continue;
      const remedy = "change it, or the first values";
      throw new DtgError("model", "the invariant of the initial location fails at the start", { place, remedy });
    }
    for (const state of states) this.time.settle(state);
    return states;
  }
}
