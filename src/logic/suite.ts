// A .tctl suite: each line is `define NAME = FORMULA`, `NAME: FORMULA`, a bare formula, or blank.
// An extremum or a sentence may stand for a formula.

import { type Diagnostic, warningText } from "../base/diagnostic.js";
import { concerning, DtgError, type Place } from "../base/errors.js";
import { quote } from "../base/text.js";
import { Lexer } from "../syntax/lexer.js";
import type { Source } from "../syntax/source.js";
import { atExtremum, readExtrema } from "./extremum.js";
import { FormulaParser, TCTL } from "./parser.js";
import { printFormula } from "./printer.js";
import { SentenceParser } from "./sentences/parser.js";
import { startsOperand } from "./spellings.js";
import { type Formula, type FormulaOf, type Property, partsOf } from "./syntax.js";

export type { Property };

/** Named formulas and the definitions that they use. Only the parsing and loading functions make one. */
export interface Suite {
  readonly properties: readonly { readonly name: string; readonly formula: string }[];
  readonly warnings: readonly string[];
}

export class ParsedSuite implements Suite {
  readonly properties: Property[] = [];
  readonly definitions = new Map<string, Formula>();
  readonly diagnostics: Diagnostic[] = [];
  private readonly names = new Set<string>();

  get warnings(): readonly string[] {
    return this.diagnostics.map(warningText);
  }

  define(name: string, tree: Formula, place: Place): void {
    if (this.definitions.has(name)) throw nameTaken(name, place);
    this.definitions.set(name, tree);
  }

  /** A formula without a name goes by its text. */
  add(name: string | undefined, formula: string, tree: Formula, place: Place, details?: Partial<Property>): void {
    if (name !== undefined) this.reserve(name, place);
    this.properties.push({ name: name ?? formula, formula, tree, ...details });
  }

  /** Reads one entry, whose warnings then concern the property that it adds. */
  addingEntry(read: () => void): void {
    const { properties, diagnostics } = this;
    const [propertyAt, firstWarning] = [properties.length, diagnostics.length];
    read();
    const property = properties.at(propertyAt)?.name;
    if (property === undefined) return;
    for (let at = firstWarning; at < diagnostics.length; at++) diagnostics[at] = { ...diagnostics[at], property };
  }

  addExtremum(property: Property, place: Place): void {
    if (property.name !== property.formula && !property.ifNumber) this.reserve(property.name, place);
    this.properties.push(property);
  }

  /** A suite with these properties and the same definitions. */
  withProperties(properties: readonly Property[]): ParsedSuite {
    return Object.assign(new ParsedSuite(), { properties: [...properties], definitions: this.definitions });
  }

  private reserve(name: string, place: Place): void {
    if (this.names.has(name)) throw nameTaken(name, place);
    this.names.add(name);
  }
}

export interface Definition {
  readonly body: Formula;
  readonly suite: ParsedSuite;
}

/** A suite's own definitions come first, and then those of the others, which must agree. */
export function definitionOf(
  { name, place }: FormulaOf<"name">,
  own: ParsedSuite,
  suites: readonly ParsedSuite[],
): Definition | undefined {
  const owners = own.definitions.has(name) ? [own] : suites.filter((other) => other.definitions.has(name));
  const bodies = owners.map((owner) => owner.definitions.get(name) as Formula);
  if (bodies.length < 2 || new Set(bodies.map(printFormula)).size === 1)
    return owners[0] && { body: bodies[0], suite: owners[0] };
  throw new DtgError("name", `${quote(name)} is defined differently in several suites`, {
    place,
    remedy: "rename one",
  });
}

function nameTaken(name: string, place: Place): DtgError {
  return new DtgError("name", `the name ${quote(name)} is used twice`, { place, remedy: "rename one of the two" });
}

/** Takes `name:` if it is there. A name may have hyphens and dots, or be quoted. */
function takeName(lexer: Lexer): string | undefined {
  if (atExtremum(lexer) && (lexer.is("{", 1) || !atExtremum(lexer, 2))) return undefined;
  let length = 0;
  const isNamePart = (): boolean =>
    ["word", "number", "string"].includes(lexer.peek(length).kind) ||
    ["-", ".", ".."].some((symbol) => lexer.is(symbol, length));
  while (length < 100 && isNamePart()) length++;
  if (length === 0 || !lexer.is(":", length)) return undefined;
  const tokens = Array.from({ length: length + 1 }, () => lexer.next());
  const [first, colon] = [tokens[0], tokens[length]];
  if (length === 1) return first.text;
  return lexer.source.lines[first.line].slice(first.column, colon.column).trim();
}

