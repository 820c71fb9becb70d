// Binds formulas to a model before any search, so that a misspelt name costs no time.
import { runNow } from "../base/work.js";
import { Resolver } from "../check/bind/resolve.js";
import type { CheckOptions } from "../check/options.js";
import { graphAlong } from "../explore/along.js";
import type { ParsedSuite } from "../logic/suite.js";
import { type LanguageModel, originOf } from "../model/executable.js";

/** A model's names and types are those of the graph of its initial state alone. */
export function requireBound(model: LanguageModel, suites: readonly ParsedSuite[], options: CheckOptions): void {
  if (suites.every(({ properties }) => properties.length === 0)) return;
  const { graph } = runNow(graphAlong(model, [], "all", originOf(model, [])));
  const resolver = new Resolver(graph, suites, options.deadlock === "idle");
  for (const suite of suites) {
    for (const entry of suite.properties) {
      const { tree, extremum } = resolver.propertyOf(entry, suite, options);
      resolver.normalForm(tree, suite);
      if (extremum) resolver.measure(extremum, suite);
    }
  }
}
