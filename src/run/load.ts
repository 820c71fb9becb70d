import { DtgError, requireChoice, requireWhole } from "../base/errors.js";
import type { OnTheFlyOptions, RepeatOptions } from "../engines/explicit/on-the-fly.js";
import type { CompiledModel } from "../engines/subject.js";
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
import { startingAt } from "../graph/initial-states.js";
import type { Purpose } from "../lang/descriptor.js";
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

/** What a load is for, and so what it may leave out. */
type Needs = Pick<LoadOptions, "variablesFor" | "exploreFor"> & Pick<Purpose, "suites"> & Replay;

/** A model whose format is known, and whose graph has not been made yet. */
export interface OpenModel {
  readonly format: FormatName;
  /** Those in the model's own file. */
  queries(): Promise<ParsedSuite | undefined>;
  graph(needs: Needs): Promise<Graph>;
  /** Given for a model in a language, and good after its file has been closed. */
  readonly compile?: (needs: Needs, changes?: object) => Promise<CompiledModel>;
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

async function openSource(format: FormatName, input: Input, options: LoadOptions): Promise<OpenModel> {
  const { compileRecipe, queriesOf, recipeOf } = await import("./recipe.js");
  const source = await readSource(input);
  const compile = ({ suites, savedGraph }: Needs, changes?: object): Promise<CompiledModel> => {
    const purpose = { suites, paths: options.paths, saved: savedGraph };
    return compileRecipe(recipeOf(format, source, { ...options, ...changes }), purpose, input.warnings);
  };
  return {
    format,
    compile,
    queries: () => queriesOf(recipeOf(format, source, options)),
    async graph(needs): Promise<Graph> {
      const { exploreModel } = await import("../engines/explicit/explore.js");
      return exploreModel(await compile(needs), { ...options, ...needs });
    },
  };
}

export async function withModel<T>(
  source: InputSource,
  options: LoadOptions,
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

function isEmpty(suite: ParsedSuite): boolean {
  const faults = suite instanceof QueryList ? suite.faults : [];
  return suite.properties.length + suite.definitions.size + suite.diagnostics.length + faults.length === 0;
}

/** What the file gives as a suite, which may be empty. Undefined if it is a model without queries. */
async function suiteIn(input: Input): Promise<ParsedSuite | undefined> {
  const head = headText(input);
  const own = suiteFormatOf(input.name, head);
  if (own) return (await own.reader()).readSuite(await readSource(input));
  const content = looksLikeSuite(input.name, head) ? undefined : formatByContent(head);
  // `a -> b` is a formula as well as the start of a transition, so a .dtg file must first fail as a suite.
  const model = formatByName(input.name, head) ?? (content === "dtg" ? undefined : content);
  if (model) {
    const queries = await (languageNamed(model) && (await openSource(model, input, {})).queries());
    return queries && !isEmpty(queries) ? queries : undefined;
  }
  try {
    return readSuite(await readSource(input));
  } catch (error) {
    if (content && /^[ \t]*(?:init|state|props)\s|->\s*\S+\s+[\d[]/m.test(head)) return undefined;
    throw error;
  }
}

/** As `loadSuite`, but the faults of single queries stay in the suite, for `verify` to report. */
export function loadSuiteWithFaults(source: InputSource, options: InputOptions = {}): Promise<Suite> {
  return withInput(source, options, async (input) => {
    requireContents(input);
    const suite = await suiteIn(input);
    if (!suite) throw wrongOrder("this is a model, not a suite of formulas");
    suite.diagnostics.push(...input.warnings);
    if (!isEmpty(suite)) return suite;
    throw new DtgError("usage", "the suite is empty", { remedy: "write a formula in it, such as: safe: AG !crash" });
  });
}

/** Reads a suite in any format, plain or gzipped, or the queries in a model's own file. */
export async function loadSuite(source: InputSource, options: InputOptions = {}): Promise<Suite> {
  const suite = await loadSuiteWithFaults(source, options);
  requireFaultless([suite]);
  return suite;
}
