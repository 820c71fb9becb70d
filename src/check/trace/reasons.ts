// Why a formula has its value in a state of a chain, and from which later state on that is certain. There is one path,
// so that path shows every operator, true or false.
import type { Work } from "../../base/work.js";
import type { Bits, StateIndex } from "../../graph/arrays.js";
import { has } from "../../graph/bits.js";
import { type FormOf, isTemporal, type NormalForm, operandsOf } from "../bind/normal-form.js";
import { type ChainPosition, type Chains, FORWARDS, requireChains } from "../chain/chains.js";
import type { Session } from "../run/session.js";

export interface Reason {
  readonly form: NormalForm;
  readonly value: boolean;
  readonly at: ChainPosition;
  /** Where the part starts that an `F` has found, or that breaks a `G`. */
  readonly first?: ChainPosition;
  /** The last state that the value depends on. */
  readonly last: ChainPosition;
  /** Whether that is the first state past the form's own deadline. */
  readonly isLate?: boolean;
  readonly parts: readonly Reason[];
}

type Outcome = Pick<Reason, "first" | "last" | "isLate" | "parts">;

/** Nested windows multiply. Past this many visits to each state, a value is taken to depend on the whole chain. */
const MOST_VISITS_A_STATE = 8;
const FREE_VISITS = 1_000_000;

function partsBelow(top: NormalForm): Set<NormalForm> {
  const forms = new Set([top]);
  for (const form of forms) if (isTemporal(form)) for (const operand of operandsOf(form)) forms.add(operand);
  return forms;
}

export function hasChainOperator(form: NormalForm): boolean {
  return [...partsBelow(form)].some(({ kind }) => kind === "along" || kind === "neighbour");
}

class Reasoner {
  private readonly start: ChainPosition;
  private readonly end: ChainPosition;
  private visitsLeft: number;

  constructor(
    private readonly session: Session,
    private readonly chains: Chains,
    private readonly sets: ReadonlyMap<NormalForm, Bits>,
    private readonly parameter: number,
    within: ChainPosition,
  ) {
    const next = chains.starts.findIndex((start) => start > within);
    [this.start, this.end] = [chains.starts[next - 1], chains.starts[next] - 1];
    this.visitsLeft = FREE_VISITS + MOST_VISITS_A_STATE * (this.end - this.start);
  }

  reason(form: NormalForm, at: ChainPosition): Reason {
    this.visitsLeft--;
    const value = this.isTrue(form, at);
    return { form, value, at, ...(isTemporal(form) ? this.outcome(form, value, at) : { last: at, parts: [] }) };
  }

  private isTrue(form: NormalForm, at: ChainPosition): boolean {
    return has(this.sets.get(form) as Bits, this.chains.states[at]);
  }

  private outcome(form: NormalForm, value: boolean, at: ChainPosition): Outcome {
    if (form.kind === "until" || form.kind === "along") return this.window(form, value, at);
    if (form.kind === "existsPath") return { last: this.end, parts: [] };
    const step = form.kind === "neighbour" ? form.direction : form.kind === "existsNext" ? FORWARDS : 0;
    if (at + step < this.start || at + step > this.end) return { last: at, parts: [] };
    const parts = operandsOf(form).map((operand) => this.reason(operand, at + step));
    if (form.kind !== (value ? "or" : "and")) return joined(at, parts);
    const enough = parts.filter((part) => part.value === value);
    return joined(at, [enough.reduce((best, part) => (part.last < best.last ? part : best))]);
  }

  private window(form: FormOf<"until" | "along">, value: boolean, at: ChainPosition): Outcome {
    const { hold, goal } = form;
    const { times } = this.chains;
    const { from, to } = this.session.planner.window(form, this.parameter);
    const direction = form.kind === "along" ? form.direction : FORWARDS;
    const edge = direction === FORWARDS ? this.end : this.start;
    const elapsed = (other: ChainPosition): number => Math.abs(times[other] - times[at]);
    const isMet = (other: ChainPosition): boolean => elapsed(other) >= from && this.isTrue(goal, other);
    let stop = at;
    while (stop !== edge && elapsed(stop) <= to && !isMet(stop) && this.isTrue(hold, stop)) stop += direction;
    this.visitsLeft -= Math.abs(stop - at);
    const isLate = elapsed(stop) > to;
    const passed = (isWanted: (other: ChainPosition) => boolean, operand: NormalForm): Reason[] =>
      this.slowest(operand, at, stop, isWanted);
    if (value) {
      const parts = [...passed((other) => other !== stop, hold), this.reason(goal, stop)];
      const isSought = direction === FORWARDS && hold.kind === "constant";
      return { ...joined(at, parts), first: isSought ? stop : undefined };
    }
    const missed = passed((other) => elapsed(other) >= from && elapsed(other) <= to, goal);
    const parts = isLate || this.isTrue(hold, stop) ? missed : [...missed, this.reason(hold, stop)];
    const { last } = joined(Math.max(at, stop), parts);
    return { last, parts, isLate: isLate && last === stop && direction === FORWARDS };
  }

  /** Of the wanted states between two, the one in which a temporal formula is settled last. */
  private slowest(
    form: NormalForm,
    one: ChainPosition,
    other: ChainPosition,
    isWanted: (at: ChainPosition) => boolean,
  ): Reason[] {
    if (!isTemporal(form)) return [];
    let slowest: Reason | undefined;
    for (let at = Math.max(one, other); at >= Math.min(one, other) && slowest?.last !== this.end; at--) {
      if (!isWanted(at)) continue;
      if (slowest && this.visitsLeft < 0) return [{ ...slowest, last: this.end }];
      const reason = this.reason(form, at);
      if (!slowest || reason.last > slowest.last) slowest = reason;
    }
    return slowest ? [slowest] : [];
  }
}

function joined(at: ChainPosition, parts: readonly Reason[]): Outcome {
  const slowest = parts.reduce<Reason | undefined>(
    (most, part) => (most && most.last >= part.last ? most : part),
    undefined,
  );
  return { first: slowest?.first, last: Math.max(at, slowest?.last ?? at), parts };
}

/** Positions are those of the chains of the planner's graph. */
export function* reasonFor(session: Session, form: NormalForm, state: StateIndex, parameter: number): Work<Reason> {
  const { planner, evaluator } = session;
  const chains = requireChains(planner.rules.graph);
  const steps = new Map([...partsBelow(form)].map((part) => [part, planner.states(part, parameter)]));
  const at = chains.states.indexOf(state);
  return yield* evaluator.reading([...steps.values()], () => {
    const sets = new Map([...steps].map(([part, step]) => [part, evaluator.set(step)]));
    return new Reasoner(session, chains, sets, parameter, at).reason(form, at);
  });
}
