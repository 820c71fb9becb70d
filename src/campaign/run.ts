// One run of a campaign, as plain data: it is hashed, sent to a process, and perhaps put on a queue.

import type { OptionSpecs } from "../base/descriptor.js";
import type { Control } from "../base/work.js";
import { isRecord, listOf, recordOf, wrongValue } from "../formats/io/document.js";
import type { GraphFamily } from "../generate/families.js";
import type { GenerateOptions } from "../generate/generate.js";
import { CHECK_GROUPS, merged, modelGroups } from "../run/options.js";
import type { VerifyOptions } from "../run/verify.js";

export interface CampaignRun {
  /** Relative to the campaign's folder, like the suites. */
  readonly model?: string;
  readonly generator?: GenerateOptions & { readonly family: GraphFamily };
  readonly suites: readonly string[];
  readonly formulas: readonly string[];
  readonly options: Omit<VerifyOptions, "env" | "jobs" | "memoryBudget" | "timeLimit" | "onResult" | keyof Control>;
  readonly env: NonNullable<VerifyOptions["env"]>;
  /** In seconds. */
  readonly timeLimit?: number;
  /** In megabytes. */
  readonly memoryLimit?: number;
}

export const RUN_KEYS = Object.keys({
  model: true,
  generator: true,
  suites: true,
  formulas: true,
  options: true,
  env: true,
  timeLimit: true,
  memoryLimit: true,
} satisfies Record<keyof CampaignRun, true>);
const GENERATOR_TYPES = { family: "string", states: "number", seed: "number", maxDuration: "number" } as const;

/** The flags of `dtg verify`. The constants and the time limit have keys of their own. */
export const RUN_OPTIONS: OptionSpecs = Object.fromEntries(
  Object.entries(merged([...CHECK_GROUPS, ...modelGroups()])).filter(
    ([name, { type }]) => type !== "constants" && name !== "timeLimit",
  ),
);
export const OPTION_TYPES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(RUN_OPTIONS).map(([name, { type }]) => [
    name,
    type === "boolean" ? "boolean" : type === "whole" ? "number" : "string",
  ]),
);

function typed<T>(value: unknown, types: Readonly<Record<string, string>>, what: string): T {
  const entries = Object.entries(recordOf(value, Object.keys(types), what));
  for (const [key, item] of entries) if (typeof item !== types[key]) throw wrongValue(key, item, `a ${types[key]}`);
  // In one order, so that the same run always has the same hash.
  return Object.fromEntries(entries.sort(([left], [right]) => (left < right ? -1 : 1))) as T;
}

export function textOf(value: unknown, what: string): string {
  if (typeof value === "string" && value !== "" && !value.includes("\0")) return value;
  throw wrongValue(what, value, "a string");
}

function limitOf(value: unknown, what: string, unit: string): number | undefined {
  if (value === undefined || (typeof value === "number" && value > 0 && value < 2e6)) return value;
  throw wrongValue(what, value, `a positive number of ${unit}, below 2,000,000`);
}

/** Checks the form of a run, from a campaign or from a queue. The values are checked by what uses them. */
export function runOf(value: unknown): CampaignRun {
  const {
    model,
    generator,
    suites = [],
    formulas = [],
    options = {},
    env = {},
    timeLimit,
    memoryLimit,
  } = recordOf(value, RUN_KEYS, "a run");
  if ((model === undefined) === (generator === undefined))
    throw wrongValue("model", model, "given, unless a generator is");
  if (!isRecord(env)) throw wrongValue("env", env, "an object");
  const envTypes = Object.fromEntries(
    Object.entries(env).map(([name, item]) => [name, typeof item === "boolean" ? "boolean" : "number"]),
  );
  return {
    model: model === undefined ? undefined : textOf(model, "model"),
    generator: generator === undefined ? undefined : typed(generator, GENERATOR_TYPES, "a generator"),
    suites: listOf(suites, "suites").map((suite) => textOf(suite, "a suite")),
    formulas: listOf(formulas, "formulas").map((formula) => textOf(formula, "a formula")),
    options: typed(options, OPTION_TYPES, "options"),
    env: typed(env, envTypes, "env"),
    timeLimit: limitOf(timeLimit, "timeLimit", "seconds"),
    memoryLimit: limitOf(memoryLimit, "memoryLimit", "megabytes"),
  };
}
