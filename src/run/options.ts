// The options of a run, in the groups of the command's help. Flags, a campaign's options and their schema come from here.
import { flagOf, type OptionSpec, type OptionSpecs } from "../base/descriptor.js";
import { DtgError } from "../base/errors.js";
import { ENGINES, METHODS } from "../engines/engines.js";
import { isRecord } from "../formats/io/document.js";
import { KERNEL_BUILDS } from "../graph/memory.js";
import { SHARED_OPTIONS } from "../lang/descriptor.js";
import { DEADLOCK_MODES, PATH_MODES } from "../logic/semantics.js";
import { formatNamed, formatNames, languages } from "./formats.js";
import { FORMATS, type FormatName } from "./registry.js";

export interface OptionGroup {
  readonly title: string;
  readonly options: OptionSpecs;
}

const CHECKING = {
  trace: { type: "boolean", help: "show a witness or a counterexample for each verdict" },
  count: { type: "boolean", help: "count the states that satisfy each formula" },
  sat: { type: "boolean", help: "list the states that satisfy each formula" },
  onTheFly: { type: "boolean", help: "explore a model only until every verdict is certain" },
} as const satisfies OptionSpecs;

const ANSWERING = {
  method: { type: METHODS, value: "name", help: "how to answer (default: auto for verify, and otherwise graph)" },
  timeLimit: { type: "seconds", value: "seconds", help: "stop after this long, and report what is settled" },
} as const satisfies OptionSpecs;

const SEMANTICS = {
  fold: { type: "boolean", help: "check the folded graph, without the states in which no time can pass" },
  deadlock: {
    type: DEADLOCK_MODES,
    value: "mode",
    help: "a deadlock ends its path (default), idles, or is an error",
  },
  paths: {
    type: PATH_MODES,
    value: "kind",
    help: "all maximal paths count (default), or those on which time diverges",
  },
  fair: { type: "boolean", help: "only paths count on which an actor that stays enabled eventually moves" },
  workLimit: { type: "whole", value: "units", help: "the most work for one =c or [a,b] bound (default: 1e9)" },
} as const satisfies OptionSpecs;

/** Those of `dtg verify` and `dtg check` alone. */
export const CHECK_GROUPS: readonly OptionGroup[] = [
  { title: "Checking", options: { ...CHECKING, por: SHARED_OPTIONS.por } },
  { title: "Methods", options: { ...ANSWERING, ...merged(ENGINES) } },
  { title: "Semantics", options: SEMANTICS },
];

const READING = {
  format: { type: formatNames("reader"), value: "name", help: "the model's format, if not by extension or content" },
  encoding: { type: "text", value: "name", help: "the encoding of text that is not UTF-8, such as windows-1256" },
  init: { type: "text", value: "state", help: "the initial state, in place of the file's own" },
} as const satisfies OptionSpecs;

const EXPLORING = {
  maxStates: {
    type: "whole",
    value: "count",
    help: "refuse a larger state space (default: what the memory holds; 1e7 for timed automata)",
  },
} as const satisfies OptionSpecs;

const RESOURCES = {
  engine: { type: KERNEL_BUILDS, value: "engine", help: "run the kernels as WebAssembly or as JavaScript" },
} as const satisfies OptionSpecs;

/** The specs that belong to no format, language or engine. options-agree.ts compares them with the public type. */
export type CommonSpecs = typeof CHECKING &
  typeof ANSWERING &
  typeof SEMANTICS &
  typeof READING &
  typeof EXPLORING &
  typeof RESOURCES;

export function merged(owners: readonly ({ readonly options?: OptionSpecs } | undefined)[]): OptionSpecs {
  return Object.assign({}, ...owners.map((owner) => owner?.options));
}

function only(options: OptionSpecs, keep: (name: string, spec: OptionSpec) => boolean): OptionSpecs {
  return Object.fromEntries(Object.entries(options).filter(([name, spec]) => keep(name, spec)));
}

/** Those of every command that reads a model. Each option is in one group, also if several languages list it. */
export function modelGroups(): OptionGroup[] {
  const ofFormats = merged(formatNames("reader").map(formatNamed));
  const taken = { ...merged(CHECK_GROUPS), ...ofFormats };
  const ofLanguages = only(merged(languages()), (name) => !taken[name]);
  const isShared = (name: string): boolean =>
    name in SHARED_OPTIONS || languages().filter(({ options }) => options?.[name]).length > 1;
  return [
    { title: "Reading the model", options: { ...READING, ...ofFormats } },
    { title: "Exploring a model", options: { ...only(ofLanguages, isShared), ...EXPLORING } },
    ...languages().map(({ title, options = {} }) => ({
      title,
      options: only(options, (name) => name in ofLanguages && !isShared(name)),
    })),
    { title: "Resources", options: RESOURCES },
  ];
}

/** An option that is ignored could leave the user with a verdict about another model than they think. */
export function requireUseful(format: FormatName, given: object): void {
  const specs = merged(Object.values(FORMATS));
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(specs, name) || specs[name].isIgnoredElsewhere || FORMATS[format].options?.[name]) continue;
    if (value === undefined || value === false || (isRecord(value) && Object.keys(value).length === 0)) continue;
    throw new DtgError("usage", `${flagOf(name)} does not apply to the ${format} format`, { remedy: "leave it out" });
  }
}
