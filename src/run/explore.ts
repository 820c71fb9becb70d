// Explores a toolchain's system, and gives its graph names and warnings.
import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import { runSliced, type Work } from "../base/work.js";
import { traceTo } from "../check/trace/reach.js";
import { STOPPED } from "../engines/explicit/explore.js";
import { type Description, isOnTheFly, OnTheFly, type OnTheFlyOptions } from "../engines/explicit/on-the-fly.js";
import type { Trace } from "../evidence/trace.js";
import { runBreadthFirst, type Threads } from "../explore/breadth-first.js";
import { Dictionary } from "../explore/dictionary.js";
import { runFolded } from "../explore/folding.js";
import type { ModelVariable } from "../explore/model.js";
import { reductionFor } from "../explore/reduction.js";
import { Search, type SearchOptions } from "../explore/search.js";
import type { StoredStates } from "../explore/stored-states.js";
import { nextMember } from "../graph/bits.js";
import type { Dtg } from "../graph/dtg.js";
import { isObject } from "../graph/given.js";
import type { Graph } from "../graph/graph.js";
import { NameTable } from "../graph/name-table.js";
import { type Names, numberedNames } from "../graph/names.js";
import { elementCount } from "../graph/variables.js";
import { EmbeddedModel } from "../lang/embedded/model.js";
import type { AdaptedSystem, PackedSystem } from "../lang/embedded/system.js";
import { packedForm, type System } from "../lang/embedded/values.js";
import { folding } from "../reduce/fold.js";

/** What an error gains when one of a system's functions throws it during the search. */
export interface ExplorationFailure<State> {
  readonly state: State;
  /** From the initial state to that one. A search that folds may have none. */
  readonly trace?: Trace<State>;
}

export type ExploreOptions = SearchOptions & OnTheFlyOptions;

/** Made apart from the search, so that the closure does not keep that alive. */
function namesOnDemand(name: (state: Int32Array) => string, states: StoredStates, count: number): Names {
  return { count, at: (state) => name(states.fields(state)) };
}

/** Files and traces know a state by its name alone, so two with one name would become one. */
function* namesOf({ stateName, system }: EmbeddedModel, search: Search): Work<Names | undefined> {
  if (!stateName) return undefined;
  const names = namesOnDemand(stateName, search.stored(), search.states.count);
  if (system.spellsOutStates) return names;
  const table = new NameTable();
  for (let state = 0; state < names.count; state++) {
    const name = names.at(state);
    if (table.internText(name) !== state) {
      throw new DtgError("usage", `two different states have the name ${quote(name)}`, {
        remedy: "put all of the state into its name, or leave name out",
      });
    }
    if (search.isPauseDue()) yield;
  }
  return table.names;
}

function hasOwnStopped({ system, variables, constants, actors }: EmbeddedModel): boolean {
  const isProposition = Object.hasOwn(system.propositions ?? {}, STOPPED);
  return isProposition || variables.has(STOPPED) || constants.has(STOPPED) || actors.includes(STOPPED);
}

/** Adds the proposition `stopped`, and returns the warnings about it. */
function markStop(model: EmbeddedModel, { draft, stoppedAt }: Search): Diagnostic[] {
  if (stoppedAt === undefined) {
    if (model.system.stopAt && !hasOwnStopped(model)) draft.labels.declareText(STOPPED);
    return [];
  }
  draft.labels.add(stoppedAt, draft.labels.declareText(STOPPED));
  const warnings = [diagnostic("incomplete", "the search was stopped, so the graph is incomplete")];
  if (hasOwnStopped(model))
    warnings.push(
      diagnostic(
        "ambiguous-name",
        `the system has a "${STOPPED}" of its own, but that name now marks where the search was stopped`,
      ),
    );
  return warnings;
}

function silenceWarnings(model: EmbeddedModel, { draft: { labels } }: Search): Diagnostic[] {
  return model
    .silent()
    .filter(({ name }) => nextMember(labels.sets[labels.declareText(name)], 0) < 0)
    .map(({ description }) =>
      diagnostic("possible-slip", `${description} returned undefined in every state, so it is false everywhere`),
    );
}

/** Only quotes tell such a string from the variable, and a comparison without them would mean something else in silence. */
function hiddenValueWarnings({ actors, variables }: EmbeddedModel): Diagnostic[] {
  return actors
    .filter((name) => variables.get(name)?.type === "actor")
    .map((name) =>
      diagnostic(
        "ambiguous-name",
        `${quote(name)} is both a value and a variable, and in a formula it means the variable; for the value, put it in quotes`,
      ),
    );
}

