// Words that are operators only where a name could not stand, so that a proposition may be called `and` or `F`.
import type { Lexer } from "../syntax/lexer.js";
import { CONTINUATIONS } from "./sentences/parts.js";
import type { PastPrefix, PathInfix } from "./syntax.js";

/** The operator that a word or a foreign symbol stands for between two operands. */
export const INFIX_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["xor", "^"],
  ["imply", "->"],
  ["implies", "->"],
  ["=>", "->"],
  ["<=>", "<->"],
  ["/\\", "&&"],
  ["\\/", "||"],
]);

/** More of those. They never decide what the word before them is, so `F iff - 1 > 0` is about a variable. */
export const MODEST_INFIX_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["equivalent", "<->"],
  ["iff", "<->"],
]);

const UNTIL_WORDS: readonly string[] = ["U", "U_", "BU"];

/** LTL's other infix words. Where they could be names, as in `F W - 1 > 0`, they are. */
const PATH_INFIXES: ReadonlyMap<string, PathInfix> = new Map([
  ["W", "W"],
  ["R", "R"],
  ["V", "R"],
  ["until", "U"],
  ["stronguntil", "U"],
  ["weakuntil", "W"],
  ["release", "R"],
]);

const PATH_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["always", "G"],
  ["eventually", "F"],
  ["next", "X"],
]);

/** The letters are NuSMV's. */
export const PAST_PREFIXES: ReadonlyMap<string, PastPrefix> = new Map([
  ["once", "once"],
  ["O", "once"],
  ["historically", "historically"],
  ["H", "historically"],
  ["previous", "previous"],
  ["prev", "previous"],
  ["yesterday", "previous"],
  ["Y", "previous"],
]);

const BOUND_STARTS = ["<", "<=", "=", "==", ">=", ">", "[", "{", "^"];

/** G for `[]` and F for `<>`, each of which is one token or two. */
export function boxOrDiamondAt(lexer: Lexer, distance = 0): "G" | "F" | undefined {
  const isAt = (text: string): boolean =>
    lexer.is(text, distance) || (lexer.is(text[0], distance) && lexer.is(text[1], distance + 1));
  return isAt("[]") ? "G" : isAt("<>") ? "F" : undefined;
}

export function pathInfixAt(lexer: Lexer): PathInfix | undefined {
  const { kind, text } = lexer.peek();
  return kind !== "word" ? undefined : UNTIL_WORDS.includes(text) ? "U" : PATH_INFIXES.get(text);
}

/** The path operators that the token here stands for, such as "GF", if an operand follows. */
export function pathPrefixesAt(lexer: Lexer, distance = 0, word = lexer.peek(distance).text): string | undefined {
  if (lexer.peek(distance).kind !== "word") return boxOrDiamondAt(lexer, distance);
  if (/^[XFG]_?$/.test(word)) return actsAsPrefix(lexer, distance) ? word[0] : undefined;
  const operators = /^[XFG]+$/.test(word) ? word : PATH_PREFIXES.get(word);
  const mayHaveBound = word === "always" || word === "eventually";
  const isOperator = (): boolean =>
    startsOperand(lexer, distance + 1) || (mayHaveBound && actsAsPrefix(lexer, distance, startsOwnOperand));
  return operators && isOperator() ? operators : undefined;
}

/** `once(f)` is none yet: it is parsed as a call, since a model may have a function of that name. */
export function pastPrefixAt(lexer: Lexer): PastPrefix | undefined {
  const { kind, text, end } = lexer.peek();
  const operator = kind === "word" ? PAST_PREFIXES.get(text) : undefined;
  if (!operator || (text.length > 1 && lexer.is("(", 1) && lexer.peek(1).column === end)) return undefined;
  return actsAsPrefix(lexer, 0, startsOwnOperand) ? operator : undefined;
}

export function isSinceAt(lexer: Lexer): boolean {
  return lexer.is("since") || lexer.is("S");
}

/** Whether a name that is spelt so could be taken for an operator before another word. */
export function looksLikePrefix(word: string): boolean {
  return /^(?:[EA]?[XFG]+_?|[EA]B[FG]|[xfg]+|Z|not)$/.test(word) || PATH_PREFIXES.has(word) || PAST_PREFIXES.has(word);
}

