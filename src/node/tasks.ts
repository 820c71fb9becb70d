// What a worker thread can be asked to do.
import { PASS_TASKS } from "../check/run/pool-runner.js";
import type { Compiler } from "../engines/engine.js";
import { expandTask } from "../explore/threads.js";
import { type RangeRequest, withRange } from "../formats/ranges.js";
import { SORT_TASKS } from "../graph/edge-sort.js";
import type { Recipe } from "../run/recipe.js";
import type { ModuleRecipe } from "./explore-module.js";

/** Hidden from the bundler, which would make a `require` of it. */
const importModule = new Function("url", "return import(url)") as (url: string) => Promise<object>;

const compile: Compiler = async (recipe, dictionary) =>
  (await import("../run/recipe.js")).buildModel(recipe as Recipe, dictionary);

export const TASKS = {
  expand: expandTask(async (recipe: Recipe | ModuleRecipe, dictionary) => {
    if ("language" in recipe) return compile(recipe, dictionary);
    const { modelOfModule } = await import("../lang/embedded/module.js");
    return modelOfModule(await importModule(recipe.url), recipe.data, dictionary, false);
  }),
  ...SORT_TASKS,
  ...PASS_TASKS,
  async engine(request: { readonly method: string }): Promise<unknown> {
    const { ENGINES } = await import("../engines/engines.js");
    return ENGINES.find(({ method, onThread }) => method === request.method && onThread)?.onThread?.(
      request as never,
      compile,
    );
  },
  async range(request: RangeRequest): Promise<unknown> {
    const { SPLITTER } = await (request.format === "dtg"
      ? import("../formats/dtg/read.js")
      : import("../formats/afra/split.js"));
    return withRange<unknown>(request, (input) => SPLITTER.readPart(input, request.options));
  },
};

export type Tasks = typeof TASKS;
