// Which edges can be taken together: alone, over a channel, or by a vector.
import { pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import type { Runtime } from "../js/runtime.js";
import type { Part } from "../network.js";
import type { CompiledEdge, CompiledNetwork, Sync } from "./compiled.js";

export const NO_CHANNEL = -1;
/** Each is an action with a name of its own. */
const MOST_COMBINATIONS = 1_000_000;

/** Gets the first `count` edges, in the order in which their updates run. */
type Visit = (edges: readonly CompiledEdge[], count: number, channel: number) => void;

/** The edges that leave one location. */
interface Exits {
  readonly isCommitted: boolean;
  readonly isUrgent: boolean;
  readonly alone: CompiledEdge[];
  readonly sending: CompiledEdge[];
  readonly receiving: CompiledEdge[];
  readonly inVectors: CompiledEdge[];
}

function exitsOf({ processes, vectors }: CompiledNetwork): Exits[][] {
  const paired = new Set(vectors.flat().map(({ process, event }) => `${process} ${event}`));
  return processes.map(({ locations, edges }) => {
    const exits = locations.map(
      ({ isCommitted, isUrgent }): Exits => ({
        isCommitted,
        isUrgent,
        alone: [],
        sending: [],
        receiving: [],
        inVectors: [],
      }),
    );
    for (const edge of edges) {
      const { sync, process, event, source } = edge;
      const unsynced = paired.has(`${process} ${event}`) ? "inVectors" : "alone";
      exits[source][sync ? (sync.sends ? "sending" : "receiving") : unsynced].push(edge);
    }
    return exits;
  });
}

/** For each channel, the processes that may receive on it, in order. */
function listenersOf({ processes, channels }: CompiledNetwork): number[][] {
  const listeners = channels.map((): number[] => []);
  for (const { sync, process } of processes.flatMap(({ edges }) => edges)) {
    if (!sync || sync.sends) continue;
    for (let channel = sync.first; channel <= sync.last; channel++)
      if (listeners[channel].at(-1) !== process) listeners[channel].push(process);
  }
  return listeners;
}

export class Steps {
  private readonly exits: Exits[][];
  private readonly listeners: number[][];
  private readonly fields: Int32Array;
  /** The exits of each process in the state at hand. */
  private readonly here: Exits[];
  private isCommitted = false;
  /** A step takes one edge of each group. The groups lie side by side, and end at `ends`. */
  private readonly options: CompiledEdge[] = [];
  private optionCount = 0;
  private readonly ends: Int32Array;
  private groupCount = 0;
  private readonly picks: Int32Array;
  private readonly chosen: CompiledEdge[] = [];

  constructor(
    private readonly network: CompiledNetwork,
    private readonly runtime: Runtime,
    private readonly visit: Visit,
  ) {
    const { processes } = network;
    this.exits = exitsOf(network);
    this.listeners = listenersOf(network);
    this.fields = Int32Array.from(processes, ({ field }) => field);
    this.here = this.exits.map(([first]) => first);
    this.ends = new Int32Array(processes.length);
    this.picks = new Int32Array(processes.length);
  }

  /** Visits each step whose guards hold, and says whether time may pass. */
  enumerate(state: Int32Array): boolean {
    const { here, exits, fields, chosen } = this;
    let isCommitted = false;
    let isUrgent = false;
    for (let process = 0; process < here.length; process++) {
      here[process] = exits[process][state[fields[process]]];
      isCommitted ||= here[process].isCommitted;
      isUrgent ||= here[process].isUrgent;
    }
    this.isCommitted = isCommitted;
    for (const { alone, sending, isCommitted: mayMove } of here) {
      for (const edge of alone) {
        if ((isCommitted && !mayMove) || !this.holds(edge, state)) continue;
        chosen[0] = edge;
        this.visit(chosen, 1, NO_CHANNEL);
      }
      for (const edge of sending) if (this.holds(edge, state) && this.send(edge, state)) isUrgent = true;
    }
    for (const vector of this.network.vectors) this.join(vector, state);
    return !isCommitted && !isUrgent;
  }

  private holds({ guard }: CompiledEdge, state: Int32Array): boolean {
    return guard === undefined || guard(this.runtime, state) !== 0;
  }

  private channelOf({ first, channel }: Sync, state: Int32Array): number {
    return channel === undefined ? first : channel(this.runtime, state);
  }

  /** Says whether this makes the state urgent. */
  private send(sender: CompiledEdge, state: Int32Array): boolean {
    const { isBroadcast, isUrgent } = sender.sync as Sync;
    const channel = this.channelOf(sender.sync as Sync, state);
    this.options[0] = sender;
    this.optionCount = this.groupCount = this.ends[0] = 1;
    for (const process of this.listeners[channel]) {
      if (process === sender.process) continue;
      for (const edge of this.here[process].receiving) {
        const sync = edge.sync as Sync;
        if (channel < sync.first || channel > sync.last || !this.holds(edge, state)) continue;
        if (this.channelOf(sync, state) === channel) this.options[this.optionCount++] = edge;
      }
      if (isBroadcast) this.endGroup();
    }
    if (!isBroadcast && !this.endGroup()) return false;
    this.combine(channel);
    return isUrgent;
  }

  private join(vector: readonly Part[], state: Int32Array): void {
    this.optionCount = this.groupCount = 0;
    for (const { process, event, isWeak } of vector) {
      for (const edge of this.here[process].inVectors)
        if (edge.event === event && this.holds(edge, state)) this.options[this.optionCount++] = edge;
      if (!this.endGroup() && !isWeak) return;
    }
    if (this.groupCount > 0) this.combine(NO_CHANNEL);
  }

  /** Makes a group of the latest options, if there are any. */
  private endGroup(): boolean {
    if (this.optionCount === this.startOf(this.groupCount)) return false;
    this.ends[this.groupCount++] = this.optionCount;
    return true;
  }

  private startOf(group: number): number {
    return group === 0 ? 0 : this.ends[group - 1];
  }

  private combine(channel: number): void {
    const { options, ends, picks, chosen, groupCount, here } = this;
    let combinations = 1;
    for (let group = 0; group < groupCount; group++) {
      picks[group] = this.startOf(group);
      combinations *= ends[group] - picks[group];
    }
    if (combinations > MOST_COMBINATIONS) throw this.tooManyCombinations(options[0]);
    for (let group = 0; group >= 0; ) {
      let isAllowed = !this.isCommitted;
      for (let at = 0; at < groupCount; at++) {
        chosen[at] = options[picks[at]];
        isAllowed ||= here[chosen[at].process].isCommitted;
      }
      if (isAllowed) this.visit(chosen, groupCount, channel);
      for (group = groupCount - 1; group >= 0 && ++picks[group] === ends[group]; group--)
        picks[group] = this.startOf(group);
    }
  }

  private tooManyCombinations({ process }: CompiledEdge): Error {
    const { name, place } = this.network.processes[process];
    const reason = `too many combinations of edges in one synchronisation of ${quote(name)}`;
    return pastLimit(reason, MOST_COMBINATIONS, "let its receivers choose in a step of their own", place);
  }
}
