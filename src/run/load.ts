import { DtgError, requireChoice, requireWhole } from "../base/errors.js";
import { quote } from "../base/text.js";
import type { SearchOptions } from "../explore/search.js";
import type { FormatOptions } from "../formats/format.js";
import {
  headText,
  type Input,
  type InputOptions,
  type InputSource,
  requireContents,
  withInput,
} from "../formats/io/input.js";
import { readSource } from "../formats/io/lines.js";
import type { Dtg } from "../graph/dtg.js";
import { storedMax } from "../graph/duration.js";
import type { Graph } from "../graph/graph.js";
import { startingIn } from "../graph/initial-states.js";
import type { Purpose } from "../lang/descriptor.js";
import type { OnTheFlyOptions, RepeatOptions } from "../lang/on-the-fly.js";
import { QueryList, requireFaultless } from "../lang/query-list.js";
import { type Formulas, readSuite, suitesOf } from "../logic/parse.js";
import { namesUsed, type ParsedSuite, type Suite } from "../logic/suite.js";
import { formatByContent, formatNamed, formatNames, languageNamed, suiteFormatOf } from "./formats.js";
import { requireUseful } from "./options.js";
import { formatByName, formatOf, looksLikeSuite, refusalByKind, withFormatHint, wrongOrder } from "./recognise.js";
import type { FormatName, OwnOptions } from "./registry.js";

export interface LoadOptions extends FormatOptions, OwnOptions, SearchOptions, OnTheFlyOptions {
  /** By default the extension decides, and failing that the content. */
  readonly format?: FormatName;
  /** Loads only the state variables that these formulas name, which is faster. By default all are loaded.
   * The clocks of timed automata are kept as far as these formulas compare them. */
  readonly variablesFor?: Formulas;
}

/** What builds the graph of an earlier check again. */
export interface Replay extends RepeatOptions {
  /** The `graph` of one of its traces. */
  readonly savedGraph?: object;
}

/** What a load may leave out. */
type Needs = Pick<LoadOptions, "variablesFor" | "exploreFor"> & Pick<Purpose, "suites">;

/** A model whose format is known, and whose graph has not been made yet. */
interface OpenModel {
  readonly format: FormatName;
  /** Those in the model's own file. */
  queries(): Promise<ParsedSuite | undefined>;
  /** Only a model in a language may be asked again, and with changes to its options. */
  graph(needs: Needs, changes?: LoadOptions): Promise<Graph>;
}

function startingAt(graph: Graph, name: string | undefined): Graph {
  if (name === undefined) return graph;
  if (graph.parts.origin.expanded !== undefined) {
    throw new DtgError("usage", "a graph that is explored on the fly starts in the model's own initial state", {
      remedy: "leave out --init or --on-the-fly",
    });
  }
  const wanted = name.normalize();
  for (let initial = 0; initial < graph.stateCount; initial++)
    if (graph.stateName(initial) === wanted) return startingIn(graph, initial);
  throw new DtgError("name", `the model has no state ${quote(name)}`, { remedy: "check the name given with --init" });
}

function openGraph(format: FormatName, input: Input, options: LoadOptions): OpenModel {
  const reader = formatNamed(format)?.reader;
  if (!reader) {
    throw new DtgError("usage", `the ${format} format can be written but not read`, {
      remedy: "give the model that it was made from",
    });
  }
  return {
    format,
    queries: async () => undefined,
    async graph({ variablesFor }): Promise<Graph> {
      const variables = variablesFor === undefined ? undefined : namesUsed(suitesOf(variablesFor));
      return startingAt(await (await reader()).read(input, { ...options, variables }), options.init);
    },
  };
}

async function openSource(format: FormatName, input: Input, options: LoadOptions & Replay): Promise<OpenModel> {
  const { exploreRecipe, queriesOf, recipeOf } = await import("./recipe.js");
  const source = await readSource(input);
  return {
    format,
    queries: () => queriesOf(recipeOf(format, source, options)),
    async graph(needs, changes): Promise<Graph> {
      const all = { ...options, ...needs, ...changes, warnings: input.warnings };
      const purpose = { suites: needs.suites, paths: options.paths, saved: options.savedGraph };
      return startingAt(await exploreRecipe(recipeOf(format, source, all), all, purpose), options.init);
    },
  };
}

export async function withModel<T>(
  source: InputSource,
  options: LoadOptions & Replay,
  use: (model: OpenModel) => Promise<T>,
): Promise<T> {
  requireChoice("format", options.format, formatNames("reader"));
  return withInput(source, options, async (input) => {
    try {
      const format = formatOf(input, options.format);
      requireWhole("duration", options.duration, 0);
      storedMax(0, options.duration ?? 0);
      requireUseful(format, options);
      return await use(await (languageNamed(format) ? openSource : openGraph)(format, input, options));
    } catch (error) {
      if (!(error instanceof DtgError)) throw error;
      throw refusalByKind(input, options.format) ?? (options.format ? error : withFormatHint(error, input));
    }
  });
}

/** Reads a model in any format, plain or gzipped. */
export async function loadGraph(source: InputSource, options: LoadOptions = {}): Promise<Dtg> {
  const { variablesFor, exploreFor } = options;
  // Parsed first, so that a fault in a formula is not laid to the file.
  const [named, decided] = [variablesFor, exploreFor].map((formulas) =>
    formulas === undefined ? undefined : suitesOf(formulas),
  );
  const suites = [...(named ?? []), ...(decided ?? [])];
  return withModel(source, options, (model) => model.graph({ variablesFor: named, exploreFor, suites }));
}

/** What the file gives as a suite, which may be empty. Undefined if it is a model without queries. */
async function suiteIn(input: Input): Promise<ParsedSuite | undefined> {
  const head = headText(input);
  const own = suiteFormatOf(input.name, head);
  if (own) return (await own.reader()).readSuite(await readSource(input));
  const content = looksLikeSuite(input.name, head) ? undefined : formatByContent(head);
  // `a -> b` is a formula as well as the start of a transition, so a .dtg file must first fail as a suite.
  const model = formatByName(input.name, head) ?? (content === "dtg" ? undefined : content);
  if (model) return languageNamed(model) && (await openSource(model, input, {})).queries();
  try {
    return readSuite(await readSource(input));
  } catch (error) {
    if (content && /^[ \t]*(?:init|state|props)\s|->\s*\S+\s+[\d[]/m.test(head)) return undefined;
    throw error;
  }
}

/** As `loadSuite`, but the faults of single queries stay in the suite, for `runCheck` to report. */
export function loadSuiteWithFaults(source: InputSource, options: InputOptions = {}): Promise<Suite> {
  return withInput(source, options, async (input) => {
    requireContents(input);
    const suite = await suiteIn(input);
    if (!suite) throw wrongOrder("this is a model, not a suite of formulas");
    suite.warnings.push(...input.warnings);
    if (suite instanceof QueryList && suite.faults.length > 0) return suite;
    if (suite.properties.length + suite.definitions.size + suite.warnings.length > 0) return suite;
    throw new DtgError("usage", "the suite is empty", { remedy: "write a formula in it, such as: safe: AG !crash" });
  });
}

/** Reads a suite in any format, plain or gzipped, or the queries in a model's own file. */
export async function loadSuite(source: InputSource, options: InputOptions = {}): Promise<Suite> {
  const suite = await loadSuiteWithFaults(source, options);
  requireFaultless([suite]);
  return suite;
}
