// UPPAAL's text format, whose top level is also what the XML format has in its declarations and its system:
//   DECLARATION   process P(PARAMETERS) { DECLARATIONS state …; commit …; urgent …; init …; trans …; }
//   Q = P(ARGUMENTS);   system P, Q;   before_update { UPDATES }   query { QUERY }
import type { Diagnostic } from "../../../base/diagnostic.js";
import { quote, suggest } from "../../../base/text.js";
import { Lexer, type Token } from "../../../syntax/lexer.js";
import { placeIn, type Source } from "../../../syntax/source.js";
import { DeclarationParser } from "./declarations.js";
import { UPPAAL, withoutBackslashes } from "./expressions.js";
import { unsupported } from "./refusals.js";
import type {
  DeclarationItem,
  EdgeLabels,
  Instance,
  Item,
  SystemLine,
  Template,
  UpdateHook,
  WrittenEdge,
  WrittenLocation,
  WrittenNetwork,
} from "./tree.js";

type Locations = Map<string, WrittenLocation>;

const MARKS = { commit: "isCommitted", urgent: "isUrgent", init: "isInitial" } as const;

function textBetween(source: Source, opening: Token, closing: Token): Source {
  const lines = source.lines.slice(opening.line, closing.line + 1);
  lines[lines.length - 1] = lines[lines.length - 1].slice(0, closing.column);
  lines[0] = lines[0].slice(opening.end);
  return {
    file: source.file,
    lines,
    placeOf: (line, column) => placeIn(source, opening.line + line, line === 0 ? opening.end + column : column),
  };
}

export class ItemParser extends DeclarationParser {
  /** The texts of the `query` blocks so far. */
  readonly queries: Source[] = [];

  /** Up to the end of the text. */
  items(): Item[] {
    const items: Item[][] = [];
    while (this.lexer.peek().kind !== "end") items.push(this.item());
    return items.flat();
  }

  /** A template's own declarations, up to its locations or the end of the text. */
  localDefinitions(): DeclarationItem[] {
    const { lexer } = this;
    const definitions: DeclarationItem[][] = [];
    while (lexer.peek().kind !== "end" && !lexer.is("state")) definitions.push(this.definitions());
    return definitions.flat();
  }

  private item(): Item[] {
    const { lexer } = this;
    if (lexer.is("process") && lexer.peek(1).kind === "word") return [this.template()];
    if (lexer.is("system")) return [this.system()];
    if (lexer.is("{", 1)) {
      if (lexer.is("before_update") || lexer.is("after_update")) return [this.hook()];
      if (lexer.accept("query")) return this.query();
      // Neither bears on a verdict.
      if ((lexer.accept("gantt") || lexer.accept("progress")) && lexer.accept("{")) return this.skipBlock();
    }
    return ["=", ":=", "("].some((symbol) => lexer.is(symbol, 1)) ? [this.instance()] : this.definitions();
  }

  /** The rest of a block that is open. */
  private skipBlock(): [] {
    const { lexer } = this;
    for (let depth = 1; depth > 0; lexer.next()) {
      if (lexer.peek().kind === "end") throw lexer.unexpected('"}"');
      depth += Number(lexer.is("{")) - Number(lexer.is("}"));
    }
    return [];
  }

  private hook(): UpdateHook {
    const { lexer } = this;
    const place = lexer.place();
    const name = lexer.next().text as UpdateHook["name"];
    lexer.expect("{");
    const updates = this.updates();
    lexer.accept(";");
    lexer.expect("}");
    return { kind: "hook", name, updates, place };
  }

  private query(): [] {
    const { lexer } = this;
    const opening = lexer.next();
    this.skipBlock();
    this.queries.push(textBetween(lexer.source, opening, lexer.previous as Token));
    return [];
  }

  private instance(): Instance {
    const { lexer } = this;
    const place = lexer.place();
    const name = lexer.expectWord("a declaration");
    const parameters = lexer.is("(") ? this.bracketedParameters() : [];
    if (!lexer.accept(":=")) lexer.expect("=", "a process is made like this: P1 = P(1);");
    const template = lexer.expectWord("the name of a template");
    const args = this.expressions.arguments();
    lexer.expect(";");
    return { kind: "instance", name, parameters, template, args, place };
  }

