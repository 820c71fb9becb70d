// Afra's property files:  property { define { name = expr; }  Assertion { name: expr; }  TCTL { … }  LTL { … } }
import { concerning } from "../base/errors.js";
import { Lexer } from "../syntax/lexer.js";
import type { Source } from "../syntax/source.js";
import { AFRA, FormulaParser } from "./parser.js";
import { printFormula } from "./printer.js";
import { ParsedSuite } from "./suite.js";
import type { Formula } from "./syntax.js";

const BLOCKS = ["define", "Assertion", "TCTL", "LTL"];

/** How an `LTL` block is checked. */
const AS_IN_RMC = { fairBecause: "an LTL block is always checked with fairness", startSkippedBy: "RMC" };

export function looksLikeProperty(source: Source): boolean {
  try {
    const lexer = new Lexer(source, AFRA);
    return lexer.is("property") && lexer.is("{", 1);
  } catch {
    return false;
  }
}

function readEntry(lexer: Lexer, block: string, suite: ParsedSuite): void {
  const place = lexer.place();
  const name = lexer.expectWord('a name or "}"');
  lexer.expect(block === "define" ? "=" : ":");
  const parser = new FormulaParser(lexer, true, suite.diagnostics);
  const body = concerning(block === "define" ? undefined : name, () => parser.formula());
  if (!lexer.is("}")) lexer.expect(";");
  const tree: Formula =
    block === "Assertion" ? { kind: "modal", quantifier: "A", operator: "G", operand: body, place } : body;
  if (block === "define") suite.define(name, tree, place);
  else suite.add(name, printFormula(tree), tree, place, block === "LTL" ? AS_IN_RMC : {});
}

function readEntries(lexer: Lexer, block: string, suite: ParsedSuite): void {
  while (!lexer.accept("}")) suite.addingEntry(() => readEntry(lexer, block, suite));
}

export function readProperty(source: Source): ParsedSuite {
  const lexer = new Lexer(source, AFRA);
  const suite = new ParsedSuite();
  lexer.expect("property", "a property file starts with: property {");
  lexer.expect("{");
  while (!lexer.accept("}")) {
    const block = BLOCKS.find((keyword) => lexer.accept(keyword));
    if (!block) throw lexer.unexpected('define, Assertion, TCTL, LTL or "}"', "these keywords are case-sensitive");
    lexer.expect("{");
    readEntries(lexer, block, suite);
  }
  if (lexer.peek().kind !== "end") throw lexer.unexpected("the end of the file", "remove what follows the last }");
  return suite;
}
