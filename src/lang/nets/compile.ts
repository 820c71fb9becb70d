// From a net's file, in any of its formats, to a model for the explorer.
import { DtgError } from "../../base/errors.js";
import { listSome, quote } from "../../base/text.js";
import type { Source } from "../../syntax/source.js";
import type { LanguageModel } from "../language.js";
import { readXml } from "../xml.js";
import { firingOf } from "./firing.js";
import { deadName, definitionsOf, placeVariables } from "./names.js";
import { isOpen, type Net } from "./net.js";
import { readPnml } from "./pnml.js";
import { readRomeo } from "./romeo.js";
import { readTina } from "./tina.js";
import { unboundedPlaces } from "./unbounded.js";

function readAnyFormat(source: Source): Net {
  if (!source.lines.find((line) => line.trim() !== "")?.match(/^\s*</)) return readTina(source);
  const root = readXml(source);
  if (root.name === "pnml") return readPnml(root);
  if (root.name === "TPN") return readRomeo(root);
  throw root.error(`this XML is no net: its root is ${quote(root.name)}`, "give PNML, or Romeo's <TPN>");
}

export function readNet(source: Source): Net {
  const net = readAnyFormat(source);
  if (net.places.length + net.transitions.length === 0) {
    const remedy = "declare some, as in: tr t [1,2] p -> q";
    throw new DtgError("model", "the net has no place and no transition", { place: { file: source.file }, remedy });
  }
  net.warnOfOpenEnds();
  return net;
}

function requireBounded(net: Net, initial: Int32Array): void {
  // Compiled anew, so that the search's own code meets one kind of caller only.
  const growing = unboundedPlaces(net, firingOf(net), initial);
  if (growing.length === 0) return;
  const places = `${growing.length === 1 ? "this place keeps" : "these places keep"} growing: ${listSome(growing)}`;
  throw new DtgError("limit", `too many states: the net is unbounded, and ${places}`, {
    remedy:
      "bound each with an inhibitor arc or a complement place; --on-the-fly checks only as far as the formulas need",
  });
}

export function compile(source: Source): LanguageModel {
  const net = readNet(source);
  const { fields, successors, successorCode, isAlive } = firingOf(net);
  const initial = Int32Array.from({ length: Math.max(1, fields) }, (_, field) => net.places[field]?.tokens ?? 0);
  const dead = deadName(net);
  if (dead !== "dead") net.warnings.push(`"dead" is a place of this net; a marking that enables nothing is ${dead}`);
  if (initial.every((tokens) => tokens === 0) && !isAlive(initial))
    net.warnings.push("no place has a token at the start, so nothing can fire");
  const hasOpenEnds = net.transitions.some(({ interval }) => isOpen(interval));
  return {
    initial,
    successors,
    successorCode,
    actionName: (action) => net.transitions[action].name,
    propositions: [dead],
    labels(state, out): void {
      if (!isAlive(state)) out.label(0);
    },
    variables: placeVariables(net),
    definitions: definitionsOf(net),
    denseTime: net.isTimed ? { has: hasOpenEnds ? "some runs" : "rounded runs" } : undefined,
    requireFinite: () => requireBounded(net, initial),
    faultAt(): never {
      throw new DtgError("internal", "a net has no faults");
    },
    warnings: () => net.warnings,
  };
}