/** Formulas and snapshots must know every value of a string variable before they read any. */
function* readOpenVariables({ system, variables }: EmbeddedModel, search: Search): Work<void> {
  for (const name of system.openVariables ?? []) {
    const variable = variables.get(name.normalize()) as ModelVariable;
    const [read, elements] = [variable.reader(search.stored()), elementCount(variable.shape)];
    for (let state = 0; state < search.states.count; state++) {
      for (let element = 0; element < elements; element++) read(state, element);
      if (search.isPauseDue()) yield;
    }
  }
}

function* describing(model: EmbeddedModel, search: Search): Work<Description> {
  const names = yield* namesOf(model, search);
  yield* readOpenVariables(model, search);
  const warnings = [
    ...markStop(model, search),
    ...silenceWarnings(model, search),
    ...hiddenValueWarnings(model),
    ...[...(model.system.warnings ?? [])].map((message) => diagnostic("ignored", message)),
  ];
  return { names, origin: { warnings }, mayGainNames: Boolean(model.system.openVariables?.length) };
}

function* ending(model: EmbeddedModel, graph: Graph): Work<Graph> {
  // A system that puts off its emits looks finished. This lets the first of them arrive, and be refused.
  yield new Promise((resolve) => setTimeout(resolve));
  model.end();
  return graph;
}

/** Adds to the system's own error, since its author may be catching it by its class. */
function* locateFailure(error: unknown, model: EmbeddedModel, search: Search): Work<void> {
  const { failure, draft, states } = search;
  if (!failure || !isObject(error)) return;
  const attach = (key: string, value: unknown): boolean => key in error || Reflect.set(error, key, value);
  attach("state", model.stateValue(failure.fields));
  if (failure.state === undefined) return;
  const { stateName } = model;
  const names = stateName ? namesOnDemand(stateName, search.stored(), states.count) : numberedNames(states.count, "s");
  try {
    // Without propositions and variables, which may be what has thrown.
    const variables = { ...search.stored().variables(), columns: new Map() };
    const graph = yield* draft.finish({ names, variables, labels: new Map() });
    attach("trace", (yield* traceTo(graph, failure.state, "the error was thrown here")).trace);
  } catch {
    // The first error is the one to report.
  }
}

function* exploringOnTheFly(model: EmbeddedModel, options: ExploreOptions): Work<Graph> {
  // A state on the frontier may end the search once its turn comes, so it must not count as one that does not.
  if (model.system.stopAt && !hasOwnStopped(model)) model.labelStops(STOPPED);
  const exploration = new OnTheFly(model, options, (search) => describing(model, search));
  try {
    const graph = yield* exploration.run();
    return yield* ending(model, options.fold ? yield* folding(graph) : graph);
  } catch (error) {
    yield* locateFailure(error, model, exploration.search);
    throw error;
  }
}

export function* exploringModel(
  model: EmbeddedModel,
  options: ExploreOptions,
  threads?: Threads,
  smallestDropped?: number,
): Work<Graph> {
  const reduction = reductionFor(model, options, isOnTheFly(options));
  if (isOnTheFly(options)) return yield* exploringOnTheFly(model, options);
  const search = new Search(model, options);
  try {
    yield* options.fold ? runFolded(search, reduction, smallestDropped) : runBreadthFirst(search, threads);
  } catch (error) {
    yield* locateFailure(error, model, search);
    throw error;
  }
  const { names, origin } = yield* describing(model, search);
  return yield* ending(model, yield* search.finish({ folded: Boolean(options.fold), ...origin }, names));
}

/** `smallestDropped` lets a test make the folding search forget its transient states early. */
export function* exploring(system: AdaptedSystem, options: ExploreOptions, smallestDropped?: number): Work<Graph> {
  const model = new EmbeddedModel(system, new Dictionary(), options.signal !== undefined);
  return yield* exploringModel(model, options, undefined, smallestDropped);
}

/** Builds the graph of a system whose states are bytes. This is the fast form of `explore`. */
export function explorePacked(system: PackedSystem, options: ExploreOptions = {}): Promise<Dtg<Uint8Array>> {
  return runSliced(exploring(system, options), options.signal) as Promise<Dtg<Uint8Array>>;
}

/** Builds the graph of all the states that a successor function reaches. */
export async function explore<State>(system: System<State>, options: ExploreOptions = {}): Promise<Dtg<State>> {
  return explorePacked(packedForm(system), options) as Promise<Dtg<State>>;
}
