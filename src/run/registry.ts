// Every format and language. No other file outside its folder names one of the languages.
import { AFRA, type AfraOptions } from "../formats/afra/descriptor.js";
import { AUT, type AutOptions } from "../formats/aut/descriptor.js";
import { CSV, TSV } from "../formats/csv/descriptor.js";
import type { Format } from "../formats/descriptor.js";
import { DOT } from "../formats/dot/descriptor.js";
import { DTG } from "../formats/dtg/descriptor.js";
import { JSON_GRAPH } from "../formats/json/descriptor.js";
import { LOG, type LogOptions } from "../formats/log/descriptor.js";
import { DRN, type PrismOptions, TRA } from "../formats/prism/descriptor.js";
import { SNAPSHOT } from "../formats/snapshot/descriptor.js";
import { type AutomataOptions, TCHECKER, UPPAAL, XTA } from "../lang/automata/descriptor.js";
import type { Language } from "../lang/descriptor.js";
import { NETS, type NetOptions } from "../lang/nets/descriptor.js";
import { REBECA, type RebecaOptions } from "../lang/rebeca/descriptor.js";

/** Written out, since a type derived from the table would make the descriptors' types public. */
export type FormatName =
  | "dtg"
  | "dtgb"
  | "afra"
  | "rebeca"
  | "net"
  | "uppaal"
  | "xta"
  | "tck"
  | "aut"
  | "csv"
  | "tsv"
  | "json"
  | "tra"
  | "drn"
  | "log"
  | "dot";

/** The options that belong to one format or language. */
export interface OwnOptions
  extends AfraOptions,
    AutOptions,
    AutomataOptions,
    LogOptions,
    NetOptions,
    PrismOptions,
    RebecaOptions {}

/** The first signature that matches decides, so a language in XML stands before `afra`, which takes any XML. */
export const FORMATS: Readonly<Record<FormatName, Format | Language>> = {
  dtgb: SNAPSHOT,
  net: NETS,
  uppaal: UPPAAL,
  afra: AFRA,
  rebeca: REBECA,
  xta: XTA,
  tck: TCHECKER,
  aut: AUT,
  log: LOG,
  json: JSON_GRAPH,
  tra: TRA,
  drn: DRN,
  dtg: DTG,
  csv: CSV,
  tsv: TSV,
  dot: DOT,
};
