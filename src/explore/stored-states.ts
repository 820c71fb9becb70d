import type { StateIndex } from "../graph/arrays.js";
import type { Graph } from "../graph/graph.js";
import type { StateParts, VariableColumn, Variables } from "../graph/variables.js";
import { withRoom } from "./batch.js";
import type { Model, StateReader } from "./model.js";
import type { StateStore } from "./store.js";

const BLOCK = 512;

/** What formulas may name in a model, with the values that `states` gives. */
export function variablesOf(model: Model, states: StateReader, parts: StateParts | undefined): Variables {
  const { variables = [], actors = [], constants = new Map(), definitions, interpreter } = model;
  const columns = [...variables].map(([name, variable]): [string, VariableColumn] => {
    const { type, shape, fields, isField } = variable;
    return [name, { type, shape, parts: fields, isPart: isField, open: () => variable.reader(states) }];
  });
  const stateValue = model.stateValue && ((state: StateIndex) => model.stateValue?.(states.fields(state)));
  const interpreted = interpreter && { by: interpreter, fieldsOf: (state: StateIndex) => states.fields(state) };
  return { columns: new Map(columns), actors, constants, definitions, parts, stateValue, interpreted };
}

/** Reads the fields of a search's states, for formulas and traces. */
export class StoredStates implements StateReader, StateParts {
  private key = new Int32Array(0);
  private keyOf = -1;
  private readonly columns = new Map<number, (state: StateIndex) => number>();
  private readonly unpacked: Int32Array;

  constructor(
    readonly model: Model,
    private readonly store: StateStore,
  ) {
    this.unpacked = new Int32Array(store.layout.fields);
  }

  field(state: StateIndex, field: number): number {
    const { layout } = this.store;
    const keys = this.store.flatKeys();
    return keys ? layout.get(keys, state * layout.words, field) : layout.get(this.readKey(state), 0, field);
  }

  column(field: number): (state: StateIndex) => number {
    const column = this.columns.get(field) ?? this.newColumn(field);
    this.columns.set(field, column);
    return column;
  }

  fields(state: StateIndex): Int32Array {
    this.store.layout.unpack(this.readKey(state), 0, this.unpacked);
    return this.unpacked;
  }

  bitsOf(field: number): number {
    return this.store.layout.bitsOf(field);
  }

  projection(fields: readonly number[]): ReturnType<StateParts["projection"]> {
    const { store } = this;
    const { words } = store.layout;
    const project = store.layout.projection(fields);
    const flat = store.flatKeys();
    if (flat) return (first, count, out) => project(flat, first * words, count, out);
    let keys: Int32Array = new Int32Array(0);
    return (first, count, out) => {
      keys = withRoom(keys, count * words);
      store.read(first, count, keys);
      project(keys, 0, count, out);
    };
  }

  variables(): Variables {
    return variablesOf(this.model, this, this);
  }

  /**
   * Unpacks a block of states whenever the reader has moved on to just past the last. Not so with trees, which cost
   * as much in a block as one by one: a trace would pay for all the states between its steps.
   */
  private newColumn(field: number): (state: StateIndex) => number {
    const values = new Int32Array(BLOCK);
    let [first, end, projectedAt] = [0, 0, 0];
    let project: ReturnType<StateParts["projection"]> | undefined;
    const miss = (state: StateIndex): number => {
      const { count } = this.store;
      const isInOrder = state >= end && state < end + BLOCK / 8 && count > BLOCK;
      const takesBlock = isInOrder && this.store.flatKeys() !== undefined;
      first = state;
      end = takesBlock ? Math.min(count, state + BLOCK) : state + 1;
      if (!takesBlock) values[0] = this.field(state, field);
      else {
        // A search on the fly goes on after a check, and may move its keys.
        if (!project || projectedAt !== count) [project, projectedAt] = [this.projection([field]), count];
        project(first, end - first, values);
      }
      return values[0];
    };
    return (state) => (state >= first && state < end ? values[state - first] : miss(state));
  }

  private readKey(state: StateIndex): Int32Array {
    const { words } = this.store.layout;
    if (this.key.length !== words) [this.key, this.keyOf] = [new Int32Array(words), -1];
    if (this.keyOf !== state) this.store.read(state, 1, this.key);
    this.keyOf = state;
    return this.key;
  }
}

/** The model whose states the graph has, numbered as a search found them. */
export function modelOf({ parts }: Graph): Model | undefined {
  return parts.variables.parts instanceof StoredStates ? parts.variables.parts.model : undefined;
}
