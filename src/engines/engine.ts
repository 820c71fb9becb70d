// What an engine is: a way of answering questions about a model. `engines.ts` lists them.
import type { SpecsOf } from "../base/descriptor.js";
import type { Control, Turn } from "../base/work.js";
import type { Dictionary } from "../explore/dictionary.js";
import type { LanguageModel } from "../model/executable.js";
import type { EngineOptions, Inquiry, Question } from "./inquiry.js";

/** What an engine is to do, and the time that it has for it. */
export interface Assignment extends Control {
  /** Aborted at the time limit, and when nothing is left for this engine. */
  readonly signal: AbortSignal;
  /** Engines share the time, so long work must ask this often, and wait if it is told to: see `runSliced`. */
  readonly turn: Turn;
  /** Those that it accepts and that are not settled. Other engines may shorten the list between two turns. */
  questions(): Question[];
  /** Whether it is also to look for findings. */
  seeksFindings(): boolean;
  /** Gives up on a question. Ending does so for all that it was given. */
  pass(question: Question, reason: string): void;
}

export type Compiler = (recipe: unknown, dictionary: Dictionary) => Promise<LanguageModel>;

export interface Engine {
  /** Its name for `--method`, and in its results. Engines that complete each other share one. */
  readonly method: string;
  /** Its part of the time while it settles nothing, where the whole graph has 1. */
  readonly share: number;
  readonly options?: Partial<SpecsOf<EngineOptions>>;
  /** Why it cannot take a formula at present, or without one the findings. Undefined if it can. */
  declines(inquiry: Inquiry, question?: Question): string | undefined;
  /** Gives its answers to the inquiry as it finds them. At a limit it may just throw. */
  run(inquiry: Inquiry, assignment: Assignment): Promise<void>;
  /** What a thread does for it when it calls the task `engine` of a pool. */
  onThread?(request: never, compile: Compiler): Promise<unknown>;
}
