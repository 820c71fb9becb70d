// Holds one state's transitions, so that some of them can be passed on.
import type { Successors } from "../../explore/model.js";
import { IntList } from "../../graph/arrays.js";

const WORDS = 4;
const ACTION = 2;
const END = 3;

export class Recorder implements Successors {
  count = 0;
  isStopped = false;
  private state: Int32Array = new Int32Array(0);
  /** Pairs of a field and its new value. */
  private readonly changes = new IntList();
  /** For each transition its least and greatest duration, its action, and where its changes end. */
  private readonly steps = new IntList();

  start(state: Int32Array): this {
    this.state = state;
    this.count = this.changes.length = this.steps.length = 0;
    this.isStopped = false;
    return this;
  }

  set(field: number, value: number): void {
    this.changes.push(field);
    this.changes.push(value);
  }

  setAll(next: Int32Array): void {
    const { state } = this;
    for (let field = 0; field < state.length; field++) if (next[field] !== state[field]) this.set(field, next[field]);
  }

  emit(min: number, max: number, action: number): void {
    const { steps } = this;
    steps.push(min);
    steps.push(max);
    steps.push(action);
    steps.push(this.changes.length);
    this.count++;
  }

  label(): void {
    throw new Error("a model whose orders are skipped has given a label along with its transitions");
  }

  stop(): void {
    this.isStopped = true;
  }

  actionOf(transition: number): number {
    return this.steps.items[WORDS * transition + ACTION];
  }

  /** Whether any transition has set a field. */
  hasSet(field: number): boolean {
    const { items, length } = this.changes;
    for (let at = 0; at < length; at += 2) if (items[at] === field) return true;
    return false;
  }

  replay(transition: number, out: Pick<Successors, "set" | "emit">): void {
    const [steps, changes, step] = [this.steps.items, this.changes.items, WORDS * transition];
    for (let at = step === 0 ? 0 : steps[step - WORDS + END]; at < steps[step + END]; at += 2)
      out.set(changes[at], changes[at + 1]);
    out.emit(steps[step], steps[step + 1], steps[step + ACTION]);
  }
}
