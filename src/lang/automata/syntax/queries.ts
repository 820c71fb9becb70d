// UPPAAL's queries, in a .q file or a model's XML:   A[] p   E<> p   E[] p   A<> p   p --> q   sup{p}: a, b   inf: a
// Anything else is read as an entry of a .tctl suite, so that nested and bounded formulas can stand beside them.
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import { DtgError } from "../../../base/errors.js";
import { quote } from "../../../base/text.js";
import { atExtremum, extremumProperty } from "../../../logic/extremum.js";
import { TCTL } from "../../../logic/parser.js";
import { ParsedSuite, readEntry } from "../../../logic/suite.js";
import type { Formula } from "../../../logic/syntax.js";
import { type Dialect, Lexer } from "../../../syntax/lexer.js";
import { placeIn, type Source } from "../../../syntax/source.js";
import { comparePlaces, QueryList } from "../../query-list.js";
import { DeclarationParser } from "./declarations.js";
import { SYMBOLS, withoutBackslashes } from "./expressions.js";
import { toFormula } from "./formulas.js";

const QUERIES: Dialect = { symbols: new RegExp(`-->|${SYMBOLS.source}`, "y"), hashComments: true };

const UNCHECKED: readonly (readonly [kind: string, pattern: RegExp])[] = [
  [
    "game",
    /^(?:E<>\s*|\{.*\}\s*)?control(?:_t\*?\s*(?:\(.*\))?)?\s*:\s*[AE]\s*[[<]|^strategy\s+\w+\s*=|^(?:save|load)Strategy\b/,
  ],
  ["statistical", /^(?:Pr\s*[[(]|simulate\s*[\d[]|E\s*\[[^\]]*<=[^\]]*\]\s*\(|(?:min|max)(?:E|Pr)\b)/],
  ["game", /^(?:(?!\/[/*]|#).)*\sunder\s+\w+\s*(?:$|\/[/*])/],
  ["scenario", /^sat\s*:\s*\w+(?:\(.*\))\s*$/],
  ["bounds", /^bounds\s*(?:\{|:\s*\w+(?:\(\d+\))?[\w.[\]]*\s*(?:,|$))/],
];

function modality(lexer: Lexer, predicate: () => Formula): Formula {
  const place = lexer.place();
  const quantifier = (["A", "E"] as const).find((word) => lexer.is(word));
  const operator = lexer.is("[", 1) && lexer.is("]", 2) ? "G" : lexer.is("<", 1) && lexer.is(">", 2) && "F";
  if (!quantifier || !operator) {
    const left = predicate();
    lexer.expect("-->", "start a query with A[], E<>, E[] or A<>, or write p --> q");
    return { kind: "leadsTo", left, right: predicate(), place };
  }
  for (let token = 0; token < 3; token++) lexer.next();
  return { kind: "modal", quantifier, operator, operand: predicate(), place };
}

function readUppaal(lexer: Lexer, suite: ParsedSuite): void {
  const parser = new DeclarationParser(lexer, suite.diagnostics);
  const predicate = (): Formula => toFormula(parser.expressions.expression());
  const start = lexer.peek();
  if (atExtremum(lexer)) {
    const operator = lexer.next().text as "sup" | "inf";
    const condition = lexer.accept("{") ? predicate() : undefined;
    if (condition) lexer.expect("}");
    lexer.expect(":");
    for (const expression of parser.separated(predicate))
      suite.properties.push(extremumProperty({ operator, expression }, condition));
  } else {
    const tree = modality(lexer, predicate);
    suite.add(undefined, lexer.textSince(start), tree, tree.place);
  }
  lexer.accept(";");
  if (lexer.peek().kind !== "end") throw lexer.unexpected("an operator or the end of the query");
}

function attempt(read: typeof readEntry, lexer: Lexer): ParsedSuite | DtgError {
  const suite = new ParsedSuite();
  try {
    read(lexer, suite);
    return suite;
  } catch (error) {
    if (error instanceof DtgError) return error;
    throw error;
  }
}

/** For a query of UPPAAL's that is of a kind which we do not check. */
function warningIfUnchecked(lexer: Lexer): Diagnostic | undefined {
  const { line, column } = lexer.peek();
  const [first, ...others] = lexer.source.lines.slice(line, lexer.last + 1);
  const text = [first.slice(column), ...others].join(" ").trim();
  const kind = UNCHECKED.find(([, pattern]) => pattern.test(text.slice(0, 2000)))?.[0];
  if (!kind) return undefined;
  return diagnostic(
    "unchecked-query",
    `${kind} queries are not supported, so ${quote(text)} was not checked`,
    lexer.place(),
  );
}

function readEither(source: Source, first: number, last: number, suite: ParsedSuite): number {
  const lexerFor = (dialect: Dialect): Lexer => new Lexer(source, dialect, first, last);
  const head = lexerFor(TCTL);
  if (head.peek().kind === "end") return head.last;
  const lexer = lexerFor(QUERIES);
  const [theirs, ours] = [attempt(readUppaal, lexer), attempt(readEntry, lexerFor(TCTL))];
  if (theirs instanceof DtgError) {
    const warning = warningIfUnchecked(head);
    if (warning) suite.diagnostics.push(warning);
    else if (ours instanceof DtgError && comparePlaces(ours.place, theirs.place) <= 0) throw theirs;
    else readEntry(head, suite);
    return head.last;
  }
  suite.addingEntry(() => {
    for (const [at, asAutomataRead] of theirs.properties.entries()) {
      const own = ours instanceof DtgError ? undefined : ours.properties[at];
      suite.properties.push(own ? { ...own, asAutomataRead } : asAutomataRead);
    }
    suite.diagnostics.push(...theirs.diagnostics);
  });
  return lexer.last;
}

/** The last line of a faulty query, which a comment may have moved. */
function endOfFaulty(lexer: Lexer): number {
  attempt(() => {
    while (lexer.next().kind !== "end");
  }, lexer);
  return lexer.last;
}

/** Reads the query on some lines, if there is one. Returns its last line, which a comment may have moved. */
function readQuery(source: Source, first: number, last: number, list: QueryList): number {
  const count = list.properties.length;
  try {
    const end = readEither(source, first, last, list);
    const [from, to] = [placeIn(source, first, 0), placeIn(source, end, source.lines[end].length)];
    list.extents.push({ from, to, properties: list.properties.slice(count) });
    return end;
  } catch (error) {
    if (!(error instanceof DtgError)) throw error;
    list.properties.length = count;
    list.addFault(error);
    return endOfFaulty(new Lexer(source, QUERIES, first, last));
  }
}

/** A .q file has a query on each line. A backslash at its end continues it. */
export function readSuite(file: Source): QueryList {
  const { lines } = file;
  const suite = new QueryList();
  const continues = lines.map((line) => line.trimEnd().endsWith("\\"));
  const source = withoutBackslashes(file);
  for (let first = 0; first < lines.length; ) {
    let last = first;
    while (continues[last] && last + 1 < lines.length) last++;
    first = readQuery(source, first, last, suite) + 1;
  }
  return suite;
}

/** Those that a model holds, each in a text of its own. */
export function readQueries(texts: readonly Source[]): QueryList {
  const list = new QueryList();
  for (const text of texts) readQuery(withoutBackslashes(text), 0, text.lines.length - 1, list);
  return list;
}
