// The routine being typed: its locals, and which of them each `delay` must keep.
import type { Variable } from "../../../model/nodes.js";
import { variableOf } from "../../../model/traverse.js";
import type { Type } from "../../../model/types.js";
import type { Binding, Scope } from "../../typing/scope.js";
import type { ClassLayout, Layouts, Signature } from "./classes.js";

/** Numbers the routines of the class being typed. */
export interface RoutineTable {
  readonly layout: ClassLayout;
  readonly layouts: Layouts;
  /** The time beyond which the class cannot tell values of `now` apart. */
  clockHorizon: number;
  numberOf(signature: Signature): number;
}

interface Pause {
  readonly inScope: readonly Variable[];
  /** A local mentioned after this moment may be read after the delay. */
  readonly since: number;
  readonly kept: Variable[];
}

export class RoutineFrame {
  readonly result: Type;
  /** When each variable was last mentioned, by `clock`. */
  private readonly lastUses = new Map<Variable, number>();
  private readonly pauses: Pause[] = [];
  private clock = 0;
  private outermostLoop: number | undefined;

  constructor(
    readonly signature: Signature,
    readonly linker: RoutineTable,
  ) {
    this.result = signature.result;
  }

  noteUse({ value }: Binding): void {
    if (value.kind === "variable" && value.variable.storage === "local")
      this.lastUses.set(value.variable, ++this.clock);
  }

  readClock(horizon: number): void {
    // A constructor runs at time 0.
    if (this.signature.routine.kind !== "constructor")
      this.linker.clockHorizon = Math.max(this.linker.clockHorizon, horizon);
  }

  inLoop<T>(type: () => T): T {
    const { outermostLoop } = this;
    this.outermostLoop ??= this.clock;
    const result = type();
    this.outermostLoop = outermostLoop;
    return result;
  }

  /** Notes a delay, and returns the list of the locals that it keeps, which `finish` fills. */
  pause(scope: Scope): readonly Variable[] {
    const inScope = scope.entries().flatMap(([, { value }]) => variableOf(value) ?? []);
    const kept: Variable[] = [];
    this.pauses.push({ inScope, since: this.outermostLoop ?? this.clock, kept });
    return kept;
  }

  /** A local that is never mentioned again is left out, or it would keep apart states that are the same. */
  finish(): void {
    for (const { inScope, since, kept } of this.pauses)
      for (const local of inScope) if ((this.lastUses.get(local) ?? 0) > since) kept.push(local);
  }
}
