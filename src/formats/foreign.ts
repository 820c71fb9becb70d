// Files that people point at a model checker and that we do not read. Each is named, with the way to a file that we do.
import { DtgError } from "../base/errors.js";

interface Kind {
  readonly what: string;
  readonly remedy: string;
  readonly extensions: string;
  /** Matches the start of the file, as text in which a byte that is not UTF-8 is U+FFFD. */
  readonly signature?: RegExp;
}

const AS_TRA = "export it with: prism MODEL -exportmodel NAME.all, and give NAME.tra";
const AS_DRN = "export it with Storm's --exportbuild NAME.drn, and give that file";
const AS_GRAPH = "write its state space as an edge list in CSV, or as an .aut file";
const AS_EDGES = "save its edges as CSV, with the columns from, to and duration";
const UNREAD = "which dtg does not read";
const UNPACK = "unpack it, and give the model inside; of archives, only gzip is read";

function kind(what: string, remedy: string, extensions: string, signature?: RegExp): Kind {
  return { what, remedy, extensions, signature };
}

/** Some of these would pass for a model without transitions. */
const PARTS = [
  kind(
    "a file of PRISM's or Storm's labels",
    "give the .tra file, and name this one with --labels",
    "lab",
    /^\s*(?:#DECLARATION\s|(?:# Labels\s+)?0="init")/,
  ),
  kind(
    "a file of PRISM's or Storm's rewards",
    "give the .tra file, and name this one with --state-rewards or --transition-rewards",
    "srew trew rew rews rewt",
    /^\s*(?:# Reward structure.*\s+)?# (?:State|Transition) rewards\s/,
  ),
  kind("a file of PRISM's states or observations", "give the .tra file", "sta obs"),
];

const BINARY = [
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: magic numbers
  kind("a spreadsheet", "save the sheet as CSV", "xlsx xlsm xls ods numbers", /^PK\x03\x04.*(?:xl\/|\.spreadsheet)/s),
  kind("a UMB file of PRISM or Storm", "export the model as .tra or .drn instead", "umb"),
  kind("a zip archive", UNPACK, "zip", /^PK\x03\x04/),
  kind("a tar archive", UNPACK, "tar tgz", /^.{200,257}ustar[\0 ]/s),
  kind("a compressed file", UNPACK, "xz bz2 zst 7z rar", /^(?:\ufffd7zXZ|BZh\d1AY|\(\ufffd\/\ufffd|7z\ufffd|Rar!\x1a)/),
  kind("a PDF document", "give a model", "pdf", /^%PDF-\d/),
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: magic numbers
];

const MODELS = [
  kind("a drawing or a script of Tina", "make a .net file of it with ndrio or tina", "ndr tpn"),
  kind("a Petri net of LoLA", "export it as PNML, as a place/transition net", "lola"),
  kind("a drawing of a graph", AS_EDGES, "graphml gexf gml drawio", /<(?:graphml|gexf|mxfile)[\s>]/),
  kind("an SCXML state chart", AS_GRAPH, "scxml", /<scxml[\s>]/),
  kind("a JANI model", AS_DRN, "jani", /"jani-version"\s*:/),
  kind("a Graphviz drawing", AS_EDGES, "", /^[ \t]*(?:strict\s+)?digraph\b[^{\n]{0,99}\s?\{/m),
  kind("a model in the PRISM language", AS_TRA, "pm nm sm prism", /^[ \t]*(?:endmodule\b|module[ \t]+\w+[ \t]*$)/m),
  kind("a Modest model", "convert it to JANI with the Modest Toolset, then to DRN with Storm", "modest"),
  kind("a NuSMV or nuXmv model", AS_GRAPH, "smv", /^[ \t]*MODULE[ \t]+\w/m),
  kind("a Promela model", AS_GRAPH, "pml prom promela", /\bproctype[ \t]+\w+[ \t]*\(/),
  kind("a TLA+ module", AS_GRAPH, "tla", /^-{4,99} ?MODULE /m),
  kind("an IMITATOR model", AS_GRAPH, "imi"),
  kind("a DiVinE or Murphi model", AS_GRAPH, "dve murphi"),
  kind(
    "an mCRL2 specification",
    "make an .aut file of it with mcrl22lps and lps2lts",
    "mcrl2 lps",
    /^act\s[^;]{1,999};.*^proc\s/ms,
  ),
  kind("a transition system in a format of mCRL2", "make an .aut file of it with ltsconvert", "lts fsm"),
  kind("a BCG graph of CADP", "make an .aut file of it with: bcg_io NAME.bcg NAME.aut", "bcg"),
  kind("an LNT or LOTOS specification", "generate its graph with CADP, and save that as .aut", "lnt lotos lot"),
  kind("an automaton in the HOA format", AS_EDGES, "hoa", /^HOA: v/),
];

function refusal(kinds: readonly Kind[], extension: string, head: string, verdict: string): DtgError | undefined {
  const found =
    kinds.find(({ extensions }) => extension !== "" && extensions.split(" ").includes(extension)) ??
    kinds.find(({ signature }) => signature?.test(head));
  return found && new DtgError("usage", `this is ${found.what}, ${verdict}`, { remedy: found.remedy });
}

export function refusalOfPart(extension: string, head: string): DtgError | undefined {
  return refusal(PARTS, extension, head, "not a model");
}

export function refusalOfBinary(extension: string, head: string): DtgError | undefined {
  return refusal(BINARY, extension, head, UNREAD);
}

export function refusalOfModel(extension: string, head: string): DtgError | undefined {
  return refusal(MODELS, extension, head, UNREAD);
}
