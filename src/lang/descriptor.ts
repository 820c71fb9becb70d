// What the registry knows of a modelling language.
import type { Descriptor, FileSize, OptionSpecs, Recognisable } from "../base/descriptor.js";
import { LIMITS } from "../base/limits.js";
import type { Dictionary } from "../explore/dictionary.js";
import type { SemanticOptions } from "../logic/semantics.js";
import type { ParsedSuite } from "../logic/suite.js";
import type { LanguageModel } from "../model/executable.js";
import type { Source } from "../syntax/source.js";

/** A kind of suite file that comes with a language. It serves any model. */
export interface SuiteFormat extends Recognisable {
  readonly reader: () => Promise<{ readSuite(source: Source): ParsedSuite }>;
}

/** What a graph is wanted for. */
export interface Purpose extends Pick<SemanticOptions, "paths"> {
  readonly suites?: readonly ParsedSuite[];
  /** The `graph` of a trace that is to be replayed. */
  readonly saved?: object;
}

/** The functions of a source are given only the options that the descriptor lists. */
export interface LanguageModule<Options> {
  /** Every thread of a search calls this, with the same source and options, and the same dictionary. */
  compile(source: Source, options: Options, dictionary: Dictionary): LanguageModel;
  /** The queries in the model's own file. They are checked when no other formula is given. */
  queriesIn?(source: Source, options: Options): ParsedSuite;
  /** For a language whose graph depends on what is asked: the options, as plain data, with which every thread compiles. */
  optionsFor?(source: Source, options: Options, purpose: Purpose): Options;
}

interface StateLimit {
  readonly maxStates?: number;
}

export interface Language<Options = object> extends Descriptor<StateLimit> {
  /** Heads its own options in the help. */
  readonly title: string;
  readonly module: () => Promise<LanguageModule<Options>>;
  readonly suites?: readonly SuiteFormat[];
  /** The default of that option, if it is not what the memory holds. */
  readonly maxStates?: number;
  /** Arguments of `dtg check`, for its help. */
  readonly examples?: readonly string[];
}

/** A language lists those of these that it has a use for. */
export const SHARED_OPTIONS = {
  env: { type: "constants", letter: "D", value: "name=value", help: "set a constant of the model; may be repeated" },
  allowDeadlock: { type: "boolean", help: "a deadlock is no finding", isIgnoredElsewhere: true },
  por: { type: "boolean", help: "with --fold: skip orders of independent instantaneous steps" },
} as const satisfies OptionSpecs;

const BYTES_A_STATE = 50;
/** Nothing short of exploring a model tells its size. */
const ASSUMED_STATES = 1e7;

export function estimateExploration({ bytes }: FileSize, { maxStates = ASSUMED_STATES }: StateLimit): number {
  return Math.min(bytes, LIMITS.sourceBytes) + BYTES_A_STATE * maxStates;
}
