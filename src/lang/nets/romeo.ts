// Romeo's XML: <TPN> holds <place id label initialMarking>, <transition id label eft lft> and
// <arc place transition type weight>. Places and transitions are numbered apart, and labels repeat.
// Romeo 3 adds an identifier to each node, and code in C, which must be no more than comments.
import { diagnostic } from "../../base/diagnostic.js";
import { listSome, quote } from "../../base/text.js";
import type { ArcKind, FiringInterval } from "../../model/net.js";
import type { Source } from "../../syntax/source.js";
import type { XmlElement } from "../xml.js";
import { NetBuilder, wholeNumber } from "./builder.js";
import { IF_HARMLESS, refuseFeatures, type Unsupported, unknownArc } from "./refusals.js";

const ARC_KINDS = new Map<string, ArcKind>([
  ["PlaceTransition", "input"],
  ["TransitionPlace", "output"],
  ["read", "read"],
  ["logicalInhibitor", "inhibitor"],
  ["flush", "reset"],
]);
const STRUCTURE = ["place", "transition", "arc", "scheduling", "project", "nbTokenColor"];
/** A cost is only something to ask about. */
const HARMLESS = ["graphics", "nail", "preferences", "misc", "timedCost"];
const CODE = ["declaration", "initialization", "update"];
const HEAD_LINES = 8;
const INFINITE = /^\s*inf(?:ini)?\s*$/;

/** Some versions close their <romeo> before the <TPN>, which is not XML. */
export function withOneRoot(source: Source): Source {
  const head = source.lines.slice(0, HEAD_LINES).join("\n");
  const blanked = head.replace(/<romeo\b[^<>]*(?:\/>|>\s*<\/romeo>)/, (element) => element.replace(/./g, " "));
  return blanked === head ? source : { ...source, lines: [...blanked.split("\n"), ...source.lines.slice(HEAD_LINES)] };
}

function hasCode(text: string): boolean {
  const uncommented = text.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, "");
  return !["", "initially{}"].includes(uncommented.replace(/[\s;]/g, ""));
}

function differs(value: string | undefined, plain: string | undefined): boolean {
  return value !== undefined && value.trim() !== "" && value.trim() !== plain?.trim();
}

function featureOf(element: XmlElement): Unsupported | undefined {
  const { name, attributes, text, children } = element;
  if (name === "scheduling" && differs(attributes.gamma, "0")) return "scheduling";
  if (name === "arc" && attributes.type === "timedInhibitor") return "stopwatches";
  if (differs(attributes.speed, "1") || differs(attributes.inhibitingCondition, "")) return "stopwatches";
  if (name === "place" && (differs(attributes.eft, "0") || !INFINITE.test(attributes.lft || "inf")))
    return "timed places";
  if (differs(attributes.guard, "true")) return "guards";
  if (CODE.includes(name) && hasCode(text)) return "variables";
  if (differs(attributes.tokenColor, "-1") || (name === "nbTokenColor" && Number(text) > 1)) return "coloured nets";
  if (name === "project" && children.length > 0) return "projects of several files";
  if (differs(attributes.priority, "0")) return "priorities";
  const isParametric = ["eft", "lft"].some((bound) => differs(attributes[`${bound}_param`], attributes[bound]));
  return isParametric || element.all("constraint").length > 0 ? "parameters" : undefined;
}

function requireSupported(root: XmlElement): void {
  const elements = root.children.flatMap((child) =>
    child.name === "misc" || child.name === "preferences" ? [child] : [child, ...child.children],
  );
  refuseFeatures(elements, featureOf);
  for (const element of elements) {
    const { name, attributes, text, children } = element;
    const isEmpty = children.length === 0 && [text, ...Object.values(attributes)].join("").trim() === "";
    if (!isEmpty && ![STRUCTURE, HARMLESS, CODE].some((names) => names.includes(name)))
      throw element.error(`<${name}> is not supported`, IF_HARMLESS);
  }
}

