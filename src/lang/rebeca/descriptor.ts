import type { SpecsOf } from "../../base/descriptor.js";
import { estimateExploration, type Language, SHARED_OPTIONS } from "../descriptor.js";
import type { RebecaOptions } from "./options.js";

export type { RebecaOptions };

export const REBECA: Language<RebecaOptions> = {
  title: "Rebeca models",
  extensions: ["rebeca"],
  signature: /^[ \t]*(?:abstract\s+)?reactiveclass\s+\S|(?:[;}]|\*\/)[ \t]*reactiveclass\s+\w+\s*[({]/m,
  options: {
    env: SHARED_OPTIONS.env,
    allowDeadlock: SHARED_OPTIONS.allowDeadlock,
    por: SHARED_OPTIONS.por,
    dialect: {
      type: ["timed", "core"],
      value: "name",
      help: "Timed or Core Rebeca (default: timed if the model mentions time)",
      isIgnoredElsewhere: true,
    },
    lenientIndex: { type: "boolean", help: "reading an array outside its range yields zero", isIgnoredElsewhere: true },
  } satisfies SpecsOf<RebecaOptions>,
  module: () => import("./compile.js"),
  estimateBytes: estimateExploration,
  examples: ["pump.rebeca pump.property -D period=8", "odometer.rebeca -f 'EF<=? wheel.distance > 100' --on-the-fly"],
};
