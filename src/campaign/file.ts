// A campaign file, as docs/schemas/campaign.json describes it, and the runs that its globs and sweeps stand for.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { pastLimit } from "../base/limits.js";
import { quote } from "../base/text.js";
import { documentIn, isRecord, listOf, recordOf, wrongValue } from "../formats/io/document.js";
import { withInput } from "../formats/io/input.js";
import { merged, modelGroups } from "../run/options.js";
import { type CampaignRun, RUN_KEYS, runOf, textOf } from "./run.js";

const MOST_RUNS = 100_000;

type Verdict = boolean | "any";
/** For all formulas, or by name; a formula not named is expected to hold. */
export type Expectation = Verdict | Readonly<Record<string, Verdict>>;

export interface NamedRun {
  readonly name: string;
  readonly run: CampaignRun;
  readonly expect: Expectation;
  /** How many equal runs come before it. A run may be repeated for its timings. */
  readonly occurrence: number;
}

function expectationOf(value: unknown): Expectation {
  const isVerdict = (item: unknown): boolean => typeof item === "boolean" || item === "any";
  if (isVerdict(value) || (isRecord(value) && Object.values(value).every(isVerdict))) return value as Expectation;
  throw wrongValue("expect", value, 'true, false or "any", or an object of those by formula name');
}

function tooMany(): DtgError {
  return pastLimit("too many runs", MOST_RUNS, "split the campaign, or sweep fewer values");
}

/** Every combination of the values in an object's lists, the last varying fastest. */
function combinations(grid: unknown): unknown[] {
  if (!isRecord(grid)) return [grid];
  let found: Record<string, unknown>[] = [{}];
  for (const [name, given] of Object.entries(grid)) {
    const values = Array.isArray(given) ? given : [given];
    if (values.length === 0) throw wrongValue(name, given, "a value, or a list of at least one");
    if (found.length * values.length > MOST_RUNS) throw tooMany();
    found = found.flatMap((partial) => values.map((value) => ({ ...partial, [name]: value })));
  }
  return found;
}

/** Of the options, only the seed is swept. */
function eachSeed(options: unknown): unknown[] {
  if (!isRecord(options) || !Array.isArray(options.seed)) return [options];
  return combinations({ seed: options.seed }).map((seed) => ({ ...options, ...(seed as object) }));
}

/** A glob that matches nothing stays as it is, and becomes a run with an error. */
function modelsOf(model: unknown, folder: string): unknown[] {
  if (
    typeof model !== "string" ||
    model.length > 1000 ||
    existsSync(resolve(folder, model)) ||
    !isDynamicPattern(model)
  )
    return [model];
  const paths = globSync(model, { cwd: folder, expandDirectories: false }).filter(
    (path) => !/\.labels\.[ct]sv(\.gz)?$/i.test(path),
  );
  return paths.length > 0 ? paths.sort() : [model];
}

function nameOf(
  { model, generator, env, options: { seed } }: CampaignRun,
  given: string | undefined,
  isOneModel: boolean,
): string {
  const { family, ...sizes } = generator ?? {};
  const settings = Object.entries({ ...sizes, ...env, ...(seed !== undefined && { seed }) }).map(
    ([name, value]) => `${name}=${value}`,
  );
  return [given, given && isOneModel ? undefined : (model ?? family), ...settings].filter(Boolean).join(" ");
}

function expand(entry: unknown, folder: string, room: number): Omit<NamedRun, "occurrence">[] {
  const { name, expect = true, ...given } = recordOf(entry, ["name", "expect", ...RUN_KEYS], "a run");
  const [models, generators, envs, seeded] = [
    modelsOf(given.model, folder),
    combinations(given.generator),
    combinations(given.env),
    eachSeed(given.options),
  ];
  if (models.length * generators.length * envs.length * seeded.length > room) throw tooMany();
  const runs = models.flatMap((model) =>
    generators.flatMap((generator) =>
      envs.flatMap((env) => seeded.map((options) => runOf({ ...given, model, generator, env, options }))),
    ),
  );
  const isOneModel = new Set(runs.map((run) => run.model ?? run.generator?.family)).size === 1;
  const title = name === undefined ? undefined : textOf(name, "name");
  return runs.map((run) => ({ name: nameOf(run, title, isOneModel), run, expect: expectationOf(expect) }));
}

export function campaignOf(document: unknown, file: string, folder: string): NamedRun[] {
  const runs: NamedRun[] = [];
  const counts = new Map<string, number>();
  let where = "";
  try {
    const { runs: entries } = recordOf(document, ["$schema", "description", "runs"], "a campaign");
    for (const [index, entry] of listOf(entries, "runs").entries()) {
      where = `run ${index + 1}: `;
      for (const named of expand(entry, folder, MOST_RUNS - runs.length)) {
        const text = JSON.stringify(named.run);
        const occurrence = counts.get(text) ?? 0;
        counts.set(text, occurrence + 1);
        runs.push({ ...named, occurrence });
      }
    }
    if (runs.length === 0)
      throw new DtgError("usage", "the campaign has no run", {
        remedy: 'add one, such as { "model": "m.dtg", "suites": ["m.tctl"] }',
      });
  } catch (error) {
    throw error instanceof DtgError
      ? new DtgError(error.code, where + error.reason, { ...error, place: { file } })
      : error;
  }
  return runs;
}

/** An option that is ignored could leave the user with a verdict about another graph than they think. */
function ignoredByGenerators(runs: readonly NamedRun[], file: string): Diagnostic[] {
  const ofModels = merged(modelGroups());
  const isOfModels = (name: string): boolean => name in ofModels && name !== "engine" && name !== "encoding";
  const ignored = runs.flatMap(({ run: { generator, options, env } }) =>
    generator ? [...Object.keys(options).filter(isOfModels), ...(Object.keys(env).length > 0 ? ["env"] : [])] : [],
  );
  return [...new Set(ignored)].map((name) =>
    diagnostic("no-effect", `${quote(name)} has no effect on a generated graph`, { file }),
  );
}

export function readCampaign(
  path: string,
  folder: string,
  encoding: string | undefined,
): Promise<{ runs: NamedRun[]; warnings: Diagnostic[] }> {
  return withInput(path, { encoding }, async (input) => {
    const runs = campaignOf(await documentIn(input), input.name, folder);
    return { runs, warnings: [...input.warnings, ...ignoredByGenerators(runs, input.name)] };
  });
}
