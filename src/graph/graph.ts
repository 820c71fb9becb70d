import { type Diagnostic, warningText } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { quote, suggest } from "../base/text.js";
import { lazy } from "../base/work.js";
import { type Bits, type EdgeIndex, type Narrow, type StateIndex, UNBOUNDED } from "./arrays.js";
import { countMembers, emptyBits, has, members, subtract } from "./bits.js";
import type { DenseTime } from "./dense-time.js";
import type { Dtg, StateSet, Transition } from "./dtg.js";
import { javascriptKernels } from "./kernels.js";
import type { LogOrigin } from "./log.js";
import type { Memory } from "./memory.js";
import type { Names } from "./names.js";
import type { Variables } from "./variables.js";

/** Compressed sparse rows by target: the transitions into state `t` are `offsets[t]` up to `offsets[t + 1]`. */
export interface Edges {
  readonly offsets: Int32Array;
  readonly sources: Int32Array;
  readonly min: Narrow;
  /** The same array as `min` when no duration is an interval. */
  readonly max: Narrow;
  readonly outDegrees: Int32Array;
}

/** The same transitions by source. `edges` gives each one's place in the predecessor lists. */
export interface SuccessorIndex {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly edges: Int32Array;
}

export interface EdgeActions {
  readonly names: Names;
  /** For each transition its action, or -1. */
  readonly ids: Narrow;
}

/** Facts about where a graph came from that decide what may be asked of it. */
export interface Origin {
  /** An export without variables, in which a proposition that is never true leaves no trace. */
  readonly simplified?: boolean;
  readonly floatingTime?: boolean;
  readonly folded?: boolean;
  /** The propositions that were made from timers or actions, of which folding hides a part. */
  readonly foldSensitive?: readonly string[];
  /** Whether minimising has dropped the actions, so that their absence says nothing. */
  readonly droppedActions?: boolean;
  /** Whether a state may stand for many of the model's, so that neither its number nor a count says much. */
  readonly isReduced?: boolean;
  /** Whether actors that a condition treats alike change places, so that its parts mean nothing by themselves. */
  readonly renamesObserved?: boolean;
  /**
   * Given if `initial` is only an entry to several initial states; see initial-states.ts. A formula must hold in all of
   * them. With `some for E`, one is enough if its outermost operator is an `E`.
   */
  readonly severalInitial?: "all" | "some for E";
  /** Given if the model has real-valued clocks. */
  readonly denseTime?: DenseTime;
  /** Given if the graph is one recorded run. Its states are then in the order of that run. */
  readonly log?: LogOrigin;
  /** How many states a search with partial-order reduction has expanded. */
  readonly visited?: number;
  /** How many states a search on the fly expanded, if it was one. */
  readonly expanded?: number;
  readonly warnings: readonly Diagnostic[];
}

export interface GraphParts {
  readonly memory: Memory;
  readonly edges: Edges;
  readonly initial: StateIndex;
  readonly labels: ReadonlyMap<string, Bits>;
  readonly names: () => Names;
  readonly actions: (() => EdgeActions) | undefined;
  readonly variables: Variables;
  readonly origin: Origin;
  /** The states whose transitions are not known. They have none here, but their propositions and variables are right. */
  readonly frontier?: Bits;
}

export class Graph implements Dtg {
  readonly stateCount: number;
  readonly transitionCount: number;
  readonly deadlockCount: number;
  readonly initial: StateIndex;
  readonly propositions: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  readonly deadlocks: Bits;
  readonly frontierCount: number;
  /** Undefined if the graph is whole. */
  readonly frontier: Bits | undefined;
  /** Built on first use: checking needs only the predecessors. */
  successorIndex: SuccessorIndex | undefined;

