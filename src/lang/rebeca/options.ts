import type { ReductionOptions } from "../../explore/reduction.js";
import type { Env } from "../constants.js";

/** How a .rebeca model is read. */
export interface RebecaOptions extends ReductionOptions {
  /** Values for `env` constants and features, in place of the model's own. */
  readonly env?: Env;
  /** By default a model is Timed Rebeca if it mentions time, and otherwise Core Rebeca, with FIFO queues. */
  readonly dialect?: "timed" | "core";
  /** Reading an array outside its range yields zero, and is no finding. */
  readonly lenientIndex?: boolean;
  /** A deadlock is a state without transitions, and no finding. */
  readonly allowDeadlock?: boolean;
}
