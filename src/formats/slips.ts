// In a file written by hand nearly any word is a name, so another notation's punctuation is read without an error.
import { quote } from "../base/text.js";

/** `a // not ready` and `a ready = false` make `ready` true, and `{ready, hot}` does not. */
const STRAY_PUNCTUATION = /^(?:\/[/*]|--|%|[:=]$|\{[^}]*$|\[[^\]]*$)/;

/** A warning of the first proposition that looks like a slip, if there is one. */
export function strayPunctuation(propositions: readonly string[]): string[] {
  const name = propositions.find((proposition) => STRAY_PUNCTUATION.test(proposition));
  if (name === undefined) return [];
  return [`${quote(name)} was read as a proposition; list only those that hold, and start a comment with #`];
}
