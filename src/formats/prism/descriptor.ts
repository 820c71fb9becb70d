import type { SpecsOf } from "../../base/descriptor.js";
import { type Format, SHARED_OPTIONS } from "../descriptor.js";
import type { FormatOptions } from "../format.js";
import { companionsOf } from "./companions.js";
import type { PrismOptions } from "./options.js";

export type { PrismOptions };

const rewards = {
  type: "text",
  value: "name",
  help: "the reward structure that is time, in a .pexp or .drn file",
} as const;

export const TRA: Format = {
  extensions: ["tra", "pexp"],
  signature: /^(?:[ \t]*(?:#.*)?[\r\n])*[ \t]*(?:dtmc|ctmc|mdp|ma|\d+(?:[ \t]+\d+){1,3})[ \t]*[\r\n]/i,
  options: {
    ...SHARED_OPTIONS,
    stateRewards: { type: "path", value: "file", help: "the state rewards of a .tra file (default: beside it)" },
    transitionRewards: {
      type: "path",
      value: "file",
      help: "the transition rewards of a .tra file (default: beside it)",
    },
    rewards,
  } satisfies SpecsOf<PrismOptions & Pick<FormatOptions, "duration" | "labels">>,
  companions: (path) => Object.values(companionsOf(path, {})),
  reader: () => import("./read.js"),
};

export const DRN: Format = {
  extensions: ["drn"],
  signature: /^@type:/m,
  isUnmistakable: true,
  options: { duration: SHARED_OPTIONS.duration, rewards },
  reader: () => import("./drn.js"),
};
