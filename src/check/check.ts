import { type Diagnostic, diagnostic, warned } from "../base/diagnostic.js";
import { type Control, runNow, type Work } from "../base/work.js";
import type { Bits } from "../graph/arrays.js";
import { conventionsOf } from "../graph/conventions.js";
import type { Dtg } from "../graph/dtg.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { initialStatesOf, startingIn } from "../graph/initial-states.js";
import type { Formulas } from "../logic/parse.js";
import type { Ask } from "../model/interpreter.js";
import { Approximator } from "./bind/approximate.js";
import type { NormalForm } from "./bind/normal-form.js";
import { seriesConsumers } from "./bounds/series.js";
import { Exactness } from "./exact.js";
import { ExtremumCheck } from "./extremum-check.js";
import { foldedAway, foldingWarning, unknownOnFolded } from "./folded-away.js";
import { FrontierCheck } from "./frontier-check.js";
import { asWritten, failingInitialStates, inInitialStates } from "./initial-states.js";
import { toldByRun } from "./named-runs.js";
import { type CheckOptions, semanticsOf } from "./options.js";
import { type BoundProperty, type Prepared, prepare } from "./prepare.js";
import { PropertyCheck, parameterFor } from "./property-check.js";
import { checkObserved } from "./requirements/observed-check.js";
import { type CheckReport, type CheckResult, searchOf, sizeOf } from "./results.js";
import { type Session, type Sessions, withSessions } from "./run/session.js";
import type { Consumer } from "./run/tasks.js";
import { fromNextState, skippedStartWarnings } from "./skipped-start.js";
import { failingLines } from "./trace/lines.js";

type Check = PropertyCheck | FrontierCheck | ExtremumCheck;
type Evaluate = (consumers: readonly Consumer[]) => Work<void>;

/** A property, and what is wanted of it. */
interface AskedProperty extends BoundProperty {
  readonly options: CheckOptions;
}

/** Where only the initial state is asked about, a pass can stop when it gets there. */
function focused({ session, property, options }: AskedProperty, form: NormalForm): NormalForm {
  const needsOthers = options.count || options.sat || property.startSkippedBy;
  return needsOthers ? form : session.planner.focused(form, session.graph.initial);
}

function* checkWhole(common: Session, questions: readonly AskedProperty[], evaluate: Evaluate): Work<PropertyCheck[]> {
  const checks = questions.map(
    (asked) => new PropertyCheck(asked.session, asked.property, focused(asked, asked.form), asked.options),
  );
  const verdicts = new Map<NormalForm, boolean>();
  const plain = checks.filter((_, at) => {
    const { session, options } = questions[at];
    return session === common && !options.count && !options.sat && !options.trace;
  });
  const series = seriesConsumers(
    common,
    plain.map(({ form }) => form),
    (form, holds) => verdicts.set(form, holds),
  );
  const covered = new Set(plain.filter(({ form }) => series.covered.has(form)));
  yield* evaluate([
    ...series.consumers,
    ...checks.flatMap((checked) => (covered.has(checked) ? [] : checked.consumers())),
  ]);
  for (const checked of covered) checked.settle(verdicts.get(checked.form) === true);
  return checks;
}

function* checkUpTo(frontier: Bits, questions: readonly AskedProperty[], evaluate: Evaluate): Work<FrontierCheck[]> {
  const approximator = new Approximator(frontier);
  const checks = questions.map(
    (asked) =>
      new FrontierCheck(
        asked.session,
        asked.property,
        (reading) => focused(asked, approximator.read(asked.form, reading)),
        asked.options,
      ),
  );
  yield* evaluate(checks.flatMap((checked) => checked.consumers()));
  for (const checked of checks) yield* checked.explain();
  return checks;
}

function askingWith(options: CheckOptions): Ask {
  return (graph, suites) => check(graph, suites, { ...semanticsOf(options), engine: options.engine }).results[0];
}

