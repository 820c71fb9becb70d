// Which options of `dtg verify` the playground has.
import type { OptionSpecs } from "../base/descriptor.js";
import { languageNamed } from "../run/formats.js";
import { CHECK_GROUPS, merged, modelGroups, type OptionGroup } from "../run/options.js";
import { FORMATS, type FormatName } from "../run/registry.js";
import type { VerifyOptions } from "../run/verify.js";

type OptionName = keyof VerifyOptions;

export const DEFAULT_MAX_STATES = 500_000;

/** The page always has traces, lists no states, and is given text that has been decoded. */
const LEFT_OUT: readonly string[] = ["trace", "count", "sat", "engine", "encoding"] satisfies OptionName[];
/** These do nothing to a graph that is given whole. */
const FOR_LANGUAGES: readonly string[] = [
  "maxStates",
  "onTheFly",
  "method",
  "timeLimit",
  "seed",
] satisfies OptionName[];
const MAX_STATES_HELP = `explore no more states than this (default: ${DEFAULT_MAX_STATES})`;

/** For a format, only those that it has a use for. */
export function offeredGroups(format?: FormatName): OptionGroup[] {
  const ofAnyFormat = merged(Object.values(FORMATS));
  const applies = (name: string): boolean => {
    if (!format) return true;
    if (FOR_LANGUAGES.includes(name)) return languageNamed(format) !== undefined;
    return !(name in ofAnyFormat) || name in merged([FORMATS[format]]);
  };
  const offered = (options: OptionSpecs): OptionSpecs =>
    Object.fromEntries(
      Object.entries(options)
        .filter(([name, { type }]) => type !== "path" && !LEFT_OUT.includes(name) && applies(name))
        .map(([name, spec]) => [name, name === "maxStates" ? { ...spec, help: MAX_STATES_HELP } : spec]),
    );
  return [...modelGroups(), ...CHECK_GROUPS]
    .map(({ title, options }) => ({ title, options: offered(options) }))
    .filter(({ options }) => Object.keys(options).length > 0);
}
