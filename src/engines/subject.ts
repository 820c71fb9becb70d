// What the questions are about.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Dictionary } from "../explore/dictionary.js";
import type { Graph } from "../graph/graph.js";
import type { ParsedSuite } from "../logic/suite.js";
import type { LanguageModel } from "../model/executable.js";

export interface CompiledModel {
  readonly model: LanguageModel;
  readonly dictionary: Dictionary;
  /** Plain data, from which another thread compiles the same model. */
  readonly recipe: unknown;
  /** What was doubtful about its file. */
  readonly warnings: readonly Diagnostic[];
  /** Its language's default for that option. */
  readonly maxStates?: number;
}

/** A model in a language. It is the first engine's to use, and any other compiles its own. */
export interface ModelSubject extends CompiledModel {
  readonly kind: "model";
  /** For these formulas, and with changes to the language's options. */
  compile(suites: readonly ParsedSuite[], changes?: object): Promise<CompiledModel>;
}

/** A graph that was given whole. */
export interface GraphSubject {
  readonly kind: "graph";
  readonly graph: Graph;
  /** Whether it may have states that its initial state does not reach, and nobody has said so. */
  readonly mayHaveStrays: boolean;
}

export type Subject = ModelSubject | GraphSubject;
