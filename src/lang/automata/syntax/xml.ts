// UPPAAL's XML: <nta> holds <declaration>, <template>s, <system> and <queries>. Their texts are those of xta.ts.
import type { Diagnostic } from "../../../base/diagnostic.js";
import { quote } from "../../../base/text.js";
import { Lexer } from "../../../syntax/lexer.js";
import type { Source } from "../../../syntax/source.js";
import { readXml, type XmlElement } from "../../xml.js";
import { UPPAAL, withoutBackslashes } from "./expressions.js";
import type { Item, Template, WrittenEdge, WrittenLocation, WrittenNetwork } from "./tree.js";
import { ItemParser } from "./xta.js";

/** Labels that only a person, a test generator or a statistical query has a use for. */
const IGNORED_LABEL = /^(?:comments|testcode\w*|exponentialrate|probability)$/;

class NtaReader {
  readonly warnings: Diagnostic[] = [];

  items(root: XmlElement): Item[] {
    const itemsIn = (name: string): Item[] =>
      root.all(name).flatMap((element) => this.parse(element, (parser) => parser.items()) ?? []);
    const templates = root.all("template").map((template) => this.template(template));
    return [
      ...itemsIn("declaration"),
      ...templates,
      ...root.all("lsc").map(chartOf),
      ...itemsIn("instantiation"),
      ...itemsIn("system"),
    ];
  }

  /** Nothing, if the element is absent or holds only comments. */
  private parse<Value>(element: XmlElement | undefined, parse: (parser: ItemParser) => Value): Value | undefined {
    if (!element) return undefined;
    const lexer = new Lexer(withoutBackslashes(element.textSource()), UPPAAL);
    if (lexer.peek().kind === "end") return undefined;
    const value = parse(new ItemParser(lexer, this.warnings));
    lexer.accept(";");
    if (lexer.peek().kind === "end") return value;
    throw lexer.unexpected(
      `the end of the ${element.attributes.kind ?? element.name}`,
      "look for a slip here, or just before",
    );
  }

  private template(element: XmlElement): Template {
    const name = element.required("name").text.trim();
    const initial = element.optional("init");
    const locations = new Map<string, WrittenLocation>();
    const names = new Set<string>();
    for (const child of element.children.filter((other) => ["location", "branchpoint"].includes(other.name))) {
      const location = this.location(child, child.attribute("id") === initial?.attribute("ref"));
      if (locations.has(child.attribute("id")) || names.has(location.name))
        throw child.error(`${quote(name)} has the location ${quote(location.name)} twice`, "rename one of the two");
      names.add(location.name);
      locations.set(child.attribute("id"), location);
    }
    return {
      kind: "template",
      name,
      parameters: this.parse(element.optional("parameter"), (parser) => parser.parameters()) ?? [],
      definitions: this.parse(element.optional("declaration"), (parser) => parser.localDefinitions()) ?? [],
      locations: [...locations.values()],
      edges: element.all("transition").map((transition) => this.edge(transition, locations)),
      place: element.place,
    };
  }

  private location(element: XmlElement, isInitial: boolean): WrittenLocation {
    const [invariant] = labelsOf(element, ["invariant"]);
    return {
      name: element.optional("name")?.text.trim() || `_${element.attribute("id")}`,
      invariant: this.parse(invariant, (parser) => parser.expressions.conjunction()),
      isInitial,
      isUrgent: element.optional("urgent") !== undefined,
      isCommitted: element.optional("committed") !== undefined,
      isBranchpoint: element.name === "branchpoint",
      place: element.place,
    };
  }

  private edge(element: XmlElement, locations: ReadonlyMap<string, WrittenLocation>): WrittenEdge {
    const [source, target] = ["source", "target"].map((name) => {
      const end = element.required(name);
      const location = locations.get(end.attribute("ref"));
      if (location) return location;
      throw end.error(`no location of this template has the id ${quote(end.attribute("ref"))}`, "mend the ref");
    });
    const [select, guard, sync, assignment] = labelsOf(element, ["select", "guard", "synchronisation", "assignment"]);
    return {
      source,
      target,
      selects: this.parse(select, (parser) => parser.selects()) ?? [],
      guard: this.parse(guard, (parser) => parser.expressions.conjunction()),
      sync: this.parse(sync, (parser) => parser.sync()),
      updates: this.parse(assignment, (parser) => parser.updates()) ?? [],
      place: element.place,
    };
  }
}

/** A chart is no part of the system, unless the system line names it. */
function chartOf(element: XmlElement): Template {
  const [name, { place }] = [element.required("name").text.trim(), element];
  const refusal = "live sequence charts";
  return { kind: "template", name, parameters: [], definitions: [], locations: [], edges: [], refusal, place };
}

/** The label of each kind. To pass over one that is not known could change a verdict. */
function labelsOf(element: XmlElement, kinds: readonly string[]): (XmlElement | undefined)[] {
  const labels: (XmlElement | undefined)[] = [];
  for (const label of element.all("label")) {
    const kind = label.attribute("kind");
    if (IGNORED_LABEL.test(kind) || label.text.trim() === "") continue;
    const at = kinds.indexOf(kind);
    if (at < 0) throw label.error(`a <${element.name}> has no label of kind ${quote(kind)}`, `use ${kinds.join(", ")}`);
    if (labels[at]) throw label.error(`this is a second ${kind}`, "join the two");
    labels[at] = label;
  }
  return labels;
}

function ntaOf(source: Source): XmlElement {
  const root = readXml(source);
  if (root.name === "nta" || root.name === "project") return root;
  throw root.error(`expected <nta>, found <${root.name}>`, "give a model that UPPAAL has saved");
}

export function parseNta(source: Source): WrittenNetwork {
  const reader = new NtaReader();
  return { file: source.file, items: reader.items(ntaOf(source)), warnings: reader.warnings };
}

export function queriesInNta(source: Source): Source[] {
  const queries = ntaOf(source).optional("queries")?.all("query") ?? [];
  return queries.flatMap((query) => query.optional("formula")?.textSource() ?? []);
}
