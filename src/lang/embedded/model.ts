// A toolchain's system as a model to explore. All that it hands over is checked here.
import { quote } from "../../base/text.js";
import type { Dictionary } from "../../explore/dictionary.js";
import type { Model, ModelVariable, Successors } from "../../explore/model.js";
import type { Duration } from "../../graph/dtg.js";
import { storedMax } from "../../graph/duration.js";
import { givenAction, givenInterval, givenStateName } from "../../graph/given.js";
import type { ConstantValue } from "../../graph/variables.js";
import { BYTE_FIELDS, ByteFields } from "./byte-fields.js";
import {
  constantOf,
  entriesOf,
  lateEmit,
  requireBytes,
  requireEmitted,
  requirePackedSystem,
  storedValue,
  truthOf,
} from "./contract.js";
import type { AdaptedSystem, Emit } from "./system.js";

const MOST_ACTIONS_CACHED = 1 << 16;

interface Proposition {
  readonly name: string;
  readonly description: string;
  readonly test: (state: Uint8Array) => unknown;
  hasAnswered: boolean;
}

export class EmbeddedModel implements Model {
  readonly initial = new Int32Array(BYTE_FIELDS);
  readonly propositions: string[];
  readonly variables = new Map<string, ModelVariable>();
  readonly actors: readonly string[];
  readonly constants = new Map<string, ConstantValue>();
  readonly stateName: Model["stateName"];
  private readonly bytes: ByteFields;
  private readonly tests: Proposition[];
  private readonly actions: number;
  private readonly actionNumbers = new Map<string, number>();
  /** Set during a call of the system's `successors`. */
  private out: Successors | undefined;
  private state: Int32Array = this.initial;
  private hasEmitted = false;
  private hasEmittedLate = false;
  private hasEnded = false;

  constructor(
    readonly system: AdaptedSystem,
    private readonly dictionary: Dictionary,
    readonly mayBeSlow = false,
  ) {
    requirePackedSystem(system);
    const bytes = new ByteFields(dictionary);
    this.bytes = bytes;
    this.actions = dictionary.kind();
    this.actors = system.actors ?? [];
    this.stateName = system.name && ((state) => givenStateName(system.name?.(bytes.read(state))));
    this.tests = entriesOf("propositions", system.propositions).map(([name, test]) => ({
      name,
      description: `the proposition ${quote(name)}`,
      test: test.bind(system.propositions),
      hasAnswered: false,
    }));
    this.propositions = this.tests.map(({ name }) => name);
    bytes.write(requireBytes(system.initial), new Int32Array(BYTE_FIELDS), {
      set: (field, value) => this.initial.set([value], field),
    });
    for (const [name, given] of entriesOf("constants", system.constants))
      this.constants.set(name.normalize(), constantOf(name, given));
    for (const [name, variable] of entriesOf("variables", system.variables)) {
      const [what, { type, shape = [] }] = [`the variable ${quote(name)}`, variable];
      this.variables.set(name.normalize(), {
        type,
        shape,
        reader: (states) => (state, element) =>
          storedValue(what, type, variable.read(bytes.read(states.fields(state)), element), this.actors.length),
      });
    }
  }

  /** Makes a proposition of `stopAt`, before the search starts. */
  labelStops(name: string): void {
    const { system } = this;
    this.propositions.push(name);
    this.tests.push({ name, description: "stopAt", test: (state) => system.stopAt?.(state), hasAnswered: true });
  }

  labels(state: Int32Array, out: Pick<Successors, "label">): void {
    for (let at = 0; at < this.tests.length; at++) {
      const proposition = this.tests[at];
      const result = proposition.test(this.bytes.read(state));
      if (result !== undefined) proposition.hasAnswered = true;
      if (truthOf(proposition.description, result)) out.label(at);
    }
  }

  successors(state: Int32Array, out: Successors): void {
    const { system, bytes } = this;
    if (this.hasEmittedLate) throw lateEmit();
    if (system.stopAt && truthOf("stopAt", system.stopAt(bytes.read(state)))) {
      out.stop();
      return;
    }
    this.hasEmitted = false;
    this.state = state;
    this.out = out;
    try {
      const result: unknown = system.successors(bytes.read(state), this.emit);
      if (result !== undefined) requireEmitted(result, this.hasEmitted);
    } finally {
      this.out = undefined;
    }
  }

  stateValue(state: Int32Array): unknown {
    const bytes = this.bytes.read(state);
    return this.system.unpack ? this.system.unpack(bytes) : bytes.slice();
  }

  actionName(action: number): string {
    return this.dictionary.text(this.actions, action);
  }

  /** The propositions that have returned nothing on this thread. */
  silent(): readonly Proposition[] {
    return this.tests.filter(({ hasAnswered }) => !hasAnswered);
  }

  end(): void {
    if (this.hasEmittedLate) throw lateEmit();
    this.hasEnded = true;
  }

  private readonly emit: Emit = (next: Uint8Array, duration: Duration = 0, action?: string): void => {
    const { out } = this;
    if (!out) {
      // While it can, the search fails in its place: a throw from a timer would end the process.
      if (this.hasEnded) throw lateEmit();
      this.hasEmittedLate = true;
      return;
    }
    this.hasEmitted = true;
    const number = action === undefined ? -1 : (this.actionNumbers.get(action) ?? this.newAction(action));
    const interval = typeof duration === "number" ? undefined : givenInterval(duration);
    const min = interval ? interval[0] : (duration as number);
    const max = storedMax(min, interval ? interval[1] : min);
    this.bytes.write(requireBytes(next), this.state, out);
    out.emit(min, max, number);
  };

  private newAction(action: string): number {
    const text = givenAction(action);
    const number = text ? this.dictionary.internText(this.actions, text) : -1;
    if (this.actionNumbers.size < MOST_ACTIONS_CACHED) this.actionNumbers.set(action, number);
    return number;
  }
}
