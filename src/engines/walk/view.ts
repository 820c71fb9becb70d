// Formulas that are bound to one changing state, so that a walk can evaluate them without storing any.
import { runNow } from "../../base/work.js";
import { graphAlong } from "../../explore/along.js";
import type { StateReader } from "../../explore/model.js";
import { Outgoing } from "../../explore/outgoing.js";
import { variablesOf } from "../../explore/stored-states.js";
import { type Bits, IntList } from "../../graph/arrays.js";
import { Graph } from "../../graph/graph.js";
import { type LanguageModel, originOf } from "../../model/executable.js";

/** A graph of one state, whose variables and propositions are those of `state` at the time of asking. */
export class View {
  readonly state: Int32Array;
  readonly graph: Graph;
  private readonly outgoing: Outgoing;
  private readonly labelBits: readonly Bits[];
  private readonly labelled = new IntList();
  private readonly labeller = { label: (index: number): void => this.labelled.push(index) };
  private hasLabels = false;
  private hasTransitions = false;

  constructor(readonly model: LanguageModel) {
    const state = model.initial.slice();
    const reader: StateReader = {
      field: (_, field) => state[field],
      column: (field) => () => state[field],
      fields: () => state,
    };
    const { parts } = runNow(graphAlong(model, [], "all", originOf(model, []))).graph;
    this.state = state;
    this.graph = new Graph({ ...parts, variables: variablesOf(model, reader, parts.variables.parts) });
    this.outgoing = new Outgoing(model);
    this.labelBits = (model.propositions ?? []).map((name) => this.graph.labelBits(name).fill(0));
  }

  /** To be called whenever `state` has changed. */
  forget(): void {
    this.hasLabels = this.hasTransitions = false;
  }

  /** Brings the graph's propositions up to date. */
  label(): void {
    if (this.hasLabels) return;
    const { labelled, labelBits } = this;
    while (labelled.length > 0) labelBits[labelled.pop()][0] = 0;
    this.model.labels?.(this.state, this.labeller);
    for (let at = 0; at < labelled.length; at++) labelBits[labelled.items[at]][0] = 1;
    this.hasLabels = true;
  }

  /** Valid until the state changes. */
  transitions(): Outgoing {
    if (!this.hasTransitions) this.outgoing.find(this.state);
    this.hasTransitions = true;
    return this.outgoing;
  }
}
