// The sentence that is nearest to a line that is none.
import { nearestName, shorten } from "../../base/text.js";

/** Capitals stand for conditions, and `#` for numbers. Of two that are as near, the earlier is shown. */
const SENTENCES = [
  "whenever P, Q within #",
  "whenever P, eventually Q",
  "whenever P, Q for at least #",
  "whenever P, never Q within #",
  "whenever P, Q then R within #",
  "whenever P then Q, R within #",
  "whenever P, Q at least # times within #",
  "never P",
  "never P within #",
  "always P",
  "always P -> Q",
  "eventually P",
  "P within #",
  "P for at least #",
  "P then Q within #",
  "P only after Q",
  "P only within # after Q",
  "P no sooner than # after Q",
  "P at most once every #",
  "P at least once every #",
  "P at most # times",
  "P at least # times within #",
  "P at most # times in any #",
  "after P, never Q",
  "after P, always Q",
  "after P, Q within #",
  "before P, never Q",
  "before P, eventually Q",
  "between P and Q, never R",
  "between P and Q, always R",
  "between P and Q, R within #",
];

const SYNONYMS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    when: ["whenever"],
    if: ["whenever"],
    followed: ["whenever"],
    leads: ["whenever"],
    preceded: ["only", "after"],
    apart: ["most", "once", "every"],
    exactly: ["at", "least"],
    per: ["every"],
    globally: ["always"],
    finally: ["eventually"],
    stays: ["for"],
    earlier: ["sooner"],
  }),
);
/** Phrases that one word at a time would get wrong, most of all those that name their two events the other way round. */
const REPHRASINGS: readonly [RegExp, string][] = [
  [/^(\S+) follows (\S+)/i, "whenever $2 $1"],
  [/^(\S+) precedes (\S+)/i, "$2 only after $1"],
  [/^(?:(\S+) only if|never (\S+) without) (\S+)$/i, "always $1$2 -> $3"],
  [/^(?:never (\S+)|(\S+) (?:never|not)) before /i, "$1$2 only after "],
  [/^(?:no (\S+)|(\S+)[ -]free)$/i, "never $1$2"],
  [/^(.+) at most 0 times/i, "never $1"],
  [/^always eventually (\S+) within /i, "$1 at least once every "],
  [/^always (\S+) -> (\S+) within /i, "whenever $1 $2 within "],
  [/\balways (\S+) within /i, "$1 for at least "],
];
const FILLERS =
  /^(?:a|an|the|to|free|is|are|be|by|must|shall|should|will|holds?|occurs?|happens?|becomes|true|time|units?|ms|s|seconds?|action)$/;
const WEAK = ["at", "and", "in", "any", "no", "than", "then", "for"];

function keywordsOf(sentence: string): string[] {
  return sentence.match(/[a-z]+/g) ?? [];
}

const KEYWORDS = new Set(SENTENCES.flatMap(keywordsOf));

function meant(word: string): readonly string[] {
  const lower = word.toLowerCase();
  if (KEYWORDS.has(lower)) return [lower];
  const misspelt = (keyword: string): boolean =>
    keyword.length > 5 && keyword[0] === lower[0] && lower.length > 4 && nearestName(lower, [keyword]).isNear;
  return SYNONYMS.get(lower) ?? [...KEYWORDS].filter(misspelt);
}

function wordsOf(line: string): string[] {
  const written = shorten(line.replace(/(?:#|\/\/).*/, ""), 400).trim();
  const text = REPHRASINGS.reduce((phrase, [pattern, plain]) => phrase.replace(pattern, plain), written);
  return text.match(/"[^"]*"|!?[\p{L}_$][\p{L}\p{N}_$.]*|\d+|\?/gu) ?? [];
}

export function resemblesSentence(line: string): boolean {
  return wordsOf(line).some((word) => meant(word).some((keyword) => !WEAK.includes(keyword)));
}

/** With the line's own names and numbers in it, if there are as many as it takes. */
export function nearestSentence(line: string): string {
  const words = wordsOf(line);
  const keywords = new Set(words.flatMap(meant));
  const numbers = words.filter((word) => /^[\d?]/.test(word));
  const names = words.filter(
    (word, at) =>
      !numbers.includes(word) && meant(word).length === 0 && (!FILLERS.test(word) || (word === "a" && at < 2)),
  );
  const slots = (sentence: string, pattern: RegExp): number => sentence.match(pattern)?.length ?? 0;
  const score = (sentence: string): number =>
    keywordsOf(sentence).reduce((sum, word) => sum + (keywords.has(word) ? (WEAK.includes(word) ? 1 : 3) : -1), 0) -
    2 * Math.abs(slots(sentence, /[A-Z]/g) - Math.min(names.length, 3)) -
    Math.abs(slots(sentence, /#/g) - numbers.length);
  const nearest = SENTENCES.reduce((best, sentence) => (score(sentence) > score(best) ? sentence : best));
  const fits = slots(nearest, /[A-Z]/g) === names.length;
  return nearest.replace(/[A-Z#]/g, (slot) =>
    slot === "#" ? (numbers.shift() ?? "5") : ((fits ? names.shift() : undefined) ?? slot.toLowerCase()),
  );
}
