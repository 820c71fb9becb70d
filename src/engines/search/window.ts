// Consecutive states of a search, as a graph on which the checker can bind and evaluate conditions. Each of its
// transitions is a loop, since a condition may ask what a state can do, but never where that leads.
import { type Batch, STEP_WORDS } from "../../explore/batch.js";
import type { StateReader } from "../../explore/model.js";
import type { Search } from "../../explore/search.js";
import { type StoredStates, variablesOf } from "../../explore/stored-states.js";
import { type Bits, IntList, reserved, type StateIndex } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import { Graph, type GraphParts } from "../../graph/graph.js";
import { LabelList } from "../../graph/labels.js";
import type { StateParts } from "../../graph/variables.js";

function from(first: StateIndex, stored: StoredStates): StateReader & StateParts {
  return {
    bitsOf: (field) => stored.bitsOf(field),
    field: (state, field) => stored.field(first + state, field),
    fields: (state) => stored.fields(first + state),
    column(field) {
      const read = stored.column(field);
      return (state) => read(first + state);
    },
    projection(fields) {
      const project = stored.projection(fields);
      return (state, count, out) => project(first + state, count, out);
    },
  };
}

export class StateWindow {
  count = 0;
  private degrees: Int32Array = new Int32Array(64);
  private readonly labels = new LabelList();
  /** For each transition that has an action, its source and that action. */
  private readonly sources = new IntList();
  private readonly actions = new IntList();

  constructor(
    private readonly search: Search,
    readonly first: StateIndex,
    private readonly keepsActions: boolean,
  ) {
    for (const name of search.model.propositions ?? []) this.labels.declareText(name);
  }

  /** What its memory grows with. */
  get weight(): number {
    return this.count + this.sources.length;
  }

  /** Takes the next states. */
  add(batch: Batch): void {
    const { expanded, ends, labels, labelWords } = batch;
    const { count } = this;
    if (count + expanded > this.degrees.length) this.degrees = reserved(this.degrees, count + expanded);
    const { degrees } = this;
    for (let at = 0, start = 0; at < expanded; start = ends[at++]) degrees[count + at] = ends[at] - start;
    for (let at = 0; at < labelWords; at += 2) this.labels.add(labels[at] - this.first, labels[at + 1]);
    if (this.keepsActions) this.addActions(batch);
    this.count += expanded;
  }

  /** Valid until the search goes on. `model` has the parts that all graphs of the model share. */
  graph(model: GraphParts): Graph {
    const { search, first, count } = this;
    const [states, sources] = [from(first, search.stored()), this.sources.view()];
    const offsets = new Int32Array(this.keepsActions ? count + 1 : 0);
    for (let edge = 0; edge < sources.length; edge++) offsets[sources[edge] + 1]++;
    for (let state = 1; state < offsets.length; state++) offsets[state] += offsets[state - 1];
    const durations = new Int32Array(sources.length);
    return new Graph({
      ...model,
      edges: { offsets, sources, min: durations, max: durations, outDegrees: this.degrees.subarray(0, count) },
      labels: this.labels.finish(count),
      names: () => ({ count, at: (state) => `s${first + state}` }),
      actions: () => ({ names: search.draft.actions.names, ids: this.actions.view() }),
      variables: variablesOf(search.model, states, states),
      frontier: this.keepsActions && search.model.interpreter ? this.waiting(offsets) : undefined,
    });
  }

  private addActions({ expanded, ends, steps }: Batch): void {
    for (let source = 0, at = 0; source < expanded; source++) {
      for (const end = ends[source]; at < end; at++) {
        const action = this.search.actionId(steps[STEP_WORDS * at + 2]);
        if (action < 0) continue;
        this.sources.push(this.count + source);
        this.actions.push(action);
      }
    }
  }

  /** The states that can only wait. A language may ask what comes after the wait, and at a frontier it asks its model. */
  private waiting(offsets: Int32Array): Bits {
    const waiting = emptyBits(this.count);
    for (let state = 0; state < this.count; state++)
      if (this.degrees[state] > 0 && offsets[state] === offsets[state + 1]) add(waiting, state);
    return waiting;
  }
}
