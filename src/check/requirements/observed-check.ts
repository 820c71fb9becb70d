// Checks a requirement that needs an observer, and gives the result in the model's terms.
import type { Diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import type { Graph } from "../../graph/graph.js";
import { eventsOf, isPrecedence, type Requirement } from "../../logic/sentences/requirement.js";
import { chainText, signalNames, translate } from "../../logic/sentences/translate.js";
import { ParsedSuite } from "../../logic/suite.js";
import type { Formula } from "../../logic/syntax.js";
import type { Atom } from "../bind/atom.js";
import { isEvent, isTemporal, type NormalForm, operandsOf, type Until } from "../bind/normal-form.js";
import { asWritten } from "../initial-states.js";
import type { CheckOptions } from "../options.js";
import type { BoundProperty } from "../prepare.js";
import type { CheckReport, CheckResult } from "../results.js";
import { type Session, Sessions } from "../run/session.js";
import { lineOf } from "../trace/lines.js";
import { dependsOnTicks } from "./delays.js";
import type { Inputs } from "./observer.js";
import { inModel, UNSTARTED, watch } from "./watched.js";

type Checking = (graph: Graph, suite: ParsedSuite, options: CheckOptions, sessions: Sessions) => Work<CheckReport>;

interface Observation {
  readonly result: CheckResult;
  readonly warnings: readonly Diagnostic[];
}

function atomsOf(form: NormalForm): Atom[] {
  return form.kind === "atom" ? [form.atom] : operandsOf(form).flatMap(atomsOf);
}

function* statesOf({ planner, evaluator }: Session, condition: NormalForm): Work<Bits> {
  if (isTemporal(condition)) {
    throw new DtgError("syntax", "this sentence takes conditions on one state, not temporal formulas", {
      place: condition.source.place,
      remedy: "write the whole requirement as a formula",
    });
  }
  const step = planner.states(condition);
  return yield* evaluator.reading([step], () => evaluator.set(step).slice());
}

/** What must happen for the requirement to ask anything, and the signal that shows it. */
function premiseOf(requirement: Requirement): { readonly text: string; readonly signal: string } | undefined {
  const { pattern, events, trigger, opens, closes } = requirement;
  const names = signalNames(requirement);
  const own = trigger ?? (isPrecedence(pattern) || pattern === "at most in any" ? events.slice(0, 1) : undefined);
  const signal = isPrecedence(pattern) ? names.hit : names.start;
  if (own) return { text: `${quote(chainText(own))} never occurs${opens || closes ? " in its scope" : ""}`, signal };
  return opens || closes ? { text: "its scope never opens", signal } : undefined;
}

export function* checkObserved(
  { property, form, session }: BoundProperty,
  requirement: Requirement,
  options: CheckOptions,
  checking: Checking,
): Work<Observation> {
  const { name, formula } = property;
  const { place } = requirement;
  const model = session.graph;
  // The form is that of `inputsOf`.
  const [{ bound }, ...reaches] = operandsOf(asWritten(form)) as readonly Until[];
  const events = eventsOf(requirement);
  const sets: Bits[] = [];
  for (const { goal } of reaches) sets.push(yield* statesOf(session, goal));
  const atoms = reaches.flatMap(({ goal }, at) => (events[at].kind === "action" ? [] : atomsOf(goal)));
  const blind = atoms.some((atom) => atom.readsTransitions) ? model.frontier : undefined;
  const inputs: Inputs = {
    graph: model,
    statesOf: (event) => sets[events.indexOf(event)],
    isStateEvent: (event) => isEvent(reaches[events.indexOf(event)].goal),
    blind,
  };
  const watched = yield* watch(requirement, inputs, options);
  function* ask(tree: Formula, wanted: CheckOptions = {}): Work<CheckResult> {
    const [suite, sessions] = [new ParsedSuite(), new Sessions()];
    suite.add(name, formula, tree, place);
    const { paths, fair, engine, workLimit } = options;
    try {
      return (yield* checking(watched.graph, suite, { paths, fair, engine, workLimit, ...wanted }, sessions))
        .results[0];
    } finally {
      sessions.close();
    }
  }
  const named = (signal: string): Formula => ({ kind: "name", name: signal, place });
  const isGiven = requirement.time !== undefined && typeof bound !== "string";
  const tree = translate(
    isGiven ? { ...requirement, time: { kind: "number", value: bound.to, isReal: false, place } } : requirement,
  );
  let result = yield* ask(tree, { trace: options.trace });
  if (result.lines) {
    // The product's states are named by their numbers, and so those stand for its lines.
    const [first, last] = result.lines.map((pair) => lineOf(model, watched.product.states[pair]));
    result = { ...result, lines: [first, last] };
  }
  if (result.failsIn) {
    const first = model.stateName(watched.product.states[Number(result.failsIn.first)]);
    result = { ...result, failsIn: { ...result.failsIn, first } };
  }
  if (result.trace) result = { ...result, trace: inModel(watched, result.trace) };
  // The product has forgotten what these would tell of dense time.
  const idles = options.deadlock === "idle" && model.parts.origin.denseTime?.mayTimelock;
  const readsDelays = atoms.some((atom) => atom.readsClocks || atom.readsTransitions || atom.judgement);
  if (result.exact && (idles || readsDelays || dependsOnTicks(requirement, inputs, result.holds)))
    result = { ...result, exact: false };
  if (options.count || options.sat) {
    const counted = yield* ask({ kind: "and", operands: [named(UNSTARTED), tree], place }, { sat: true });
    result = { ...result, ...countsOf(counted, model, options) };
  }

  const warnings: Diagnostic[] = [];
  if (!result.holds) return { result, warnings };
  const never = (signal: string): Formula => {
    return {
      kind: "modal",
      quantifier: "A",
      operator: "G",
      operand: { kind: "not", operand: named(signal), place },
      place,
    };
  };
  const extent = model.frontier ? " in the explored part" : "";
  const premise = premiseOf(requirement);
  if (premise && (yield* ask(never(premise.signal))).verdict !== "fails")
    warnings.push({
      code: "vacuous",
      message: `${quote(name)} holds vacuously: ${premise.text}${extent}`,
      property: name,
    });
  return { result, warnings };
}

function countsOf(counted: CheckResult, model: Graph, { sat }: CheckOptions): Partial<CheckResult> {
  const { satisfying, satisfyingCount, unknownCount } = counted;
  if (!satisfying) return {};
  const states = emptyBits(model.stateCount);
  for (const state of satisfying) add(states, state);
  return {
    satisfyingCount,
    ...(sat && { satisfying: model.stateSet(states) }),
    ...(unknownCount !== undefined && { unknownCount }),
  };
}
