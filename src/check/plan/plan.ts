import type { Atom } from "../bind/atom.js";
import type { PassName } from "../passes/job.js";

export type StepId = number;

/** How far a pass must get: to this time, and to the time of this state. Later times may be left infinite. */
export interface Horizon {
  readonly time: number;
  readonly state?: number;
}

/** One operation on whole state sets, or on a time for every state. */
export type PlanStep = { readonly inputs: readonly StepId[] } & (
  | { readonly op: "none" | "not" | "and" | "or" }
  | { readonly op: "atom"; readonly atom: Atom }
  | { readonly op: "atMost"; readonly bound: number }
  | { readonly op: "pass"; readonly pass: PassName; readonly settings: number[] }
);

/** All the steps of a suite, in one graph in which equal steps are one. */
export class Plan {
  readonly steps: PlanStep[] = [];
  private readonly ids = new Map<string, StepId>();
  private sealed = 0;
  readonly none: StepId = this.intern("none", { op: "none", inputs: [] });
  readonly all: StepId = this.not(this.none);

  /** The steps so far may have been run, and so must stay as they are. */
  seal(): void {
    this.sealed = this.steps.length;
  }

  atom(atom: Atom, inputs: StepId[] = []): StepId {
    return this.intern(`atom ${inputs} ${atom.key}`, { op: "atom", atom, inputs });
  }

  not(operand: StepId): StepId {
    const step = this.steps[operand];
    return step.op === "not" ? step.inputs[0] : this.intern(`not ${operand}`, { op: "not", inputs: [operand] });
  }

  and(left: StepId, right: StepId): StepId {
    return this.combine("and", left, right, this.all);
  }

  or(left: StepId, right: StepId): StepId {
    return this.combine("or", left, right, this.none);
  }

  atMost(times: StepId, bound: number): StepId {
    return this.intern(`atMost ${times} ${bound}`, { op: "atMost", bound, inputs: [times] });
  }

  pass(pass: PassName, inputs: StepId[], settings: number[] = []): StepId {
    return this.intern(`${pass} ${inputs} ${settings}`, { op: "pass", pass, settings, inputs });
  }

  /**
   * Dijkstra's pass, shared by all bounds: it goes as far as anyone asks. This is the one place where an interned step
   * changes. A further horizon only fills in more times, so those who hold the step already lose nothing. Once the step
   * is sealed it may have run, and a further horizon makes a new step, which takes over the key.
   */
  earliest(inputs: StepId[], { time, state = -1 }: Horizon): StepId {
    const key = `earliest ${inputs}`;
    const id = this.intern(key, { op: "pass", pass: "earliest", settings: [time, state], inputs });
    const { settings } = this.steps[id] as PlanStep & { op: "pass" };
    const needed = [Math.max(time, settings[0]), Math.max(state, settings[1])];
    if (id >= this.sealed) settings.splice(0, 2, ...needed);
    if (settings[0] === Infinity || (settings[0] === needed[0] && settings[1] === needed[1])) return id;
    this.ids.delete(key);
    return this.intern(key, { op: "pass", pass: "earliest", settings: needed, inputs });
  }

  private combine(op: "and" | "or", left: StepId, right: StepId, neutral: StepId): StepId {
    if (left === neutral || left === right) return right;
    if (right === neutral) return left;
    return this.intern(`${op} ${Math.min(left, right)} ${Math.max(left, right)}`, { op, inputs: [left, right] });
  }

  private intern(key: string, step: PlanStep): StepId {
    let id = this.ids.get(key);
    if (id === undefined) {
      id = this.steps.push(step) - 1;
      this.ids.set(key, id);
    }
    return id;
  }
}
