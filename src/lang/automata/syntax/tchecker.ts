// TChecker's format, one declaration a line:
//   system:ID   event:ID   process:ID   clock:SIZE:ID   int:SIZE:MIN:MAX:INIT:ID   sync:P@a:Q@b?
//   location:P:ID{initial: : invariant:EXPR : labels:A,B}   edge:P:FROM:TO:EVENT{provided:EXPR : do:STATEMENTS}
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import { quote, suggest } from "../../../base/text.js";
import { type Dialect, Lexer } from "../../../syntax/lexer.js";
import type { Source } from "../../../syntax/source.js";
import { arrayOf, dottedName, TcheckerCode } from "./tchecker-code.js";
import {
  chainOf,
  type Expression,
  type Item,
  type Participant,
  type WrittenEdge,
  type WrittenLocation,
  type WrittenNetwork,
  type WrittenType,
} from "./tree.js";

const TCHECKER: Dialect = { symbols: /&&|\|\||[<>=!]=?|[-+*/%?@:;,.()[\]{}]/y, hashComments: true };
/** The value of an attribute is any text. */
const VALUE = /(?:"[^"]*"|[^:{}#])*/y;
const KEYWORDS = ["system", "event", "process", "clock", "int", "location", "edge", "sync"] as const;

interface Process {
  readonly name: string;
  readonly locations: Map<string, WrittenLocation>;
  readonly edges: WrittenEdge[];
  readonly place: Place;
}

class TcheckerParser {
  private readonly variables: Item[] = [];
  private readonly events = new Map<string, string>();
  private readonly processes = new Map<string, Process>();
  private readonly vectors: Participant[][] = [];
  /** By the attribute's key, so that each is named once. */
  private readonly ignored = new Map<string, Diagnostic>();
  private readonly code: TcheckerCode;

  constructor(private readonly lexer: Lexer) {
    this.code = new TcheckerCode(lexer);
  }

  network(): WrittenNetwork {
    const { lexer, vectors } = this;
    const place = lexer.place();
    while (lexer.peek().kind !== "end") this.declaration();
    const templates = [...this.processes.values()].map(({ locations, ...process }) => ({
      ...process,
      kind: "template" as const,
      parameters: [],
      definitions: [],
      locations: [...locations.values()],
    }));
    if (templates.length === 0) throw lexer.error("there is no process", "declare one, such as process:P");
    const items: Item[] = [...this.variables, ...templates, { kind: "system", members: templates, place }];
    return { file: place.file, items, vectors, indexesSingles: true, warnings: [...this.ignored.values()] };
  }

  private declaration(): void {
    const { lexer } = this;
    const place = lexer.place();
    const keyword = KEYWORDS.find((word) => lexer.accept(word));
    if (!keyword) throw lexer.unexpected("a declaration", `start the line with one of: ${KEYWORDS.join(", ")}`);
    if (keyword === "system") this.name();
    else if (keyword === "event") this.declare(this.events, (name) => name);
    else if (keyword === "process")
      this.declare(this.processes, (name) => ({ name, locations: new Map(), edges: [], place }));
    else if (keyword === "location") this.location(place);
    else if (keyword === "edge") this.edge(place);
    else if (keyword === "sync") this.sync();
    else this.variable(keyword, place);
    this.attributes({});
  }

  private name(separator = ":"): string {
    this.lexer.expect(separator);
    return dottedName(this.lexer);
  }

  private number(): Expression {
    this.lexer.expect(":");
    return this.code.expression();
  }

  private declare<Value>(known: Map<string, Value>, value: (name: string) => Value): void {
    const token = this.lexer.peek(1);
    const name = this.name();
    if (known.has(name)) throw this.lexer.error(`${quote(name)} is declared twice`, "rename one of the two", token);
    known.set(name, value(name));
  }

