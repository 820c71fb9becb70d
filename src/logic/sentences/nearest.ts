// The sentence that is nearest to a line that is none. A user may paste it, so it has the line's own conditions only
// if each keeps its part, and no word that bears on the meaning comes or goes. Otherwise its conditions are left blank.
import { NEGATIONS, type Word, wordsOf } from "./wording.js";

/** `P` stands for a condition, and `#` for a number. Of two that are as near, the earlier is shown. */
const RESPONSES = [
  "P within #",
  "eventually P",
  "P for at least #",
  "never P",
  "never P within #",
  "always P",
  "P then P within #",
  "P at least # times within #",
  "P at most # times",
];
const OTHER_BODIES = [
  "P only after P",
  "P only within # after P",
  "P no sooner than # after P",
  "P at most once every #",
  "P at least once every #",
  ...["most", "least"].flatMap((side) => [`P at ${side} # times in any #`, `P at ${side} # times every #`]),
];
const SENTENCES = ["", "after P, ", "before P, ", "between P and P, "].flatMap((scope) =>
  [
    ...["", "whenever P, ", "whenever P then P, "].flatMap((trigger) => RESPONSES.map((body) => trigger + body)),
    ...OTHER_BODIES,
  ].map((body) => scope + body),
);

const WEAK = ["at", "and", "in", "any", "than", "then", "for"];
/** What a line may lack, and what it may have to spare. */
const IMPLIED = ["eventually", "within", "#", "at", "no", "than"];
const SPARE = ["then", "eventually"];

function rolesOf(sentence: string): string[] {
  return sentence.match(/[a-zP#]+/g) ?? [];
}

/** How many words must come or go to make the line this sentence; Infinity if that could change its meaning. */
function distance(words: readonly Word[], sentence: string): number {
  const roles = rolesOf(sentence);
  let [next, changes] = [0, 0];
  for (const [at, role] of roles.entries()) {
    if (words[next]?.role !== role && SPARE.includes(words[next]?.role)) [next, changes] = [next + 1, changes + 1];
    if (words[next]?.role === role) next++;
    else if (IMPLIED.includes(role) || (role === "least" && roles[at - 2] === "for")) changes++;
    else return Infinity;
  }
  return next === words.length ? changes : Infinity;
}

/** For a line that fits no sentence: how much it has in common with this one. */
function likeness(words: readonly Word[], sentence: string): number {
  const [has, roles] = [new Set(words.map(({ role }) => role)), rolesOf(sentence)];
  const isNegative = ["never", ...NEGATIONS].some((role) => has.has(role));
  if (isNegative !== roles.includes("never")) return -Infinity;
  const worth = (role: string): number => (!has.has(role) ? -2 : WEAK.includes(role) || role === "P" ? 1 : 3);
  return [...new Set(roles)].reduce((sum, role) => sum + worth(role), 0);
}

function best(score: (sentence: string) => number): string {
  return SENTENCES.reduce((leader, sentence) => (score(sentence) > score(leader) ? sentence : leader));
}

export function resemblesSentence(line: string): boolean {
  return wordsOf(line).some(({ role }) => !["P", "#", "sign", "false", ...WEAK].includes(role));
}

export function nearestSentence(line: string): string {
  const words = wordsOf(line);
  const nearest = best((sentence) => -distance(words, sentence));
  if (distance(words, nearest) === Infinity)
    return best((sentence) => likeness(words, sentence)).replace(/[P#]/g, (slot) => (slot === "P" ? "…" : "5"));
  const [conditions, numbers] = ["P", "#"].map((slot) => words.filter(({ role }) => role === slot));
  return nearest.replace(/[P#]/g, (slot) => (slot === "P" ? conditions : numbers).shift()?.text ?? "5");
}
