import { DtgError } from "../base/errors.js";
import type { Work } from "../base/work.js";
import { type Bits, narrowed, type StateIndex } from "./arrays.js";
import { members } from "./bits.js";
import { type EdgeBlock, EdgeList } from "./edge-list.js";
import { Graph, type Origin } from "./graph.js";
import { LabelList } from "./labels.js";
import type { KernelBuild } from "./memory.js";
import { NameTable } from "./name-table.js";
import type { Names, PackedNames } from "./names.js";
import { NO_VARIABLES, type Variables } from "./variables.js";

/** What a graph's maker has ready-made, in place of what the draft collects. */
export interface Finish {
  readonly engine?: KernelBuild;
  /** How many threads may sort the transitions. More than one needs `runSliced`. */
  readonly jobs?: number;
  readonly names?: Names;
  readonly labels?: ReadonlyMap<string, Bits>;
  readonly actionNames?: Names;
  readonly variables?: Variables;
  readonly origin?: Origin;
  /** The states that were not expanded, as `emptyBits` of all the states. They must have no transitions. */
  readonly frontier?: Bits;
}

type PlainNames = Pick<PackedNames, "bytes" | "starts" | "count">;

/** A draft's contents as data that can cross threads. */
export interface DraftPart {
  readonly states: PlainNames;
  readonly actions: PlainNames;
  readonly propositions: readonly string[];
  readonly labels: readonly Bits[];
  readonly blocks: readonly EdgeBlock[];
}

function renumber(values: Int32Array, indices: Int32Array): Int32Array {
  for (let at = 0; at < values.length; at++) if (values[at] >= 0) values[at] = indices[values[at]];
  return values;
}

/** A graph under construction. Every reader and generator streams into one. */
export class Draft {
  readonly states = new NameTable();
  readonly actions = new NameTable();
  readonly labels = new LabelList();
  readonly edges = new EdgeList();
  initial: StateIndex = 0;

  pack(): DraftPart {
    const { states, actions, labels, edges } = this;
    return {
      states: states.names,
      actions: actions.names,
      propositions: labels.table.names.toArray(),
      labels: labels.sets,
      blocks: edges.sealed(),
    };
  }

  /** Adds what another draft collected, as if it had come next. Returns the index here of each of its states. */
  *absorb(part: DraftPart): Work<Int32Array> {
    const states = yield* this.states.internAll(part.states);
    const actions = yield* this.actions.internAll(part.actions);
    for (const [index, name] of part.propositions.entries()) {
      const proposition = this.labels.declareText(name);
      for (const state of members(part.labels[index])) this.labels.add(states[state], proposition);
      yield;
    }
    for (const block of part.blocks) {
      const ids = block.actions && narrowed(renumber(new Int32Array(block.actions), actions));
      this.edges.addBlock({
        ...block,
        from: renumber(block.from, states),
        to: renumber(block.to, states),
        actions: ids,
      });
      yield;
    }
    return states;
  }

  *finish(given: Finish = {}): Work<Graph> {
    const names = given.names ?? this.states.names;
    if (names.count === 0) throw new DtgError("model", "the graph has no states", { remedy: "give it at least one" });
    const labels = given.labels ?? this.labels.finish(names.count);
    const { memory, edges, actionIds } = yield* this.edges.sort(names.count, given.engine, given.jobs);
    const actions = actionIds && { names: given.actionNames ?? this.actions.names, ids: actionIds };
    return new Graph({
      memory,
      edges,
      initial: this.initial,
      labels,
      names: constant(names),
      actions: actions && constant(actions),
      variables: given.variables ?? NO_VARIABLES,
      origin: given.origin ?? { warnings: [] },
      frontier: given.frontier,
    });
  }
}

/** Made out here, so that the closure does not keep the draft's hash tables alive. */
function constant<T>(value: T): () => T {
  return () => value;
}
