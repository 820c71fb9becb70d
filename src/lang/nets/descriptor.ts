import type { SpecsOf } from "../../base/descriptor.js";
import { estimateExploration, type Language } from "../descriptor.js";
import type { NetOptions } from "./options.js";

export type { NetOptions };

const XML_NET = /^\s*<(?:[\s\S]*?<)??(?:\w+:)?(?:pnml|TPN)[\s>]/;
const COMMENTS = /^(?:[ \t]*(?:#.*)?[\r\n])*[ \t]*/;
const DECLARATION = /(?:net|tr|pl|pr|lb|nt)[ \t]+(?:\{|[\w']+(?:[ \t]+[\w{-]|[ \t]*[\r\n:([\]]))/;

export const NETS: Language<NetOptions> = {
  title: "Petri nets",
  extensions: ["net", "pnml", "tapn", "xml"],
  signature: new RegExp(`${XML_NET.source}|${COMMENTS.source}${DECLARATION.source}`),
  yieldsToContent: true,
  options: {
    net: { type: "text", value: "id", help: "the net to read, of several in a PNML file" },
  } satisfies SpecsOf<NetOptions>,
  module: () => import("./compile.js"),
  suites: [
    {
      extensions: [],
      signature: /^\s*<(?:[\s\S]*?<)??(?:\w+:)?property-set[\s>]/,
      reader: () => import("./contest.js"),
    },
  ],
  estimateBytes: estimateExploration,
  examples: ["crossing.net -f 'AG(coming > 0 -> AF<=? closed > 0)' --trace"],
};
