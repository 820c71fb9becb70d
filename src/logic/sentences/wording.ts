// A line that is no sentence, as keywords, conditions and numbers, in the order in which a sentence would have them.
import { nearestName, shorten } from "../../base/text.js";

export interface Word {
  /** The keyword, or `P` for a condition, or `#` for a number. */
  readonly role: string;
  readonly text: string;
}

const KEYWORDS = [
  ...["whenever", "after", "before", "between", "never", "always", "eventually", "within", "only", "sooner"],
  ...["least", "most", "once", "times", "every", "at", "and", "in", "any", "than", "then", "for"],
];
/** They turn a meaning round, and no sentence has them. */
export const NEGATIONS = ["without", "unless", "except", "neither", "nor", "none", "nothing", "false"];

const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    when: "whenever",
    if: "whenever",
    not: "never",
    no: "never",
    cannot: "never",
    since: "after",
    per: "every",
    globally: "always",
    finally: "eventually",
    earlier: "sooner",
  }),
);

/** Phrases that one word at a time would get wrong, most of all those that name their two events the other way round. */
const REPHRASINGS: readonly [RegExp, string][] = [
  [/\b\w+n['\u2019]t\b/gi, "not"],
  [/\b(when|whenever|if|after|before) not /gi, "$1 !"],
  [/\bnot? (sooner|earlier) than\b/i, "sooner than"],
  [/\bnot? later than\b/i, "within"],
  [/\b(?:not?|never) more than\b/i, "at most"],
  [/\b(?:not?|never) (?:less|fewer) than\b/i, "at least"],
  [/\bat least (\S+) apart\b/i, "at most once every $1"],
  [/\b(within \S+) (?:of|from) /i, "$1 after "],
  [/^(\S+) follows (\S+)/i, "whenever $2 $1"],
  [/^(\S+) (?:leads to|(?:is |must be )?(?:always )?followed by) /i, "whenever $1 "],
  [/^(\S+) precedes (\S+)/i, "$2 only after $1"],
  [/^(\S+) (?:is |must be )?(?:always )?preceded by /i, "$1 only after "],
  [/^(?:(\S+) only (?:if|when)|never (\S+) without) (\S+)$/i, "always $1$2 -> $3"],
  [/^(?:never (\S+)|(\S+) (?:never|not)) before /i, "$1$2 only after "],
  [/^(\S+)[ -]free$/i, "never $1"],
  [/(\S+) at most 0 times/i, "never $1"],
  [/^always eventually (\S+) within /i, "$1 at least once every "],
  [/^always (\S+) -> (\S+) within /i, "whenever $1 $2 within "],
  [/\balways (\S+) within /i, "$1 for at least "],
];
const FILLERS =
  /^(?:an|the|to|is|are|be|by|must|shall|should|will|may|can|does|stays|holds?|occurs?|happens?|time|units?|ms|s|seconds?)$/;

const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$.]*`;
const BRACKETS = String.raw`\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]`;
const OPERAND = String.raw`(?:[!-]\s*)*(?:"[^"]*"|${NAME}|\d[\d.]*|${BRACKETS})(?:${BRACKETS}|\.${NAME})*`;
/** A whole condition or event, so that none loses a part. Any other sign but a comma or a full stop stands alone. */
const PHRASE = new RegExp(
  String.raw`(?:action )?${OPERAND}(?:\s*(?:[-+*/%<>=&|^]+|!=)\s*${OPERAND})*(?: becomes (?:true|false))?|[^\s,.]`,
  "gu",
);

function roleOf(text: string): string {
  const lower = text.toLowerCase();
  if (KEYWORDS.includes(lower) || NEGATIONS.includes(lower)) return lower;
  if (/^(?:[\d.]+|\?)$/.test(text)) return "#";
  if (/^[^\p{L}_$]$/u.test(text)) return "sign";
  const isMisspelt = (keyword: string): boolean =>
    keyword.length > 5 && keyword[0] === lower[0] && /^\w{5,}$/.test(lower) && nearestName(lower, [keyword]).isNear;
  return SYNONYMS.get(lower) ?? KEYWORDS.find(isMisspelt) ?? "P";
}

/** Takes out the first clause that starts with one of these keywords. */
function takeClause(words: Word[], keywords: readonly string[]): Word[] {
  const start = words.findIndex(({ role }) => keywords.includes(role));
  if (start < 0 || words[start + 1]?.role !== "P") return [];
  const link = words[start].role === "between" ? "and" : "then";
  let end = start + 2;
  while (words[end]?.role === link && words[end + 1]?.role === "P") end += 2;
  return words.splice(start, end - start);
}

/** A sentence has its scope first, then its trigger, and `never` before its subject. */
function inOrder(written: readonly Word[]): Word[] {
  const body = [...written];
  const isPrecedence = body.some(({ role }) => role === "only" || role === "sooner");
  const scope = takeClause(body, isPrecedence ? ["between"] : ["after", "before", "between"]);
  const trigger = takeClause(body, ["whenever"]);
  if (body[0]?.role === "P" && ["never", "always", "eventually"].includes(body[1]?.role) && body[2]?.role !== "P")
    body.unshift(...body.splice(1, 1));
  return [...scope, ...trigger, ...body];
}

export function wordsOf(line: string): Word[] {
  const written = shorten(line.replace(/(?:#|\/\/).*/, ""), 400).trim();
  const text = REPHRASINGS.reduce((phrase, [pattern, plain]) => phrase.replace(pattern, plain), written);
  const phrases = (text.match(PHRASE) ?? []).filter((phrase) => !FILLERS.test(phrase));
  return inOrder(phrases.map((phrase) => ({ role: roleOf(phrase), text: phrase })));
}
