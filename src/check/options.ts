import { DtgError, requireChoice, requireWhole } from "../base/errors.js";
import { KERNEL_BUILDS, type KernelBuild } from "../graph/memory.js";
import { DEADLOCK_MODES, PATH_MODES, type SemanticOptions } from "../logic/semantics.js";

export interface CheckOptions extends SemanticOptions {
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
