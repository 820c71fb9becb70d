// The choices that change what a formula means.

export const DEADLOCK_MODES = ["end", "idle", "error"] as const;
export const PATH_MODES = ["maximal", "divergent"] as const;

export interface SemanticOptions {
  /** A deadlock ends its path (the default), gets a loop of duration 1, or is an error. */
  readonly deadlock?: (typeof DEADLOCK_MODES)[number];
  /** `E` and `A` range over all maximal paths (the default), or over those on which time grows without limit. */
  readonly paths?: (typeof PATH_MODES)[number];
  /** `E` and `A` range over the paths on which an actor that stays enabled eventually moves. */
  readonly fair?: boolean;
}
