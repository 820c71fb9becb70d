// What a file is, and what to say if it is not what was asked for.
import { DtgError } from "../base/errors.js";
import { refusalOfBinary, refusalOfModel, refusalOfPart } from "../formats/foreign.js";
import { headText, type Input, requireContents } from "../formats/io/input.js";
import {
  extensionOf,
  formatByContent,
  formatNamed,
  formatNames,
  formatsByExtension,
  languageNamed,
  suiteFormatOf,
} from "./formats.js";
import { FORMATS, type FormatName } from "./registry.js";

const SUITE_EXTENSIONS = ["tctl", "property", "q", "props", "pctl", "csl"];
const SUITE_SIGNATURE =
  /^[ \t]*(?:property\s*\{|define\s+\S+\s*=|(?:[\w-]+\s*:\s*)?(?:[AE][GFX]\b|[AE]U?\(|[AE](?:\[\]|<>)\s))/m;
/** Many tools write these, so they say little. */
const COMMON_EXTENSIONS = ["xml", "json"];

export function wrongOrder(reason: string): DtgError {
  return new DtgError("usage", reason, { remedy: "the model comes first: dtg check MODEL SUITE" });
}

export function looksLikeSuite(name: string, head: string): boolean {
  return SUITE_EXTENSIONS.includes(extensionOf(name)) || SUITE_SIGNATURE.test(head);
}

/** Of several with one extension the content decides, and failing that the last, whose reader says what is wrong. */
export function formatByName(name: string, head: string): FormatName | undefined {
  const borrowers = formatNames("reader").filter((format) => FORMATS[format].borrowedExtension === extensionOf(name));
  const borrower = formatByContent(head, borrowers);
  if (borrower) return borrower;
  const candidates = formatsByExtension(name);
  if (candidates.length === 1 && FORMATS[candidates[0]].yieldsToContent) return formatByContent(head) ?? candidates[0];
  return (candidates.length > 1 && formatByContent(head, candidates)) || candidates.at(-1);
}

export function formatOf(input: Input, given: FormatName | undefined): FormatName {
  const [extension, head] = [extensionOf(input.name), headText(input)];
  const isSuite = (): DtgError => wrongOrder("this is a suite of formulas, not a model");
  requireContents(input);
  if (given) return given;
  if (suiteFormatOf(input.name, head)) throw isSuite();
  const format = formatByName(input.name, head);
  if (format) return format;
  const part = refusalOfPart(extension, head);
  if (part) throw part;
  const recognised = formatByContent(head);
  if (SUITE_EXTENSIONS.includes(extension) || ((recognised ?? "dtg") === "dtg" && SUITE_SIGNATURE.test(head)))
    throw isSuite();
  if (recognised) return recognised;
  const remedy = `name it with --format: ${formatNames("reader").join(", ")}`;
  throw new DtgError("usage", "the format of this model is not recognised", { remedy });
}

/** Asked only once reading has failed, so that no guess here can turn away a file that we can read. */
export function refusalByKind(input: Input, given: FormatName | undefined): DtgError | undefined {
  const [extension, head] = [extensionOf(input.name), headText(input)];
  const content = formatByContent(head);
  const isOurs =
    given !== undefined ||
    (!COMMON_EXTENSIONS.includes(extension) && formatsByExtension(input.name).length > 0) ||
    SUITE_EXTENSIONS.includes(extension) ||
    (content !== undefined && (languageNamed(content) || formatNamed(content)?.isUnmistakable));
  return refusalOfBinary(extension, head) ?? (isOurs ? undefined : refusalOfModel(extension, head));
}

/** Adds to the remedy for a file that could not be read, if it resembles a format that has to be asked for by name. */
export function withFormatHint(error: DtgError, input: Input): DtgError {
  const head = headText(input).slice(0, 2000);
  const taken = formatByName(input.name, head) ?? formatByContent(head) ?? "csv";
  const meant = formatNames("reader").find((name) => formatNamed(name)?.resemblance?.test(head));
  if (!meant || (taken !== "csv" && taken !== "tsv")) return error;
  const remedy = `if this is a ${meant}, give --format ${meant}; otherwise ${error.remedy}`;
  return new DtgError(error.code, error.reason, { ...error, remedy });
}
