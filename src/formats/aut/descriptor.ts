import type { SpecsOf } from "../../base/descriptor.js";
import { type Format, SHARED_OPTIONS } from "../descriptor.js";
import type { FormatOptions } from "../format.js";
import type { AutOptions } from "./options.js";

export type { AutOptions };

export const AUT: Format = {
  extensions: ["aut"],
  signature: /^\s*des\s*\(/i,
  isUnmistakable: true,
  options: {
    duration: SHARED_OPTIONS.duration,
    timeLabel: {
      type: "text",
      value: "pattern",
      help: "the label of a time step in an .aut file (default: 'time +=*')",
    },
  } satisfies SpecsOf<AutOptions & Pick<FormatOptions, "duration">>,
  reader: () => import("./read.js"),
  writer: () => import("./write.js"),
};
