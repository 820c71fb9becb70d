import { pathToFileURL } from "node:url";
import { DtgError } from "../base/errors.js";
import type { ParallelOptions } from "../base/jobs.js";
import { runSliced } from "../base/work.js";
import { Dictionary } from "../explore/dictionary.js";
import { withThreads } from "../explore/threads.js";
import type { Dtg } from "../graph/dtg.js";
import { wrongValue } from "../graph/given.js";
import { modelOfModule } from "../lang/embedded/module.js";
import { type ExploreOptions, exploringModel } from "../run/explore.js";

export interface ModuleOptions extends ExploreOptions, ParallelOptions {
  /** The argument for a default export that is a function. Each thread gets it through JSON. */
  readonly data?: unknown;
}

export interface ModuleRecipe {
  readonly url: string;
  readonly data?: unknown;
}

function throughJson(recipe: ModuleRecipe): ModuleRecipe {
  try {
    return JSON.parse(JSON.stringify(recipe));
  } catch (error) {
    throw new DtgError("usage", `data cannot be sent to other threads: ${(error as Error).message}`, {
      remedy: "give what JSON can hold",
    });
  }
}

function urlOf(module: string | URL): string {
  if (module instanceof URL) return module.href;
  if (typeof module === "string") return /^(?:file|data):/.test(module) ? module : pathToFileURL(module).href;
  throw wrongValue("a module cannot be", module, "give its path or URL, since each thread imports it");
}

/**
 * Like `explore` and `explorePacked`, on every core. Each thread imports the module, whose default export is a system,
 * or a function from `data` to one.
 */
export async function exploreModule<State = unknown>(
  module: string | URL,
  options: ModuleOptions = {},
): Promise<Dtg<State>> {
  const url = urlOf(module);
  const recipe = throughJson({ url, data: options.data });
  const dictionary = new Dictionary();
  const model = await modelOfModule(await import(url), recipe.data, dictionary, options.signal !== undefined);
  const graph = await withThreads(recipe, dictionary, options, (threads) =>
    runSliced(exploringModel(model, options, threads), options.signal),
  );
  return graph as Dtg<State>;
}
