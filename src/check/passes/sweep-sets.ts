// The sets of a sweep for `U=c` or `U[a,b]`. A pass takes a list of inputs, and only this file knows their order.

/** A path may go through the `through` states, and succeeds in a `base` state. */
export interface SweepPhase<Set> {
  readonly through: Set;
  readonly base: Set;
}

export interface SweepSets<Set> {
  /** Where a path succeeds once the window has closed. */
  readonly overdue: Set;
  readonly open: SweepPhase<Set>;
  /** Before the window opens. */
  readonly early: SweepPhase<Set>;
}

export function sweepInputs<Set>({ overdue, open, early }: SweepSets<Set>): Set[] {
  return [overdue, open.through, open.base, early.through, early.base];
}

export function sweepSetsOf<Set>(inputs: readonly Set[]): SweepSets<Set> {
  const [overdue, throughOpen, baseOpen, throughEarly, baseEarly] = inputs;
  return { overdue, open: { through: throughOpen, base: baseOpen }, early: { through: throughEarly, base: baseEarly } };
}
