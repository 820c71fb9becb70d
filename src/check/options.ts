import { DtgError, requireChoice, requireWhole } from "../base/errors.js";
import { KERNEL_BUILDS, type KernelBuild } from "../graph/memory.js";

export const DEADLOCK_MODES = ["end", "idle", "error"] as const;
export const PATH_MODES = ["maximal", "divergent"] as const;

export interface CheckOptions {
  /** A deadlock ends its path (the default), gets a loop of duration 1, or is an error. */
  readonly deadlock?: (typeof DEADLOCK_MODES)[number];
  /** `E` and `A` range over all maximal paths (the default), or over those on which time grows without limit. */
  readonly paths?: (typeof PATH_MODES)[number];
  /** `E` and `A` range over the paths on which an actor that stays enabled eventually moves. */
  readonly fair?: boolean;
  /** Checks the folded graph, which can change a verdict. */
  readonly fold?: boolean;
  /** Gives each result its `satisfyingCount`. */
  readonly count?: boolean;
  /** Gives each result its `satisfying` states, and their count. */
  readonly sat?: boolean;
  /** Gives each result a `trace`, or a `traceNote` on why it has none. */
  readonly trace?: boolean;
  /** The most work that one `=c` or `[a,b]` bound may take, in units of a few nanoseconds. */
  readonly workLimit?: number;
  readonly engine?: KernelBuild;
}

export type Semantics = Required<Pick<CheckOptions, "deadlock" | "paths">> & { readonly fair?: true };

export function semanticsOf({ deadlock, paths, fair }: CheckOptions): Semantics {
  return { deadlock: deadlock ?? "end", paths: paths ?? "maximal", ...(fair && { fair: true }) };
}

export function validateOptions({ deadlock, paths, fair, engine, workLimit }: CheckOptions): void {
  requireChoice("deadlock", deadlock, DEADLOCK_MODES);
  requireChoice("paths", paths, PATH_MODES);
  if (fair !== undefined && typeof fair !== "boolean")
    throw new DtgError("usage", `fair cannot be ${JSON.stringify(fair)}`, { remedy: "use true or false" });
  requireChoice("engine", engine, KERNEL_BUILDS);
  requireWhole("workLimit", workLimit, 1);
}