/** Takes NuSMV's `LTLSPEC` or `SPEC`, with its `NAME name :=`, or our `name:`. */
function takeHeading(lexer: Lexer, parser: FormulaParser): string | undefined {
  if (!["SPEC", "CTLSPEC", "LTLSPEC"].some((word) => lexer.is(word)) || !startsOperand(lexer, 1))
    return takeName(lexer);
  parser.equalsCompares = lexer.next().text === "LTLSPEC";
  if (!lexer.is("NAME") || !lexer.is(":", 2) || !lexer.is("=", 3)) return takeName(lexer);
  return Array.from({ length: 4 }, () => lexer.next())[1].text;
}

/** Takes Spin's `ltl name {`, in which the name is optional. */
function takeSpinHeading(lexer: Lexer): string | undefined {
  lexer.next();
  const name = lexer.is("{") ? undefined : lexer.next().text;
  lexer.next();
  return name;
}

function readDefinition(lexer: Lexer, parser: FormulaParser, suite: ParsedSuite): void {
  const place = lexer.place(lexer.next());
  const name = lexer.next().text;
  lexer.expect("=", "a definition is written: define name = formula");
  suite.define(name, parser.formula(), place);
}

function readProperties(lexer: Lexer, parser: FormulaParser, suite: ParsedSuite, isSpin: boolean): void {
  const place = lexer.place();
  const name = isSpin ? takeSpinHeading(lexer) : takeHeading(lexer, parser);
  const parse = (): { tree: Formula; text: string } => {
    const start = lexer.peek();
    return { tree: concerning(name, () => parser.formula()), text: lexer.textSince(start) };
  };
  if (atExtremum(lexer)) {
    for (const property of readExtrema(lexer, parse, name)) suite.addExtremum(property, place);
    return;
  }
  const start = lexer.peek();
  // Under Spin's and NuSMV's headings, words such as `always` are those tools' own.
  const meaning = concerning(name, () =>
    isSpin || parser.equalsCompares ? { tree: parser.formula() } : new SentenceParser(lexer, parser).entry(),
  );
  suite.add(name, lexer.textSince(start), meaning.tree, place, meaning);
}

export function readEntry(lexer: Lexer, suite: ParsedSuite): void {
  const isDefinition = lexer.is("define") && ["word", "string"].includes(lexer.peek(1).kind);
  const isSpin = lexer.is("ltl") && (lexer.is("{", 1) || (lexer.peek(1).kind === "word" && lexer.is("{", 2)));
  const parser = new FormulaParser(lexer, false, suite.diagnostics);
  if (isDefinition) readDefinition(lexer, parser, suite);
  else suite.addingEntry(() => readProperties(lexer, parser, suite, isSpin));
  lexer.accept(";");
  if (isSpin) lexer.expect("}", "close it on the same line");
  if (lexer.peek().kind !== "end") throw parser.unexpected("an operator or the end of the formula");
}

export function readTctl(source: Source): ParsedSuite {
  const suite = new ParsedSuite();
  for (let line = 0; line < source.lines.length; line++) {
    const lexer = new Lexer(source, TCTL, line, line);
    if (lexer.peek().kind !== "end") readEntry(lexer, suite);
    line = lexer.last;
  }
  return suite;
}

/** One entry of a suite, which may here run over several lines. */
export function readFormula(source: Source): ParsedSuite {
  const suite = new ParsedSuite();
  readEntry(new Lexer(source, TCTL), suite);
  return suite;
}

/** Every name that the suites' formulas mention, directly or through definitions. */
export function namesUsed(suites: readonly ParsedSuite[]): Set<string> {
  const names = new Set<string>();
  const pending = suites.flatMap((suite) =>
    suite.properties.flatMap(({ tree, extremum }) => (extremum ? [tree, extremum.expression] : tree)),
  );
  for (let formula = pending.pop(); formula; formula = pending.pop()) {
    for (const part of partsOf(formula)) pending.push(part);
    if (formula.kind !== "name" || names.has(formula.name)) continue;
    names.add(formula.name);
    for (const suite of suites) {
      const definition = suite.definitions.get(formula.name);
      if (definition) pending.push(definition);
    }
  }
  return names;
}
