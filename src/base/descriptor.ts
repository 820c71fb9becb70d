// What formats and languages say about themselves. The command's flags, a campaign's options and their schema derive
// from this. A descriptor is loaded at every start, so it imports its reader only when that is called for.

/** An option, under its name in the library and in a campaign. Its flag is that name with hyphens. */
export interface OptionSpec {
  /** A list is of choices. `constants` is a record of numbers and booleans, given as NAME=VALUE. */
  readonly type: "boolean" | "whole" | "seconds" | "text" | "path" | "constants" | readonly string[];
  readonly help: string;
  /** What the help calls its value. */
  readonly value?: string;
  readonly letter?: string;
  /** By default an option is refused for a format that does not list it. */
  readonly isIgnoredElsewhere?: boolean;
}

/** Formats that share an option list the same spec. */
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

type KindOf<Value> = [Value] extends [boolean]
  ? "boolean"
  : [Value] extends [number]
    ? "whole" | "seconds"
    : string extends Value
      ? "text" | "path"
      : [Value] extends [string]
        ? readonly Value[]
        : "constants";

/** A table that `satisfies` this has one spec for each field of `Options`, of that field's kind, and no other. */
export type SpecsOf<Options> = {
  readonly [Name in keyof Options]-?: OptionSpec & { readonly type: KindOf<NonNullable<Options[Name]>> };
};

export interface FileSize {
  readonly bytes: number;
  readonly isGzip: boolean;
}

export interface Recognisable {
  readonly extensions: readonly string[];
  /** Matches the start of such a file. It decides where the extension is unknown, or shared, as .xml is. */
  readonly signature?: RegExp;
}

export interface Descriptor<Options> extends Recognisable {
  /** Whether other files have its extension too, so that the signature of another format overrules it. */
  readonly yieldsToContent?: boolean;
  /** Another format's extension, under which a file is in this one if it has the signature. */
  readonly borrowedExtension?: string;
  readonly options?: OptionSpecs;
  /** A guess at the memory that checking the file takes. */
  estimateBytes?(file: FileSize, options: Options): number;
}

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}
