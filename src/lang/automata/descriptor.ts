import type { SpecsOf } from "../../base/descriptor.js";
import { estimateExploration, type Language, SHARED_OPTIONS } from "../descriptor.js";
import type { AutomataOptions } from "./options.js";

export type { AutomataOptions };

const COMMON = {
  title: "Timed automata",
  options: {
    env: SHARED_OPTIONS.env,
    time: {
      type: ["integer", "regions"],
      value: "kind",
      help: "whole ticks, or the region graph (default: whichever makes a result certain)",
    },
  } satisfies SpecsOf<AutomataOptions>,
  // Constants that are too large show only in the number of states, so a search that cannot end must not take long.
  maxStates: 10_000_000,
  estimateBytes: estimateExploration,
} as const;

export const UPPAAL: Language<AutomataOptions> = {
  ...COMMON,
  extensions: ["xml"],
  signature: /^\s*(?:<[?!][\s\S]*)?<nta[\s>]/,
  module: async () => (await import("./module.js")).UPPAAL,
  suites: [{ extensions: ["q"], reader: () => import("./syntax/queries.js") }],
  examples: ["fischer.xml -f 'EF<=? P(1).critical' --trace"],
};

export const XTA: Language<AutomataOptions> = {
  ...COMMON,
  extensions: ["xta", "ta"],
  signature: /^[ \t]*process[ \t]+\w+\s*(?:\([^()]*\)\s*)?\{/m,
  module: async () => (await import("./module.js")).XTA,
};

export const TCHECKER: Language<AutomataOptions> = {
  ...COMMON,
  extensions: ["tck"],
  signature: /^[ \t]*system[ \t]*:[ \t]*[\w.]+(?:\s|#.*\n|\{.*\})*(?:event|process|clock|int)[ \t]*:/m,
  module: async () => (await import("./module.js")).TCHECKER,
};
