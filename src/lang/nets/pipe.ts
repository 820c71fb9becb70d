// What PIPE adds to PNML. A count is `2`, or `Default,2` with its class of tokens. A place has a <capacity>, which is
// none if 0. A transition is <timed>, with a stochastic rate, or else immediate, with a <priority>.
import type { XmlElement } from "../xml.js";
import { type NetBuilder, wholeNumber } from "./builder.js";
import { contentsOf, netOf, type PnmlDialect, textOf } from "./pnml.js";
import { refuseFeatures, type Unsupported, unsupported } from "./refusals.js";

const ADDITIONS: PnmlDialect["additions"] = {
  net: ["token", "tokenclass", "labels", "definition", "stategroup"],
  place: ["capacity", "tagged"],
  transition: ["orientation", "rate", "timed", "infiniteServer", "priority"],
  arc: ["arcpath", "tagged"],
};
const HALLMARKS = ["token", "tokenclass", "orientation", "arcpath"];

export function isFromPipe(net: XmlElement): boolean {
  return [net, ...net.children].some(({ children }) => children.some(({ name }) => HALLMARKS.includes(name)));
}

function settingOf(node: XmlElement, name: string): string | undefined {
  const setting = node.optional(name);
  return (setting && textOf(setting)) || undefined;
}

function featureOf(node: XmlElement, definitions: readonly XmlElement[]): Unsupported | undefined {
  if (settingOf(node, "tagged") === "true") return "tagged tokens";
  const rate = settingOf(node, "rate") ?? "1";
  const defined = definitions.find(({ attributes }) => (attributes.id ?? attributes.name) === rate);
  // An immediate transition's rate says only how likely it is, unless that can be 0.
  const isPossible = Number(defined?.attributes.expression ?? rate) > 0;
  return settingOf(node, "timed") === "true" || !isPossible ? "stochastic rates" : undefined;
}

function dialect(): PnmlDialect {
  const classes = new Set<string>();
  return {
    additions: ADDITIONS,
    count(annotation, what, kind): number {
      const [text, { place }] = [textOf(annotation), annotation];
      if (text === "") return kind ? 1 : 0;
      if (/#|cap\(/.test(text)) throw unsupported(["weights that depend on the marking"], place);
      const parts = text.includes(",") ? text.split(",") : [undefined, text];
      let total = 0;
      for (let at = 0; at < parts.length; at += 2) {
        const [name, count] = [parts[at], wholeNumber(parts[at + 1] ?? "", what, place)];
        if (count > 0 && name !== undefined && classes.add(name.trim()).size > 1)
          throw unsupported(["token classes"], place);
        total += count;
      }
      if (kind === "inhibitor" && total !== 1) throw unsupported(["PIPE's weighted inhibitor arcs"], place);
      return total;
    },
  };
}

/** A transition is disabled where the marking after it would pass a capacity. An inhibitor arc says the same. */
function addCapacities(net: NetBuilder, places: readonly XmlElement[]): void {
  const capacities = places.map((element, index) => {
    const capacity = wholeNumber(settingOf(element, "capacity") ?? "0", "the capacity", element.place) || Infinity;
    if (net.places[index].tokens <= capacity) return capacity;
    throw element.error("this place starts with more tokens than its capacity", "raise the capacity");
  });
  for (const [transition, { arcs, declaredAt }] of net.transitions.entries()) {
    for (const [place, { input, output }] of arcs) {
      const tooMany = Math.max(0, capacities[place] - (output - input) + 1);
      if (output > input) net.addArc("inhibitor", place, transition, tooMany, declaredAt);
    }
  }
}

function addPriorities(net: NetBuilder, transitions: readonly XmlElement[]): void {
  const levels = transitions.map((node) => wholeNumber(settingOf(node, "priority") ?? "1", "the priority", node.place));
  const at = (level: number): number[] => [...levels.keys()].filter((index) => levels[index] === level);
  const ranks = [...new Set(levels)].sort((left, right) => right - left).map(at);
  for (const [rank, lower] of ranks.slice(1).entries()) net.prefer(ranks[rank], lower, transitions[lower[0]].place);
}

export function readPipe(element: XmlElement): NetBuilder {
  const definitions = element.all("definition");
  refuseFeatures(element.children, (node) => featureOf(node, definitions));
  const pipe = dialect();
  const contents = contentsOf(element, pipe);
  const all = (kind: string): XmlElement[] => contents.filter(({ name }) => name === kind);
  const net = netOf(contents, pipe);
  addCapacities(net, all("place"));
  addPriorities(net, all("transition"));
  return net;
}
