import type { SpecsOf } from "../../base/descriptor.js";
import type { Format } from "../descriptor.js";
import type { AfraOptions } from "./options.js";

export type { AfraOptions };

export const AFRA: Format = {
  extensions: ["statespace", "xml"],
  // Any XML, since the reader says best what is wrong with a damaged export.
  signature: /^\s*</,
  isExplored: true,
  options: {
    partial: { type: "boolean", help: "accept an Afra export that stopped early", isIgnoredElsewhere: true },
  } satisfies SpecsOf<AfraOptions>,
  // An export repeats its markup in every state, so it compresses well, and little of it is kept.
  estimateBytes: ({ bytes, isGzip }) => 0.2 * bytes * (isGzip ? 50 : 1),
  reader: () => import("./read.js"),
};
