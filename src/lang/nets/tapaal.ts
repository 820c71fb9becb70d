// TAPAAL's files, as far as tokens need no age. Each active <net> is a component, whose nodes keep their settings in
// attributes. A node that has the name of a <shared-place> or <shared-transition> is one node in all components.
import { diagnostic } from "../../base/diagnostic.js";
import { differBySlip } from "../../base/misspelling.js";
import { quote, suggest } from "../../base/text.js";
import type { ArcKind } from "../../model/net.js";
import type { XmlElement } from "../xml.js";
import { NetBuilder, wholeNumber } from "./builder.js";
import { refuseFeatures, type Unsupported, unknownArc, unknownChild, unsupported } from "./refusals.js";

/** By an <arc>'s type, or by the element's name in a file for TAPAAL's engines. */
const ARC_KINDS = new Map<string, ArcKind>([
  ["timed", "input"],
  ["normal", "output"],
  ["tapnInhibitor", "inhibitor"],
  ["inhibitor", "inhibitor"],
  ["inputArc", "input"],
  ["outputArc", "output"],
  ["inhibitorArc", "inhibitor"],
]);
const ARCS = ["arc", "inputArc", "outputArc", "inhibitorArc"];
const IN_PLACE = ["type", "hlinitialMarking"];
const CHILDREN = new Map<string, readonly string[]>([
  ["pnml", ["net", "shared-place", "shared-transition", "constant", "declaration", "feature", "query", "k-bound"]],
  ["net", ["place", "transition", "labels", ...ARCS]],
  ["place", IN_PLACE],
  ["shared-place", IN_PLACE],
  ["transition", []],
  ["shared-transition", []],
  ...ARCS.map((arc) => [arc, ["arcpath", "hlinscription"]] as const),
]);

export function isFromTapaal(root: XmlElement): boolean {
  const hasInvariant = (net: XmlElement): boolean => net.all("place").some(({ attributes }) => attributes.invariant);
  return root.all("net").some(hasInvariant);
}

/** A net without colours may still be saved with the one colour `dot`, which must then say the same. */
function hasColours(node: XmlElement): boolean {
  const textIn = (name: string): string | undefined => node.optional(name)?.optional("text")?.text.trim();
  const { initialMarking, weight = "1" } = node.attributes;
  const tokens = textIn("hlinitialMarking") ?? textIn("hlinscription");
  const differs = tokens !== undefined && tokens.replace(/[()]|\.all/g, "") !== `${initialMarking ?? weight}'dot`;
  return differs || (textIn("type") ?? "dot") !== "dot";
}

function featureOf(element: XmlElement): Unsupported | undefined {
  const { name, attributes } = element;
  const { invariant = "<inf", inscription = "1", priority = "0" } = attributes;
  if (attributes.isColored === "true" || hasColours(element)) return "coloured nets";
  if (attributes.isStochastic === "true") return "stochastic rates";
  if (name === "transportArc" || attributes.type === "transport") return "transport arcs";
  if (!/^\s*<\s*inf\s*$/.test(invariant)) return "age invariants";
  if (!/^(?:\d*|\[0,inf\))$/.test(inscription.replace(/\s/g, ""))) return "timed arcs";
  if (attributes.urgent === "true") return "urgent transitions";
  if (element.all("condition").length > 0) return "guards";
  return priority === "0" ? undefined : "priorities";
}