  private find<Value>(known: ReadonlyMap<string, Value>, what: string, separator?: string): Value {
    const token = this.lexer.peek(1);
    const name = this.name(separator);
    const value = known.get(name);
    if (value !== undefined) return value;
    throw this.lexer.error(`unknown ${what} ${quote(name)}`, suggest(name, known.keys(), "declare it first"), token);
  }

  private variable(kind: "clock" | "int", place: Place): void {
    const size = this.number();
    const element: WrittenType =
      kind === "int" ? { kind, range: [this.number(), this.number()], place } : { kind, place };
    const fill = kind === "int" ? this.number() : undefined;
    const type = arrayOf(element, size);
    this.variables.push({ kind: "variable", name: this.name(), type, fill, place });
  }

  private location(place: Place): void {
    this.declare(this.find(this.processes, "process").locations, (name) => {
      const flags = { isInitial: false, isUrgent: false, isCommitted: false };
      const invariants: Expression[] = [];
      const labels: string[] = [];
      const mark = (flag: keyof typeof flags): void => {
        flags[flag] = true;
        this.rawValue();
      };
      this.attributes({
        initial: () => mark("isInitial"),
        urgent: () => mark("isUrgent"),
        committed: () => mark("isCommitted"),
        invariant: () => this.atValue() && invariants.push(this.code.expression()),
        labels: () => {
          for (const label of this.rawValue().split(",")) if (label.trim()) labels.push(label.trim());
        },
      });
      return { name, ...flags, invariant: allOf(invariants), labels, place };
    });
  }

  private edge(place: Place): void {
    const { locations, edges } = this.find(this.processes, "process");
    const [source, target] = [this.find(locations, "location"), this.find(locations, "location")];
    const event = this.find(this.events, "event");
    const guards: Expression[] = [];
    const updates: WrittenEdge["updates"][] = [];
    this.attributes({
      provided: () => this.atValue() && guards.push(this.code.expression()),
      do: () => this.atValue() && updates.push(this.code.statements()),
    });
    edges.push({ source, target, event, selects: [], guard: allOf(guards), updates: updates.flat(), place });
  }

  private sync(): void {
    const { lexer } = this;
    const vector: Participant[] = [];
    do {
      const token = lexer.peek(1);
      const process = this.find(this.processes, "process").name;
      if (vector.some((other) => other.process === process))
        throw lexer.error(`${quote(process)} takes part twice`, "name each process once", token);
      const event = this.find(this.events, "event", "@");
      vector.push({ process, event, isWeak: lexer.accept("?"), place: lexer.place(token) });
    } while (lexer.is(":"));
    this.vectors.push(vector);
  }

  private atValue(): boolean {
    return !this.lexer.is(":") && !this.lexer.is("}") && this.lexer.peek().kind !== "end";
  }

  /** None if the key has no colon after it. */
  private rawValue(): string {
    return this.lexer.previous?.text === ":" ? this.lexer.rawText(VALUE) : "";
  }

  private attributes(readers: Readonly<Record<string, () => unknown>>): void {
    const { lexer } = this;
    if (!lexer.accept("{") || lexer.accept("}")) return;
    do {
      const place = lexer.place();
      const key = dottedName(lexer, "an attribute");
      if (!lexer.is("}")) lexer.expect(":");
      if (Object.hasOwn(readers, key)) readers[key]();
      else this.skipAttribute(key, place);
    } while (lexer.accept(":"));
    lexer.expect("}");
  }

  private skipAttribute(key: string, place: Place): void {
    if (!this.ignored.has(key))
      this.ignored.set(key, diagnostic("ignored", `the attribute ${quote(key)} is ignored`, place));
    this.rawValue();
  }
}

function allOf(conditions: readonly Expression[]): Expression | undefined {
  return conditions.length > 0 ? chainOf("&&", conditions, conditions[0].place) : undefined;
}

export function parseTchecker(source: Source): WrittenNetwork {
  return new TcheckerParser(new Lexer(source, TCHECKER)).network();
}
