// What a modelling language provides.
import type { Dictionary } from "../explore/dictionary.js";
import type { LanguageModel } from "../model/executable.js";
import type { Source } from "../syntax/source.js";

export type { LanguageModel };

/** Every thread of a search calls this, with the same source and options, and the same dictionary. */
export type Compile<Options> = (source: Source, options: Options, dictionary: Dictionary) => LanguageModel;
