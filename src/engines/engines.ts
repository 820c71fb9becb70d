// Every engine. Those that can take a question get their first turns in this order.
import type { Engine } from "./engine.js";
import { ON_THE_FLY, REGIONS, WHOLE_GRAPH } from "./explicit/engines.js";
import { REDUCED, REGIONS_AFTER_REDUCED } from "./reduced/engine.js";
import { SEARCH } from "./search/engine.js";
import { WALK } from "./walk/engine.js";

/** Written out, since a type derived from the list would make the engines' types public. */
export type Method = "auto" | "graph" | "reduced" | "search" | "walk";

export const ENGINES: readonly Engine[] = [
  REDUCED,
  SEARCH,
  WHOLE_GRAPH,
  REGIONS,
  REGIONS_AFTER_REDUCED,
  WALK,
  ON_THE_FLY,
];

export const METHODS = ["auto", ...new Set(ENGINES.map(({ method }) => method))] as readonly Method[];
