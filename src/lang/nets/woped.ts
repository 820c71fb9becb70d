// What WoPeD adds to PNML, in <toolspecific>. It saves an operator, such as an XOR split, as the plain transitions that it
// stands for. A subprocess is a transition, and a <page> with the same id whose <net> repeats the places around it.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { quote } from "../../base/text.js";
import type { XmlElement } from "../xml.js";

const OR_SPLIT = "103";
const XOR_SPLITS = ["104", "106", "108"];
const XOR_JOINS = ["105", "106", "109"];

function settingOf(node: XmlElement, name: string): XmlElement | undefined {
  return node
    .all("toolspecific")
    .find(({ attributes }) => attributes.tool === "WoPeD")
    ?.optional(name);
}

export function isSubprocess(page: XmlElement): boolean {
  return page.name === "page" && page.all("net").length > 0;
}

/** `outer`, with the nodes and arcs of a subprocess in place of the transition that stands for it. */
export function withSubprocess(outer: XmlElement[], page: XmlElement, inner: readonly XmlElement[]): XmlElement[] {
  const id = page.attribute("id");
  const transition = outer.find(({ name, attributes }) => name === "transition" && attributes.id === id);
  if (!transition) throw page.error(`no transition stands for the subprocess ${quote(id)}`, "remove its page");
  if (!inner.some(({ name }) => name === "transition")) return outer;
  const arcs = outer.filter(({ attributes }) => attributes.source === id || attributes.target === id);
  const copies = arcs.map((arc) => {
    const border = arc.attribute(arc.attributes.source === id ? "target" : "source");
    const copy = inner.find(({ name, attributes }) => name === "place" && attributes.id === border);
    if (!copy) throw page.error(`this subprocess lacks the place ${quote(border)} at its border`, "add the place");
    if (Number(arc.optional("inscription")?.optional("text")?.text ?? 1) === 1) return copy;
    throw arc.error("an arc of a subprocess has a weight", "put the weight on the arcs inside it");
  });
  const replaced = new Set([transition, ...arcs, ...copies]);
  return [...outer, ...inner].filter((element) => !replaced.has(element));
}

/** An operator that was not saved as plain transitions would be read as an AND. */
export function requirePlainOperators(contents: readonly XmlElement[]): void {
  const degrees = new Map<string, number>();
  for (const { attributes } of contents.filter(({ name }) => name === "arc"))
    for (const end of [`from ${attributes.source}`, `to ${attributes.target}`])
      degrees.set(end, (degrees.get(end) ?? 0) + 1);
  for (const node of contents) {
    const type = settingOf(node, "operator")?.attributes.type ?? "";
    const branches = (end: string): boolean => (degrees.get(`${end} ${node.attributes.id}`) ?? 0) > 1;
    const remedy = "draw a transition for each choice";
    if (type === OR_SPLIT && branches("from")) throw node.error("WoPeD's OR split is not supported", remedy);
    if ((XOR_SPLITS.includes(type) && branches("from")) || (XOR_JOINS.includes(type) && branches("to")))
      throw node.error("this XOR operator has several branches in one transition", remedy);
  }
}

export function serviceTimeWarnings(contents: readonly XmlElement[]): Diagnostic[] {
  const timed = contents.find((node) => Number(settingOf(node, "time")?.text) > 0);
  const advice = "WoPeD's service times are means for its simulator, and are not read; no time passes in this net";
  return timed ? [diagnostic("ignored", advice, timed.place)] : [];
}