/** A check for each question, in order, and all in one evaluation. */
function* checkAll(
  { frontier }: Graph,
  common: Session,
  questions: readonly AskedProperty[],
  evaluate: Evaluate,
): Work<Check[]> {
  const extrema = questions.map(
    ({ session, property, form, measure, options }) =>
      measure && new ExtremumCheck(session, property, form, measure, options, askingWith(options)),
  );
  const formulas = questions.filter(({ measure }) => !measure);
  const withExtrema: Evaluate = (consumers) =>
    evaluate([...consumers, ...extrema.flatMap((checked) => checked?.consumers() ?? [])]);
  const checks = yield* frontier
    ? checkUpTo(frontier, formulas, withExtrema)
    : checkWhole(common, formulas, withExtrema);
  let next = 0;
  return extrema.map((checked) => checked ?? checks[next++]);
}

function* checkVacuity(common: Session, bound: readonly BoundProperty[], checks: readonly Check[]): Work<Diagnostic[]> {
  const hasPaths = ({ planner }: Session): boolean => common.initial.value(planner.divergent) === 1;
  yield* common.evaluator.evaluate(
    checks.flatMap((checked, at) => (hasPaths(bound[at].session) ? checked.vacuityConsumers() : [])),
  );
  const pathless = [common, ...bound.map(({ session }) => session)].find((session) => !hasPaths(session));
  if (!pathless) return [];
  const paths = `${pathless.planner.rules.actors ? "fair and " : ""}divergent`;
  return [
    diagnostic(
      "no-path",
      `no ${paths} path starts in the initial state, so every A formula holds vacuously and every E formula fails`,
    ),
  ];
}

/** The properties that need no observer, all in one evaluation. Their warnings are added to the prepared ones. */
function* checkFormulas(
  { graph, session, warnings }: Prepared,
  bound: readonly BoundProperty[],
  options: CheckOptions & Control,
): Work<CheckResult[]> {
  const planners = [...new Set([session, ...bound.map((own) => own.session)].map(({ planner }) => planner))];
  const evaluate: Evaluate = (consumers) =>
    session.evaluator.evaluate(
      [...consumers, ...planners.flatMap(({ divergent }) => session.initial.consumersFor(divergent))],
      (done, total) => options.onProgress?.({ phase: "check", done, total }),
    );
  const skipping = bound.flatMap(({ property: { startSkippedBy: tool } }, at) => (tool ? { tool, at } : []));
  const questions = [
    ...bound.map((own) => ({ ...own, options })),
    ...skipping.map(({ at }) => ({
      ...bound[at],
      form: inInitialStates(graph, fromNextState(asWritten(bound[at].form))),
      options: {},
    })),
  ];
  const checks = yield* checkAll(graph, session, questions, evaluate);
  const asToolsAsk = checks.splice(bound.length);
  warnings.push(...(yield* checkVacuity(session, bound, checks)));
  const results = checks.map(
    (checked, at): CheckResult => ({ ...checked.result(), ...(bound[at].property.fairBecause && { fair: true }) }),
  );
  for (const [index, { tool, at }] of skipping.entries())
    warnings.push(...skippedStartWarnings(tool, results[at], asToolsAsk[index].result()));
  for (const [at, checked] of checks.entries())
    if (!foldedAway(bound[at], results[at])) warnings.push(...checked.warnings());
  return yield* withOrigin(graph, bound, results, options);
}

/** In which of several initial states, and in which lines of its source. */
function* whereItFails({ session, form }: BoundProperty, { value }: CheckResult): Work<Partial<CheckResult>> {
  const { graph } = session;
  const { severalInitial } = graph.parts.origin;
  const hasLines = conventionsOf(graph).lineOf && value === undefined;
  if (!severalInitial) return hasLines ? { lines: yield* failingLines(session, form) } : {};
  const failing = yield* failingInitialStates(session, form, value === undefined ? 0 : parameterFor(form, value));
  const [first] = failing;
  return {
    failsIn: { first: graph.stateName(first), count: failing.length, of: initialStatesOf(graph).length },
    ...(hasLines && { lines: yield* failingLines({ ...session, graph: startingIn(graph, first) }, asWritten(form)) }),
  };
}