  constructor(readonly parts: GraphParts) {
    this.stateCount = parts.edges.outDegrees.length;
    this.transitionCount = parts.edges.sources.length;
    this.initial = parts.initial;
    this.propositions = [...parts.labels.keys()];
    this.diagnostics = parts.origin.warnings;
    this.deadlocks = emptyBits(this.stateCount);
    javascriptKernels.findDeadlocks(parts.edges.outDegrees, this.stateCount, this.deadlocks);
    this.frontierCount = parts.frontier ? countMembers(parts.frontier, this.stateCount) : 0;
    this.frontier = this.frontierCount > 0 ? parts.frontier : undefined;
    if (this.frontier) subtract(this.deadlocks, this.deadlocks, this.frontier, this.stateCount);
    this.deadlockCount = countMembers(this.deadlocks, this.stateCount);
  }

  get warnings(): readonly string[] {
    return this.diagnostics.map(warningText);
  }

  /** How many transitions must take time. */
  readonly timedCount: () => number = lazy(() => this.countNonZero(this.parts.edges.min));

  readonly timePasses: () => boolean = lazy(() => this.timedCount() > 0 || this.countNonZero(this.parts.edges.max) > 0);

  successors(): SuccessorIndex {
    if (!this.successorIndex) {
      const { memory, edges } = this.parts;
      const [starts, targets, order] = this.successorLengths().map((length) => memory.take(Int32Array, length));
      const kernels = memory.kernelsFor([...Object.values(edges), starts, targets, order]);
      kernels.transpose(edges.offsets, edges.sources, edges.outDegrees, this.stateCount, starts, targets, order);
      this.successorIndex = { starts, targets, edges: order };
    }
    return this.successorIndex;
  }

  successorLengths(): number[] {
    return [this.stateCount + 1, this.transitionCount, this.transitionCount];
  }

  maxDuration(edge: EdgeIndex): number {
    const max = this.parts.edges.max[edge];
    return max === UNBOUNDED ? Infinity : max;
  }

  actionName(edge: EdgeIndex): string | undefined {
    const actions = this.parts.actions?.();
    return actions && actions.ids[edge] >= 0 ? actions.names.at(actions.ids[edge]) : undefined;
  }

  stateName(state: StateIndex): string {
    this.requireState(state);
    return this.parts.names().at(state);
  }

  stateValue(state: StateIndex): unknown {
    this.requireState(state);
    return this.parts.variables.stateValue?.(state);
  }

  statesWith(proposition: string): StateSet {
    return this.stateSet(this.labelBits(proposition));
  }

  labelBits(proposition: string): Bits {
    const bits = this.parts.labels.get(proposition.normalize());
    if (bits) return bits;
    const remedy = suggest(proposition, this.propositions, "see the graph's propositions");
    throw new DtgError("name", `unknown proposition ${quote(proposition)}`, { remedy });
  }

  transitionsFrom(state: StateIndex): Transition[] {
    this.requireState(state);
    const { starts, targets, edges } = this.successors();
    return Array.from(edges.subarray(starts[state], starts[state + 1]), (edge, index) => {
      const action = this.actionName(edge);
      const times = { min: this.parts.edges.min[edge], max: this.maxDuration(edge) };
      return { to: targets[starts[state] + index], ...times, ...(action === undefined ? {} : { action }) };
    });
  }

  stateSet(bits: Bits): StateSet {
    const { names } = this.parts;
    return {
      size: countMembers(bits, this.stateCount),
      has: (state) => this.isState(state) && has(bits, state),
      [Symbol.iterator]: () => members(bits),
      *names(): Iterable<string> {
        for (const state of members(bits)) yield names().at(state);
      },
    };
  }

  private countNonZero(durations: Narrow): number {
    return this.parts.memory.kernelsFor([durations]).countNonZero(durations, durations.length);
  }

  private isState(state: number): boolean {
    return Number.isInteger(state) && state >= 0 && state < this.stateCount;
  }

  private requireState(state: number): void {
    if (this.isState(state)) return;
    throw new DtgError("usage", `there is no state ${state}`, { remedy: `use 0 to ${this.stateCount - 1}` });
  }
}

/** The graph behind the public interface. */
export function graphOf(dtg: Dtg): Graph {
  if (dtg instanceof Graph) return dtg;
  throw new DtgError("usage", "this is not a graph", { remedy: "pass the result of await loadGraph() or build()" });
}
