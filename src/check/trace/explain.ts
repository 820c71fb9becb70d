// Follows a verdict down through a formula's nesting, extending one path as it goes.
import { shorten } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import { decorate } from "../../evidence/decorate.js";
import { type Explanation, LONG_TIME } from "../../evidence/trace.js";
import { has } from "../../graph/bits.js";
import { printFormula } from "../../logic/printer.js";
import {
  ANY_TIME,
  type FormOf,
  isTemporal,
  MODALITIES,
  type NormalForm,
  operandsOf,
  type Until,
  type Window,
} from "../bind/normal-form.js";
import { chainsOf, requireChains } from "../chain/chains.js";
import { followAccepted } from "../ltl/search.js";
import { Point } from "../run/point.js";
import type { Session } from "../run/session.js";
import { counterexample } from "./counterexample.js";
import { Path, Unwritable } from "./path.js";
import { hasChainOperator, type Reason, reasonFor } from "./reasons.js";
import { witness } from "./witness.js";

/** Whether a path might show some part of why the formula has this value. */
export function hasPath(form: NormalForm, value: boolean): boolean {
  if (form.kind === "along" || form.kind === "neighbour") return true;
  if (form.kind === "until" || form.kind === "quantified") return (form.quantifier === "E") === value;
  if (form.kind === "existsNext" || form.kind === "existsPath") return value;
  if (form.kind === "iff") return isTemporal(form);
  return operandsOf(form).some((operand) => hasPath(operand, form.kind === "not" ? !value : value));
}

function textOf(form: NormalForm): string {
  return shorten(printFormula(form.definedAs ?? form.source), 100);
}

/** A formula's value in words, with a plain negation undone. */
function statement(form: NormalForm, value: boolean): string {
  if (form.kind === "not" && form.source.kind === "not" && !form.definedAs) return statement(form.operand, !value);
  return `${textOf(form)} is ${value}`;
}

class Explainer {
  readonly path: Path;
  /** The parts of the verdict that the path leaves unexplained. */
  readonly gaps: string[] = [];
  hasFollowed = false;

  constructor(
    private readonly session: Session,
    private readonly parameter: number,
  ) {
    this.path = new Path(session.graph);
  }

  *valueOf(form: NormalForm): Work<boolean> {
    const { planner, evaluator } = this.session;
    const point = new Point(planner.plan, evaluator, this.path.last.state);
    return (yield* point.compute(planner.states(form, this.parameter))) === 1;
  }

  *explain(form: NormalForm, value: boolean): Work<void> {
    const isAtEntry = this.path.position === 0 && this.session.graph.parts.origin.severalInitial;
    if (!isAtEntry && hasPath(form, value) && hasChainOperator(form)) return yield* this.alongChain(form);
    const isModal = MODALITIES.includes(form.kind) || (form.kind === "not" && form.source.kind !== "not");
    if (isModal && !hasPath(form, value)) this.leaveOut(form, value, "depends on all paths");
    else if (this.session.graph.parts.origin.renamesObserved && !isTemporal(form))
      this.path.mark(statement(form, value));
    else if (form.kind === "not") yield* this.explain(form.operand, !value);
    else if (form.kind === "existsNext") yield* this.step(form);
    else if (form.kind === "until") yield* this.until(form);
    else if (form.kind === "quantified") yield* this.wholePath(form, value);
    else if (form.kind === "existsPath") yield* this.accepted(form);
    else if (form.kind === "atom") this.path.mark(statement(form, value));
    else if (form.kind === (value ? "or" : "and")) yield* this.anyOf(operandsOf(form), value);
    else yield* this.allOf(operandsOf(form));
  }

  /** Follows the chain until the value is certain. What lies before the path's last state gets no marks. */
  private *alongChain(form: NormalForm): Work<void> {
    const { session, path, parameter } = this;
    const { states } = requireChains(session.planner.rules.graph);
    const top = yield* reasonFor(session, form, path.last.state, parameter);
    const marks = new Map<number, string[]>();
    const mark = (at: number, text: string): unknown => marks.set(at, [...(marks.get(at) ?? []), text]);
    const tell = (reason: Reason, isTold: boolean): void => {
      const { form: part, value, at, last, isLate, parts } = reason;
      // A `G` is a negated until, and is told as it was written.
      const isDual = part.kind === "not" && part.source.kind !== "not";
      const isOwn = !isTold && (isDual || !isTemporal(part) || MODALITIES.includes(part.kind));
      if (isOwn && part.kind !== "constant") mark(at, statement(part, value));
      if (isLate && !isTold) mark(last, `the deadline of ${textOf(part)} has passed`);
      for (const below of parts) tell(below, isDual || part.kind === "quantified" || (isTold && part.kind === "not"));
    };
    tell(top, false);
    yield* session.evaluator.indexSuccessors();
    for (let at = top.at; at <= top.last; at++) {
      if (at > top.at) path.take(path.finder.successors.starts[states[at - 1]]);
      for (const text of new Set(marks.get(at))) path.mark(text);
    }
    this.hasFollowed = true;
  }

  private leaveOut(form: NormalForm, value: boolean, why: string): void {
    this.path.mark(statement(form, value));
    this.gaps.push(`${statement(form, value)}, which ${why}`);
  }

  private *anyOf(operands: readonly NormalForm[], value: boolean): Work<void> {
    let chosen = -1;
    for (const [index, operand] of operands.entries()) {
      const isClear = !isTemporal(operand) || hasPath(operand, value);
      if ((chosen >= 0 && !isClear) || (yield* this.valueOf(operand)) !== value) continue;
      chosen = index;
      if (isClear) break;
    }
    if (!value) this.path.mark(`conjunct ${chosen + 1} of ${operands.length} fails: ${textOf(operands[chosen])}`);
    yield* this.explain(operands[chosen], value);
  }

