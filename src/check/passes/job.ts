import type { Times } from "../../../wasm/platform/javascript.js";
import type { Bits } from "../../graph/arrays.js";
import type { Edges } from "../../graph/graph.js";

export type PassName =
  | "existsNext"
  | "existsTimedNext"
  | "existsUntil"
  | "allUntil"
  | "allUntilLater"
  | "instantCycles"
  | "timedCycles"
  | "earliest"
  | "worst"
  | "latest"
  | "window"
  | "transpose";

/**
 * How much room a pass gets. One that finds it too little asks for more, and is run again: most graphs need neither
 * times past 32,766 nor a search for strongly connected components.
 */
export const ROOM = { narrowTimes: 0, wideTimes: 1, components: 2 } as const;
export type Room = (typeof ROOM)[keyof typeof ROOM];

/** How to run a pass. Its result does not depend on this. */
export interface Allotment {
  readonly room: Room;
  /** How many threads may work on it together. */
  readonly lanes: number;
  /** For `earliest`: the output is the set of states within the horizon, in place of their times. */
  readonly isSetOnly?: boolean;
}

/** One run of a pass, as plain data and shared arrays, so that any thread can do it. */
export interface Job extends Allotment {
  readonly pass: PassName;
  readonly edges: Edges;
  readonly states: number;
  readonly hasDeadlocks: boolean;
  readonly inputs: readonly Bits[];
  readonly settings: readonly number[];
  readonly workLimit: number;
  readonly output: Bits | Times;
  /** The last of these is the board. */
  readonly scratch: readonly Int32Array[];
}

export const BOARD_LENGTH = 32;

/** Where a job asks for room, in the first item, and where its threads meet, in the others. It starts as zeros. */
export function boardOf({ scratch }: Job): Int32Array {
  return scratch[scratch.length - 1];
}

export function arraysOf({ edges, inputs, output, scratch }: Job): ArrayBufferView[] {
  return [...Object.values(edges), ...inputs, output, ...scratch];
}
