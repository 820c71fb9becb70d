// PNML: pnml/net/page holds places, transitions, arcs, references to nodes, and more pages. Tina adds a <delay> to a
// transition. Other tools add what changes the behaviour, such as capacities, so whatever is not known is refused.
import { diagnostic } from "../../base/diagnostic.js";
import { quote, suggest } from "../../base/text.js";
import type { ArcKind, FiringInterval } from "../../model/net.js";
import type { XmlElement } from "../xml.js";
import { NetBuilder, type NodeNames, wholeNumber } from "./builder.js";
import { IF_HARMLESS, type Unsupported, unknownArc, unknownChild, unsupported } from "./refusals.js";
import { isSubprocess, requirePlainOperators, serviceTimeWarnings, withSubprocess } from "./woped.js";

/** How a tool departs from the standard. */
export interface PnmlDialect {
  /** The further children that an element may have. */
  readonly additions: Readonly<Record<string, readonly string[] | undefined>>;
  /** Reads a marking, or the weight of an arc of this kind. */
  count(annotation: XmlElement, what: string, kind?: ArcKind): number;
}

const STANDARD: PnmlDialect = {
  additions: {},
  count: (annotation, what) => wholeNumber(textOf(annotation), what, annotation.place),
};

const PLAIN_TYPE = /(?:ptnetb?|pnmlcoremodel|tina\/tpn|^P\/T net)(?:\.pntd)?$/i;
const COLOURED_TYPE = /symmetric|high-?level|hlpn|hlcore|colou?r/i;
const HARMLESS = ["name", "label", "labels", "graphics", "toolspecific", "finalmarkings"];
const NODES = ["place", "transition", "referencePlace", "referenceTransition"];
const CONTENTS = new Map<string, { readonly children: readonly string[]; readonly attributes: readonly string[] }>([
  ["net", { children: [...NODES, "arc", "page"], attributes: ["type"] }],
  ["page", { children: [...NODES, "arc", "page"], attributes: [] }],
  ["place", { children: ["initialMarking"], attributes: [] }],
  ["transition", { children: ["delay"], attributes: [] }],
  ["arc", { children: ["inscription", "type", "arctype"], attributes: ["source", "target", "type"] }],
  ["referencePlace", { children: [], attributes: ["ref"] }],
  ["referenceTransition", { children: [], attributes: ["ref"] }],
]);
const REFUSED = new Map<string, Unsupported>([
  ["declaration", "coloured nets"],
  ["hlinitialMarking", "coloured nets"],
  ["hlinscription", "coloured nets"],
  ["priority", "priorities"],
]);
const ARC_KINDS = new Map<string, ArcKind>([
  ["normal", "input"],
  ["read", "read"],
  ["test", "read"],
  ["inhibitor", "inhibitor"],
  ["inhibition", "inhibitor"],
  ["reset", "reset"],
]);
const CLOSURES = ["closed", "open", "closed-open", "open-closed"];

function requireKnown(element: XmlElement, { additions }: PnmlDialect): void {
  const { children, attributes } = CONTENTS.get(element.name) ?? { children: [], attributes: [] };
  for (const child of element.children) {
    if (additions[element.name]?.includes(child.name)) continue;
    const feature = child.name === "type" && element.name === "place" ? "coloured nets" : REFUSED.get(child.name);
    if (feature) throw unsupported([feature], child.place);
    if (!children.includes(child.name) && !HARMLESS.includes(child.name)) throw unknownChild(child, element);
  }
  for (const name of Object.keys(element.attributes)) {
    if (!attributes.includes(name) && !/^(?:id$|xml|xsi:)/.test(name))
      throw element.error(`the attribute ${quote(name)} of <${element.name}> is not supported`, IF_HARMLESS);
  }
}

/** The nodes and arcs of a net or page, and of the pages in it. */
export function contentsOf(container: XmlElement, dialect: PnmlDialect): XmlElement[] {
  requireKnown(container, dialect);
  let contents = container.children.flatMap((child) => {
    if (child.name === "page") return isSubprocess(child) ? [] : contentsOf(child, dialect);
    if (!CONTENTS.has(child.name)) return [];
    requireKnown(child, dialect);
    return [child];
  });
  for (const page of container.children.filter(isSubprocess)) {
    const stray = page.children.find(({ name }) => name !== "net" && !HARMLESS.includes(name));
    if (stray) throw unknownChild(stray, page);
    contents = withSubprocess(contents, page, contentsOf(page.required("net"), dialect));
  }
  return contents;
}

export function textOf(annotation: XmlElement): string {
  return (annotation.optional("text") ?? annotation.optional("value") ?? annotation).text.trim();
}

export function nameOf(element: XmlElement): string | undefined {
  const name = element.optional("name");
  return name && textOf(name);
}

function intervalIn(delay: XmlElement): FiringInterval {
  const interval = delay.required("interval");
  const closure = interval.attributes.closure ?? "closed";
  if (!CLOSURES.includes(closure))
    throw interval.error(`unknown closure ${quote(closure)}`, `use one of: ${CLOSURES.join(", ")}`);
  if (interval.children.length !== 2) throw interval.error("an interval needs two bounds", "give each as <cn>2</cn>");
  const [from, to] = interval.children.map(({ name, text, place }, end) => {
    if (end === 1 && (name === "infinity" || text.trim() === "infty")) return Infinity;
    if (name !== "cn") throw unsupported(["parameters"], place);
    return wholeNumber(text, "the bound", place);
  });
  return { from, to, excludesFrom: closure.startsWith("open"), excludesTo: closure.endsWith("open") };
}