/** Not where a sentence goes on, as in `previous < 3 within 5`, nor before an infix word, as in `prev since start`. */
function startsOwnOperand(lexer: Lexer, distance: number): boolean {
  const isInfix =
    ["since", ...MODEST_INFIX_SPELLINGS.keys()].some((word) => lexer.is(word, distance)) &&
    startsOperand(lexer, distance + 1);
  const endsCondition = [...CONTINUATIONS, "after"].some((word) => lexer.is(word, distance));
  return !isInfix && !endsCondition && startsOperand(lexer, distance);
}

function isInfixWord(lexer: Lexer, distance: number): boolean {
  const { kind, text } = lexer.peek(distance);
  return kind === "word" && (INFIX_SPELLINGS.has(text) || UNTIL_WORDS.includes(text));
}

function mayBeInfix(lexer: Lexer, distance: number): boolean {
  const { kind, text } = lexer.peek(distance);
  return (
    isInfixWord(lexer, distance) || (kind === "word" && PATH_INFIXES.has(text) && !isInfixWord(lexer, distance + 1))
  );
}

/** Whether an operand starts here, and so the word before it cannot be a name. `-` and `+` leave that open. */
export function startsOperand(lexer: Lexer, distance: number): boolean {
  // In `E(F U and - x > 0)` the until is as it always was.
  if (lexer.is("U", distance) && lexer.peek(distance + 1).kind === "word") return false;
  // Of a run of words that could each be infix, such as `and or p`, operands and operators alternate.
  for (let at = distance, isOperand = true; ; at++, isOperand = !isOperand) {
    const { kind, text } = lexer.peek(at);
    if (kind === "end") return !isOperand;
    if (kind === "symbol") {
      const follows =
        at > distance &&
        isInfixWord(lexer, at - 1) &&
        ["-", "+", ...(UNTIL_WORDS.includes(lexer.peek(at - 1).text) ? BOUND_STARTS : [])].includes(text);
      return (follows || ["(", "!", "~"].includes(text) || boxOrDiamondAt(lexer, at) !== undefined) === isOperand;
    }
    if (!mayBeInfix(lexer, at) || at > distance + 8) return isOperand;
  }
}

/** Whether an operand follows these brackets, as in `F<=(2 * N) p`. One word in brackets may be a cast. */
function isBracketedLimit(lexer: Lexer, opening: number, starts: typeof startsOperand): boolean {
  if (lexer.peek(opening + 1).kind === "word" && lexer.is(")", opening + 2)) return false;
  for (let at = opening, depth = 0; at < opening + 200; at++) {
    depth += Number(lexer.is("(", at)) - Number(lexer.is(")", at));
    if (depth === 0) return starts(lexer, at + 1);
  }
  return false;
}

/** Whether the word here is followed by an operand, with or without a bound between, as in `F<=5 p` but not `F <= 5`. */
export function actsAsPrefix(lexer: Lexer, distance = 0, starts = startsOperand): boolean {
  const next = distance + 1;
  if (starts(lexer, next) || lexer.is("{", next) || (lexer.is("^", next) && lexer.is("{", next + 1))) return true;
  const isRelation = (at: number): boolean => BOUND_STARTS.slice(0, 6).some((symbol) => lexer.is(symbol, at));
  if (lexer.is("[", next)) return isRelation(next + 1) || lexer.is(",", next + 2) || lexer.is(":", next + 2);
  if (!isRelation(next)) return false;
  if (lexer.is("(", next + 1)) return isBracketedLimit(lexer, next + 1, starts);
  const limit = lexer.peek(next + 1);
  const isLimit =
    limit.kind === "number" || (limit.kind === "word" && limit.text !== "enabled") || lexer.is("?", next + 1);
  return isLimit && !lexer.is("not", next + 1) && starts(lexer, next + 2);
}

/** How we write a word that was meant as an operator, such as `ag` or `AND`. */
export function ourSpelling(word: string): string | undefined {
  if (/^(?:[EA](?:[XFGU]|B[FG])?|U)$/i.test(word) && word !== word.toUpperCase()) return word.toUpperCase();
  const lower = word.toLowerCase();
  if (word === lower) return undefined;
  return lower === "not" ? "!" : (INFIX_SPELLINGS.get(lower) ?? MODEST_INFIX_SPELLINGS.get(lower));
}