class TapaalReader {
  private readonly net = new NetBuilder();
  /** By the node's kind and its full name. */
  private readonly indices = new Map<string, number>();
  private readonly shared = new Map<string, XmlElement>();
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly root: XmlElement,
    private readonly components: readonly XmlElement[],
  ) {
    for (const kind of ["place", "transition"])
      for (const node of root.all(`shared-${kind}`)) this.shared.set(`${kind} ${node.attribute("name")}`, node);
    for (const node of components.flatMap(nodesOf)) this.uses.set(keyOf(node), (this.uses.get(keyOf(node)) ?? 0) + 1);
  }

  read(): NetBuilder {
    for (const component of this.components) {
      const byId = new Map<string, [node: XmlElement, index: number]>();
      for (const node of nodesOf(component)) {
        const id = node.attributes.id || node.attribute("name");
        if (byId.has(id)) throw node.error(`the id ${quote(id)} is used twice`, "give each node its own");
        byId.set(id, [node, this.addNode(node, component)]);
      }
      for (const arc of component.children) if (ARCS.includes(arc.name)) this.addArc(arc, byId);
      this.warnOfUnshared(nodesOf(component));
    }
    return this.net;
  }

  /** A node goes by `Component.name`, and by its name alone if no other has it. */
  private addNode(node: XmlElement, component: XmlElement): number {
    const { net, indices } = this;
    const shared = this.shared.get(keyOf(node));
    const id = shared ? nameOf(node) : `${nameOf(component)}.${nameOf(node)}`;
    const known = indices.get(`${node.name} ${id}`);
    if (known !== undefined && shared) return known;
    if (known !== undefined) throw node.error(`the name ${quote(id)} is used twice`, "give each node its own");
    const [names, { attributes, place }] = [
      { id, name: this.uses.get(keyOf(node)) === 1 ? nameOf(node) : id },
      shared ?? node,
    ];
    const index = node.name === "place" ? net.addPlace(names, place) : net.addTransition(names, place);
    if (node.name === "place")
      net.addTokens(index, wholeNumber(attributes.initialMarking ?? "0", "the marking", place), place);
    if (attributes.player === "1") net.warnOfGame(place);
    indices.set(`${node.name} ${id}`, index);
    return index;
  }

  private addArc(arc: XmlElement, byId: ReadonlyMap<string, [node: XmlElement, index: number]>): void {
    const type = arc.name === "arc" ? arc.attribute("type") : arc.name;
    const kind = ARC_KINDS.get(type);
    if (!kind) throw unknownArc(type, ["timed", "normal", "tapnInhibitor"], arc.place);
    const end = (attribute: string, wanted: string): number => {
      const id = arc.attribute(attribute);
      const [node, index] = byId.get(id) ?? [];
      if (node?.name === wanted) return index as number;
      throw arc.error(`no ${wanted} has the id ${quote(id)}`, suggest(id, byId.keys(), `add the ${wanted}`));
    };
    const [atPlace, atTransition] = kind === "output" ? ["target", "source"] : ["source", "target"];
    this.net.addArc(kind, end(atPlace, "place"), end(atTransition, "transition"), this.weightOf(arc), arc.place);
  }

  private weightOf(arc: XmlElement): number {
    const { weight = "1", inscription = "" } = arc.attributes;
    const constant = this.root.all("constant").find(({ attributes }) => attributes.name === weight);
    if (!constant && /^[a-z]/i.test(weight)) throw unsupported(["parameters"], arc.place);
    const count = wholeNumber(constant?.attribute("value") ?? weight, "the weight", arc.place);
    if (Number(inscription) > 1 && Number(inscription) !== count)
      throw arc.error("this arc's inscription and its weight differ", "give the number of tokens as its weight");
    return count;
  }

  /** Only its name makes a node a shared one, so a slip cuts it off from the other components. */
  private warnOfUnshared(nodes: readonly XmlElement[]): void {
    const present = new Set(nodes.map(keyOf));
    const absent = [...this.shared].flatMap(([key, shared]) => (present.has(key) ? [] : shared));
    for (const node of nodes.filter((one) => !this.shared.has(keyOf(one)))) {
      const meant = absent.find(
        (shared) => shared.name.endsWith(node.name) && differBySlip(nameOf(shared), nameOf(node)),
      );
      if (!meant) continue;
      const doubt = `${quote(nameOf(node))} is not shared; did you mean ${quote(nameOf(meant))}?`;
      this.net.warnings.push(diagnostic("possible-slip", doubt, node.place));
    }
  }
}

function nodesOf(component: XmlElement): XmlElement[] {
  return component.children.filter(({ name }) => name === "place" || name === "transition");
}

function nameOf(element: XmlElement): string {
  return element.attributes.name || element.attribute("id");
}

function keyOf(node: XmlElement): string {
  return `${node.name} ${nameOf(node)}`;
}

export function readTapaal(root: XmlElement): NetBuilder {
  const components = root.all("net").filter(({ attributes }) => attributes.active !== "false");
  const globals = root.children.filter(({ name }) => name === "feature" || name.startsWith("shared-"));
  const elements = [...globals, ...components.flatMap(({ children }) => children)];
  refuseFeatures(elements, featureOf);
  for (const parent of [root, ...components, ...elements]) {
    const known = CHILDREN.get(parent.name);
    const unknown = known && parent.children.find(({ name }) => !known.includes(name));
    if (unknown) throw unknownChild(unknown, parent);
  }
  return new TapaalReader(root, components).read();
}