function kindOf(arc: XmlElement): ArcKind {
  const given = [...arc.all("type"), ...arc.all("arctype")].map((type) => type.attributes.value ?? textOf(type));
  if (arc.attributes.type !== undefined) given.push(arc.attributes.type);
  const kinds = given.map((name) => {
    const kind = ARC_KINDS.get(name);
    if (kind) return kind;
    throw /stopwatch/i.test(name)
      ? unsupported(["stopwatches"], arc.place)
      : unknownArc(name, ARC_KINDS.keys(), arc.place);
  });
  if (new Set(kinds).size > 1) throw arc.error("this arc is of two kinds", "keep one");
  return kinds[0] ?? "input";
}

/** A node goes by its name, and by its id too, unless the name could also mean another node. */
function naming(nodes: readonly XmlElement[]): NodeNames[] {
  const ids = nodes.map((node) => node.attribute("id"));
  const names = nodes.map((node, index) => nameOf(node) || ids[index]);
  const uses = new Map<string, number>();
  for (const [index, id] of ids.entries())
    for (const text of new Set([id, names[index]])) uses.set(text, (uses.get(text) ?? 0) + 1);
  return ids.map((id, index) => ({ id, name: uses.get(names[index]) === 1 ? names[index] : id }));
}

class PnmlReader {
  private readonly net = new NetBuilder();
  private readonly byId = new Map<string, XmlElement>();
  private readonly indices = new Map<XmlElement, number>();

  constructor(private readonly dialect: PnmlDialect) {}

  read(contents: readonly XmlElement[]): NetBuilder {
    const { net } = this;
    const all = (name: string): XmlElement[] => contents.filter((element) => element.name === name);
    for (const node of contents.filter(({ name }) => name !== "arc")) {
      const id = node.attribute("id");
      if (this.byId.has(id)) throw node.error(`the id ${quote(id)} is used twice`, "give each node its own");
      this.byId.set(id, node);
    }
    this.addNodes(all("place"), (element, node) => {
      const index = net.addPlace(node, element.place);
      const marking = element.optional("initialMarking");
      if (marking) net.addTokens(index, this.dialect.count(marking, "the marking"), element.place);
      return index;
    });
    this.addNodes(all("transition"), (element, node) => {
      const [index, delay] = [net.addTransition(node, element.place), element.optional("delay")];
      if (delay) net.restrict(index, intervalIn(delay), delay.place);
      return index;
    });
    for (const reference of [...all("referencePlace"), ...all("referenceTransition")]) this.nodeAt(reference, "id");
    for (const arc of all("arc")) this.addArc(arc);
    return net;
  }

  private addNodes(elements: readonly XmlElement[], add: (element: XmlElement, node: NodeNames) => number): void {
    const nodes = naming(elements);
    for (const [index, element] of elements.entries()) this.indices.set(element, add(element, nodes[index]));
    const displaced = elements.find((element, index) => {
      const name = element.optional("name");
      return name && textOf(name) !== nodes[index].name && this.byId.get(textOf(name))?.name === element.name;
    });
    if (!displaced) return;
    const name = quote(textOf(displaced.required("name")));
    this.net.warnings.push(
      diagnostic(
        "ambiguous-name",
        `${name} is one ${displaced.name}'s name and another's id; in a formula it is the id`,
      ),
    );
  }

  /** Follows references, and shortens their chains. */
  private nodeAt(element: XmlElement, attribute: string): XmlElement {
    const passed = new Set<string>();
    for (let [from, id] = [element, element.attribute(attribute)]; ; id = from.attribute("ref")) {
      const node = this.byId.get(id);
      if (!node)
        throw from.error(
          `no place or transition has the id ${quote(id)}`,
          suggest(id, this.byId.keys(), "mend the id, or add the node"),
        );
      if (from !== node && from.name !== "arc" && /place/i.test(from.name) !== /place/i.test(node.name))
        throw from.error(`<${from.name}> refers to a <${node.name}>`, "refer to a node of its own kind");
      if (passed.has(id)) throw node.error("these references form a cycle", "let one refer to a real node");
      passed.add(id);
      from = node;
      if (!this.indices.has(node)) continue;
      for (const reference of passed) this.byId.set(reference, node);
      return node;
    }
  }

  private addArc(arc: XmlElement): void {
    const [source, target] = [this.nodeAt(arc, "source"), this.nodeAt(arc, "target")];
    if (source.name === "transition" && target.name === "transition") throw unsupported(["priorities"], arc.place);
    if (source.name === target.name) throw arc.error("this arc joins two places", "put a transition between them");
    const [kind, isOutput] = [kindOf(arc), target.name === "place"];
    if (isOutput && kind !== "input")
      throw arc.error(`this ${kind} arc leads into a place`, "let it lead from the place to the transition");
    const [place, transition] = (isOutput ? [target, source] : [source, target]).map((node) => this.indices.get(node));
    const inscription = arc.optional("inscription");
    const weight = inscription ? this.dialect.count(inscription, "the weight", kind) : 1;
    this.net.addArc(isOutput ? "output" : kind, place as number, transition as number, weight, arc.place);
  }
}

export function netOf(contents: readonly XmlElement[], dialect: PnmlDialect): NetBuilder {
  return new PnmlReader(dialect).read(contents);
}

export function readPnml(net: XmlElement): NetBuilder {
  const type = net.attributes.type?.trim();
  if (type && COLOURED_TYPE.test(type)) throw unsupported(["coloured nets"], net.place);
  if (type && !PLAIN_TYPE.test(type))
    throw net.error(`nets of the type ${quote(type)} are not supported`, "export a place/transition net (ptnet)");
  const contents = contentsOf(net, STANDARD);
  requirePlainOperators(contents);
  const builder = netOf(contents, STANDARD);
  builder.warnings.push(...serviceTimeWarnings(contents));
  return builder;
}