  /** One path can follow only one of the operands: the last that it can, which in `f -> g` is `g`. */
  private *allOf(operands: readonly NormalForm[]): Work<void> {
    const values: boolean[] = [];
    for (const operand of operands) values.push(yield* this.valueOf(operand));
    const followed = operands.findLastIndex((operand, index) => hasPath(operand, values[index]));
    for (const [index, operand] of operands.entries()) {
      if (index === followed) continue;
      if (!isTemporal(operand)) this.path.mark(statement(operand, values[index]));
      else
        this.leaveOut(
          operand,
          values[index],
          hasPath(operand, values[index]) ? "needs a path of its own" : "depends on all paths",
        );
    }
    if (followed >= 0) yield* this.explain(operands[followed], values[followed]);
  }

  private *step(form: FormOf<"existsNext">): Work<void> {
    const { planner, evaluator } = this.session;
    const { path } = this;
    const goal = planner.nextGoal(form, this.parameter);
    this.hasFollowed = true;
    // Only a path formula asks for the state after a deadlock, which is that deadlock.
    if (!has(path.graph.deadlocks, path.last.state)) {
      yield* evaluator.reading([goal], () =>
        path.take(path.finder.firstStep(path.last.state, (_from, _edge, to) => has(evaluator.set(goal), to))),
      );
    }
    if (form.leavesEntry && path.graph.parts.origin.severalInitial === "some for E") path.mark("initial is true");
    yield* this.explain(form.operand, true);
  }

  /** A path formula is about a whole path, so one that is decided early still goes on to a loop or a deadlock. */
  private *wholePath(form: FormOf<"quantified">, value: boolean): Work<void> {
    const { session, path } = this;
    const { planner, evaluator } = session;
    this.hasFollowed = true;
    yield* this.explain(form.operand, value);
    if (path.loop !== undefined || path.isDeadlocked) return;
    path.mark(`${statement(form, value)}, however the path goes on`);
    const { plan, frontier } = planner;
    const leaves = { quantifier: "A", hold: plan.all, goal: frontier, divergent: planner.surelyDivergent() } as const;
    const mustLeave = yield* new Point(plan, evaluator, path.last.state).compute(planner.untimed(leaves));
    if (!mustLeave) yield* counterexample(session, path, leaves, ANY_TIME);
  }

  private *accepted(form: FormOf<"existsPath">): Work<void> {
    const { planner, evaluator } = this.session;
    const steps = planner.searchSets(form, this.parameter);
    const { source } = form;
    const text = shorten(printFormula(source.kind === "not" ? source.operand : source), 100);
    this.path.mark(`${text} ${source.kind === "not" ? "fails" : "holds"} on the path from here`);
    yield* evaluator.using(steps, () =>
      followAccepted(
        this.path,
        planner.rules,
        form.automaton,
        steps.map((step) => evaluator.set(step)),
      ),
    );
  }

  /** On a chain the verdict needed no sweep, so its trace must not be refused for the cost of one. */
  private isTooWideToSweep({ from, to }: Window): boolean {
    const { planner, evaluator, graph } = this.session;
    const isWide =
      from > 0 && to < Infinity && to * (graph.stateCount + graph.transitionCount) > evaluator.workspace.workLimit;
    return isWide && !planner.isDivergent && typeof chainsOf(graph) === "object";
  }

  private *until(form: Until): Work<void> {
    const { session, path, parameter } = this;
    const operands = session.planner.operands(form, parameter);
    const window = session.planner.window(form, parameter);
    if (this.isTooWideToSweep(window)) return yield* this.alongChain(form);
    const deadline = path.last.time + window.to;
    const isTimed = window.to >= 0 && deadline <= Number.MAX_SAFE_INTEGER;
    if (isTimed && (form.quantifier === "A" || form.goal.kind !== "not")) path.last.deadline = deadline;
    this.hasFollowed = true;
    if (form.quantifier === "E") {
      yield* witness(session, path, operands, window);
      return yield* this.explain(form.goal, true);
    }
    const isStandIn = parameter === LONG_TIME && window.to >= LONG_TIME - 1;
    path.mark(`${textOf(form)} fails from here${isTimed && !isStandIn ? `; its deadline is time ${deadline}` : ""}`);
    const ending = yield* counterexample(session, path, operands, window);
    if (ending === "late") path.mark(`the deadline has passed, and ${textOf(form.goal)} was not true in time`);
    if (ending === "broken") yield* this.explain(form.hold, false);
  }
}

/** A witness or a counterexample, and a note on whatever no single path can show. */
export function* explain(session: Session, form: NormalForm, parameter: number): Work<Explanation> {
  const explainer = new Explainer(session, parameter);
  const holds = yield* explainer.valueOf(form);
  if (hasPath(form, holds)) yield* session.evaluator.indexSuccessors();
  try {
    yield* explainer.explain(form, holds);
  } catch (error) {
    if (error instanceof Unwritable) return { traceNote: error.reason };
    throw error;
  }
  const { gaps, hasFollowed, path } = explainer;
  const traceNote = `no single path explains ${hasFollowed ? "all of this" : "this"}: ${gaps[0]}`;
  if (gaps.length > 0 && !hasFollowed) return { traceNote };
  return { trace: decorate(path, holds ? "witness" : "counterexample"), ...(gaps.length > 0 && { traceNote }) };
}
