// Has the compiler prove that the flags and `VerifyOptions` agree. Descriptors prove their own part, with `SpecsOf`.
import type { SpecsOf } from "../base/descriptor.js";
import type { Control } from "../base/work.js";
import type { EngineOptions } from "../engines/inquiry.js";
import type { SHARED_OPTIONS } from "../formats/descriptor.js";
import type { CommonSpecs } from "./options.js";
import type { OwnOptions } from "./registry.js";
import type { VerifyOptions } from "./verify.js";

type None<Names extends never> = Names;

/** These are about the process that runs, and not about the run. */
type NotInTables = keyof Control | "onResult" | "jobs" | "memoryBudget";
type InOtherTables = keyof OwnOptions | keyof typeof SHARED_OPTIONS | keyof EngineOptions;
type Wanted = SpecsOf<Omit<VerifyOptions, NotInTables | InOtherTables>>;
type InBoth = keyof Wanted & keyof CommonSpecs;

export type FieldsWithoutFlag = None<Exclude<keyof Wanted, InBoth>>;
export type FlagsWithoutField = None<Exclude<keyof CommonSpecs, InBoth>>;
export type FlagsOfAnotherKind = None<
  { [Name in InBoth]: CommonSpecs[Name] extends Wanted[Name] ? never : Name }[InBoth]
>;