function intervalOf(transition: XmlElement): FiringInterval {
  const [eft, lft, { place }] = [transition.attribute("eft"), transition.attribute("lft"), transition];
  const excludes = (attribute: string): boolean => {
    const included = transition.attributes[attribute]?.trim() || "1";
    if (["1", "true", "0", "false"].includes(included)) return included === "0" || included === "false";
    throw transition.error(`${attribute} is ${quote(included)}`, "write 1 if the bound is included, and 0 if not");
  };
  return {
    from: wholeNumber(eft, "the bound", place),
    to: INFINITE.test(lft) ? Infinity : wholeNumber(lft, "the bound", place),
    excludesFrom: excludes("eftIncl"),
    excludesTo: excludes("lftIncl"),
  };
}

/** Romeo 3's own formulas use these. One that could also mean another node is left out. */
function identifiersOf(nodes: readonly XmlElement[]): (string | undefined)[] {
  const identifiers = nodes.map(({ attributes }) => attributes.identifier?.trim() || undefined);
  const uses = new Map<string | undefined, number>();
  for (const text of [...identifiers, ...nodes.map(labelOf)]) uses.set(text, (uses.get(text) ?? 0) + 1);
  return identifiers.map((identifier) => (uses.get(identifier) === 1 ? identifier : undefined));
}

function labelOf(node: XmlElement): string {
  const { label, identifier } = node.attributes;
  return label?.trim() || identifier?.trim() || `${node.name[0].toUpperCase()}${node.attribute("id")}`;
}

/** Places that share a label get their ids after it. */
function placeNames(places: readonly XmlElement[], net: NetBuilder): string[] {
  const labels = places.map(labelOf);
  const taken = new Set<string>();
  const shared = new Set(labels.filter((label) => taken.has(label) || !taken.add(label)));
  const renamed: string[] = [];
  const names = labels.map((label, index) => {
    if (!shared.has(label)) return label;
    let name = `${label}_${places[index].attribute("id")}`;
    while (taken.has(name)) name += "_";
    taken.add(name);
    renamed.push(quote(name));
    return name;
  });
  if (shared.size > 0)
    net.warnings.push(
      diagnostic("ambiguous-name", `places that share a label have their ids after it: ${listSome(renamed)}`),
    );
  return names;
}

/** Gives the index of the node that an arc names. */
function numbering(nodes: readonly XmlElement[], kind: string): (arc: XmlElement) => number {
  const indices = new Map<string, number>();
  for (const [index, node] of nodes.entries()) {
    const id = node.attribute("id").trim();
    if (indices.has(id)) throw node.error(`the id ${quote(id)} is used twice`, `give each ${kind} its own`);
    indices.set(id, index);
  }
  return (arc) => {
    const index = indices.get(arc.attribute(kind).trim());
    if (index !== undefined) return index;
    throw arc.error(`no ${kind} has the id ${quote(arc.attribute(kind))}`, `mend the id, or add the ${kind}`);
  };
}

export function readRomeo(root: XmlElement): NetBuilder {
  requireSupported(root);
  const net = new NetBuilder();
  const [places, transitions] = [root.all("place"), root.all("transition")];
  const [placeOf, transitionOf] = [numbering(places, "place"), numbering(transitions, "transition")];
  const [placeIds, transitionIds] = [identifiersOf(places), identifiersOf(transitions)];
  for (const [index, name] of placeNames(places, net).entries()) {
    const { attributes, place } = places[index];
    const tokens = wholeNumber(attributes.initialMarking ?? "0", "the marking", place);
    net.addTokens(net.addPlace({ name, id: placeIds[index] }, place), tokens, place);
  }
  for (const [index, transition] of transitions.entries()) {
    const { attributes, place } = transition;
    net.addTransition({ name: labelOf(transition), id: transitionIds[index] }, place);
    net.restrict(index, intervalOf(transition), place);
    if (attributes.unctrl === "1") net.warnOfGame(place);
  }
  for (const arc of root.all("arc")) {
    const kind = ARC_KINDS.get(arc.attribute("type"));
    if (!kind) throw unknownArc(arc.attribute("type"), ARC_KINDS.keys(), arc.place);
    const weight = wholeNumber(arc.attributes.weight ?? "1", "the weight", arc.place);
    net.addArc(kind, placeOf(arc), transitionOf(arc), weight, arc.place);
  }
  return net;
}
