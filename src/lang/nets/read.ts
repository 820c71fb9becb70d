// From a net's file, in any of its formats, to the net.
import type { Diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { listSome, quote } from "../../base/text.js";
import type { Net } from "../../model/net.js";
import type { Source } from "../../syntax/source.js";
import { readXml, type XmlElement } from "../xml.js";
import type { NetBuilder } from "./builder.js";
import type { NetOptions } from "./options.js";
import { isFromPipe, readPipe } from "./pipe.js";
import { nameOf, readPnml } from "./pnml.js";
import { readRomeo, withOneRoot } from "./romeo.js";
import { isFromTapaal, readTapaal } from "./tapaal.js";
import { readTina } from "./tina.js";

function chosenNet(root: XmlElement, wanted: string | undefined): XmlElement {
  const nets = root.all("net");
  if (nets.length === 0) throw root.error("this PNML holds no Petri net", "add a <net>");
  const byId = nets.filter(({ attributes }) => wanted === undefined || attributes.id === wanted);
  const chosen = byId.length > 0 ? byId : nets.filter((net) => nameOf(net) === wanted);
  if (chosen.length === 1) return chosen[0];
  const reason = chosen.length > 1 ? `this file holds ${nets.length} nets` : `no net is called ${quote(wanted ?? "")}`;
  throw new DtgError("usage", reason, {
    place: (chosen[1] ?? root).place,
    remedy: `choose one with --net: ${listSome(nets.map(({ attributes }) => quote(attributes.id ?? "")))}`,
  });
}

function readAnyFormat(source: Source, options: NetOptions): NetBuilder {
  const isXml = source.lines.find((line) => line.trim() !== "")?.match(/^\s*</);
  const root = isXml ? readXml(withOneRoot(source)) : undefined;
  if (root?.name === "pnml" && !isFromTapaal(root)) {
    const net = chosenNet(root, options.net);
    return isFromPipe(net) ? readPipe(net) : readPnml(net);
  }
  if (options.net !== undefined) {
    const reason = "--net chooses among the nets of a PNML file, and this file is one net";
    throw new DtgError("usage", reason, { place: { file: source.file }, remedy: "leave it out" });
  }
  if (!root) return readTina(source);
  if (root.name === "pnml") return readTapaal(root);
  if (root.name === "TPN" || root.name === "romeo") return readRomeo(root.name === "TPN" ? root : root.required("TPN"));
  throw root.error(`this XML is no net: its root is ${quote(root.name)}`, "give PNML, or Romeo's <TPN>");
}

export function readNet(source: Source, options: NetOptions = {}): { net: Net; warnings: Diagnostic[] } {
  const builder = readAnyFormat(source, options);
  const net = builder.finish();
  return { net, warnings: builder.warnings };
}