  private system(): SystemLine {
    const { lexer } = this;
    const place = lexer.place(lexer.next());
    const members = this.separated(() => ({ place: lexer.place(), name: lexer.expectWord("the name of a process") }));
    if (lexer.is("<")) throw unsupported("priorities", lexer.place());
    lexer.expect(";");
    return { kind: "system", members, place };
  }

  private template(): Template {
    const { lexer } = this;
    lexer.next();
    const place = lexer.place();
    const name = lexer.next().text;
    const parameters = lexer.is("(") ? this.bracketedParameters() : [];
    lexer.expect("{");
    if (lexer.accept("}"))
      return { kind: "template", name, parameters, definitions: [], locations: [], edges: [], place };
    const definitions = this.localDefinitions();
    lexer.expect("state");
    const locations = this.locations();
    const edges = lexer.accept("trans") ? this.edges(locations) : [];
    lexer.expect("}");
    return { kind: "template", name, parameters, definitions, locations: [...locations.values()], edges, place };
  }

  private locations(): Locations {
    const { lexer } = this;
    const locations: Locations = new Map();
    const declare = (isBranchpoint: boolean): void => {
      const token = lexer.peek();
      const name = lexer.expectWord("the name of a location");
      if (locations.has(name)) throw lexer.error(`${quote(name)} is declared twice`, "rename one of the two", token);
      locations.set(name, { name, invariant: this.invariant(), isBranchpoint, place: lexer.place(token) });
    };
    lexer.listUntil(";", () => declare(false));
    for (let mark: keyof typeof MARKS | undefined; mark !== "init"; ) {
      if (lexer.accept("branchpoint")) lexer.listUntil(";", () => declare(true));
      mark = (["commit", "urgent", "init"] as const).find((word) => lexer.accept(word));
      if (!mark) throw lexer.unexpected('"init"', "name the initial location, such as: init idle;");
      for (const marked of lexer.listUntil(";", () => this.location(locations)))
        locations.set(marked.name, { ...marked, [MARKS[mark]]: true });
    }
    return locations;
  }

  private invariant(): WrittenLocation["invariant"] {
    const { lexer } = this;
    if (!lexer.accept("{")) return undefined;
    const invariant = lexer.is("}") || lexer.is(";") ? undefined : this.expressions.conjunction();
    // An exponential rate follows a semicolon, and matters only to statistical queries.
    if (lexer.is(";")) this.skipBlock();
    else lexer.expect("}");
    return invariant;
  }

  private location(locations: Locations): WrittenLocation {
    const { lexer } = this;
    const token = lexer.peek();
    const name = lexer.expectWord("the name of a location");
    const location = locations.get(name);
    if (location) return location;
    throw lexer.error(`unknown location ${quote(name)}`, suggest(name, locations.keys(), "list it after state"), token);
  }

  private edges(locations: Locations): WrittenEdge[] {
    const { lexer } = this;
    let source: WrittenLocation | undefined;
    return lexer.listUntil(";", () => {
      const place = lexer.place();
      if (!source || !(lexer.is("->") || lexer.is("-u->"))) source = this.location(locations);
      // Which edges are uncontrollable matters only to games.
      if (!lexer.accept("-u->")) lexer.expect("->");
      return { source, target: this.location(locations), ...this.labels(), place };
    });
  }

  private labels(): EdgeLabels {
    const { lexer } = this;
    const label = <Value>(keyword: string, parse: () => Value): Value | undefined => {
      if (!lexer.accept(keyword)) return undefined;
      const value = parse();
      lexer.expect(";");
      return value;
    };
    lexer.expect("{");
    const labels = {
      selects: label("select", () => this.selects()) ?? [],
      guard: label("guard", () => this.expressions.conjunction()),
      sync: label("sync", () => this.sync()),
      updates: label("assign", () => this.updates()) ?? [],
    };
    if (lexer.is("probability")) this.skipBlock();
    else lexer.expect("}", "an edge has select, guard, sync and assign, in that order");
    return labels;
  }
}

export function parseXta(source: Source): WrittenNetwork {
  const warnings: Diagnostic[] = [];
  return {
    file: source.file,
    items: new ItemParser(new Lexer(withoutBackslashes(source), UPPAAL), warnings).items(),
    warnings,
  };
}

export function queriesInXta(source: Source): Source[] {
  if (!source.lines.some((line) => line.includes("query"))) return [];
  const parser = new ItemParser(new Lexer(withoutBackslashes(source), UPPAAL), []);
  parser.items();
  return parser.queries;
}
