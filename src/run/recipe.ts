// A model in any language, from its source to something that runs.
import type { Diagnostic } from "../base/diagnostic.js";
import type { CompiledModel } from "../engines/subject.js";
import { Dictionary } from "../explore/dictionary.js";
import type { Language, Purpose } from "../lang/descriptor.js";
import type { ParsedSuite } from "../logic/suite.js";
import type { LanguageModel } from "../model/executable.js";
import type { ReductionRequest } from "../model/reduce/reductions.js";
import type { Source } from "../syntax/source.js";
import { languageNamed } from "./formats.js";
import type { FormatName } from "./registry.js";

/** Plain data, from which any thread builds the same model. */
export interface Recipe {
  readonly language: FormatName;
  readonly source: Source;
  readonly options: object;
  readonly reduction?: ReductionRequest;
}

function languageOf({ language }: Pick<Recipe, "language">): Language {
  return languageNamed(language) as Language;
}

export function recipeOf(language: FormatName, source: Source, given: object): Recipe {
  const { options = {} } = languageOf({ language });
  return { language, source, options: Object.fromEntries(Object.entries(given).filter(([name]) => name in options)) };
}

export async function buildModel(recipe: Recipe, dictionary: Dictionary): Promise<LanguageModel> {
  const model = (await languageOf(recipe).module()).compile(recipe.source, recipe.options, dictionary);
  if (!recipe.reduction) return model;
  const { reduceModel } = await import("../model/reduce/reductions.js");
  return (await reduceModel(model, recipe.reduction, dictionary)).model;
}

export async function queriesOf(recipe: Recipe): Promise<ParsedSuite | undefined> {
  return (await languageOf(recipe).module()).queriesIn?.(recipe.source, recipe.options);
}

export async function compileRecipe(
  given: Recipe,
  purpose: Purpose,
  warnings: readonly Diagnostic[],
): Promise<CompiledModel> {
  const language = languageOf(given);
  const { optionsFor } = await language.module();
  const recipe = { ...given, options: optionsFor?.(given.source, given.options, purpose) ?? given.options };
  const dictionary = new Dictionary();
  return { model: await buildModel(recipe, dictionary), dictionary, recipe, warnings, maxStates: language.maxStates };
}
