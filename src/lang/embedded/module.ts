import type { Dictionary } from "../../explore/dictionary.js";
import { isObject, wrongValue } from "../../graph/given.js";
import { EmbeddedModel } from "./model.js";
import type { PackedSystem } from "./system.js";
import { packedForm, type System } from "./values.js";

/** The system that a module exports, in either form. */
export async function modelOfModule(
  module: { readonly default?: unknown },
  data: unknown,
  dictionary: Dictionary,
  mayBeSlow: boolean,
): Promise<EmbeddedModel> {
  // This is where Node puts the default export of a module that has been compiled to CommonJS.
  const exported = isObject(module.default) && module.default.__esModule ? module.default.default : module.default;
  const system: unknown = typeof exported === "function" ? await exported(data) : exported;
  if (!isObject(system))
    throw wrongValue(
      "the module's system cannot be",
      system,
      "export a system, or a function that makes one, as default",
    );
  const packed = ArrayBuffer.isView(system.initial)
    ? (system as unknown as PackedSystem)
    : packedForm(system as unknown as System<unknown>);
  return new EmbeddedModel(packed, dictionary, mayBeSlow);
}
