// How words, numbers and strings are written. Formulas, property files and models all have Java's.
const ASCII_WORD = /[A-Za-z_$][\w$]*(?![\w$\u0080-\uffff])/y;
// Compiled only when a name needs it, as Unicode classes are slow to set up.
let anyWord: RegExp | undefined;

const NUMBER = /0[xX][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?:[fFdD](?!\w))?/y;
/** Also `2.` and `.5`, but not the start of the range `0..5`. */
const NUMBER_WITH_BARE_POINT = /0[xX][\da-fA-F]+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?(?:[fFdD](?!\w))?/y;

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** `pattern` is sticky. */
export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

export function wordAt(text: string, at: number): string | undefined {
  const ascii = matchAt(ASCII_WORD, text, at);
  if (ascii !== undefined || !/[A-Za-z_$\u0080-\uffff]/.test(text[at])) return ascii;
  anyWord ??= /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/uy;
  return matchAt(anyWord, text, at);
}

export function isWord(text: string): boolean {
  return text !== "" && wordAt(text, 0) === text;
}

export function numberAt(text: string, at: number, barePoints = false): string | undefined {
  return matchAt(barePoints ? NUMBER_WITH_BARE_POINT : NUMBER, text, at);
}

export function numberOf(text: string): { readonly value: number; readonly isReal: boolean } {
  if (/^0x/i.test(text)) return { value: Number(text), isReal: false };
  const value = Number.parseFloat(text);
  return { value: /f$/i.test(text) ? Math.fround(value) : value, isReal: !/^\d+$/.test(text) };
}

/** Undoes `\"`, `\\`, `\n`, `\r` and `\t`. Any other backslash stays. */
export function unescapeText(text: string): string {
  return text.replace(/\\(["\\nrt])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

export function quoteText(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return `"${escaped}"`;
}
