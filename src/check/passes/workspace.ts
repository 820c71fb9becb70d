import type { Times } from "../../../wasm/platform/javascript.js";
import type { Bits } from "../../graph/arrays.js";
import { wordsFor } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import type { Kernels } from "../../graph/kernels.js";
import type { KernelBuild, TypedArrayClass } from "../../graph/memory.js";
import { type Allotment, arraysOf, BOARD_LENGTH, type Job, type PassName, ROOM } from "./job.js";
import { methodOf, PASSES, runJob } from "./passes.js";

export type Value = Bits | Times;

/** A job that is run with this never asks for more room. */
const SUREST: Allotment = { room: ROOM.components, lanes: 1 };

/** Where passes run: on this thread, or on a pool. */
export interface Runner {
  /** How many jobs may run at once. */
  readonly width: number;
  /** How many threads are worth putting on one job, when it is the only one. Left out, it is 1. */
  lanesFor?(graph: Graph): number;
  /** Returns a promise unless the job is already done. */
  run(job: Job, workspace: Workspace): Promise<void> | undefined;
}

export const THIS_THREAD: Runner = {
  width: 1,
  run(job, workspace) {
    runJob(workspace.kernelsFor(arraysOf(job)), job);
    return undefined;
  },
};

function timesType(pass: PassName, { room, isSetOnly }: Allotment): TypedArrayClass<Times> | undefined {
  if (!PASSES[pass].yieldsTimes || isSetOnly) return undefined;
  return room === ROOM.narrowTimes ? Int16Array : Float64Array;
}

/** The arrays that one check has borrowed from its graph's memory. */
export class Workspace {
  bytesHeld = 0;
  private readonly held = new Set<ArrayBufferView>();

  constructor(
    readonly graph: Graph,
    readonly engine: KernelBuild | undefined,
    readonly workLimit: number,
  ) {}

  kernelsFor(arrays: readonly ArrayBufferView[]): Kernels {
    return this.graph.parts.memory.kernelsFor(arrays, this.engine);
  }

  takeInts(length: number): Int32Array {
    return this.hold(this.graph.parts.memory.take(Int32Array, length));
  }

  takeSet(): Bits {
    return this.takeInts(wordsFor(this.graph.stateCount));
  }

  /** What `prepare` would take. */
  bytesFor(pass: PassName, allotment: Allotment): number {
    const timeBytes = timesType(pass, allotment)?.BYTES_PER_ELEMENT ?? 0;
    const scratch = methodOf(pass, allotment).scratch(this.graph, allotment.lanes);
    return scratch.reduce((sum, length) => sum + 4 * length, timeBytes * this.graph.stateCount);
  }

  prepare(pass: PassName, inputs: readonly Bits[], settings: readonly number[], allotment = SUREST): Job {
    const { graph, workLimit } = this;
    const { stateCount: states, parts } = graph;
    const Type = timesType(pass, allotment);
    const output = Type ? this.hold(parts.memory.take(Type, 32 * wordsFor(states))) : this.takeSet();
    const lengths = methodOf(pass, allotment).scratch(graph, allotment.lanes);
    const scratch = [...lengths.map((length) => this.takeInts(length)), this.takeInts(BOARD_LENGTH).fill(0)];
    const hasDeadlocks = graph.deadlockCount > 0;
    return {
      ...allotment,
      pass,
      edges: parts.edges,
      states,
      hasDeadlocks,
      inputs,
      settings,
      workLimit,
      output,
      scratch,
    };
  }

  release(...arrays: ArrayBufferView[]): void {
    this.disown(...arrays);
    this.graph.parts.memory.release(...arrays);
  }

  /** Lets arrays outlive the check. */
  disown(...arrays: ArrayBufferView[]): void {
    for (const array of arrays) {
      this.held.delete(array);
      this.bytesHeld -= array.byteLength;
    }
  }

  /** No job may still be running. */
  dispose(): void {
    for (const array of this.held) this.release(array);
    this.graph.parts.memory.trim();
  }

  private hold<T extends ArrayBufferView>(array: T): T {
    this.held.add(array);
    this.bytesHeld += array.byteLength;
    return array;
  }
}