/** Adds what the graph's origin tells of each result: whether it is certain in dense time, and where it fails. */
function* withOrigin(
  graph: Graph,
  bound: readonly BoundProperty[],
  results: readonly CheckResult[],
  options: CheckOptions,
): Work<CheckResult[]> {
  const { denseTime } = graph.parts.origin;
  const exactness = denseTime && new Exactness(graph, denseTime, options);
  const told: CheckResult[] = [];
  for (const [at, result] of results.entries()) {
    told.push({
      ...result,
      ...(exactness && { exact: exactness.isExact(bound[at], result) }),
      ...(result.verdict === "fails" && !result.extremum && (yield* whereItFails(bound[at], result))),
    });
  }
  return told;
}

/** A result for each of `forms`, in order. */
function* checkProperties(
  prepared: Prepared,
  forms: readonly BoundProperty[],
  options: CheckOptions & Control,
): Work<CheckResult[]> {
  const unobserved = forms.filter(({ property }) => !property.observed);
  const checked = yield* checkFormulas(prepared, unobserved, options);
  const results: CheckResult[] = [];
  let next = 0;
  for (const bound of forms) {
    const { observed } = bound.property;
    const observation = observed && (yield* checkObserved(bound, observed, options, checking));
    if (observation && !foldedAway(bound, observation.result)) prepared.warnings.push(...observation.warnings);
    results.push(observation?.result ?? checked[next++]);
  }
  return results;
}

/** Replaces each answer that rests on what folding hides: by that of the unfolded graph, or without one by `unknown`. */
function* settleFoldedAway(
  { forms, warnings }: Prepared,
  answers: CheckResult[],
  options: CheckOptions & Control,
  prepareUnfolded: ((options: CheckOptions) => Work<Prepared>) | undefined,
): Work<void> {
  const doubted: number[] = [];
  for (const [at, bound] of forms.entries()) {
    const hidden = foldedAway(bound, answers[at]);
    if (!hidden) continue;
    doubted.push(at);
    warnings.push(foldingWarning(bound.property.name, hidden, prepareUnfolded !== undefined));
    answers[at] = unknownOnFolded(bound, answers[at]);
  }
  if (!prepareUnfolded || doubted.length === 0) return;
  // A report's traces and states are those of one graph.
  const plain = { ...options, fold: false, trace: false, count: false, sat: false };
  const unfolded = yield* prepareUnfolded(plain);
  const asked = doubted.map((at) => unfolded.forms[at]);
  const checked = yield* checkProperties({ ...unfolded, warnings }, asked, plain);
  for (const [index, at] of doubted.entries()) answers[at] = checked[index];
}

/** The check behind both the synchronous and the asynchronous call. */
export function* checking(
  dtg: Dtg,
  formulas: Formulas,
  options: CheckOptions & Control,
  sessions: Sessions,
): Work<CheckReport> {
  const prepared = yield* prepare(dtg, formulas, options, sessions);
  const { graph, forms, warnings } = prepared;
  const answers = yield* checkProperties(prepared, forms, options);
  yield* settleFoldedAway(
    prepared,
    answers,
    options,
    graph === dtg ? undefined : (plain) => prepare(dtg, formulas, plain, sessions),
  );
  const results = answers.map((answer, at) => {
    const { translation } = forms[at].property;
    return toldByRun(graph, translation ? { ...answer, translation } : answer);
  });
  const { folded } = graph.parts.origin;
  return {
    model: sizeOf(graph),
    folded: folded === true,
    ...(graph !== dtg && { unfolded: sizeOf(graphOf(dtg)) }),
    ...searchOf(graph),
    ...conventionsOf(graph).notes,
    semantics: semanticsOf(options),
    results,
    ...warned(warnings),
  };
}

/** Checks formulas and suites against a graph, on the calling thread. */
export function check<State>(graph: Dtg<State>, formulas: Formulas, options: CheckOptions = {}): CheckReport<State> {
  return withSessions((sessions) => runNow(checking(graph, formulas, options, sessions))) as CheckReport<State>;
}
