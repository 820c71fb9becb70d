import { DtgError } from "../../base/errors.js";
import type { Dictionary } from "../../explore/dictionary.js";
import type { ActorSystem } from "../../model/actor-system.js";
import { ActorModel } from "../../model/actors/model.js";
import type { Source } from "../../syntax/source.js";
import type { RebecaOptions } from "./options.js";
import { otherDialect } from "./syntax/dialects.js";
import { parseModel } from "./syntax/model.js";
import { typedSystem } from "./typing/system.js";

export function systemOf(source: Source, options: RebecaOptions): ActorSystem {
  try {
    return typedSystem(parseModel(source), options);
  } catch (error) {
    const isRefusal = error instanceof DtgError && (error.code === "syntax" || error.code === "model");
    throw (isRefusal && otherDialect(source)) || error;
  }
}

export function compile(source: Source, options: RebecaOptions, dictionary: Dictionary): ActorModel {
  return new ActorModel(systemOf(source, options), options.allowDeadlock === true, dictionary);
}
