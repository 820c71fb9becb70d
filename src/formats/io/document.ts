// Small JSON documents, such as saved results and campaigns. A graph in JSON is streamed instead.

import { DtgError } from "../../base/errors.js";
import { quote, shorten, suggest } from "../../base/text.js";
import { placeIn } from "../../syntax/source.js";
import { type Input, withInput } from "./input.js";
import { readSource } from "./lines.js";

export const JSON_RULES = "JSON has double quotes, no comments, and no comma before ] or }";
const MOST_CHARACTERS_SEARCHED = 4e6;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function meetsUnexpectedToken(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return (error as Error).message.startsWith("Unexpected token");
  }
}

/** V8 gives no position for an unexpected token. It ends the shortest start of the text that has this fault. */
function faultPosition(text: string, message: string): number | undefined {
  const given = /at position (\d+)(?: \(.*\))?$/.exec(message)?.[1];
  if (given !== undefined) return Number(given);
  if (text.length > MOST_CHARACTERS_SEARCHED || !meetsUnexpectedToken(text)) return undefined;
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (meetsUnexpectedToken(text.slice(0, middle))) faulty = middle;
    else sound = middle;
  }
  return sound;
}

export async function documentIn(input: Input): Promise<unknown> {
  const source = await readSource(input);
  const text = source.lines.join("\n");
  if (text.trim() === "")
    throw new DtgError("syntax", "the file is empty", { remedy: "check that whatever wrote it has finished" });
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = faultPosition(text, message);
    const before = position === undefined ? undefined : text.slice(0, position).split("\n");
    const place = before && placeIn(source, before.length - 1, before[before.length - 1].length);
    const cause = message.replace(/(?<=^Unexpected token '.'), .*|(?: in JSON)? at position.*/s, "");
    throw new DtgError("syntax", `this is not valid JSON: ${cause}`, { place, remedy: JSON_RULES });
  }
}

export function readDocument(path: string): Promise<unknown> {
  return withInput(path, {}, documentIn);
}

export function wrongValue(what: string, value: unknown, wanted: string): DtgError {
  const found =
    value === undefined
      ? "is missing"
      : `cannot be ${Array.isArray(value) ? "a list" : isRecord(value) ? "an object" : shorten(JSON.stringify(value), 60)}`;
  return new DtgError("model", `${what} ${found}`, { remedy: `it must be ${wanted}` });
}

/** An unknown key is refused, since a misspelt one would be a silent change of meaning. */
export function requireKey(key: string, known: readonly string[], owner: string): void {
  if (known.includes(key)) return;
  throw new DtgError("model", `${owner} has no ${quote(key)}`, {
    remedy: suggest(key, known, `its keys are ${known.join(", ")}`),
  });
}

export function recordOf(value: unknown, known: readonly string[], what: string): Record<string, unknown> {
  if (!isRecord(value)) throw wrongValue(what, value, "an object");
  for (const key in value) requireKey(key, known, what);
  return value;
}

export function listOf(value: unknown, what: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw wrongValue(what, value, "a list");
}
