/**
 * How the graph of a model with real-valued clocks stands to that model. It is plain data, so a snapshot keeps it.
 * From it src/check/exact.ts decides which results are certain in dense time too.
 */
export interface DenseTime {
  /**
   * - `some runs`: each path is a run of the model, with whole delays.
   * - `rounded runs`: also, each run is a path once its times are rounded, as when no comparison of a clock is strict.
   * - `regions`: the paths are the runs, but their durations mean nothing.
   */
  readonly has: "some runs" | "rounded runs" | "regions";
  /** Whether a run may end, with no action possible and no time passing, where no path does, or the other way round. */
  readonly mayTimelock?: boolean;
  /** Whether regions do not even tell on which paths time diverges. */
  readonly hidesDivergence?: boolean;
  /** Whether a proposition may change between two ticks, where the graph does not show it. */
  readonly hasTimedPropositions?: boolean;
}

export function isDenseTime(value: unknown): value is DenseTime {
  const { has, mayTimelock = false } = (value ?? {}) as DenseTime;
  return ["some runs", "rounded runs", "regions"].includes(has) && typeof mayTimelock === "boolean";
}
